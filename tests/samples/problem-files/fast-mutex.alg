"""After Lamport's fast lock, which may starve a process."""
b = [register(False) for _ in range(n)]
x, y = register(None), register(None)
def lock():
    while True:
        b[me].write(True)
        x.write(me)
        if y.read() is None:
            y.write(me)
            if x.read() == me:
                return
            b[me].write(False)
            for other in b:
                while other.read(): pass
            if y.read() == me:
                return
        else:
            b[me].write(False)
        while y.read() is not None: pass
def unlock():
    y.write(None)
    b[me].write(False)
