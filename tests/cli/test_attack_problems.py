"""coverup attack on locks, tasks and objects, above n registers, and under ever larger budgets."""
import re

from harness import CATALOG, ROOT, SANITIZED, CoverupTest

OWN = ROOT / "tests" / "adversary" / "samples"
BRIEF = ("--max-steps", 30000)


def length(report):
    return len(report["witness"]["prefix"]) + len(report["witness"]["loop"])


class AttackTest(CoverupTest):
    def refute(self, *arguments):
        report = self.report("attack", *arguments)
        self.verify(report)
        return report

    def mutant(self, name, old, new):
        source = (OWN / f"{name}.alg").read_text()
        self.assertIn(old, source)
        return self.file("mutant.alg", source.replace(old, new, 1))


class Proofs(AttackTest):
    def test_each_refutes_by_itself_and_is_narrated(self):
        for authors, verdict, question in (
                ("Burns and Lynch", "not-exclusive", ("claim-all", "-n", 10)),
                ("Burns and Lynch", "not-exclusive", ("one-bit", "-n", 32, "-D", "short=1")),
                ("Burns and Lynch", "deadlock", ("take-turns", "-n", 5)),
                ("Burns and Lynch", "lost-write", ("lock-free", "-n", 3, "-m", 2)),
                ("Loui and Abu-Amara", "starvation", ("majority", "--progress", "of:2")),
                ("Loui and Abu-Amara", "starvation", ("rounds", "--progress", "of:2", *BRIEF)),
                ("Loui and Abu-Amara", "bad-output", ("first-come",)),
                ("Jayanti", "not-atomic", ("sum-counter", "-n", 32, "-D", "short=2")),
                ("Jayanti", "not-atomic", ("gossip-counter", "-n", 8, "-D", "m=3")),
                ("Jayanti", "not-atomic", ("gossip-counter", "-D", "m=1")),
                ("Jayanti", "not-atomic", (OWN / "own-maximum.alg", "-n", 32, "-D", "short=2"))):
            with self.subTest(question):
                self.assertEqual(self.refute(*question)["verdict"], verdict)
                text = self.coverup("attack", *question).stdout
                self.assertIn(authors, text)
                self.assertNotIn("The hunt", text)

    def test_burns_and_lynch_take_the_steps_of_the_paper(self):
        self.assertEqual(length(self.refute("claim-all", "-n", 8)), 6863)

    def test_rounds_that_grow_end_in_a_lap_proof(self):
        self.assertIn("growth", self.refute("rounds", "--progress", "of:2", *BRIEF)["witness"])

    def test_outside_a_theorem_s_reach_it_says_why_and_hunts(self):
        for question, why in (
                (("filter",), "each process covers a different register"),
                (("sum-counter",), "all but the reader p3 cover different registers"),
                (("many-readers", "-D", "tell=1"), "The proof of Jayanti, Tan and Toueg finds"),
                (("max-tree", "-n", 5), "cannot be perturbed this way"),
                (("renaming",), "None of the lower-bound proofs is about this task"),
                (("majority",), "does not show that the candidate is not obstruction-free"),
                (("majority", "--values", 1, "--progress", "none"), "propose different values")):
            with self.subTest(question):
                reason = self.report("attack", *question, *BRIEF, status=3)["reason"]
                self.assertRegex(reason, r"^the hunt found no witness in \d+ trials")
                self.assertLess(len(reason.splitlines()[0]), 130)
                self.assertIn(why, reason)

    def test_a_memory_with_callers_is_hunted(self):
        source = (CATALOG / "lock-free.alg").read_text() + "\ncallers(collect, [0])\n"
        text = self.coverup("attack", self.file("a.alg", source), "-m", 2, "--progress", "none")
        self.assertRegex(text.stdout, r"(?s)`callers` forbids.*\nlost-write: ")

    def test_a_proof_that_is_cut_short_names_the_theorem(self):
        reason = self.report("attack", "claim-all", "-n", 12, *BRIEF, status=3)["reason"]
        self.assertIn("on fewer than 12 registers, no lock", reason)

    def test_a_failure_on_large_arguments_refutes_nothing(self):
        path = self.mutant("own-maximum", "    mine = best", "    assert v <= 2\n    mine = best")
        reason = self.report("attack", path, "-n", 5, *BRIEF, status=3)["reason"]
        self.assertIn("fails once arguments go beyond 2", reason)

    def test_given_values_bound_the_arguments(self):
        report = self.refute(OWN / "own-maximum.alg", "-n", 6, "-D", "short=2", "--values", 2)
        arguments = re.findall(r"write_max\((\d+)\)", " ".join(report["witness"]["prefix"]))
        self.assertEqual(set(arguments), {"1", "2"})


