"""A lock with a waiting room, after Szymanski (1988)."""
flag = [register(0) for _ in range(n)]


def lock():
    flag[me].write(1)
    for j in range(n):
        while flag[j].read() >= 3:
            pass
    flag[me].write(3)
    if 1 in [R.read() for R in flag]:
        flag[me].write(2)
        while 4 not in [R.read() for R in flag]:
            pass
    flag[me].write(4)
    for j in range(me):
        while flag[j].read() >= 2:
            pass


def unlock():
    for j in range(me + 1, n):
        while flag[j].read() in (2, 3):
            pass
    flag[me].write(0)
