"""A deadlock-free lock, after Dijkstra (1965)."""
flag = [register(0) for _ in range(n)]
turn = register(0)


def lock():
    while True:
        flag[me].write(1)
        while turn.read() != me:
            if flag[turn.read()].read() == 0:
                turn.write(me)
        flag[me].write(2)
        if all([flag[j].read() != 2 for j in range(n) if j != me]):
            return


def unlock():
    flag[me].write(0)
