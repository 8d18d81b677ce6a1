"""coverup play, through a pipe and at a terminal."""
import json
import os
import pty
import re
import select
import signal
import subprocess
import termios
import time

from harness import COVERUP, ROOT, CoverupTest

LOSE = "cover p1 r0\ncover p2 r1\nsolo p3\nblock\ncollect p1\n"
STARVE = "cover p1 r0; cover p2 r0; block p1 p2\ncover p1 r1; cover p2 r1; block p1 p2\n" * 3


class PlayTest(CoverupTest):
    def play(self, script, *arguments, status=0):
        result = self.coverup("play", *(arguments or ["lock-free"]), input=script, status=status)
        return result.stdout + result.stderr

    def saved(self, name="win.json", *plugin):
        self.coverup("verify", name, *plugin)
        return json.loads((self.folder / name).read_text())


class Winning(PlayTest):
    def test_lost_write(self):
        self.assertIn("A lost write!", self.play(LOSE + 'save "my win.json"', "lock-free", "-m", 2))
        report = self.saved("my win.json")
        self.assertEqual((report["verdict"], report["witness"]["victim"]), ("lost-write", "p3"))

    def test_closed_loop_is_announced_once(self):
        output = self.play(STARVE * 2, "lock-free", "-n", 2, "-o", "win.json")
        self.assertEqual(output.count("A closed loop!"), 1)
        report = self.saved()
        self.assertEqual((report["verdict"], report["witness"]["victim"]), ("starvation", "p1"))

    def test_wrong_result(self):
        self.file("junk.alg", "def write(v):\n  update(0, v)\n"
                              "def collect():\n  return [read(0), 7]\n")
        self.assertIn("A wrong result!", self.play("collect p2", "junk.alg", "-o", "win.json"))
        self.assertEqual(self.saved()["verdict"], "bad-collect")

    def test_a_loop_that_the_condition_allows_is_no_win(self):
        output = self.play(STARVE, "lock-free", "-n", 2, "--progress", "lf:1", "-o", "win.json",
                           status=3)
        self.assertIn("It would break --progress 2,2", output)
        self.assertFalse((self.folder / "win.json").exists())

    def test_a_loop_of_whole_writes_is_no_win(self):
        output = self.play("solo p1\n" * 3 + "save win.json", status=2)
        self.assertIn("everyone in it completes", output)
        self.assertIn("nothing to save", output)

    def test_undo_takes_a_win_back(self):
        self.assertIn("nothing to save",
                      self.play(LOSE + "undo\nsave win.json", "lock-free", "-m", 2, status=2))

    def test_stable_set(self):
        self.play("p1 put 7\ncover p1\np2 put 9\nsolo p2\nblock\nget p1", "stable-set", "-n", 2,
                  "-m", 1, "-o", "win.json")
        self.assertIn("p2 put 9", self.saved()["witness"]["prefix"])

    def test_plugin_plays_like_its_twin(self):
        subprocess.run(["cc", "-shared", "-fPIC", f"-I{ROOT}/algorithms/plugin", "-o", "twin.so",
                        ROOT / "algorithms/catalog/round-robin.c"], cwd=self.folder, check=True)
        script = "solo p2\nshow\nmark a\nundo\ncompare a\nhint\n" + STARVE
        self.play(script, "./twin.so", "-n", 2, "-o", "plugin.json")
        self.play(script, "lock-free", "-n", 2, "-o", "win.json")
        self.assertEqual(self.saved("plugin.json", "./twin.so")["witness"], self.saved()["witness"])

    def test_the_steps_of_a_report_can_be_piped_in(self):
        for name in ("any-missing", "plain-reads", "polite", "by-rank"):
            report = self.report("attack", name)
            steps = report["witness"]["prefix"] + report["witness"]["loop"]
            self.play("\n".join(steps), name, "-o", "win.json")
            self.assertEqual(self.saved()["verdict"], report["verdict"], name)


