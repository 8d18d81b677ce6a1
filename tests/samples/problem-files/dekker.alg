"""After Dekker. The id is a parameter."""
wants = [register(False), register(False)]
turn = register(0)

def lock(i):
    j = 1 - i
    wants[i].write(True)
    while wants[j].read():
        if turn.read() != i:
            wants[i].write(False)
            while turn.read() != i:
                pass
            wants[i].write(True)

def unlock(i):
    turn.write(1 - i)
    wants[i].write(False)
