"""coverup attack on at most n registers: known answers, honesty, files and words."""
import json
import os
import pty
import subprocess
import xml.etree.ElementTree as ElementTree

from harness import CATALOG, COVERUP, SAMPLES, CoverupTest

LOCK_FREE = (CATALOG / "lock-free.alg").read_text()


def cases(report):
    return [stage.get("case") for stage in report["stages"]]


class KnownAnswers(CoverupTest):
    def refute(self, *arguments):
        report = self.report("attack", *arguments)
        self.verify(report)
        return report

    def test_confusion_on_all_registers_then_starvation(self):
        for name in "lock-free", "hasty", "plain-reads", "snapshot-based":
            for n in 3, 4, 5:
                with self.subTest(name=name, n=n):
                    report = self.refute(name, "-n", n)
                    self.assertEqual(report["verdict"], "starvation")
                    self.assertEqual([len(stage["registers"]) for stage in report["stages"]],
                                     list(range(2, n + 1)))

    def test_lock_free_has_a_quadratic_prefix_and_a_linear_loop(self):
        for n in 8, 32:
            witness = self.report("attack", "lock-free", "-n", n)["witness"]
            self.assertEqual(len(witness["loop"]), 4 * n + 3)
            self.assertAlmostEqual(len(witness["prefix"]) / n ** 2, 9, delta=1)

    def test_the_stages_are_those_of_the_sample_report(self):
        sample = json.loads((SAMPLES / "report-format-1.json").read_text())
        report = self.report("attack", "lock-free")
        for key in "processes", "registers", "ids", "progress", "verdict", "stages":
            self.assertEqual(report[key], sample[key])

    def test_starvation_during_the_first_beta(self):
        for name in "greedy", "any-missing":
            report = self.refute(name, "-n", 4)
            self.assertEqual((report["verdict"], cases(report)), ("starvation", [None]))
            self.assertIn("Lemma 10, beta", self.coverup("attack", name, "-n", 4).stdout)

    def test_polite_starves_alone(self):
        witness = self.refute("polite")["witness"]
        self.assertEqual({step.split()[0] for step in witness["loop"]}, {witness["victim"]})

    def test_lost_writes(self):
        for arguments in (["by-rank"], ["by-id"], ["lock-free", "-n", 4, "-m", 3],
                          ["lock-free", "-n", 2, "-m", 1], ["stable-set", "-n", 4, "-m", 3]):
            with self.subTest(arguments):
                report = self.refute(*arguments)
                self.assertEqual((report["verdict"], report["witness"]["loop"]), ("lost-write", []))

    def test_all_five_cases_of_lemma_10(self):
        self.assertEqual(cases(self.refute("restless", "-n", 5, "-D", "c=2")),
                         [None, "1", "2-quiet-a", "2-critical-a"])
        self.assertEqual(cases(self.refute("restless", "-n", 5, "-D", "b=2")),
                         [None, "2-quiet-b", "2-critical-b", "2-quiet-b"])

    def test_sixty_four_processes(self):
        report = self.report("attack", "lock-free", "-n", 64)
        self.assertEqual(len(report["confusion"]["registers"]), 64)
        self.assertIn("sample", self.verify(report).stdout)


class Ids(CoverupTest):
    def test_the_adversary_picks_two_that_collide(self):
        self.assertEqual(self.report("attack", "by-id", "-n", 4)["ids"], [1, 5, 6, 7])

    def test_any_two_of_the_given_ids_may_collide(self):
        report = self.report("attack", "by-id", "--ids", "9,2,5")
        self.assertEqual((report["ids"], report["verdict"]), ([2, 5, 9], "lost-write"))
        self.verify(report)

    def test_given_ids_that_never_collide_give_no_verdict(self):
        report = self.report("attack", "by-id", "--ids", "1,2,3", "--max-steps", 20000, status=3)
        self.assertIn("no two processes share their first register", report["reason"])
        self.assertIn("It tried only the ids 1,2,3.", report["reason"])

    def test_given_ids_that_never_collide_are_still_hunted(self):
        path = self.file("neighbour.alg", """
            initial = set()
            def write(v):
                update(int(me) % n, {v})
                update((int(me) + 1) % n, {v})
            def collect():
                return newest(union(snapshot()))
            """)
        report = self.report("attack", path, "--ids", "1,2,3")
        self.assertEqual((report["verdict"], report["ids"], report["stages"]),
                         ("lost-write", [1, 2, 3], []))
        self.verify(report)

    def test_an_error_says_which_ids_the_adversary_picked(self):
        source = (CATALOG / "by-id.alg").read_text().replace(
            "def write(v):\n", "def write(v):\n    assert int(me) <= n\n")
        message = self.coverup("attack", self.file("small.alg", source), status=2).stderr
        self.assertIn("The adversary picked the ids 4,5,6", message)
        message = self.coverup("attack", "small.alg", "--ids", "4,5,6", status=2).stderr
        self.assertNotIn("picked", message)

    def test_a_fruitless_hunt_says_which_ids_it_tried(self):
        hunt = ("attack", "by-id", "-m", 4, "--max-steps", 20000)
        reason = self.report(*hunt, "--ids", "3,1,2", status=3)["reason"]
        self.assertIn("It tried only the ids 1,2,3.", reason)


