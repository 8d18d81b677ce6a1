"""After Aspnes, Attiya and Censor-Hillel, as a recursive class."""
values = range(4)
class MaxRegister:
    def __init__(self, size):
        self.half = size // 2
        if size > 1:
            self.switch = register(0)
            self.left = MaxRegister(self.half)
            self.right = MaxRegister(size - self.half)
    def write(self, v):
        if self.half == 0:
            return
        if v >= self.half:
            self.right.write(v - self.half)
            self.switch.write(1)
        elif not self.switch.read():
            self.left.write(v)
    def read(self):
        if self.half == 0:
            return 0
        return self.half + self.right.read() if self.switch.read() else self.left.read()
root = MaxRegister(4)
def write_max(v): root.write(v)
def read_max(): return root.read()
