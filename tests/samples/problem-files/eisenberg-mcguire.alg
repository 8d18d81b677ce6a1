"""After Eisenberg and McGuire."""
from enum import Enum, auto
class State(Enum):
    IDLE = auto()
    WAITING = auto()
    ACTIVE = auto()
flags = [register(State.IDLE) for _ in range(n)]
turn = register(0)
def enter():
    while True:
        flags[me].write(State.WAITING)
        index = turn.read()
        while index != me:
            index = turn.read() if flags[index].read() != State.IDLE else (index + 1) % n
        flags[me].write(State.ACTIVE)
        index = 0
        while index < n and (index == me or flags[index].read() != State.ACTIVE):
            index += 1
        if index >= n:
            t = turn.read()
            if t == me or flags[t].read() is State.IDLE:
                break
    turn.write(me)
def exit():
    index = (turn.read() + 1) % n
    while flags[index].read() == State.IDLE:
        index = (index + 1) % n
    turn.write(index)
    flags[me].write(State.IDLE)
