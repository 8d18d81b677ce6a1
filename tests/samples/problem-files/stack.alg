"""A stack in one register, which is wrong."""
S = register(())
class Specification:
    items = []
    def push(self, v): self.items.append(v)
    def pop(self):
        if not self.items:
            return "empty"
        return self.items.pop()
def push(v): S.write(S.read() + (v,))
def pop():
    s = S.read()
    if not s: return "empty"
    S.write(s[:-1])
    return s[-1]
