"""Each limit of docs/limits.md, at it and one past it, under caps on memory and time."""
import json
import os
import textwrap

from harness import MIB, SAMPLES, CoverupTest, capped

GIB = 1024 * MIB


def candidate(body="", top=""):
    """Loses its second Write, after it has run the body."""
    return (f"initial = set()\n{top}\ndef write(v):\n"
            + textwrap.indent(textwrap.dedent(body).strip("\n"), "    ")
            + "\n    update(0, {v})\ndef collect():\n    return read(0)\n")


class LimitTest(CoverupTest):
    def coverup(self, *arguments, memory=GIB, **options):
        return super().coverup(*arguments, preexec_fn=capped(memory), **options)

    def attack(self, source, *arguments, **options):
        return self.coverup("attack", self.file("mine.alg", source.encode()), "-n", 2, *arguments,
                            **options)

    def refused(self, source, limit, *arguments):
        self.assertRegex(self.attack(source, *arguments, status=2).stderr, limit)

    def gives_up(self, source, reason, *arguments):
        report = json.loads(self.attack(source, "--json", *arguments, status=3).stdout)
        self.assertEqual(report["verdict"], "inconclusive")
        self.assertRegex(report["reason"], reason)


class SystemSize(LimitTest):
    def test_processes(self):
        for n in (2, 1024):
            report = json.loads(self.attack(candidate(), "-n", n, "-m", 1, "--json").stdout)
            self.assertEqual(report["processes"], n)
            self.verify(report)
        for n in (1, 1025, -1, 2 ** 32 + 2, 10 ** 30):
            self.refused(candidate(), "2 to 1,?024", "-n", n)

    def test_registers(self):
        for m in (1, 4096):
            report = json.loads(self.attack(candidate(), "-m", m, "--json").stdout)
            self.assertEqual(report["registers"], m)
            self.verify(report)
            self.attack(candidate(top=f"registers = {m}"))
        for m in (0, 4097, 2 ** 32 + 1):
            self.refused(candidate(), "1 to 4,?096", "-m", m)
            self.refused(candidate(top=f"registers = {m}"), "1 to 4,?096")


class Source(LimitTest):
    def test_size(self):
        largest = candidate().ljust(MIB, "#")
        self.verify(json.loads(self.attack(largest, "--json").stdout))
        self.refused(largest + "#", "1 MiB")

    def test_a_file_without_end(self):
        self.assertIn("1 MiB", self.coverup("attack", "/dev/zero", status=2).stderr)

    def test_nested_blocks(self):
        def blocks(depth):  # the function is the first
            return "".join(" " * i + "if n:\n" for i in range(depth - 1)) + " " * depth + "pass"

        self.attack(candidate(blocks(200)))
        self.refused(candidate(blocks(201)), "200")

    def test_nested_brackets(self):
        self.attack(candidate(top="x = " + "(" * 200 + "n" + ")" * 200))
        self.refused(candidate(top="x = " + "(" * 201 + "n" + ")" * 201), "200")

    def test_no_kind_of_nesting_exhausts_the_stack(self):
        many = 50000
        for expression in ("[" * many, "-" * many + "n", "not " * many + "n", "n" + "[0]" * many,
                           "n if n else " * many + "n", "abs(" * many, "n" + " ** n" * many,
                           "[n" + " for i in [1]" * many + "]"):
            with self.subTest(expression[:20]):
                errors = self.attack(candidate(f"x = {expression}"), status=2).stderr
                self.assertIn("nested more than 200", errors)
                self.assertLess(len(errors), 5000)

    def test_a_long_chain_is_not_nesting(self):
        many = 50000
        for expression in ("n" + " + n" * many, "n" + " and n" * many, "n" + " < n" * many,
                           "x = " * many + "n"):
            with self.subTest(expression[:20]):
                errors = self.attack(candidate(f"x = {expression}"), status=0).stderr
                self.assertLess(len(errors), 5000)


class Values(LimitTest):
    def test_nesting(self):
        def nested(depth):
            return candidate(f"x = 0\nfor i in range({depth}):\n    x = [x]\nread(0)\nassert x")

        self.attack(nested(200))
        self.refused(nested(201), "nested more than 200")

    def test_elements(self):
        for build in ("list(range({}))", "[0] * {}", "{{i for i in range({})}}",
                      "{{i: i for i in range({})}}"):
            with self.subTest(build):
                self.attack(candidate(top=f"size = len({build.format(2 ** 20)})"))
                self.refused(candidate(top=f"size = len({build.format(2 ** 20 + 1)})"), "1048576")

    def test_huge_ranges(self):
        for expression in ("list(range(HUGE))", "[0] * HUGE", "sorted(range(HUGE))",
                           "[i for i in range(HUGE)]", "set(range(-HUGE, HUGE))"):
            with self.subTest(expression):
                self.refused(candidate(f"assert {expression}", f"HUGE = {2 ** 62}"), "limit")

    def test_a_value_that_doubles_at_every_step(self):
        self.refused(candidate("x = [0]\nwhile True:\n    x = x + x\n    read(0)"), "1048576")

    def test_a_value_that_nests_deeper_at_every_step(self):
        self.refused(candidate("x = [v]\nwhile True:\n    x = [x]\n    read(0)"), "200")

    def test_a_value_whose_two_halves_are_one(self):
        """It has 2^190 leaves in 190 lists. Nothing may print, compare or renumber them all."""
        source = candidate("""
            x = y = [v]
            for i in range(190):
                x, y = [x, x], [x, y]
            while x <= y:
                update(0, {x, y})
            """)
        self.verify(json.loads(self.attack(source, "--json").stdout))
        self.assertLess(len(self.attack(source).stdout), 100000)
        self.coverup("explain", "mine.alg", "-n", 2, "-o", "page.html")
        self.coverup("check", "mine.alg", "--max-memory", "100M", status=1)


