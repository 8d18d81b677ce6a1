"""Loops agree with Python: those over lists with many equal neighbours, although most passes are
skipped, and those over iterators, which must take their steps in Python's order.

LANGUAGE_PROGRAMS sets how many programs there are.
"""
import json
import os
import re
import unittest

from harness import CATALOG, SAMPLES, CoverupTest
from random_programs import Generator, read_grammar, run_in_python

# X is a list of integers and Z one of sets. C is the clause of a loop.
GRAMMAR = read_grammar({
    "K": "0; 0; 1; 2; 3; 5",
    "X": "xs; xs; ys; xs[$K:]; [$K] * $K + [$K] * 4",
    "Z": "cells; cells[$K:]; [set(xs)] * 3 + cells; [{k} for k in xs]; [xs, xs, ys]",
    "I": """x; x; a; b; $K; i

        x; a; $K; ($I + $I) % 7; max($I, $I); min($I, $I); len(out); same($I)""",
    "B": "x > $K; x == $K; x in s; a\n\nx > $K; x != a; x not in s; $I < $I; $B and $B; $B or $B",
    "C": """i, x in enumerate($X); i, x in enumerate($X, $K); i, x in enumerate($X, start=b);
        i, (x, _) in enumerate(zip($X, $X)); i, x in (enumerate($X) if $B else zip($X, $X));
        x, x in enumerate($X); x in $X""",
    "H": """for $C:; for $C:; for $C:; for i in range(len(xs)):\\n\\tx = xs[i];
        for i in range(-$K, $K):\\n\\tx = xs[i]; for i in range($K, 8, 2):\\n\\tx = xs[i];
        for i in range(8):\\n\\tx = xs[i] + ys[i]; for i in range(1, 8):\\n\\tx = xs[i - 1];
        for i in range(99):\\n\\tif i > 7: break\\n\\tx = xs[i]""",
    "A": """pass

        a = $I; a = max(a, x); a, b = b, a; x = $I; i = $I; s = s | {x}; s.add(x); pass;
        if $B: a = $I; if $B: b += 1; if $B: out.append(i); if $B: out.append(i); out.append(i);
        if $B: out.append(x); if len(out) < $K: out.append(i); if $B: s.add(i); if $B: out = [];
        if $B: count(); if $B: step();
        ys = ([i for $C if $B] + [0] * 8)[:9]; ys = ([$I for $C] + [1] * 8)[:9];
        s = {i for $C if $B}; a = sum(i for $C if $B); b = len({i: x for $C if $B});
        a = sum([k for k in range(len(xs)) if xs[k] != $K]); a = next((i for $C if $B), -1);
        s = {k for cell in $Z for k in cell}; s = set(k for cell in $Z for k in cell);
        s = {$K, *s, *cells[$K], *xs}; s = set(i for $C for cell in $Z if x in cell);
        s = {k for cell in $Z if step() for k in cell}; s = set(step() + x for $C);
        a = len([k for cell in $Z for k in cell]);
        for cell in $Z: s = s | set(cell)""",
})

PRELUDE = """\
counted = 0
def same(x):
    return x
def count():
    global counted
    counted += 1
def step():
    return snapshot() and 1
"""
START = """\
xs = [$K] * $K + [$K] * 4 + [$K] + [$K] * 3
ys, cells = xs[::-1], [{$K}] * 3 + [{$K, $K, 4, 6}] * 2 + [set(), {$K}, {7}]
a, b, i, x, s, out, counted = 0, 1, 0, 0, {$K}, [], 0"""


def random_function(seed):
    generator = Generator(GRAMMAR, seed, depths=(2, 3))
    loops = [line for _ in range(2) for line in [*generator.expand("$H", 3).split("\n"),
                                                 *generator.block(seed % 2, True, 2)]]
    body = ["global counted", *generator.expand(START, 1).split("\n"), *loops,
            "return a, b, i, x, s, out, ys, counted"]
    return f"def seed_{seed}():\n" + "".join(f"    {line}\n" for line in body)


