registers = 2


def propose(v):
    for turn in range(4):
        update(me, v)
        other = read(1 - me)
        # p2 waits longer each turn.
        for wait in range(turn if me else 0):
            other = read(1 - me)
        if other == None or other == v:
            break
        v = other
    return v
