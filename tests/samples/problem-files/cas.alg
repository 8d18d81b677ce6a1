"""An attempt at compare-and-swap."""
values = [None, "a", (1, 2)]
X = register(None)
class Specification:
    value = None
    def cas(self, old, new):
        ok = self.value == old
        if ok:
            self.value = new
        return ok
    def read(self):
        return self.value
def cas(pid, old, new):
    if X.read() != old:
        return False
    X.write(new)
    return True
def read():
    return X.read()
