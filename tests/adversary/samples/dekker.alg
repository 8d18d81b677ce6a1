"""A lock for two processes, after Dekker."""
wants = [register(False), register(False)]
turn = register(0)


def lock():
    wants[me].write(True)
    while wants[1 - me].read():
        if turn.read() != me:
            wants[me].write(False)
            while turn.read() != me:
                pass
            wants[me].write(True)


def unlock():
    turn.write(1 - me)
    wants[me].write(False)
