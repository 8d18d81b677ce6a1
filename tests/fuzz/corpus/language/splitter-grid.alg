"""Renaming, after Moir and Anderson."""
class Splitter:
    def __init__(self):
        self.x, self.y = register(None), register(False)
    def split(self):
        self.x.write(me)
        if self.y.read(): return "right"
        self.y.write(True)
        return "stop" if self.x.read() == me else "down"
grid = {(r, c): Splitter() for r in range(n) for c in range(n - r)}
def allowed(inputs, outputs):
    names = list(outputs.values())
    return len(set(names)) == len(names)
def get_name(i):
    r = c = 0
    while True:
        match grid[r, c].split():
            case "stop": return (r + c) * (r + c + 1) // 2 + r
            case "down": r += 1
            case _: c += 1
