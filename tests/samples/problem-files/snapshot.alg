"""An object whose operations have the names of two steps."""
from dataclasses import dataclass, field
R = [register(0) for _ in range(n)]
@dataclass
class Specification:
    cells: list = field(default_factory=lambda: [0] * n)
    def update(self, v):
        self.cells[me] = v
    def snapshot(self):
        return tuple(self.cells)
def update(v):
    update(me, v)
def snapshot():
    return snapshot(R)
