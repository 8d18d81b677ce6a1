"""Locks, tasks and objects in play, in sweeps and in the words on the terminal."""
import json
import random
import re
import subprocess

from harness import COVERUP, CoverupTest
from test_play import PlayTest
from test_sweep import QUICK, SweepTest, standings

CONDITION = r"(obstruction|lock|wait|starvation|\))-free\b"


class Play(PlayTest):
    def follow_hints(self, *arguments):
        with subprocess.Popen([COVERUP, "play", *map(str, arguments), "-o", "win.json"],
                              cwd=self.folder, stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                              text=True, bufsize=1) as game:
            print("hint", file=game.stdin)
            for line in game.stdout:
                self.assertNotIn("No win", line)
                if line.startswith("Try: "):
                    print(line.removeprefix("Try: ") + "hint", file=game.stdin)
                if line.startswith("You have won"):
                    break
        return self.saved()["verdict"]

    def test_hints_win_on_every_problem(self):
        for verdict, *arguments in (("not-exclusive", "hyman", "-n", 2),
                                    ("not-exclusive", "claim-all", "-n", 3),
                                    ("deadlock", "flags-only", "-n", 2),
                                    ("starvation", "one-bit", "--progress", "starvation-free"),
                                    ("bad-output", "first-come", "-n", 2),
                                    ("starvation", "majority", "-n", 2, "--progress", "of:2"),
                                    ("starvation", "rounds", "-n", 2, "--progress", "of:2"),
                                    ("not-atomic", "gossip-counter", "-n", 2, "-D", "m=1"),
                                    ("not-atomic", "max-tree", "-n", 2, "-D", "bug=1")):
            with self.subTest(arguments):
                self.assertEqual(self.follow_hints(*arguments), verdict)

    def test_the_referee_accepts_every_win_of_random_play(self):
        chance, wins = random.Random(1), 0
        for name, call, *options in (("flags-only", "lock()"), ("hyman", "unlock()", "-n", 2),
                                     ("one-bit", "lock()", "--progress", "starvation-free"),
                                     ("first-come", "propose(7)", "--values", 2),
                                     ("majority", "propose(9)", "--progress", "wf"),
                                     ("sum-counter", "read()", "-D", "short=2"),
                                     ("shared-register", "store(3)", "-D", "bug=1")):
            moves = ["step p1", "step p2", "step p1 3", "step p2 4", "p1; p2; p1; p2", "cover p1",
                     "cover p2", "solo p1", "solo p2", "collect p2", "block", "undo", f"p1 {call}"]
            script = "".join("\n".join(chance.choices(moves, k=20)) + "\ngoto start\n"
                             for _ in range(15))
            output = self.play(script, name, *options, status=None)
            self.assertNotIn("coverup itself", output)
            wins += output.count("keeps this run as a report")
        self.assertGreater(wins, 20)

    def test_waiting_for_the_critical_section_is_no_win(self):
        output = self.play("solo p1; show p1; step p2 12", "peterson", "-n", 2, "-o", "win.json",
                           status=3)
        self.assertRegex(output, r"p1 +in the critical section")
        self.assertIn("not fair: p1 must step too", output)

    def test_the_remainder_need_not_step(self):
        self.assertIn("A closed loop!",
                      self.play("step p2 5", "take-turns", "-n", 2, "-o", "win.json"))
        self.assertEqual(self.saved()["verdict"], "deadlock")

    def test_calls_are_typed_loosely(self):
        self.assertIn("its propose returns 2", self.play("solo p1 propose( 2 )", "majority"))
        output = self.play("p1 increment; solo p1; solo p2 read(); collect p3", "sum-counter")
        self.assertEqual(output.count("its read returns 1"), 2)

    def test_moves_that_the_problem_rules_out(self):
        for script, name, words in (("solo p1; solo p1", "majority", "no operation left"),
                                    ("solo p1; cover p1", "majority", "no operation left"),
                                    ("p1 unlock()", "filter", "cannot be taken"),
                                    ("collect p1", "filter", "only reads"),
                                    ("p1 write", "filter", "lock(), unlock(), "),
                                    ("solo p1 snapshot", "filter", "an operation to call"),
                                    ("p2 store(1)", "many-readers", "cannot be taken")):
            self.assertIn(words, self.play(script, name, status=2))


