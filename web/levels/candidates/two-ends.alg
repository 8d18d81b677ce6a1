registers = 3


def propose(v):
    while True:
        seen = snapshot()
        for x in (1, 2):
            if seen.count(x) >= 2:
                v = x
        todo = [i for i in range(3)
                if seen[i] != v]
        if not todo:
            return v
        # p1 takes the first, p2 the last.
        update(todo[-me], v)
