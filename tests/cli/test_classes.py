"""Classes, Enums and `match` give what CPython gives, or are refused."""
import random
import sys
import textwrap
import unittest

from harness import CoverupTest

IMPORTS = """\
import copy
import enum
from dataclasses import dataclass, field, replace
from enum import Enum, IntEnum, auto
from typing import NamedTuple
"""
MEMORY = """
def write(v):
    pass
def collect():
    return []
"""
COUNTER = """
class Box:
    def __init__(self, count=0):
        self.count = count
        self.log = []
    def bump(self, by=1):
        self.count += by
        self.log.append(by)
        return self.count
    def add(self, x):
        self.log.append(x)
"""

AGREED = {
    "one instance": """
        class Clock:
            step = 2
            twice = step * 2
            def __init__(self, start, *, name="clock"):
                self.now: int = start
                self.owner = name
            def tick(self):
                step = self.step
                self.now += step + Clock.twice
                return self.late
            @property
            def late(self):
                return self.now > 12
            @staticmethod
            def double(x):
                return 2 * x
        step = 100
        clock = Clock(3)
        def run():
            first = [clock.tick(), clock.tick(), clock.now, clock.owner, step]
            clock.now = clock.double(4)
            return first + [clock.now, [clock for clock in (1, 2)]]
        """,
    "several instances": COUNTER + """
def run():
    a, b = Box(), Box(count=5)
    boxes = [Box(i) for i in range(3)]
    seen = {0}
    out = [a.bump(), a.bump(a.bump(3)), b.bump(by=2)]
    for i in range(3):
        boxes[i].bump(i)
        boxes[i].add(7)
        seen.add(i)
    b.count -= 1
    return out + [a.log, b.count, [[x.count, x.log] for x in boxes], len(seen)]
""",
    "objects in objects": COUNTER + """
class Pair:
    def __init__(self):
        self.left = Box()
        self.right = Box(10)
    def both(self):
        return self.left.bump() + self.right.bump()
    def twice(self):
        self.both()
        if self.left.count > 2:
            return
        return self.both()
def made():
    pair = Pair()
    pair.both()
    return pair
def run():
    one, other = Pair(), 0
    other = made()
    return [one.twice(), one.twice(), other.twice(), other.left.count]
""",
    "a tree": """
        class Node:
            WIDTH = 2
            def __init__(self, size):
                self.size = size
                if size == 1:
                    return
                self.parts = [Node(size // Node.WIDTH) for _ in range(self.WIDTH)]
            def leaves(self):
                return 1 if self.size == 1 else sum([part.leaves() for part in self.parts])
            def __repr__(self):
                return f"Node({self.size})"
        def run():
            return Node(8).leaves()
        """,
    "one name in several classes": """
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
        """,
    "fields of a dataclass": """
        made = 0
        def number():
            global made
            made += 1
            return made
        @dataclass
        class Job:
            name: str
            serial: int = field(default_factory=number)
            tags: list = field(default_factory=list, repr=False)
            size: int = field(default=4)
            half: int = field(init=False)
            def __post_init__(self):
                self.half = self.size // 2
        def run():
            job = Job("a")
            job.size = 9
            rest = [Job("b", size=8), Job("c", 50, [1])]
            return [[j.name, j.serial, j.tags, j.size, j.half] for j in rest] + [job.size]
        """,
    "a view that grows": """
        @dataclass
        class View:
            known: dict = field(default_factory=dict)
            def merge(self, other):
                for key, x in other.known.items():
                    self.known[key] = max(x, self.known.get(key, 0))
        view = View()
        def run():
            out = View()
            for cell in [View({1: 1}), View({2: 5})]:
                out.merge(cell)
                view.merge(out)
            return [out.known, view.known]
        """,
    "a function in a field": """
        @dataclass
        class Rule:
            test: object
        def run():
            return Rule(lambda x: x + 1).test(2)
        """,
    "enums": """
        class Phase(Enum):
            IDLE = 0
            BUSY = auto()
            WORKING = 1
            DONE = "done"
            def following(self):
                return Phase.BUSY if self is Phase.IDLE else Phase.DONE
        class Level(enum.IntEnum):
            LOW = -1
            MID = enum.auto()
            HIGH = auto()
        class Side(str, Enum):
            LEFT = "left"
        class Entry(NamedTuple):
            value: int
        def run():
            return [[p.name for p in Phase], [p.value for p in Phase], len(Phase),
                    Phase.WORKING is Phase.BUSY, bool(Phase.IDLE),
                    Phase(1).name, Phase["DONE"].value, Phase.IDLE.following().name,
                    Level.HIGH + 1, Level.LOW < Level.MID, Level(0).value, Side.LEFT == "left",
                    Entry(8).value]
        """,
}