class Loops(CoverupTest):
    def test_results_agree(self):
        cases = []
        for seed in range(int(os.environ.get("LANGUAGE_PROGRAMS", 1500))):
            name, function = f"seed_{seed}", random_function(seed)
            cases.append((name, function, run_in_python(PRELUDE + function, name, (),
                                                        snapshot=lambda: [None])))
        for start in range(0, len(cases), 25):
            batch = cases[start:start + 25]
            self.file("a.alg", "".join([
                PRELUDE, *(function for _, function, _ in batch), "def write(v):\n",
                *(f"    assert {name}() == {result!r}, '{name}()'\n" for name, _, result in batch),
                "    assert False, 'all agree'\ndef collect():\n    return []\n"]))
            result = self.coverup("attack", "a.alg", "-n", 2, status=2)
            error = result.stderr[result.stderr.rfind(": error: "):]
            named = [function for name, function, _ in batch if f"{name}(" in error]
            self.assertIn("all agree", error, "".join(named))


# T is an iterator, Q anything to iterate over, and E an element. risky() fails on a 3.
ITERATORS = read_grammar({
    "K": "0; 1; 2; 3",
    "L": "xs; ys; [1, 0, 2]; [2, 3]; []; range(3); range(4, 0, -2); (0, 1)",
    "E": "x; x; x + a; x % 2; note(x); note(x); risky(x); x + g; (b := x); ys[x % 2]",
    "F": "note; risky; abs; (lambda x: x + a); (lambda x: x < 2); (lambda x: note(x) > 0)",
    "T": """($E for x in $L); map($F, $L); iter($L); it; it; kept

        ($E for x in $Q); ($E for x in $Q if $E); ($E for y in $Q for x in [y, $K] if $E);
        (x + y for y in $Q if y for x in map($F, $L)); map($F, $Q); filter($F, $Q); iter($Q);
        (x - y for x, y in zip($Q, $Q)); (x * y for x, y in enumerate($Q, $K)); map(max, $Q, $Q);
        reversed($L); chain($Q, $Q); chain($Q, [note(a)], $Q); islice($Q, $K);
        islice($Q, $K, None, 2); islice($Q, 1, $K); takewhile($F, $Q); dropwhile($F, $Q);
        accumulate($Q); accumulate($Q, lambda p, q: note(p) + q); compress($Q, $Q);
        (x - y for x, y in pairwise($Q)); islice(cycle($L), 4); islice(count(a), $K);
        (x + y for x, y in zip($Q, repeat(a))); (y for x, y in zip(count(), $Q)); it; kept;
        filterfalse($F, $Q); chain.from_iterable([x, note(x)] for x in $Q); made($L);
        ($T if a > b else $T)""",
    "Q": "$L; $L; it; ($E for x in $L)\n\n$L; $T; $T; $T",
    "I": """a; b; $K

        any($T); all($T); int($K in $T); int(a not in $T); sum($T); sum($T, note(b));
        next($T, note(a)); next(it, -1); next(kept, -1); max($T, default=note(1));
        min($T, key=note, default=0); len(sorted($T, key=note)); len(set($T)); total($T);
        sum([note(x) for x in $T]); int({1}.isdisjoint($T)); int({0, 1}.issuperset($T));
        reduce(lambda p, q: note(p) - q, chain([1], $T)); len([*$T, note(2)]); first($T)""",
    "B": "a < b; a\n\n$I > 1; $I",
    "H": "for a in $T:; for b in $T:; for a, b in zip($Q, $Q):; for a, b in enumerate($T):",
    "A": """pass

        a = $I; a = $I; b = $I; note($I); it = $T; it = $T; it = $L; other = $T\\nb = sum(other);
        once = $T\\na += 1\\nnote(a)\\nb = any(once); ys = [*$T, 1, 2]; a += 1; g += 1;
        it, b = $T, note(a);
        out.extend(x for x in $T if x not in out); $T; if $T: a += 1;
        kept = (note(x) for x in range(g % 4))""",
})

STEPS = """\
from functools import reduce
from itertools import (accumulate, chain, compress, count, cycle, dropwhile, filterfalse, islice,
                       pairwise, repeat, takewhile)
g, notes = 0, []
kept = (note(x) for x in [2, 0, 1, 3])
def note(x):
    global g, notes
    snapshot()
    g, notes = (g + 1) % 3, notes + [x]
    return x
def risky(x):
    return 6 // (x - 3) % 3
def made(items):
    return (x + 1 for x in items)
def total(items):
    return sum(items)
def first(items):
    for x in items:
        return x
    return 0
"""
REFUSALS = "this iterator|may be an iterator"


