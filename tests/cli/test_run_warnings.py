"""Warnings that come from runs: none is a false alarm, and `check` misses none."""
import json
import re
import textwrap
import unittest

from harness import CoverupTest
from run_warning_cases import GROUPS

IMPORTS = "import math; from collections import Counter, defaultdict, deque\n"
CHECK = ("-n", 2, "--ops", 2, "--progress", "none")


def candidate(case):
    """Its Collect never returns, so no violation ends the check before it has seen every run."""
    body, _, top_level = case.partition("\n---\n")
    collect = "" if "def collect" in top_level else "def collect():\n while True:\n  read(0)\n"
    return f"{IMPORTS}{top_level}\ndef write(v):\n{textwrap.indent(body, '    ')}\n{collect}"


class Cases(CoverupTest):
    def test_each_case_gets_its_warnings_and_no_others(self):
        for group, cases in GROUPS.items():
            for case in cases.strip().split("\n\n"):
                source = candidate(case)
                with self.subTest(f"{group}:\n{case}"):
                    report = self.report("check", self.file("case.alg", source.encode()), *CHECK)
                    found = report.get("warnings", [])
                    lines = enumerate(source.splitlines(), 1)
                    wanted = {at: line.split("#! ")[1] for at, line in lines if "#! " in line}
                    self.assertEqual([each["line"] for each in found], list(wanted), found)
                    for each in found:
                        self.assertIn(wanted[each["line"]], each["message"])


TIE = "update(0, max({1, 2}, key=lambda x: 0))"
CARRIED = "d = {2: 0, 1: 0}\nread(0)\nupdate(0, next(iter(d)))"


class Delivery(CoverupTest):
    def path(self, case):
        return self.file("a.alg", candidate(case).encode())

    def test_the_terminal_and_the_report_have_it_once(self):
        for case, line in (TIE, 4), (CARRIED, 6):
            for command in ("check", *CHECK), ("attack", "-n", 2):
                with self.subTest(f"{command[0]} {case}"):
                    result = self.coverup(command[0], self.path(case), *command[1:], "--json")
                    [stored] = json.loads(result.stdout)["warnings"]
                    self.assertEqual(stored["line"], line)
                    shown = re.findall(r"a\.alg:(\d+):(\d+): warning: (.*)", result.stderr)
                    self.assertEqual(shown, [(str(line), str(stored["column"]), stored["message"])])

    def test_play_warns_at_the_step(self):
        self.assertEqual(self.coverup("play", self.path(TIE)).stderr, "")
        self.assertIn("a.alg:4:", self.coverup("play", "a.alg", input="p1 write\n").stderr)

    def test_strict_makes_it_an_error(self):
        result = self.coverup("check", self.path(TIE), *CHECK, "--strict", status=2)
        self.assertRegex(result.stderr, r"a\.alg:4:\d+: error: keys tie")
        self.assertNotIn("holds", result.stdout)

    def test_a_failing_step_warns_too(self):
        for command in "check", "attack":
            result = self.coverup(command, self.path("assert list({8, 1})[0] == 8"), status=2)
            self.assertRegex(result.stderr, r"a\.alg:4:\d+: warning: .* order of a set")

    def test_threads_change_nothing(self):
        case = f"{CARRIED}\nupdate(1, read(1) < 1)\nupdate(0, [1] is [1])"
        one, four = (self.coverup("check", self.path(case), *CHECK, "--json", "--threads", jobs)
                     for jobs in (1, 4))
        self.assertEqual(len(json.loads(one.stdout)["warnings"]), 3)
        self.assertEqual(one.stdout, four.stdout)

    def test_a_bound_that_keeps_it_from_happening_keeps_it_away(self):
        self.path("view.add(v)\nupdate(0, {w.owner: w for w in view})\n---\nview = set()")
        for ops, count in (1, 0), (2, 1):
            report = self.report("check", "a.alg", "-n", 2, "--ops", ops, "--progress", "none")
            self.assertEqual(len(report.get("warnings", [])), count)

    def test_check_follows_an_order_into_a_rare_run(self):
        picks = "".join(f"if choose([0, 1, 2, 3]) != {i % 4}:\n    return\n" for i in range(16))
        self.path(f"d = {{2: 0, 1: 0}}\n{picks}update(0, next(iter(d)))")
        [warning] = self.report("check", "a.alg", *CHECK)["warnings"]
        self.assertEqual(warning["line"], 37)

    def test_symmetry_hides_no_failure_past_the_end_of_any(self):
        """Whether any() comes to the None depends on the order of two ids."""
        self.path("other = read(0)\nupdate(0, me)\nif other is not None and other != me:\n"
                  "    d = {me: [1], other: None}\n    update(1, any(x[0] for x in d.values()))")
        self.assertIn("must be a list", self.coverup("check", "a.alg", *CHECK, status=2).stderr)

    def test_a_stored_report_keeps_it(self):
        report = self.report("attack", self.path(CARRIED), "-n", 2)
        self.assertIn("order of a dict", self.verify(report).stderr)


if __name__ == "__main__":
    unittest.main()
