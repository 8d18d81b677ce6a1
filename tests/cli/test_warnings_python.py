"""A snippet or a seeded random program that gets no warning means what it does in Python.

The forms share objects, keep iterators and mix types as carelessly as they can. WARNING_PROGRAMS
sets how many programs there are.
"""
import ast
import itertools
import os
import re
import sys
import textwrap
import unittest

from harness import SAMPLES, CoverupTest
from random_programs import Generator, read_grammar, run_in_python

GRAMMAR = read_grammar({
    "X": "xs; ys; kept",
    "Y": "s; t",
    "Z": "d; e",
    "V": "a; b; xs; ys; kept; m; s; t; d; e; table; pair; list(it); g",
    "P": "xs; ys; kept; m[0]; m[-1]; table[1]; pair[1]",
    "I": """a; b; g; 0; 1; 8; 17; -1

        a + $I; a * 3 - $I; len($L); len($S); len($D); sum($Q); ($L)[0]; ($L)[-1]; ($Q)[0];
        len($Q); max($Q); min($L); ($D).get($I, 0); note($I); push($L, $I); ($L).index(1);
        int($B); first($Q); last($Q); ($I if $B else $I); ($L).count(1)""",
    "B": """a < b; a > b

        $I < $I + 1; $I == $I + 1; $I in $Q; $Q == $Q; $L == $L; $L < $Q; $S <= $S;
        $D == $D; not $Q;
        any(note(x) > 1 for x in $Q); all(x > 1 for x in $Q); ($D).get($I) < 3; [$S] < [$S];
        ($D).items() <= ($D).items(); ($D).keys() == $S; $L in m; ($I, $I) in ($D).items();
        $B and $B; $B or $B; $L in $S""",
    "L": """xs; ys; kept; [3, 1]; m[0]; table[1]; pair[1]

        [$I, $I]; list($Q); sorted($Q); ($L)[:]; ($L + $L); ($L + $Q); [$I for a in $Q]; ($L or $L);
        ($L if $B else $L); same($L); table.get($I, $L); max(m); [x for x in $Q if x > $I];
        ($M)[0]; ($M)[-1]; held(); grown($L); sum($M, []); ($L * 2)""",
    "M": """m; [xs, ys]

        [$L, $L]; [$L] * 2; ($M)[:]; list($M); ($M + $M); [$L for _ in range(2)]; sorted($M);
        [row for row in $M]; list(table.values()); list(reversed($M)); [row[:] for row in $M]""",
    "S": """s; t; {8, 1}

        set($Q); ($S | $S); ($S - $S); {$I, $I}; same($S); max($S, $S); {x + 7 for x in $Q};
        ($S or $S)""",
    "D": """d; e; {8: 1, 1: 2}

        dict($D); {x: $I for x in $Q}; ($D | $D); same($D); dict(zip($Q, $Q)); {$I: $I, $I: $I};
        {x % 2: x for x in $Q}; {y: x for x, y in ($D).items()}; dict(enumerate($Q))""",
    "Q": """xs; ys; s; d; it; (3, 1); range(2)

        $L; $L; $S; $D; ($D).keys(); ($D).values(); (x + a for x in $Q); (note(x) for x in $Q);
        reversed($L); tuple($Q); (x for x, _ in zip($Q, $Q)); (x * y for x, y in enumerate($Q))""",
    "H": """for a in $Q:; for b in $Q:; for ys in $M:; for a, b in ($D).items():;
        for a, b in enumerate($Q):; while (fuel > 0) and ($B):\\n\\tfuel -= 1""",
    "A": """pass

        a = $I; b = $I; a += $I; b = b * 2 + a; b = max(b, a); a, b = $Q; a, b = b, a;
        $X = $L; $X = $L; $X = $X; xs = ys = $L; xs, ys = $L, $L; xs, ys = $M;
        $P += $L; $P += list($S); $P += (1, 2); $P += [$I];
        $P.append($I); $P.append(a); $P[0] = $I; $P[0] += $I; $P.remove(1); push($L, $I); $X *= 2;
        m = $M; m.append($L); m[0] = $L; m += $M; table[1] = $L; table[a] = $L; pair = ($I, $L);
        _, ys = pair; table = {1: $L, 2: $L}; table = {x: $L for x in range(3)};
        $Y = $S; $Y.add($I); $Y.discard($I); $Y |= $S; $Y -= $S; $Y &= $S; $Y = $Y | $S;
        $Z = $D; $Z[$I] = $I; $Z[a] = b; $Z |= $D; $Z[a % 2] = a; $Z[1] += $I;
        it = $Q; it = (x + a for x in $Q); rebind($L); if a > b: b = a; if $B: b = a""",
})

PRELUDE = """\
g = 0
kept = [1, 2]
def note(x):
    global g
    g = (3 * g + x + 1) % 101
    return x
def push(into, x):
    into.append(x)
    return len(into)
def grown(items):
    items += [4]
    return items
def same(x):
    return x
def held():
    return kept
def rebind(x):
    global kept
    kept = x
def first(items):
    for x in items:
        return x
    return 0
def last(items):
    x = 0
    for x in items:
        pass
    return x
"""
START = """\
def program():
    global kept
    a, b, fuel, xs, ys, m, s, t = 1, 8, 2, [5, 1], [1, 0], [[1], [2, 1]], {8, 1}, {17, 8, 2}
    d, e, table, pair, it = {8: 2, 1: 3}, {1: 1}, {1: [1, 7]}, (0, [6, 1]), [1, 2]
"""


class TooLong(Exception):
    pass