def function_on_iterators(seed):
    body = Generator(ITERATORS, seed, depths=(2, 4)).block(seed % 2)
    return "\n".join(["def program():", "    global g, kept",
                      "    a, b, xs, ys, out = 1, 0, [0, 2, 3, 1], [1, 1, 0], []",
                      "    it = (note(x) for x in xs)" if seed % 3 else "    it = iter(xs)",
                      *body, "    return a, b, g, ys, out, notes", ""])


class Iterators(CoverupTest):
    def test_results_and_steps_agree_unless_there_is_a_warning_or_a_refusal(self):
        agreed, count = 0, int(os.environ.get("LANGUAGE_PROGRAMS", 400))
        for seed in range(count):
            function = function_on_iterators(seed)
            try:
                outcome = run_in_python(STEPS + function, "program", Exception, snapshot=list)
            except SyntaxError:  # Python restricts := in comprehensions.
                continue
            if isinstance(outcome, (TypeError, ValueError)):
                continue  # such as next() of a list, or a generator that asks itself
            fails = isinstance(outcome, Exception)
            self.file("a.alg", f"{STEPS}{function}def write(v):\n    result = program()\n"
                               f"    assert result == {None if fails else outcome!r}, result\n"
                               "    assert False, 'all agree'\ndef collect():\n    return []\n")
            error = self.coverup("play", "a.alg", input="solo p1\n", status=None)
            said = error.stdout + error.stderr
            if re.search(f": warning: .*({REFUSALS})", said):
                continue
            error = re.findall(r": error: (.*)", said)
            with self.subTest(seed):
                expected = "division by zero" if fails else "all agree"
                # An iterator that becomes a list may fail at an element that Python never makes.
                listed = re.search(r"first\(|made\(| it(, b)? = .*\bit\b", function)
                allowed = f"{expected}|{REFUSALS}" + ("|division by zero" if listed else "")
                self.assertRegex(error[0], allowed, f"\n{function}{outcome!r}")
                agreed += expected in error[0]
        self.assertGreater(agreed, count // 2)

    def test_a_report_is_read_as_its_format_reads_iterators(self):
        old = json.loads((SAMPLES / "report-old-reading-eager.json").read_text(encoding="utf-8"))
        self.verify(old)
        self.verify({**old, "format": 3}, status=1)
        new = self.report("attack", self.file("a.alg", old["algorithm"]["source"]), "-n", 2)
        self.assertEqual(new["format"], 3)
        self.verify(new)

    def test_a_failure_past_the_stop_raises_the_format_only_if_a_run_has_one(self):
        source = (CATALOG / "lock-free.alg").read_text(encoding="utf-8")
        for cells, format_ in ("[{v}, {v}]", 1), ("[set(), None]", 3):
            test = f"all(v in c for c in {cells})"
            self.file("a.alg", source.replace("done = all(", f"{test}; done = all("))
            report = self.report("attack", "a.alg", "-n", 2)
            self.assertEqual((report["verdict"], report["format"]), ("starvation", format_))
            self.verify(report)

    def test_one_at_the_top_level_lasts_between_operations_and_may_grow(self):
        self.file("a.alg", """
            from itertools import count, cycle
            R = [register({}) for _ in range(n)]
            turns, numbers, view = cycle(R), count(1), {}
            def write(v):
                global view
                view = view | {me: (next(numbers), v)}
                while True:
                    cells = snapshot(R)
                    for cell in cells:
                        view = {p: max(c[p] for c in (view, cell) if p in c) for p in view | cell}
                    if all(cell.get(me) == view[me] for cell in cells):
                        return
                    next(turns).write(view)
            def collect():
                return {max(c[p] for c in cells if p in c)[1]
                        for cells in [snapshot(R)] for cell in cells for p in cell}
            """)
        report = self.report("attack", "a.alg", "-n", 2, "--strict")
        self.assertEqual(report["verdict"], "starvation")
        self.assertIn("growth", report["witness"])
        self.verify(report)

    def test_iterators_that_double_meet_a_limit_and_do_not_hang(self):
        doubling = "".join(f"    g{i + 1} = zip(g{i}, g{i})\n" for i in range(60))
        self.file("a.alg", f"def write(v):\n    g0 = iter([1])\n{doubling}    list(g60)\n"
                           "def collect():\n    return []\n")
        self.assertIn("the limit", self.coverup("attack", "a.alg", status=2).stderr)


if __name__ == "__main__":
    unittest.main()
