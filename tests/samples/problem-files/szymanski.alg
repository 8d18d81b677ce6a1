"""After Szymanski."""
flag = [register(0) for _ in range(n)]
def await_(cond):
    while not cond():
        pass
def lock():
    flag[me].write(1)
    await_(lambda: all(f.read() < 3 for f in flag))
    flag[me].write(3)
    if any(f.read() == 1 for f in flag):
        flag[me].write(2)
        await_(lambda: any(f.read() == 4 for f in flag))
    flag[me].write(4)
    await_(lambda: all(flag[j].read() < 2 for j in range(me)))
def unlock():
    await_(lambda: all(flag[j].read() in (0, 1, 4) for j in range(me + 1, n)))
    flag[me].write(0)