def program(seed):
    generator = Generator(GRAMMAR, seed, depths=(1, 3))
    body = generator.block(1 if seed % 2 else 0, most=3 if seed % 2 else 5)
    # What is not read afterwards gets no warning, so some programs return only a few variables.
    result = "$V, $V, $V" if seed % 3 else "(a, b, g, xs, ys, kept, m), (s, t, d, e, table, pair)"
    return "\n".join([START.rstrip(), *body, generator.expand(f"    return {result}", 1), ""])


def run_briefly(source):
    """In Python, a loop that extends its own list never ends, and may double it each time."""
    lines = itertools.count()

    def watch(frame, event, argument):
        if frame.f_code.co_filename != "program" or frame.f_code.co_name == "<module>":
            return None
        if next(lines) > 2000 or len(repr([frame.f_locals, frame.f_globals.get("kept")])) > 4000:
            raise TooLong
        return watch
    sys.settrace(watch)
    try:
        return run_in_python(source, "program", Exception)
    finally:
        sys.settrace(None)


class NoWarningNoDifference(CoverupTest):
    def test_random_programs(self):
        silent = 0
        count = int(os.environ.get("WARNING_PROGRAMS", 400))
        for seed in range(count):
            function = program(seed)
            outcome = run_briefly(PRELUDE + function)
            raises = isinstance(outcome, Exception)
            claim = "program()" if raises else f"assert program() == {outcome!r}, 'differs'"
            self.file("a.alg", f"{PRELUDE}{function}def write(v):\n    {claim}\n    read(0)\n"
                               "def collect():\n    return []\n")
            result = self.coverup("play", "a.alg", input="p1 write\n", status=None)
            self.assertIn(result.returncode, (0, 2), function)
            if ": warning: " in result.stderr:
                continue
            silent += 1
            # An error is no wrong verdict, even where Python has a result.
            failure = result.stderr + result.stdout
            with self.subTest(seed):
                self.assertNotIn("differs", failure, f"\n{function}Python gives {outcome!r}")
                if raises:
                    self.assertIn("error: ", failure, f"\n{function}Python raises {outcome!r}")
        self.assertGreater(silent, count // 4)


IMPORTS = """\
import copy, itertools, math, operator
from collections import Counter, defaultdict, deque, namedtuple
from dataclasses import dataclass, field, replace
from enum import Enum, IntEnum
from functools import reduce
"""
FIRST_LINE = IMPORTS.count("\n") + 1


def as_function(snippet):
    """The classes that it starts with go to the top level."""
    lines, body = snippet.split("\n"), ast.parse(snippet).body
    start = next(s for s in body if not isinstance(s, ast.ClassDef)).lineno - 1
    return "\n".join([*lines[:start], "def snippet():",
                      textwrap.indent("\n".join(lines[start:]), "    "), ""])


class Snippets(CoverupTest):
    """Each gives Python's result, a warning at its place, or a refusal."""

    def outcome(self, snippet):
        """Python's result, and which of the three it is here; or else what coverup says."""
        function = as_function(snippet)
        expected = run_in_python(f"{IMPORTS}{function}", "snippet", Exception,
                                 print=lambda *_: None, __name__="builtins")
        claim = "False" if isinstance(expected, Exception) else f"result == {expected!r}"
        self.file("a.alg", f"{IMPORTS}{function}def write(v):\n    result = snippet()\n"
                           f"    assert {claim}, result\n    update(0, {{v}})\n"
                           "def collect():\n    return read(0) or []\n")
        said = self.coverup("check", "a.alg", "--ops", 1, "--progress", "none", "--threads", 1,
                            status=None).stderr
        own = range(FIRST_LINE, FIRST_LINE + function.count("\n"))
        kinds = {kind for line, kind in re.findall(r"^a.alg:(\d+):\d+: (\w+): ", said, re.M)
                 if int(line) in own}
        if kinds:
            return expected, min(kinds)
        return expected, said if "error" in said else "same"

    def test_those_that_once_differed_in_silence(self):
        text = (SAMPLES / "snippets.txt").read_text(encoding="utf-8")
        snippets = re.findall(r"^Python gives (-?\d+), .*\n((?:    .*\n)+)", text, re.M)
        steps = re.findall(r"^Steps of: (.*)\n    Python: (.*)", text, re.M)
        self.assertEqual(len(snippets) + len(steps), len(re.findall(r"^\S", text, re.M)))
        for _, snippet in snippets:
            with self.subTest(snippet):
                self.assertIn(self.outcome(textwrap.dedent(snippet).rstrip())[1],
                              ("same", "warning", "error"))
        for statement, expected in steps:
            with self.subTest(statement):
                self.file("a.alg", "import itertools\ninitial = 0\n"
                                   f"def write(v):\n    {statement}\n"
                                   "    assert snapshot() is None\ndef collect():\n    return []\n")
                said = self.coverup("play", "a.alg", "-n", 3, input="solo p1\n", status=None)
                taken = (said.stdout + said.stderr).partition("the steps that led there")[2]
                self.assertEqual(re.findall(r"read r\d", taken), ast.literal_eval(expected.strip()))

    def test_what_people_write(self):
        snippets = (SAMPLES / "everyday-snippets.txt").read_text(encoding="utf-8").split("\n\n")
        outcomes = []
        for snippet in snippets:
            with self.subTest(snippet):
                expected, outcome = self.outcome(snippet.rstrip())
                self.assertIn(outcome, ("same", "warning", "error"), f"Python gives {expected!r}")
                outcomes.append(outcome)
        self.assertGreater(outcomes.count("same"), len(snippets) // 3)


if __name__ == "__main__":
    unittest.main()