class Hints(PlayTest):
    def follow_hints(self, opening, *arguments):
        with subprocess.Popen([COVERUP, "play", *map(str, arguments), "-o", "win.json"],
                              cwd=self.folder, stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                              stderr=subprocess.STDOUT, encoding="utf-8") as game:
            move = opening
            for _ in range(2000):
                print(move, "hint", sep="\n", file=game.stdin, flush=True)
                answer = next(line for line in game.stdout if re.match("Try|You have|No win was "
                                                                       "found,", line))
                if not answer.startswith("Try: "):
                    break
                move = answer[len("Try: "):]
            game.communicate()
        self.assertEqual(game.returncode, 0, arguments)
        return self.saved()["verdict"]

    def test_following_them_wins(self):
        for arguments in (["lock-free"], ["hasty", "-n", 4], ["polite"], ["by-rank"], ["greedy"],
                          ["any-missing"], ["restless", "-n", 5], ["plain-reads"]):
            for opening in ("", "step p2 3; p3 collect; step p1 5"):
                self.follow_hints(opening, *arguments)

    def test_they_fall_back_on_the_run_that_attack_finds(self):
        self.assertIn("coverup attack", self.play("hint", "k-lock-free", "--progress", "of:3"))
        self.follow_hints("solo p3", "k-lock-free", "--progress", "of:3")

    def test_too_few_registers_lose_a_write(self):
        for name in ("lock-free", "stable-set"):
            self.assertEqual(self.follow_hints("", name, "-n", 4, "-m", 3), "lost-write")

    def test_a_hint_changes_nothing(self):
        before, after = self.play("cover p1\nshow\nhint\nshow").split("> show")[1:]
        self.assertIn("covers r0", after)
        self.assertEqual(before.split("> hint")[0], after)

    def test_none_for_a_correct_candidate(self):
        self.assertIn("does not prove",
                      self.play("hint", "k-lock-free", "-n", 2, "--max-steps", 5000))


class Looking(PlayTest):
    def test_undo_restores_everything(self):
        output = self.play("cover p1 r1\nshow\nsolo p2\nblock\ngoto start\nundo 3\nshow\nsolo p2")
        before, after = (part.split("\n>")[0] for part in output.split("> show")[1:])
        self.assertIn("covers r1", before)
        self.assertEqual(before, after)
        self.assertEqual(output.count("begins its Write of p2.v1"), 2)

    def test_who_can_tell(self):
        fork = "cover p1; cover p2; mark both; step p2; mark a; goto both; cover p1 r1\n"
        for script, answer in [
                (fork + "step p2; mark b; compare a b",
                 "Only p1 can tell them apart. They are indistinguishable to p2, p3."),
                (fork + "compare a", "The memory differs"),
                ("cover p1; cover p2; mark a; undo 2; cover p2; cover p1; compare a", "Nobody"),
                ("p1; p2; p3; compare start", "every process can tell"),
                ("solo p1; mark a; solo p1; compare a", "Up to renumbering")]:
            self.assertIn(answer, self.play(script))

    def test_show_gives_the_line_of_code(self):
        self.assertRegex(self.play("cover p2\nshow p2"), r"covers r0(.|\n)*\| +update\(pos, view\)")

    def test_long_moves_are_folded_and_history_is_whole(self):
        move, history = self.play("step p1 100\nhistory").split("> history")
        self.assertIn("84 more steps", move)
        self.assertEqual(len(re.findall(r"^ +\d+  p1 ", history, re.MULTILINE)), 100)


class Mistakes(PlayTest):
    def test_each_is_explained_and_changes_nothing(self):
        for command, reason in [
                ("fly", "no command"), ("step", "usage: step P"), ("step p4", "p1 to p3"),
                ("p0", "p1 to p3"), ("step p1 0", "no count"), ("step p1 1e99", "no count"),
                ("cover p1 r3", "r0 to r2"), ("p1 snapshot", "p1 is idle"), ("p1 get", "no step"),
                ("block", "nobody covers"), ("block p2", "p2 covers no register"),
                ("undo", "no move"), ("goto x", "no mark"), ("mark now", "built in"),
                ('save "x', "quote"), ("\x1b[2J", "\\x1b")]:
            output = self.play(f"# a comment\n{command}\nhistory", status=2)
            self.assertRegex(output, "line 2: .*" + re.escape(reason))
            self.assertIn("No step has been taken", output)
            self.assertNotIn("\x1b", output)

    def test_a_register_that_is_never_covered(self):
        output = self.play("cover p1 r2\nhistory", "k-lock-free", "-n", 2, status=2)
        self.assertIn("never covers", output)
        self.assertIn("No step has been taken", output)

    def test_the_budget_is_for_each_move(self):
        output = self.play("step p1 9\nstep p1 9\nstep p1 10\nshow", "lock-free", "--max-steps", 9,
                           status=3)
        self.assertIn("line 3: the limit of 9 steps", output)
        self.assertIn("After 18 steps", output)

    def test_a_write_that_is_only_very_long_is_stopped_without_a_verdict(self):
        self.file("count.alg", "def write(v):\n  i = 0\n  while i < 10 ** 9:\n    i += 1\n"
                               "    update(0, i)\ndef collect():\n  return []\n")
        output = self.play("solo p1", "count.alg", status=3)
        self.assertIn("limit of 10000 steps", output)
        self.assertNotIn("starves", output)

    def test_a_faulty_candidate(self):
        output = self.play("solo p1\nhistory", "hasty", "-m", 1, status=2)
        self.assertRegex(output, r"hasty.alg:\d+:\d+: error: register 1")
        self.assertIn("No step has been taken", output)

    def test_save_spares_other_files(self):
        mine = self.file("mine.alg", "precious")
        output = self.play(LOSE + "save mine.alg\nsave no/x.json", "lock-free", "-m", 2, status=2)
        self.assertIn("line 7: ", output)
        self.assertEqual(mine.read_text(), "precious")

    def test_scripts_as_editors_save_them(self):
        script = "# déjà vu\n" + LOSE
        clean = self.play(script)
        for encoding in ("utf-8-sig", "utf-16", "utf-16-be", "latin-1"):
            with self.file("moves", script.replace("\n", "\r\n").encode(encoding)).open() as moves:
                self.assertEqual(self.coverup("play", "lock-free", stdin=moves).stdout, clean)

    def test_input_that_is_not_lines(self):
        self.assertIn("limit", self.play("x" * 70000, status=2))
        self.assertIn("zero byte", self.play("show\nshow\0 p1\n", status=2))