class Sweeps(SweepTest):
    def test_a_lock_has_two_conditions(self):
        arguments = "sweep", "one-bit", "-n", "2..3", "-D", "short=0..1", "-o", "out", *QUICK
        self.assertRegex(self.coverup(*arguments).stdout,
                         r"\n3 +0 +3 +deadlock-free +- +starvation-free\n3 +1 +2 +- +- +safety\n")
        summary = json.loads((self.folder / "out/sweep.json").read_text())
        self.assertEqual((summary["format"], summary["problem"]), (3, "lock"))
        self.assertEqual({key: tile[1:] for key, tile in self.tiles().items() if key[0] == 3},
                         {(3, 3, 1): ["proved"], (3, 3, 3): ["refuted"],
                          (3, 2, 1): ["unsafe"], (3, 2, 3): ["unsafe"]})
        self.assertNotIn("paper", (self.folder / "out/sweep.svg").read_text())
        before = self.lists(), self.summaries("out")
        self.coverup(*arguments)
        self.assertEqual((self.lists(), self.summaries("out")), before)

    def test_a_deadlock_refutes_both(self):
        cell, = self.cells("flags-only", "-n", 3)
        self.assertEqual(standings(cell), ([(0, 0)], [], [(1, 3)]))
        self.assertEqual(cell["refuted"][0]["verdict"], "deadlock")

    def test_a_task_and_an_object(self):
        summary = self.report("sweep", "majority", "-n", 2, *QUICK)
        self.assertEqual(standings(summary["cells"][0]), ([(1, 1)], [], [(1, 2)]))
        self.assertIn("values 1 to 2 only", summary["note"])
        right, wrong = self.cells("max-tree", "-n", 2, "-D", "bug=0..1")
        self.assertEqual(standings(right), ([(2, 2)], [], []))
        self.assertEqual([(fact["name"], fact["verdict"]) for fact in wrong["refuted"]],
                         [("safety", "not-atomic")])

    def test_a_condition_of_another_problem_is_refused(self):
        self.assertIn("does not fit", self.coverup("sweep", "filter", "--progress", "wf",
                                                   status=2).stderr)


class BoundedClaims(SweepTest):
    def test_no_condition_is_named_as_holding(self):
        for arguments in (("as-printed",), ("as-printed", "--progress", "of:2"), ("bakery",),
                          ("sum-counter", "--progress", "wf")):
            self.assertNotRegex(self.coverup("check", *arguments, "--ops", 1).stdout, CONDITION)
            table = self.coverup("sweep", *arguments, "-n", 2, "--ops", 1, "-o", "out").stdout
            self.assertRegex(table, r"bounded (fair )?runs end")
            self.assertNotRegex(table + (self.folder / "out/sweep.csv").read_text(), CONDITION)
            self.assertNotIn("proved", sum(self.tiles().values(), []))


class WarningsOfRuns(CoverupTest):
    def setUp(self):
        super().setUp()
        self.file("first.alg", """
            R = [register(None) for _ in range(n)]
            def propose(v):
                R[me].write(v)
                return next(iter({x for x in snapshot(R) if x is not None}))
            """)

    def test_each_front_end_prints_them_once(self):
        for command, status in ("check", 1), ("attack", 0), ("sweep", 0), ("play", 0):
            arguments, moves = (command, "first.alg", "-n", 2), "p1 ; p1; solo p2\nsolo p1\n"
            result = self.coverup(*arguments, status=status, input=moves)
            self.assertEqual(result.stderr.count("first.alg:4:"), 1, command)
            result = self.coverup(*arguments, "--strict", status=2, input=moves)
            self.assertIn("--strict makes", result.stderr)
            self.assertNotRegex(result.stdout, "bad-output|safety")

    def test_they_break_the_rule_of_a_strict_teacher(self):
        self.assertIn("must have no warning, but line 4",
                      self.coverup("grade", "first.alg", "--like", "majority", "--strict").stdout)


