"""A lock that takes few steps without contention, after Lamport (1987)."""
busy = [register(False) for _ in range(n)]
x = register(None)
y = register(None)


def lock():
    while True:
        busy[me].write(True)
        x.write(me)
        if y.read() is not None:
            busy[me].write(False)
            while y.read() is not None:
                pass
            continue
        y.write(me)
        if x.read() == me:
            return
        busy[me].write(False)
        for j in range(n):
            while busy[j].read():
                pass
        if y.read() == me:
            return
        while y.read() is not None:
            pass


def unlock():
    y.write(None)
    busy[me].write(False)