class PublishedAlgorithms(AttackTest):
    def test_right_ones_are_not_refuted(self):
        for name, n, progress in (
                ("dekker", 2, "starvation-free"), ("dijkstra", 3, "deadlock-free"),
                ("fast-lock", 6, "deadlock-free"), ("eisenberg-mcguire", 3, "starvation-free"),
                ("szymanski", 3, "starvation-free"), ("tournament", 8, "starvation-free"),
                ("adopt-commit", 3, "wf"), ("immediate-snapshot", 3, "wf"), ("ring-queue", 2, "wf"),
                ("own-maximum", 4, "wf"), ("double-collect-counter", 3, "lf:1")):
            with self.subTest(name):
                self.report("attack", OWN / f"{name}.alg", "-n", n, "--progress", progress,
                            "--max-steps", 50000, status=3)

    def test_they_starve_where_they_promise_nothing(self):
        for name, progress in (("dijkstra", "starvation-free"), ("fast-lock", "starvation-free"),
                               ("double-collect-counter", "wf")):
            for n in 2, 8:
                with self.subTest(name=name, n=n):
                    report = self.refute(OWN / f"{name}.alg", "-n", n, "--progress", progress)
                    self.assertEqual(report["verdict"], "starvation")

    def test_slips_are_found(self):
        for name, old, new, n, verdict in (
                ("dekker", "1 - me)\n    wants[me].write(False)", "1 - me)", 2, "deadlock"),
                ("tournament", "flag[node].write(False)", "flag[node].write(True)", 8, "deadlock"),
                ("tournament", "== node", "!= node", 8, "not-exclusive"),
                ("szymanski", "j in range(n)", "j in range(1, n)", 3, "not-exclusive"),
                ("adopt-commit", "sure[0] if sure else v", "v", 8, "bad-output"),
                ("immediate-snapshot", "len(below) >= mine", "len(below) >= mine - 1", 3,
                 "bad-output"),
                ("ring-queue", "    v = slot[h].read()\n    head.write((h + 1) % 3)\n",
                 "    head.write((h + 2) % 3)\n    v = slot[h].read()\n", 2, "not-atomic"),
                ("double-collect-counter", "first == second", "first or second", 3, "not-atomic")):
            with self.subTest(name=name, new=new):
                report = self.refute(self.mutant(name, old, new), "-n", n)
                self.assertEqual(report["verdict"], verdict)


class Shrinking(AttackTest):
    def test_a_hunted_witness_is_short_without_being_asked(self):
        self.assertEqual(length(self.refute("flags-only", "-n", 2)), 6)

    def test_every_kind_of_witness_shrinks_and_keeps_its_verdict(self):
        for question, most in ((("claim-all", "-n", 4), 100),
                               (("one-bit", "-n", 8, "-D", "short=1"), 40),
                               (("sum-counter", "-n", 32, "-D", "short=2"), 45),
                               (("majority", "--progress", "of:2"), 35)):
            with self.subTest(question):
                whole, shrunk = self.refute(*question), self.refute(*question, "--shrink")
                self.assertEqual(shrunk["verdict"], whole["verdict"])
                self.assertLessEqual(length(shrunk), min(most, length(whole)))


class AboveNRegisters(AttackTest):
    def test_patience_falls(self):
        report = self.refute(OWN / "patience.alg", "--progress", "wf", "-D", "P=100")
        self.assertEqual(report["verdict"], "starvation")

    def test_seniority_says_how_long_the_victim_stayed_hidden(self):
        text = self.coverup("attack", OWN / "seniority.alg", "--progress", "wf",
                            "--max-steps", 400000, status=3).stdout
        self.assertRegex(text, r"inconclusive: .* hidden for \d{3,} steps, through \d+ operations")
        self.assertIn("4 registers for 3 processes", text)
        self.assertIn("block writes", text)


class Budgets(AttackTest):
    def test_a_proof_that_never_ends_leaves_the_hunt_its_turn(self):
        question = (OWN / "back-off.alg", "--progress", "none")
        report = self.refute(*question)
        self.assertEqual(report["verdict"], "lost-write")
        self.assertEqual(self.report("attack", *question, "--max-steps", 50000000), report)

    # Millions of steps would take the sanitizers a minute.
    if not SANITIZED:
        def test_a_proof_goes_on_after_the_hunt(self):
            source = (CATALOG / "lock-free.alg").read_text().replace("pos = 0", "pos = laps = 0")
            path = self.file("late.alg", source.replace(
                "if done:", "laps += 1\n        if done or laps == 190000:"))
            report = self.report("attack", path, "-n", 2, "--max-steps", 10 ** 7)
            self.assertEqual(report["verdict"], "lost-write")
            self.assertGreater(length(report), 2000800)  # the first allowance

    def test_once_found_a_witness_is_found_under_every_larger_limit(self):
        for question in (("hyman", "-n", 2), ("claim-all", "-n", 4, "--shrink"),
                         ("ranked", "--shrink"), ("hasty", "-n", 4, "--progress", "none")):
            statuses = [self.coverup("attack", *question, "--max-steps", 8 ** power,
                                     status=None).returncode for power in range(8)]
            self.assertEqual(statuses, sorted(statuses, reverse=True), question)
            self.assertEqual((statuses[0], statuses[-1]), (3, 0), question)
