"""A tree of locks for two, after Peterson and Fischer."""
import math
class Peterson:
    def __init__(self):
        self.flag = [register(False), register(False)]
        self.victim = register(0)
    def lock(self, side):
        self.flag[side].write(True)
        self.victim.write(side)
        while self.flag[1 - side].read() and self.victim.read() == side:
            pass
    def unlock(self, side):
        self.flag[side].write(False)

height = math.ceil(math.log2(n))
nodes = [Peterson() for _ in range(2 ** height)]

def path():
    k, out = 2 ** height + me, []
    while k > 1:
        out.append((k // 2, k % 2))
        k //= 2
    return out

def lock():
    for k, side in path():
        nodes[k].lock(side)

def unlock():
    for k, side in reversed(path()):
        node = nodes[k]
        node.unlock(side)
