"""Warnings: where a file may not mean what it means in Python, and the usual slips."""
import json
import re
import textwrap
import unittest

from harness import CATALOG, ROOT, SAMPLES, CoverupTest
from warning_cases import GROUPS

SLIPS = SAMPLES / "slips"
WARNING = re.compile(r"^.*?:(\d+):(\d+): warning: (.*)\nhint: .+$", re.M)

# A warning changes no verdict.
VERDICTS = {
    "alias": "starvation",
    "append-while-looping": "lost-write",
    "assert-tuple": "starvation",
    "helper-argument": "starvation",
    "id-against-number": "starvation",
    "items-subset": "lost-write",
    "misspelt-setting": "starvation",
}


def candidate(case):
    body, _, top_level = case.partition("\n---\n")
    collect = "" if "def collect" in top_level else "def collect():\n    return []\n"
    return f"{top_level}\ndef write(v):\n{textwrap.indent(body, '    ')}\n{collect}"


def marked_line(path):
    lines = path.read_text(encoding="utf-8").splitlines()
    return next(number for number, line in enumerate(lines, 1) if line.endswith("# here"))


class WarningTest(CoverupTest):
    def warnings_of(self, path, *options):
        """As (line, message). `play` loads a file and, without input, does no more."""
        result = self.coverup("play", path, *options)
        found = WARNING.findall(result.stderr)
        self.assertEqual(len(found), result.stderr.count(": warning: "), result.stderr)
        return [(int(line), message) for line, _, message in found]


class Cases(WarningTest):
    def test_each_case_gets_its_warnings_and_no_others(self):
        for group, cases in GROUPS.items():
            for case in cases.strip().split("\n\n"):
                source = candidate(case)
                with self.subTest(f"{group}:\n{case}"):
                    found = self.warnings_of(self.file("case.alg", source.encode()))
                    lines = enumerate(source.splitlines(), 1)
                    wanted = {at: line.split("#! ")[1] for at, line in lines if "#! " in line}
                    self.assertEqual({line for line, _ in found}, set(wanted), found)
                    for number, words in wanted.items():
                        self.assertIn(words, " ".join(text for at, text in found if at == number))

    def test_no_false_alarms(self):
        for path in [*CATALOG.glob("*.alg"), *(ROOT / "docs" / "examples").glob("*.alg")]:
            with self.subTest(path.name):
                self.assertEqual(self.warnings_of(path), [])

    def test_a_column_counts_characters(self):
        self.file("a.alg", "é = 'é'; assert (é, 1)\n" + candidate("pass"))
        self.assertIn("a.alg:1:17: warning: ", self.coverup("play", "a.alg").stderr)

    def test_only_the_first_hundred_are_given(self):
        path = self.file("a.alg", candidate("assert (1, 2)\n" * 300).encode())
        self.assertEqual([line for line, _ in self.warnings_of(path)], list(range(3, 103)))

    def test_a_file_that_is_too_much_work_says_so(self):
        helpers = "".join(f"def f{i}():\n    if n < 0:\n        f{i + 1}()\n        f{i + 1}()\n"
                          for i in range(40))
        path = self.file("a.alg", candidate(f"f0()\n---\n{helpers}def f40():\n    pass").encode())
        [(line, message)] = self.warnings_of(path)
        self.assertIn("too large or too deeply nested", message)


class Slips(WarningTest):
    def test_each_warns_at_its_line_and_keeps_its_verdict(self):
        self.assertEqual(sorted(VERDICTS), sorted(path.stem for path in SLIPS.iterdir()))
        for name, verdict in VERDICTS.items():
            with self.subTest(name):
                path = SLIPS / f"{name}.alg"
                result = self.coverup("attack", path, "--json")
                report = json.loads(result.stdout)
                self.assertEqual(report["verdict"], verdict)
                [(line, column, message)] = WARNING.findall(result.stderr)
                self.assertEqual(int(line), marked_line(path))
                [stored] = report["warnings"]
                self.assertEqual((stored["line"], stored["column"], stored["message"]),
                                 (int(line), int(column), message))

    def commands(self, path):
        self.file("report.json", self.report("attack", path))
        return [["attack", path], ["check", path, "-n", 2, "--progress", "none"], ["play", path],
                ["sweep", path, "-n", 2], ["verify", "report.json"]]

    def test_every_command_warns(self):
        for path in SLIPS.iterdir():
            for command in self.commands(path):
                with self.subTest(f"{command[0]} {path.name}"):
                    result = self.coverup(*command, status=None)
                    self.assertIn(result.returncode, (0, 1), result.stderr)
                    self.assertRegex(result.stderr,
                                     rf"{path.name}:{marked_line(path)}:\d+: warning: ")

    def test_strict_makes_them_errors(self):
        for command in self.commands(SLIPS / "alias.alg"):
            with self.subTest(command[0]):
                result = self.coverup(*command, "--strict", status=2)
                self.assertIn("alias.alg:10:5: error: ", result.stderr)
                self.assertNotIn("warning: ", result.stderr)
                self.assertEqual(result.stdout, "")

    def test_strict_accepts_a_file_without_warnings(self):
        self.assertEqual(self.coverup("attack", "lock-free", "--strict").stderr, "")


if __name__ == "__main__":
    unittest.main()
