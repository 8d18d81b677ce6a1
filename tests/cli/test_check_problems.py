"""coverup check on locks, tasks and objects."""
import csv
import json

from harness import CATALOG, SAMPLES, CoverupTest


class CheckProblemsTest(CoverupTest):
    def answers(self, *arguments, status=0):
        coverage = self.report("check", *arguments, status=status)["coverage"]
        return {tuple(cell["progress"]): cell["answer"] for cell in coverage["conditions"]}

    def test_known_answers_come_with_no_warning(self):
        with open(SAMPLES / "problem-answers.csv", newline="") as rows:
            for row in csv.DictReader(rows):
                with self.subTest(**row):
                    holds = row["verdict"] == "holds"
                    result = self.coverup("check", row["name"], *row["options"].split(), "--json",
                                          "--strict", status=0 if holds else 1)
                    report = json.loads(result.stdout)
                    self.assertEqual(report["verdict"], row["verdict"])
                    self.assertNotIn("warning", result.stderr)
                    self.verify(report, status=3 if holds else 0)

    def test_a_lock_has_two_conditions_and_the_verdict_is_on_deadlock(self):
        self.assertEqual(self.answers("one-bit", "-n", 3), {(1, 3): "holds", (3, 3): "violated"})
        self.assertEqual(self.answers("take-turns", status=1),
                         {(1, 2): "violated", (2, 2): "violated"})

    def test_a_deadlock_is_named_when_starvation_is_asked(self):
        report = self.report("check", "flags-only", "--progress", "starvation-free", status=1)
        self.assertEqual(report["verdict"], "deadlock")

    def test_nobody_may_stay_in_the_critical_section(self):
        self.assertEqual(self.answers("peterson"), {(1, 2): "holds", (2, 2): "holds"})

    def test_ops_counts_only_the_calls_of_lock(self):
        self.assertEqual(self.answers("peterson", "--ops", 1), {(1, 2): "holds", (2, 2): "holds"})

    def test_values_reach_a_fault_that_needs_them(self):
        path = self.file("late.alg", """
            cell = register(0)
            class Specification:
                value = 0
                def store(self, v):
                    self.value = v
                def load(self):
                    return self.value
            def store(v):
                cell.write(v % 3)
            def load():
                return cell.read()
            """)
        self.assertEqual(self.report("check", path)["verdict"], "holds")
        report = self.report("check", path, "--values", 3, status=1)
        self.assertEqual(report["verdict"], "not-atomic")
        self.verify(report)

    def test_callers_hold_for_a_memory(self):
        source = """
            def write(v):
                update(0, v)
            def collect():
                return [read(0)]
            registers = 1
            """
        self.assertEqual(self.report("check", self.file("all.alg", source), status=1)["verdict"],
                         "lost-write")
        for writer in 0, 1:
            path = self.file("one.alg", source + f"callers(write, [{writer}])\n")
            self.assertEqual(self.report("check", path)["verdict"], "holds")

    def test_a_rule_that_fails_is_an_error_with_its_place(self):
        source = (CATALOG / "splitter.alg").read_text().replace(
            "def allowed(inputs, outputs):\n",
            "def allowed(inputs, outputs):\n    [][len(inputs)]\n")
        result = self.coverup("check", self.file("rule.alg", source), status=2)
        self.assertRegex(result.stderr, r"rule\.alg:\d+:\d+: ")

    def test_what_grows_only_under_contention_is_named(self):
        for question in ("bakery", "-n", 4, "--max-steps", 1000), ("rounds", "--progress", "none"):
            with self.subTest(question):
                reason = self.report("check", *question, "--timeout", 300, status=3)["reason"]
                self.assertIn("keeps growing", reason)

    def test_atomic_is_only_for_a_memory(self):
        self.assertIn("--atomic is for snapshots",
                      self.coverup("check", "peterson", "--atomic", status=2).stderr)
