"""A starvation-free lock, after Eisenberg and McGuire (1972)."""
IDLE, WAITING, ACTIVE = 0, 1, 2
flag = [register(IDLE) for _ in range(n)]
turn = register(0)


def lock():
    while True:
        flag[me].write(WAITING)
        j = turn.read()
        while j != me:
            j = turn.read() if flag[j].read() != IDLE else (j + 1) % n
        flag[me].write(ACTIVE)
        if all([flag[j].read() != ACTIVE for j in range(n) if j != me]):
            holder = turn.read()
            if holder == me or flag[holder].read() == IDLE:
                break
    turn.write(me)


def unlock():
    j = (me + 1) % n
    while flag[j].read() == IDLE:
        j = (j + 1) % n
    turn.write(j)
    flag[me].write(IDLE)
