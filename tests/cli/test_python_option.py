"""--python, which also runs the file under python3."""
import os
import sys
import unittest

from harness import CATALOG, SAMPLES, CoverupTest

SINGLE_WRITERS = """\
R = [register(None) for _ in range(n)]
def write(v):
    {statement}
    R[me].write(v)
def collect():
    return [r.read() for r in R]
"""

# One of each problem, and of each thing that the driver must supply.
AGREEING = [
    ("attack", "as-printed", "-n", 2), ("attack", "by-id", "--ids", "4,9"),
    ("attack", "stable-set", "-n", 3, "-m", 2), ("attack", "claim-all"),
    ("check", "k-lock-free", "-D", "k=1", "--ops", 1),
    ("check", "renaming"), ("check", "many-readers", "--ops", 1),
    ("check", "pasted.alg", "--ops", 1),
    *(("check", SAMPLES / "python" / name, "--ops", 1)
      for name in ("methods-on-records.alg", "small-things.alg")),
]


class PythonOption(CoverupTest):
    def compare(self, source, *options, status, **more):
        self.file("a.alg", source)
        return self.coverup("check", "a.alg", "--ops", 1, "--progress", "none", "--python",
                            *options, status=status, **more)

    def test_right_files_agree_and_keep_their_report(self):
        text = (CATALOG / "lock-free.alg").read_text(encoding="utf-8")
        self.file("pasted.alg", f"Try:\n```python\n{text}```\n")
        for arguments in AGREEING:
            with self.subTest(arguments):
                plain = self.coverup(*arguments, "--json", status=None)
                result = self.coverup(*arguments, "--json", "--python", status=plain.returncode)
                self.assertRegex(result.stderr, r"note: Python 3\S+ agrees on .*sampled")
                self.assertEqual("of the witness" in result.stderr, '"witness"' in plain.stdout)
                self.assertEqual(result.stdout, plain.stdout)

    def test_values_ids_as_parameters_choices_and_tags(self):
        self.compare("""
            from collections import namedtuple
            Pair = namedtuple("Pair", "tag value")
            values = {"b", "a", (1, None)}
            X = register(Pair(None, 0))
            def allowed(inputs, outputs):
                return all(given is not None for given in inputs.values())
            def propose(pid, v):
                print(v)
                X.write(Pair(fresh(), [v, choose({8, 1, 16}), pid, float("inf")]))
                return X.read().value
            """, status=0)

    def test_the_first_step_that_differs_is_named_and_nothing_is_delivered(self):
        source = SINGLE_WRITERS.format(statement="a = b = []; a.append(1); R[me].write(b)")
        result = self.compare(source, "-o", "out", status=2)
        self.assertRegex(result.stderr, r"a.alg:3: error: Python differs .* `p\d write`")
        self.assertRegex(result.stderr,
                         r"coverup: update r\d to \[\].*\n.*Python: +update r\d to \[1\]")
        self.assertEqual(result.stdout, "")
        self.assertFalse((self.folder / "out" / "report.json").exists())
        self.assertEqual(self.compare(source, status=2).stderr, result.stderr)

    def test_the_witness_comes_first(self):
        result = self.coverup("attack", SAMPLES / "slips" / "alias.alg", "--python", status=2)
        self.assertRegex(result.stderr, r"at step \d+ of the witness")

    def test_an_exception_is_a_difference(self):
        result = self.compare(SINGLE_WRITERS.format(statement="x = None < 1"), status=2)
        self.assertRegex(result.stderr, r"in Python: +fail with TypeError.*\(line 3\)")

    def test_allowed_and_the_specification_are_compared(self):
        result = self.compare("""
            def allowed(inputs, outputs):
                return (1, 2) == [1, 2]
            def decide():
                return read(0)
            """, status=2)
        self.assertRegex(result.stderr, r"`allowed`\n.*accepts it\n.*rejects it")
        result = self.compare("""
            class Specification:
                def look(self):
                    return list({2: 0, 1: 0})
            def look():
                read(0)
                return [1, 2]
            """, status=2)
        self.assertRegex(result.stderr, r"`Specification`\n.*gives \[1, 2\]\n.*gives \[2, 1\]")

    def test_a_loop_that_ends_only_here_does_not_hang(self):
        loop = "a = b = [1]; a.clear()\n    while not b: pass"
        result = self.compare(SINGLE_WRITERS.format(statement=loop), status=2)
        self.assertIn("without coming to a step", result.stderr)

    def test_nothing_is_imported_from_the_working_directory_or_changed_by_variables(self):
        self.file("json.py", "open('imported', 'w')\n")
        self.compare(SINGLE_WRITERS.format(statement="pass"), status=0,
                     env={**os.environ, "PYTHONPATH": str(self.folder)})
        self.assertFalse((self.folder / "imported").exists())

    def test_a_python_that_is_missing_or_broken(self):
        source, alone = SINGLE_WRITERS.format(statement="pass"), {"PATH": str(self.folder)}
        self.assertIn("none on the PATH", self.compare(source, status=2, env=alone).stderr)
        self.file("python3", "#!/bin/sh\nexit 1\n").chmod(0o755)
        self.assertIn("does not run", self.compare(source, status=2, env=alone).stderr)
        self.file("python3", "#!/bin/sh\necho True\n")
        self.assertIn("end without an answer", self.compare(source, status=2, env=alone).stderr)

    def test_python_is_never_a_default_and_the_help_says_why(self):
        self.file("python3", f"#!{sys.executable}\nopen('ran', 'w')\n").chmod(0o755)
        self.coverup("attack", "lock-free", env={"PATH": str(self.folder)})
        self.assertFalse((self.folder / "ran").exists())
        for command in "attack", "check":
            self.assertIn("executes the file", self.coverup(command, "--help").stdout)


if __name__ == "__main__":
    unittest.main()