MATCHED = """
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
    """

SECOND_NAME = "may have a second name"
REFUSED = [
    (COUNTER + "def run():\n    a = Box()\n    b = a\n    a.bump()\n    return b", SECOND_NAME),
    (COUNTER + "def run():\n    a = Box()\n    b = a\n    b.count = 1\n    return a", SECOND_NAME),
    (COUNTER + "def f(box):\n    box.bump()\ndef run():\n    f(Box())", SECOND_NAME),
    (COUNTER + "def run():\n    for box in [Box()]:\n        box.bump()", SECOND_NAME),
    (COUNTER + "def run():\n    for box in [Box()]:\n        box.add(1)", SECOND_NAME),
    (COUNTER + "def run():\n    boxes = [Box()] * 2\n    boxes[0].bump()", SECOND_NAME),
    (COUNTER + "def run():\n    a, all = Box(), []\n    for i in range(2):\n        a.bump()\n"
     "        all.append(a)", SECOND_NAME),
    (COUNTER + "a = Box()\ndef get():\n    return a\ndef run():\n    get().bump()", SECOND_NAME),
    (COUNTER + "@dataclass\nclass User:\n    box: Box\ndef run():\n    shared = Box()\n"
     "    a, b = User(shared), User(shared)\n    a.box.bump()", SECOND_NAME),
    ("class A:\n    def f(self):\n        self.x = 1\n        return a.x\na = A()\nb = A()\n"
     "def run():\n    return a.f()", SECOND_NAME),
    (COUNTER + "log = []\ndef keep(x):\n    log.append(x)\ndef run():\n    a = Box()\n    keep(a)\n"
     "    a.bump()", SECOND_NAME),
    ("class A:\n    x = 0\n    def f(self):\n        g()\n        return self.x\na, b = A(), A()\n"
     "def g():\n    a.x = 1\ndef run():\n    return a.f()", SECOND_NAME),
    ("class A:\n    items = []\na, b = A(), A()", "all instances of `A` would share"),
    ("class A:\n    made = 0\n    def __init__(self):\n        A.made += 1\na, b = A(), A()",
     "a variable of a class cannot be assigned"),
    ("class A:\n    def __eq__(self, other):\n        return True", "`__eq__` is not supported"),
    ("class A:\n    __init__ = 1\na, b = A(), A()", "`__init__` is not supported"),
    ("class A:\n    pass\nclass A:\n    pass", "`A` is already defined"),
    ("class A:\n    f = 1\n    def f(self):\n        pass", "`f` is already defined"),
    ("class A:\n    pass\nclass B(A):\n    pass", "can inherit only from"),
    ("class A:\n    def f():\n        pass", "first parameter is its object"),
    ("class A:\n    def f(self):\n        return self.x\na = A()",
     "`A` has no field or method `x`"),
    ("def run():\n    class A:\n        pass", "only stand at the top level"),
    ("@dataclass(frozen=True)\nclass A:\n    x: int\ndef run():\n    a = A(1)\n    a.x = 2",
     "a field cannot be assigned to"),
    ("@dataclass\nclass A:\n    x: int = field(compare=False)", "option of a field"),
    ("@dataclass\nclass A:\n    x: int\n    def __post_init__(self):\n        self.x += 1\n"
     "y = replace(A(1), x=5)", "replace() does not go with"),
    ("class A(Enum):\n    X = 1\ny = A.Y", "`A` has no member `Y`"),
    ("class A(Enum):\n    X = 1\ny = A.X\nz = y < A.X", "have no order"),
    ("class A(Enum):\n    X = n", "must be written out"),
    ("class A:\n    def __init__(self):\n        self.r = [register(me)]\na = A()",
     "may not depend on `me`"),
    ("def run():\n    match 1:\n        case {1: x}:\n            pass",
     "`match` does not support dict patterns"),
    ("def run():\n    match 1:\n        case int():\n            pass",
     "`match` does not support class patterns"),
]

BAG = """
class Bag:
    def __init__(self, items):
        self.items = items
        self.size = 0
    def all(self):
        return self.items
    def put(self, x):
        self.items.append(x)
        self.size += 1
def run():
"""

# Bodies of run() in which something has a second name that no refusal covers.
WARNED = [
    "mine = []; bag = Bag(mine); bag.put(1); return mine",
    "bag = Bag([]); seen = bag.all(); bag.put(1); return seen",
    "bag = Bag([]); other = copy.copy(bag); other.put(1); return bag.items",
    "bags = [Bag([])]; same = list(bags); bags[0].put(1); return same[0].size",
]


