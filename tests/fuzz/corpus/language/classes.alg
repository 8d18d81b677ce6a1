import copy
import enum
from dataclasses import dataclass, field, replace
from enum import Enum, IntEnum, auto
from typing import NamedTuple

@dataclass(frozen=True)
class Square:
    side: int
    def area(self):
        return self.side ** 2
    def get(self, key):
        return key + self.side
    @property
    def width(self):
        return self.side
class Strip(NamedTuple):
    width: int
    def area(self):
        return self.width
class Dot:
    @classmethod
    def made(cls):
        return cls()
    def area(self):
        return 0
def run():
    shapes = [Square(3), Strip(3), Dot.made()]
    return [[s.area() for s in shapes], [x.get(1) for x in (Square(2), {1: 7})],
            [s.width for s in shapes[:2]], 1 if Dot() else 0,
            sorted([5, 1], key=Square(1).get)]

def write(v):
    run()
def collect():
    run()
    return []