class Words(CoverupTest):
    def test_the_first_line_names_the_problem(self):
        for name, words in (("hasty", "a memory, with write and collect"),
                            ("hyman", "a lock, with lock and unlock"),
                            ("first-come", "consensus, with propose")):
            for command, status in ("attack", 0), ("check", 1), ("play", 0):
                output = self.coverup(command, name, "-n", 2, status=status).stdout
                self.assertIn(words, output.splitlines()[0])

    def test_the_classic_proofs_are_told_and_drawn(self):
        for authors, *arguments in (("Burns and Lynch", "one-bit", "-n", 14, "-D", "short=1"),
                                    ("Loui and Abu-Amara", "rounds", "--progress", "of:2"),
                                    ("Jayanti", "sum-counter", "-n", 4, "-D", "short=2")):
            _, heading, *lines = self.coverup("attack", *arguments, "-o", "out").stdout.split(
                "\n\n")[0].splitlines()
            self.assertIn(authors, heading)
            told = 0
            for line in lines:
                number, folded = re.match(r" +(?:(\d+)\.|\.\.\. +(\d+) more stages)", line).groups()
                told += int(folded or 1)
                self.assertEqual(int(number or told), told)
            self.assertLessEqual(len(lines), 11)
            self.assertTrue((self.folder / "out/covering.svg").exists())
        self.coverup("attack", "hasty", "-o", "out")
        self.assertFalse((self.folder / "out/covering.svg").exists())

    def test_each_step_has_its_value_and_line(self):
        self.file("late.alg", """
            R = register(7)
            def propose(v):
                R.write(v)
                return R.read()
            """)
        output = self.coverup("check", "late.alg", status=1).stdout
        self.assertRegex(output, r"update R +line 3 +stores (\d)\n.*read R, returns +line 4 +"
                                 r"sees \1; returns \1\n")
        self.assertRegex(output, r"\n +3 \| R.write\(v\)\n +4 \| return R.read\(\)\n$")

    def test_a_long_witness_has_values_too(self):
        output = self.coverup("attack", "lock-free", "-n", 40).stdout
        rows = re.findall(r"^ +\d+  .*(?:snapshot|update).*", output, re.MULTILINE)
        self.assertGreater(len(rows), 30)
        for row in rows:
            self.assertRegex(row, r"line \d+ +(sees|stores) ")

    def test_the_first_line_of_a_verdict_is_short(self):
        for arguments in (("attack", "as-printed", "-n", 4), ("check", "stable-set", "--ops", 1),
                          ("attack", "wait-free", "--max-steps", 100)):
            verdict = self.report(*arguments, status=None)["verdict"]
            line, = re.findall(rf"^{verdict}: .*", self.coverup(*arguments, status=None).stdout,
                               re.MULTILINE)
            self.assertLessEqual(len(line), 160)

    def test_values_must_fit(self):
        self.file("listed.alg", self.coverup("show", "majority").stdout + "values = ['a', 'b']\n")
        for command in "check", "play", "sweep":
            for name, words in ("filter", "has none"), ("listed.alg", "list of `values`"):
                self.assertIn(words, self.coverup(command, name, "--values", 3, status=2).stderr)


class DefaultSize(CoverupTest):
    def test_a_lock_for_two_gets_two_processes(self):
        result = self.coverup("attack", "hyman")
        self.assertIn("hyman: 2 processes", result.stdout)
        self.assertIn("p3 fails", result.stderr)
        self.assertIn("index", self.coverup("attack", "hyman", "-n", 3, status=2).stderr)
        self.assertEqual(self.report("attack", "claim-all")["processes"], 3)
