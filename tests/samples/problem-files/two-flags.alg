"""After Peterson, with an id that is only compared with 0."""
a = register(False)
b = register(False)
turn = register(None)
def acquire():
    mine, other = (a, b) if me == 0 else (b, a)
    mine.write(True)
    turn.write(me)
    while other.read() and turn.read() == me: pass
def release():
    (a if me == 0 else b).write(False)
