"""A queue for one producer and one consumer, after Lamport."""
from collections import deque
SIZE = 2
items = [register(None) for _ in range(SIZE)]
head, tail = register(0), register(0)
class Specification:
    def __init__(self):
        self.q = deque()
    def enqueue(self, x):
        if len(self.q) == SIZE:
            return False
        self.q.append(x)
        return True
    def dequeue(self):
        return self.q.popleft() if self.q else None
def enqueue(x):
    t = tail.read()
    if (t - head.read()) % (2 * SIZE) == SIZE:
        return False
    items[t % SIZE].write(x)
    tail.write((t + 1) % (2 * SIZE))
    return True
def dequeue():
    h = head.read()
    if h == tail.read():
        return None
    x = items[h % SIZE].read()
    head.write((h + 1) % (2 * SIZE))
    return x
callers(enqueue, [0])
callers(dequeue, [1])
