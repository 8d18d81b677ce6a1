"""coverup check: known answers, broken copies of Algorithm 1, reductions and budgets."""
import json

from harness import CATALOG, CoverupTest

ALGORITHM_1 = (CATALOG / "k-lock-free.alg").read_text()

# Obstruction-free, lock-free and wait-free, for two processes; None if it is not safe.
TWO_PROCESSES = {
    "k-lock-free": "yyy", "wait-free": "yyy", "by-id": "yyy", "lock-free": "yyn",
    "k-lock-free -D k=1": "yyn", "ranked": "yyn", "uniform": "yyn", "greedy": "yyn",
    "any-missing": "yyn", "plain-reads": "yyn", "polite": "nnn", "hasty": None, "by-rank": None,
    "by-id --ids 1,3": None,
}


class CheckTest(CoverupTest):
    def check(self, *arguments):
        """The report, of which any witness verifies."""
        result = self.coverup("check", *arguments, "--json", status=None)
        self.assertIn(result.returncode, (0, 1), result.stderr + result.stdout[-1000:])
        report = json.loads(result.stdout)
        self.assertEqual(report["verdict"] == "holds", result.returncode == 0)
        self.verify(report, status=0 if result.returncode else 3)
        return report

    def table(self, *arguments):
        coverage = self.check(*arguments)["coverage"]
        if coverage["safety"] != "holds":
            return None
        return "".join({"holds": "y", "violated": "n"}[cell["answer"]]
                       for cell in coverage["conditions"])

    def variant(self, old, new):
        self.assertIn(old, ALGORITHM_1)
        return self.file("variant.alg", ALGORITHM_1.replace(old, new))


class KnownAnswers(CheckTest):
    def test_the_table_of_two_processes(self):
        for arguments, answers in TWO_PROCESSES.items():
            with self.subTest(arguments):
                self.assertEqual(self.table(*arguments.split()), answers)

    def test_each_condition_by_itself(self):
        for name in "k-lock-free", "lock-free", "polite":
            for progress, answer in zip(("of:1", "lf:1", "wf"), TWO_PROCESSES[name]):
                self.assertEqual(self.check(name, "--progress", progress)["verdict"],
                                 "holds" if answer == "y" else "starvation")
        self.assertEqual(self.check("polite", "--progress", "none")["verdict"], "holds")
        self.assertEqual(self.check("hasty", "--progress", "none")["verdict"], "lost-write")

    def test_a_loop_of_three_processes_is_found_early_and_replays(self):
        for name, progress in ("lock-free", "of:2"), ("greedy", "wf"), ("polite", "of:1"):
            report = self.check(name, "-n", 3, "--progress", progress)
            self.assertEqual(report["verdict"], "starvation")
            self.assertLess(len(report["witness"]["prefix"] + report["witness"]["loop"]), 100)

    def test_algorithm_1_with_a_threshold_of_n_minus_1(self):
        self.assertEqual(self.check(self.variant(">= n", ">= n - 1"))["verdict"], "lost-write")

    def test_algorithm_1_without_helping(self):
        path = self.variant("update(pos, view)", "update(pos, {v})")
        self.assertEqual(self.check(path)["verdict"], "lost-write")

    def test_algorithm_1_without_its_extra_register(self):
        self.assertEqual(self.table(self.variant("n + k - 1", "n")), "yyn")

    def test_a_collect_that_is_only_stale(self):
        path = self.variant("def collect():\n    return newest(union(snapshot()))",
                            "def collect():\n    if not old:\n        old = union(snapshot())\n"
                            "    return newest(old)\n\nold = set()")
        self.assertEqual(self.check(path)["verdict"], "lost-write")

    def test_a_collect_with_two_values_of_one_process(self):
        path = self.variant("return newest(union(snapshot()))", "return union(snapshot())")
        self.assertEqual(self.check(path)["verdict"], "bad-collect")

    def test_a_fault_behind_one_option_of_a_choose(self):
        path = self.variant("    pos, limit",
                            "    if [choose(range(5)) for i in range(4)] == [4, 1, 3, 2]:\n"
                            "        return\n    pos, limit")
        self.assertEqual(self.check(path)["verdict"], "lost-write")

    def test_a_process_that_only_chooses_starves(self):
        path = self.variant("    pos, limit",
                            "    while choose([0, 1]):\n        pass\n    pos, limit")
        self.assertEqual(self.table(path), "nnn")

    def test_tags_that_are_dropped_do_not_count_against_the_limit(self):
        path = self.variant("    pos, limit", "    tag = max(fresh() for i in range(99))\n"
                            "    read(0)\n    assert tag < fresh()\n    pos, limit")
        self.assertEqual(self.table(path), "yyy")