class LocalComputation(LimitTest):
    def test_a_long_computation_ends(self):
        self.attack(candidate(top="registers = sum(1 for i in range(1000000)) // 1000000"))

    def test_an_endless_one_is_refused(self):
        self.refused(candidate("while True:\n    pass"), "100000000")
        self.refused(candidate(f"for i in range({2 ** 62}):\n    pass"), "limit")

    def test_large_operations_count_in_full(self):
        self.refused(candidate("x = list(range(1000000))\nwhile True:\n    assert -1 not in x"),
                     "100000000")


class Budgets(LimitTest):
    # Safe, because no Write ends. No configuration repeats, and no lap proof follows the numbers.
    COUNTING = candidate("laps = 1\nwhile True:\n    laps = laps * 5 % (2 ** 60 - 93)\n"
                         "    update(1, laps)")

    def test_the_defaults_end_a_hopeless_attack(self):
        self.gives_up(self.COUNTING, "laps")

    def test_the_defaults_end_one_whose_steps_are_slow(self):
        self.gives_up(self.COUNTING.replace("* 5", "* min(range(5, 1000000))"), "limit")

    def test_steps(self):
        self.gives_up(self.COUNTING, "--max-steps", "--max-steps", 100)

    def test_time(self):
        self.gives_up(self.COUNTING, "--timeout", "--max-steps", 10 ** 15, "--timeout", 0.2)

    def test_memory(self):
        hoard = "x = []\nwhile True:\n    x.append([len(x)] * 100000)\n"
        for body in (hoard, hoard + "    read(0)"):
            self.gives_up(candidate(body), "--max-memory", "--max-memory", "50M")

    def test_memory_of_a_search(self):
        result = self.coverup("check", "k-lock-free", "-n", 4, "--max-memory", "30M", status=3)
        self.assertIn("--max-memory", result.stdout + result.stderr)


class Reports(LimitTest):
    def setUp(self):
        super().setUp()
        self.sample = json.loads((SAMPLES / "report-format-1.json").read_text())

    def test_a_huge_system(self):
        for key, limit, most in (("processes", "2 to 1024", 1024), ("registers", "to 4096", 4096)):
            for size in (most + 1, 10 ** 9, 2 ** 63 - 1):
                self.assertIn(limit, self.verify({**self.sample, key: size}, status=2).stderr)

    def test_size(self):
        """The file is sparse: what counts is whether the reader starts on it."""
        path = self.file("large.json", b"{}")
        os.truncate(path, GIB + 1)
        for command in ("verify", "graph"):
            self.assertIn("1 GiB", self.coverup(command, path, status=2).stderr)
        os.truncate(path, GIB)
        self.assertIn("large.json:1:3: this is not JSON",
                      self.coverup("verify", path, status=2, memory=2 * GIB).stderr)

    def test_nesting(self):
        def nested(depth):
            lists = "[" * (depth - 1) + "]" * (depth - 1)
            return f'{json.dumps(self.sample)[:-1]}, "extra": {lists}}}'.encode()

        self.verify(nested(200))
        self.assertIn("nested more than 200", self.verify(nested(201), status=2).stderr)

    def test_values_that_are_not_steps(self):
        report = {**self.sample, "extra": [None] * (2 ** 22 - 1000)}
        self.verify(report)
        report["extra"] += [None] * 1000
        self.assertIn("4194304 values", self.verify(report, status=2).stderr)

    def test_bytes_that_are_not_steps(self):
        report = b'{"a": "' + b"a" * 128 * MIB + b'"}'
        self.assertIn("128 MiB", self.verify(report, status=2).stderr)

    def test_millions_of_steps_take_little_memory(self):
        self.sample["witness"]["prefix"] += ["p1 write"] * 3000000
        result = self.coverup("verify", self.file("long.json", self.sample), status=1,
                              memory=400 * MIB)
        self.assertIn("witness.prefix[50]", result.stderr)

    def test_a_strangers_report_cannot_compute_for_ever(self):
        self.sample["algorithm"]["source"] = candidate(
            "x = list(range(1000000))\n"
            "for lap in range(100000):\n"
            "    assert all(-1 - lap - i not in x for i in range(50))\n    read(0)")
        self.sample["witness"]["prefix"] = ["p1 write"] + ["p1 read r0"] * 100000
        self.assertIn("limit on local computation", self.verify(self.sample, status=3).stderr)
