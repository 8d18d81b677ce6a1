"""A queue for one producer and one consumer, after Lamport (1983)."""
slot = [register(0) for _ in range(3)]
head = register(0)
tail = register(0)


class Specification:
    items = ()

    def enqueue(self, v):
        if len(self.items) == 2:
            return False
        self.items = self.items + (v,)
        return True

    def dequeue(self):
        if not self.items:
            return None
        first = self.items[0]
        self.items = self.items[1:]
        return first


def enqueue(v):
    t = tail.read()
    if (t + 1) % 3 == head.read():
        return False
    slot[t].write(v)
    tail.write((t + 1) % 3)
    return True


def dequeue():
    h = head.read()
    if h == tail.read():
        return None
    v = slot[h].read()
    head.write((h + 1) % 3)
    return v


callers(enqueue, [0])
callers(dequeue, [1])
