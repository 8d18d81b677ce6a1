"""The checkpoints of coverup check, and --resume."""
import signal
import subprocess
import time

from harness import CATALOG, COVERUP, CoverupTest, capped

QUESTION = ("k-lock-free", "-D", "k=2", "--progress", "wf")
LONG = ("filter", "-n", 4, "--progress", "deadlock-free")


class ResumeTest(CoverupTest):
    def stop_early(self, *question, steps=2000):
        result = self.coverup("check", *(question or QUESTION), "-o", "out", "--max-steps", steps,
                              status=3)
        self.assertIn("coverup check --resume out", result.stderr)
        return self.folder / "out" / "checkpoint"

    def refusal(self, *arguments):
        return self.coverup("check", "--resume", "out", *arguments, status=2).stderr

    def assert_ends_as(self, whole, status=0):
        self.coverup("check", "--resume", "out", status=status)
        self.assertEqual((self.folder / "out" / "report.json").read_text(), whole)
        self.assertFalse((self.folder / "out" / "checkpoint").exists())

    def test_it_takes_new_limits_and_ends_with_the_same_report(self):
        for question, status in (QUESTION, 0), (("hasty", "-n", 3), 1), (("one-bit", "-n", 4), 0):
            with self.subTest(question):
                whole = self.coverup("check", *question, "--json", status=status).stdout
                self.stop_early(*question, steps=300)
                self.coverup("check", "--resume", "out", "--max-steps", 300, "--threads", 1,
                             status=3)
                self.assert_ends_as(whole, status)

    def test_signals_and_kills_lose_nothing(self):
        whole = self.coverup("check", *LONG, "--json").stdout
        checkpoint = self.stop_early(*LONG)
        for number in signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGKILL:
            before = checkpoint.stat().st_mtime_ns
            with subprocess.Popen([COVERUP, "check", "--resume", "out", "--save-every", "0"],
                                  cwd=self.folder, stdout=subprocess.DEVNULL,
                                  stderr=subprocess.DEVNULL, start_new_session=True,
                                  preexec_fn=lambda: signal.signal(signal.SIGHUP, signal.SIG_DFL)
                                  ) as run:
                while checkpoint.stat().st_mtime_ns == before and run.poll() is None:
                    time.sleep(0.001)
                run.send_signal(number)
            self.assertEqual(run.returncode, -number if number == signal.SIGKILL else 3)
        self.assert_ends_as(whole)
        self.assertEqual(sorted(path.name for path in checkpoint.parent.iterdir()),
                         ["index.html", "report.json"])

    def test_a_full_disk_leaves_the_last_one_whole(self):
        checkpoint = self.stop_early()
        saved = checkpoint.read_bytes()
        result = self.coverup("check", "--resume", "out", "--max-steps", 2000, status=None,
                              preexec_fn=capped(file_size=len(saved)))
        self.assertIn("the last checkpoint is kept", result.stderr)
        self.assertEqual(checkpoint.read_bytes(), saved)
        self.assert_ends_as(self.coverup("check", *QUESTION, "--json").stdout)

    def test_a_spoilt_one_is_refused_with_the_reason(self):
        checkpoint = self.stop_early()
        saved = checkpoint.read_bytes()
        middle = len(saved) // 2
        for content, reason in [
                (b"", "cut short"), (saved[:10], "cut short"), (saved[:40], "cut short"),
                (saved[:middle], "cut short"), (saved[:-1], "cut short"),
                (saved[:middle] + bytes([saved[middle] ^ 1]) + saved[middle + 1:], "checksum"),
                (saved + b"\n", "damaged"), (b"{}\n", "no checkpoint"),
                (b"coverup checkpoint 0.0.1" + saved[saved.index(b"\n"):],
                 "another release: 0.0.1")]:
            with self.subTest(reason, size=len(content)):
                checkpoint.write_bytes(content)
                self.assertIn(reason, self.refusal())
                self.assertEqual(checkpoint.read_bytes(), content)

    def test_another_source_or_question_is_refused(self):
        source = (CATALOG / "k-lock-free.alg").read_text()
        path = self.file("mine.alg", source)
        whole = self.coverup("check", "mine.alg", "--json").stdout
        self.stop_early("mine.alg")
        self.assertIn("another source", self.refusal("wait-free"))
        for option in ("-n", 3), ("-D", "k=1"), ("--ops", 2), ("--progress", "of:2"), ("--atomic",):
            self.assertIn("another question", self.refusal(*option))
        self.assertIn("-o elsewhere", self.refusal("-o", "elsewhere"))
        path.write_text(source + "# edited\n")
        self.assertIn("another source", self.refusal())
        path.unlink()
        self.assert_ends_as(whole)

    def test_the_same_command_may_be_given_again(self):
        self.stop_early()
        self.coverup("check", *QUESTION, "-o", "out", "--resume", "out")
        self.assertIn("removes it once the search has ended", self.refusal())

    def test_nothing_is_made_where_there_is_none(self):
        self.assertIn("cannot read out/checkpoint", self.refusal())
        self.assertFalse((self.folder / "out").exists())

    def test_a_new_run_keeps_a_large_one_and_a_file_that_is_not_ours(self):
        checkpoint = self.stop_early()
        large = checkpoint.read_bytes() + bytes(4 << 20)
        checkpoint.write_bytes(large)
        self.assertIn("out/previous", self.coverup("check", "peterson", "-o", "out").stderr)
        self.assertEqual((checkpoint.parent / "previous" / "checkpoint").read_bytes(), large)
        checkpoint.write_text("my notes")
        self.coverup("check", "peterson", "-o", "out", status=2)
        self.assertEqual(checkpoint.read_text(), "my notes")