class TerminalTest(CoverupTest):
    def start(self, **environment):
        self.terminal, far_end = pty.openpty()
        self.game = subprocess.Popen([COVERUP, "play", "lock-free"], stdin=far_end, stdout=far_end,
                                     stderr=far_end, start_new_session=True, cwd=self.folder,
                                     env={"TERM": "xterm", "NO_COLOR": "1",
                                          "HOME": str(self.folder), **environment})
        os.close(far_end)
        self.addCleanup(os.close, self.terminal)
        self.addCleanup(self.game.wait)
        self.addCleanup(self.game.kill)
        self.type("", "suggests one")

    def type(self, keys, answer):
        """Waits for the answer, and for the next prompt."""
        os.write(self.terminal, keys.encode())
        seen = ""
        while not re.search(re.escape(answer) + r"(.|\n)*> $", seen):
            self.assertTrue(select.select([self.terminal], [], [], 120)[0], seen)
            seen += os.read(self.terminal, 4096).decode(errors="replace")


class Keys(TerminalTest):
    def test_home_end_and_delete_as_terminals_send_them(self):
        self.start()
        for home, end in ("[H", "[F"), ("OH", "OF"), ("[1~", "[4~"), ("[7~", "[8~"):
            self.type(f"xark a\x1b{home}\x1b[3~m\x1b{end}b\n", "Marked as ab.")

    def test_control_and_an_arrow_move_by_words(self):
        self.start()
        self.type("mark one\x1b[1;5Dx\n", "Marked as xone.")
        self.type("mar two\x01\x1b[1;5Ck\n", "Marked as two.")

    def test_the_users_editrc_has_the_last_word(self):
        self.file(".editrc", 'coverup:bind -s "\\e[H" "mark home"\nother:bind -s ^B "no"\n')
        self.start()
        self.type("\x1b[H\x02x\n", "Marked as homxe.")

    def test_a_variable_names_another_editrc(self):
        self.start(EDITRC=str(self.file("keys", "bind -v\n")))
        self.type("ark vi\x1b0im\n", "Marked as vi.")

    def test_letters_beyond_ascii_in_any_locale(self):
        for locale in {}, {"LC_ALL": "C"}, {"LANG": "xx_XX.UTF-8"}, {"LANG": "C.UTF-8"}:
            with self.subTest(locale):
                self.start(**locale)
                self.type("mark déjà世界\x7f\x02β\n", "Marked as déjàβ世.")


class Terminal(TerminalTest):
    def setUp(self):
        super().setUp()
        self.start()

    def test_editing_and_history(self):
        self.type("tep p1\x01s\n", "p1 write")
        self.type("\x1b[A\n", "p1 snapshot")
        self.type("nonsense\n", "no command")
        os.write(self.terminal, b"quit\n")
        self.assertEqual(self.game.wait(120), 0)

    def signal_until(self, number, happened):
        """A signal that comes just before the wait for a key does not end that wait."""
        for _ in range(600):
            self.game.send_signal(number)
            if happened():
                return
        self.fail("the signal had no effect")

    def test_ctrl_c_only_clears_the_line(self):
        self.signal_until(signal.SIGINT, lambda: select.select([self.terminal], [], [], 0.2)[0])
        self.type("", "")
        self.type("step p1\n", "p1 write")

    def test_termination_ends_the_game_and_restores_the_terminal(self):
        self.signal_until(signal.SIGTERM, lambda: time.sleep(0.1) or self.game.poll() is not None)
        self.assertEqual(self.game.returncode, 3)
        self.assertTrue(termios.tcgetattr(self.terminal)[3] & termios.ECHO)

    def test_a_hangup_ends_the_game(self):
        self.signal_until(signal.SIGHUP, lambda: time.sleep(0.1) or self.game.poll() is not None)
        self.assertEqual(self.game.returncode, 3)