class Settings(CheckTest):
    def test_an_override_skips_no_effect_of_the_file_s_own_value(self):
        for setting, override in ("registers = layout()", "-m2"), ("k = param(layout())", "-Dk=2"):
            path = self.file("layout.alg", f"""
                ready = False
                def layout():
                    ready = True
                    return n
                {setting}
                def write(v):
                    while not ready:
                        read(0)
                    update(int(me) - 1, v)
                def collect():
                    return [cell for cell in snapshot() if cell is not None]
                """)
            self.assertEqual((self.table(path), self.table(path, override)), ("yyy", "yyy"))


class StableSets(CheckTest):
    def test_the_answer_is_for_the_domain(self):
        self.assertEqual(self.check("stable-set", "--progress", "of:1")["verdict"], "holds")
        result = self.coverup("check", "stable-set", "--values", 3, "--progress", "of:1")
        self.assertIn("values from 1 to 3", result.stdout)

    def test_one_register_fewer_loses_a_value(self):
        self.assertEqual(self.check("stable-set", "-m", 1)["verdict"], "lost-write")

    def test_two_processes_may_put_the_same_value(self):
        path = self.file("toggle.alg", """
            registers = 2
            def put(v):
                update(v - 1, None if read(v - 1) else v)
            def get():
                return [cell for cell in snapshot() if cell]
            """)
        self.assertEqual(self.check(path)["verdict"], "lost-write")

    def test_values_is_refused_elsewhere(self):
        self.assertIn("stable set", self.coverup("check", "hasty", "--values", 2, status=2).stderr)


class Reductions(CheckTest):
    def test_none_changes_an_answer(self):
        for arguments, answers in TWO_PROCESSES.items():
            for off in ("symmetry", "merge", "cache", "all") * (arguments != "plain-reads"):
                with self.subTest(arguments, off=off):
                    self.assertEqual(self.table(*arguments.split(), "--no-reduce", off), answers)

    def test_symmetry_is_used_only_where_the_order_of_ids_is_not_observed(self):
        for name, reduced in ("lock-free", True), ("ranked", False), ("wait-free", False):
            unreduced = self.check(name, "--no-reduce", "symmetry")["states"]
            self.assertEqual(self.check(name)["states"] < unreduced, reduced)

    def test_the_report_is_the_same_on_any_number_of_threads(self):
        reports = {self.coverup("check", "plain-reads", "--json", "--threads", threads,
                                status=1).stdout for threads in (1, 2, 7)}
        self.assertEqual(len(reports), 1)


class Honesty(CheckTest):
    def test_a_spent_budget_says_how_far_it_got(self):
        for option, value in ("--max-steps", 50000), ("--max-memory", "8M"), ("--timeout", 0.2):
            with self.subTest(option):
                report = self.report("check", "k-lock-free", "-n", 3, option, value, status=3)
                self.assertIn(option, report["reason"])
                self.assertIn(f"{report['states']} states", report["reason"])
                self.assertNotIn("holds", json.dumps(report["coverage"]))

    def test_states_without_end_name_what_grows(self):
        report = self.report("check", "full-history", "--max-steps", 20000, status=3)
        self.assertIn("`view` keeps growing", report["reason"])

    def test_it_says_when_no_operation_ever_completes(self):
        path = self.file("stuck.alg", """
            def write(v):
                while True:
                    read(0)
            def collect():
                return []
            """)
        self.assertIn("No Write ever completes",
                      self.coverup("check", path, "--progress", "none").stdout)

    def test_holds_names_the_ids_that_it_covers(self):
        self.assertIn("which are 1, 2", self.coverup("check", "by-id").stdout)

    def test_a_violation_gets_its_timeline_and_page(self):
        self.coverup("check", "hasty", "-o", "out", status=1)
        self.assertEqual(sorted(path.name for path in (self.folder / "out").iterdir()),
                         ["index.html", "report.json", "timeline.svg"])
