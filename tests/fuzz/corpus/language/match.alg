import copy
import enum
from dataclasses import dataclass, field, replace
from enum import Enum, IntEnum, auto
from typing import NamedTuple

class Way(Enum):
    UP = 1
    DOWN = 2
def kind(x):
    first = "kept"
    match x:
        case None | "none":
            return 0
        case -1 | 1 as unit:
            return unit
        case Way.UP:
            return "up"
        case []:
            return "empty"
        case (first, 0, _) | [0, first]:
            return first
        case [_, *middle, (a, b)] if a < b:
            return [middle, a, b]
        case Way.DOWN, *_:
            return first
        case (other):
            return ["other", first]
def run():
    match = [None, "none", -1, 1, Way.UP, (), [5, 0, 6], (0, 4), [1, 2, 3, [4, 5]], [1, [5, 4]],
             [Way.DOWN], {0, 4}, 7]
    return [kind(x) for x in match]

def write(v):
    run()
def collect():
    run()
    return []
