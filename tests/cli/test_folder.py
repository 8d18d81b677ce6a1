"""The folder of -o: one run at a time, no stale file, and no verdict lost to a run without one."""
import contextlib
import json
import os
import pty
import select
import signal
import subprocess

from harness import COVERUP, CoverupTest

# Each would run for hours.
LONG_ATTACK = ("attack", "wait-free", "-n", 5, "--max-steps", 10 ** 12)
LONG_SWEEP = ("sweep", "wait-free", "-n", "5,6", "--max-steps", 10 ** 12, "--jobs", 2)
NO_VERDICT = ("attack", "lock-free", "--max-steps", 3, "-o", "out")


class FolderTest(CoverupTest):
    def files(self, folder="out"):
        return {path.name: path.read_bytes() for path in (self.folder / folder).iterdir()
                if path.is_file()}

    @contextlib.contextmanager
    def running(self, *arguments, **options):
        """Waits until the command shows its progress."""
        screen, terminal = pty.openpty()
        self.addCleanup(os.close, screen)
        with subprocess.Popen([COVERUP, *map(str, arguments), "-o", "out"], cwd=self.folder,
                              stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=terminal,
                              env={**os.environ, "TERM": "xterm"}, **options) as process:
            try:
                os.close(terminal)
                os.read(screen, 1)
                yield process
            finally:
                process.kill()


class InUse(FolderTest):
    def test_a_second_run_is_refused_until_the_first_is_killed(self):
        with self.running(*LONG_ATTACK):
            for command in "attack", "check", "sweep":
                result = self.coverup(command, "hasty", "-o", "./out/", status=2)
                self.assertIn("in use", result.stderr)
            self.assertEqual(self.files(), {})
        self.coverup("attack", "hasty", "-o", "out")

    def test_a_killed_sweep_leaves_no_worker_and_no_lock(self):
        with self.running(*LONG_SWEEP) as sweep:
            self.assertIn("in use", self.coverup(*LONG_SWEEP, "-o", "out", status=2).stderr)
            sweep.kill()
            sweep.wait()
            self.coverup("attack", "hasty", "-o", "out")
            # The workers have the same standard output, so it ends when the last of them has.
            self.assertTrue(select.select([sweep.stdout], [], [], 120)[0])
            self.assertEqual(sweep.stdout.read(), b"")

    def test_the_commands_for_single_cells_share_a_folder(self):
        cell = ("sweep", "hasty", "-n", 2, "-o", "out")
        with self.running(*LONG_SWEEP, "--no-summary"):
            self.coverup(*cell, "--no-summary")
            self.coverup(*cell, "--commands")
            self.assertIn("in use", self.coverup(*cell, status=2).stderr)

    def test_nohup_is_respected(self):
        with self.running(*LONG_ATTACK, "--timeout", 2, "--json",
                          preexec_fn=lambda: signal.signal(signal.SIGHUP, signal.SIG_IGN)) as run:
            run.send_signal(signal.SIGHUP)
            self.assertIn("--timeout", json.load(run.stdout)["reason"])


class EarlierRuns(FolderTest):
    def test_a_verdict_outlasts_any_number_of_runs_without_one(self):
        self.coverup("attack", "lock-free", "-n", 4, "-o", "out")
        proof = self.files()
        self.file("out/notes.txt", "mine")
        self.assertIn("out/previous/", self.coverup(*NO_VERDICT, "--json", status=3).stderr)
        self.assertNotIn("previous", self.coverup(*NO_VERDICT, status=3).stderr)
        self.assertEqual(self.files("out/previous"), proof)
        self.assertEqual(sorted(self.files()), ["index.html", "notes.txt", "report.json"])

    def test_previous_holds_one_run(self):
        self.coverup("attack", "lock-free", "-n", 4, "-o", "out")
        self.coverup(*NO_VERDICT, status=3)
        self.coverup("check", "lock-free", "--progress", "lf:1", "-o", "out")
        proof = self.files()
        self.coverup(*NO_VERDICT, status=3)
        self.assertEqual(self.files("out/previous"), proof)

    def test_a_verdict_that_cannot_be_moved_is_not_overwritten(self):
        self.coverup("attack", "hasty", "-o", "out")
        self.file("out/previous", "a file")
        before = self.files()
        self.assertIn("out/previous", self.coverup(*NO_VERDICT, status=2).stderr)
        self.assertEqual(self.files(), before)

    def test_what_a_killed_run_left_is_removed(self):
        self.coverup("attack", "lock-free", "-o", "out")
        clean = self.files()
        for name in "stage-7.svg", "stage-40.dot", f".coverup-{2 ** 31 - 2}-0.tmp":
            self.file(f"out/{name}", "stale")
        self.file("out/stage-two.svg", "mine")
        self.coverup("attack", "lock-free", "-o", "out")
        self.assertEqual(self.files(), {**clean, "stage-two.svg": b"mine"})