class Honesty(CoverupTest):
    def test_a_spent_budget_is_inconclusive(self):
        for option, value in ("--max-steps", 200), ("--timeout", 1e-9), ("--max-memory", "64K"):
            with self.subTest(option):
                result = self.coverup("attack", "lock-free", "-n", 40, option, value, status=3)
                self.assertIn(option, result.stdout + result.stderr)

    def test_a_slow_write_is_not_starvation(self):
        slow = LOCK_FREE.replace("    pos = 0\n",
                                 "    for i in range(3000):\n        read(0)\n    pos = 0\n")
        report = self.report("attack", self.file("slow.alg", slow), "-n", 2)
        self.assertEqual(len({step.split()[0] for step in report["witness"]["loop"]}), 2)
        self.verify(report)

    def test_a_candidate_that_changes_its_ways_gets_no_false_loop(self):
        weary = LOCK_FREE.replace("pos = 0", "pos = laps = 0").replace(
            "if done:", "laps += 1\n        if done or laps == 500:")
        report = self.report("attack", self.file("weary.alg", weary))
        self.assertEqual(report["verdict"], "lost-write")
        self.verify(report)

    def test_a_candidate_that_never_repeats_can_still_lose_a_write(self):
        source = (CATALOG / "full-history.alg").read_text().replace(
            "newest(union(snapshot()))", "sorted(newest(union(snapshot())))[:2]")
        report = self.report("attack", self.file("short.alg", source))
        self.assertEqual(report["verdict"], "lost-write")
        self.verify(report)

    def test_a_condition_that_the_proof_does_not_break_gets_no_starvation(self):
        for progress in "lf:1", "of:1", "none":
            report = self.report("attack", "lock-free", "--progress", progress,
                                 "--max-steps", 30000, status=3)
            self.assertEqual((report["verdict"], len(report["stages"])), ("inconclusive", 2))

    def test_above_n_registers_it_says_why_the_proof_does_not_apply(self):
        result = self.coverup("attack", "wait-free", "--max-steps", 30000, status=3)
        self.assertIn("5 registers for 3 processes", result.stdout)

    def test_a_mistake_at_run_time_gives_the_process_and_the_steps(self):
        path = self.file("wrong.alg", LOCK_FREE.replace("(pos + 1) % registers", "pos + 1"))
        for command in "attack", "check":
            message = self.coverup(command, path, status=2).stderr
            self.assertRegex(message, r"(?s)wrong.alg:16:\d+.*\^.*process p\d.*p\d write, ")


class Files(CoverupTest):
    def names(self):
        return sorted(path.name for path in (self.folder / "a b" / "é").iterdir())

    def test_the_folder_holds_this_run_and_nothing_of_an_earlier_one(self):
        self.coverup("attack", "lock-free", "-n", 5, "-o", "a b/é")
        (self.folder / "a b/é/notes.txt").write_text("mine")
        printed = self.coverup("attack", "lock-free", "-o", "a b/é", "--json").stdout
        self.assertEqual(self.names(), ["index.html", "notes.txt", "report.json",
                                        "stage-1.dot", "stage-1.svg", "stage-2.dot", "stage-2.svg",
                                        "timeline.svg"])
        self.assertEqual((self.folder / "a b/é/report.json").read_text(), printed)
        words = set(ElementTree.parse(self.folder / "a b/é/stage-2.svg").getroot().itertext())
        self.assertLessEqual({"r0", "r1", "r2", "p1", "p2"}, words)

        self.coverup("attack", "lock-free", "--max-steps", 3, "-o", "a b/é", status=3)
        self.assertEqual(self.names(), ["index.html", "notes.txt", "previous", "report.json"])

    def test_an_unwritable_path_is_reported_before_the_work(self):
        self.file("file", "")
        result = self.coverup("attack", "lock-free", "-n", 1024, "-o", "file/out", status=2)
        self.assertEqual(result.stdout, "")
        self.assertIn("file/out", result.stderr)

    def test_somebody_s_own_index_is_left_alone(self):
        page = self.file("index.html", "<h1>My course</h1>")
        self.assertIn("index.html", self.coverup("attack", "hasty", "-o", ".", status=2).stderr)
        self.assertEqual(page.read_text(), "<h1>My course</h1>")


class Words(CoverupTest):
    def test_the_lemmas_the_verdict_and_the_loop(self):
        text = self.coverup("attack", "lock-free", "-n", 4).stdout
        self.assertRegex(text, r"Lemma 9 .*\nLemma 10 .*\nLemma 10 .*\nTheorem 3 ")
        self.assertRegex(text, r"starvation: p1 starves")
        self.assertRegex(text, r"step +p1 \(victim\) +p3\n")
        self.assertEqual(text.count("(hidden)"), 4)

    def test_long_runs_are_folded(self):
        for registers, verdict in (40, "starvation"), (39, "lost-write"):
            text = self.coverup("attack", "lock-free", "-n", 40, "-m", registers).stdout
            self.assertRegex(text, rf"(?s)\n{verdict}: .*\.\.\. +\d+ \w+ steps")
            self.assertLess(len(text.splitlines()), 70)

    def on_terminal(self, **environment):
        master, slave = pty.openpty()
        self.addCleanup(os.close, master)
        subprocess.run([COVERUP, "attack", "polite"], stdout=slave, check=True,
                       env={**os.environ, "TERM": "xterm", "NO_COLOR": "", **environment})
        os.close(slave)
        return os.read(master, 4096)

    def test_colour_only_on_a_terminal_that_wants_it(self):
        self.assertIn(b"\033[", self.on_terminal())
        self.assertNotIn(b"\033", self.on_terminal(NO_COLOR="1"))
        self.assertNotIn("\033", self.coverup("attack", "polite").stdout)