def random_pattern(dice, depth, names):
    kind = dice.randrange(7 if depth else 4)
    if kind == 0:
        return names.pop() if names else "_"
    if kind < 4:
        return dice.choice(["0", "1", "None", "'a'", "_"])
    if kind == 4:
        return f"(0 | [{random_pattern(dice, depth - 1, [])}])"
    items = [random_pattern(dice, depth - 1, names) for _ in range(dice.randrange(3))]
    if dice.random() < .4:
        items.insert(dice.randint(0, len(items)), "*" + (names.pop() if names else "_"))
    return "[" + ", ".join(items) + "]"


def random_value(dice, depth):
    if not depth or dice.random() < .3:
        return dice.choice([0, 1, None, "a"])
    return [random_value(dice, depth - 1) for _ in range(dice.randrange(4))]


class ClassesTest(CoverupTest):
    def run_file(self, source, status):
        path = self.file("mine.alg", (IMPORTS + source + MEMORY).encode())
        return self.coverup("check", path, "--ops", 1, status=status)

    def assert_agrees(self, source):
        source, python = textwrap.dedent(source), {}
        exec(IMPORTS + source, python)
        expected = python["run"]()

        # The memory loses its Writes, which is status 1.
        result = self.run_file(f"{source}\ngot = run()\nassert got == {expected!r}, got\n", 1)
        self.assertNotIn("warning", result.stderr)

    def test_classes_give_what_python_gives(self):
        for name, source in AGREED.items():
            with self.subTest(name):
                self.assert_agrees(source)

    @unittest.skipIf(sys.version_info < (3, 10), "needs `match`")
    def test_match_gives_what_python_gives(self):
        self.assert_agrees(MATCHED)

    @unittest.skipIf(sys.version_info < (3, 10), "needs `match`")
    def test_random_patterns(self):
        dice = random.Random(16)
        for _ in range(12):
            cases = "".join(
                f"        case {random_pattern(dice, 2, ['a', 'b'])} if x != {i}:\n"
                f"            return [{i}, a, b]\n" for i in range(6))
            values = [random_value(dice, 2) for _ in range(30)]
            self.assert_agrees(f"def f(x):\n    a = b = 9\n    match x:\n{cases}"
                               f"def run():\n    return [f(x) for x in {values}]\n")

    def test_what_would_differ_is_refused_with_one_error(self):
        for source, message in REFUSED:
            with self.subTest(source):
                call = "\nrun()\n" if "def run" in source else "\n"
                result = self.run_file(source + call, 2)
                self.assertIn(message, result.stderr)
                self.assertEqual(result.stderr.count(": error: "), 1, result.stderr)

    def test_a_shared_part_of_an_object_gets_a_warning(self):
        for body in WARNED:
            with self.subTest(body):
                result = self.run_file(f"{BAG}    {body}\ngot = run()\n", 1)
                self.assertIn("warning: in Python", result.stderr)

    def test_an_instance_names_its_registers_and_may_keep_its_id(self):
        path = self.file("mine.alg", """
            class Memory:
                def __init__(self, who):
                    self.registers = [register(None) for _ in range(n)]
                    self.mine = self.registers[who]
                def write(self, v):
                    self.mine.write(v)
                def collect(self):
                    return [] if v_lost else [r.read() for r in self.registers]
            v_lost = param(0)
            memory = Memory(me)
            def write(v):
                memory.write(v)
            def collect():
                return memory.collect()
            """)
        self.coverup("check", path, "--ops", 2, "--progress", "none", "--strict")
        self.assertIn("memory.registers[",
                      self.coverup("check", path, "-D", "v_lost=1", status=1).stdout)

    def test_a_coding_line_names_the_encoding(self):
        for encoding, name in [("cp1251", "значение"), ("koi8_r", "ячейка"), ("gbk", "寄存器"),
                               ("shift-jis", "表"), ("iso-8859-2", "łódź"), ("latin-1", "größe")]:
            with self.subTest(encoding):
                text = f"#!/bin/python\n# -*- coding: {encoding} -*-\n{name} = 1\n{MEMORY}"
                path = self.file("mine.alg", text.encode(encoding))
                self.assertEqual(self.report("check", path, status=1)["algorithm"]["source"], text)


class WithoutAnInstance(CoverupTest):
    def test_the_hint_says_how_to_make_one(self):
        for methods, hint in ((("update(self, v)", "scan(self)"), "return x.scan()"),
                              (("lock(self)", "unlock(self)"), "return x.lock()")):
            self.file("bare.alg", "class Bare:\n" + "".join(
                f"    def {method}:\n        pass\n" for method in methods))
            self.assertIn(hint, self.coverup("check", "bare.alg", status=2).stderr)
