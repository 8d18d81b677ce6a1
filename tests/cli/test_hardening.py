"""When the machine or the user gets in the way, and when names and strings are hostile."""
import contextlib
import csv
import html.parser
import io
import json
import os
import pty
import shutil
import signal
import subprocess
import sys
import unittest
import xml.etree.ElementTree as ElementTree
from pathlib import Path

from harness import CATALOG, COVERUP, MIB, SAMPLES, SANITIZED, CoverupTest, capped

SAMPLE = SAMPLES / "report-format-1.json"
LOCK_FREE = (CATALOG / "lock-free.alg").read_text()

# Each command that writes to -o, with where that points.
WRITERS = [
    (["attack", "lock-free"], "out"),
    (["check", "hasty"], "out"),
    (["explain", "lock-free"], "page.html"),
    (["graph", SAMPLE], "graph.svg"),
    (["graph", SAMPLE], "graph.png"),
    (["graph", SAMPLE], "graph.pdf"),
]
PRINTERS = [["attack", "lock-free"], ["attack", "lock-free", "--json"], ["verify", SAMPLE],
            ["verify", SAMPLE, "--json"], ["graph", SAMPLE], ["check", "by-id"], ["list"],
            ["show", "lock-free"], ["sweep", "lock-free", "-n", 2], ["--help"], ["--version"]]


class HardeningTest(CoverupTest):
    def files(self):
        return {path.relative_to(self.folder): path.read_bytes()
                for path in self.folder.rglob("*") if path.is_file()}

    @contextlib.contextmanager
    def started(self, *arguments, **options):
        with subprocess.Popen([COVERUP, *map(str, arguments)], cwd=self.folder,
                              stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                              preexec_fn=capped(4096 * MIB), **options) as process:
            try:
                yield process
            finally:
                process.kill()


class Output(HardeningTest):
    def test_a_full_disk_leaves_earlier_results_whole(self):
        for command, path in WRITERS:
            with self.subTest(command=command[0], path=path):
                self.coverup(*command, "-o", path, status=1 if command[0] == "check" else 0)
                before = self.files()
                result = self.coverup(*command, "-o", path, status=2,
                                      preexec_fn=capped(4096 * MIB, file_size=100))
                self.assertIn(f"cannot write {path}", result.stderr)
                self.assertEqual(self.files(), before)

    @unittest.skipUnless(os.path.exists("/dev/full"), "needs /dev/full")
    def test_standard_output_on_a_full_disk(self):
        for command in PRINTERS:
            with self.subTest(command), open("/dev/full", "w") as full:
                self.assertIn("No space", self.coverup(*command, stdout=full, status=2).stderr)

    def into_a_closed_pipe(self, *command):
        reader, writer = os.pipe()
        os.close(reader)
        with open(writer, "w") as pipe:
            result = self.coverup(*command, stdout=pipe, status=2)
        others = [line for line in result.stderr.splitlines()
                  if ": warning: " not in line and not line.startswith("hint: ")]
        self.assertLessEqual(len(others), 1)

    def test_a_closed_pipe(self):
        for command in PRINTERS:
            with self.subTest(command):
                self.into_a_closed_pipe(*command)

    def test_a_closed_pipe_does_not_cost_the_files(self):
        self.into_a_closed_pipe("attack", "lock-free", "-o", "out")
        self.coverup("verify", "out/report.json")

    def test_closed_standard_streams_do_not_leak_into_files(self):
        self.coverup("attack", "lock-free", "-o", "out")
        before = self.files()
        shutil.rmtree(self.folder / "out")
        self.coverup("attack", "lock-free", "-o", "out", status=2,
                     preexec_fn=lambda: os.closerange(0, 3))
        self.assertIn(Path("out/report.json"), before)
        self.assertEqual(self.files(), before)

    def test_a_kill_in_mid_write(self):
        self.coverup("attack", "lock-free", "-o", "out")
        out = self.folder / "out"
        known = set(os.listdir(out))

        def is_being_written(name):
            with contextlib.suppress(FileNotFoundError):
                return (out / name).stat().st_size > 0

        with self.started("attack", "lock-free", "-n", 64, "-o", "out") as process:
            while process.poll() is None:
                if any(map(is_being_written, set(os.listdir(out)) - known)):
                    process.kill()
        self.coverup("verify", "out/report.json", "--witness-only")
        for picture in out.glob("*.svg"):
            ElementTree.parse(picture)

    def test_an_unwritable_path_is_reported_before_the_work(self):
        """The work would end in the candidate's own error."""
        self.file("fails.alg", LOCK_FREE.replace("pos = 0", "assert False"))
        self.file("plain", b"kept")
        for command in ("attack", "check", "explain", "sweep"):
            with self.subTest(command):
                result = self.coverup(command, "fails.alg", "-o", "plain/inside", status=2)
                self.assertIn("cannot write", result.stderr)
        self.assertEqual((self.folder / "plain").read_bytes(), b"kept")


@unittest.skipIf(SANITIZED or sys.platform != "linux", "the address space cannot be capped")
class OutOfMemory(HardeningTest):
    def test_it_is_no_verdict_and_leaves_a_whole_report(self):
        self.coverup("attack", "lock-free", "-o", "out")
        self.file("hoards.alg", LOCK_FREE.replace(
            "pos = 0", "pos = len([[i] * 1000000 for i in range(90)])"))
        before = self.files()
        for command in ("attack", "check"):
            with self.subTest(command):
                result = self.coverup(command, "hoards.alg", "-o", "out", status=3,
                                      preexec_fn=capped(300 * MIB))
                self.assertIn("memory", result.stdout + result.stderr)
                report = json.loads((self.folder / "out" / "report.json").read_text())
                self.assertTrue(self.files() == before or report["verdict"] == "inconclusive")

    def test_at_any_point_of_a_command(self):
        """The cap rises from the least that lets the program start, until the command fits."""
        self.file("large.json", self.report("attack", "lock-free", "-n", 80))
        least = next(cap for cap in range(4 * MIB, 1024 * MIB, MIB) if self.coverup(
            "--version", status=None, preexec_fn=capped(cap)).returncode == 0)
        for command in (["verify", "large.json", "--witness-only"],
                        ["attack", "lock-free", "-n", 80, "--json"],
                        ["graph", SAMPLE, "-o", "graph.pdf"],
                        ["explain", "lock-free", "-n", 6, "-o", "page.html"],
                        ["check", "plain-reads", "--progress", "lf:1"]):
            with self.subTest(command):
                self.fits_in_the_end(command, least + MIB)

    def fits_in_the_end(self, command, least):
        extra = 0
        while extra < 2048 * MIB:
            result = self.coverup(*command, status=None, preexec_fn=capped(least + extra),
                                  timeout=120)
            if result.returncode == 0:
                return
            self.assertEqual(result.returncode, 3, f"{extra} more bytes: {result.stderr}")
            self.assertIn("memory", result.stdout + result.stderr)
            extra += MIB // 2 + extra // 4
        self.fail("it never fits")


class Interrupts(HardeningTest):
    def interrupted(self, signal_number, *arguments):
        """Sends the signal when the command shows its progress, and returns its report."""
        screen, terminal = pty.openpty()
        self.addCleanup(os.close, screen)
        with self.started(*arguments, "-o", "out", "--json", stderr=terminal,
                          env={**os.environ, "TERM": "xterm"}) as process:
            os.close(terminal)
            os.read(screen, 1)
            process.send_signal(signal_number)
            printed = process.communicate()[0]
        self.assertEqual(process.returncode, 3)
        self.assertEqual(printed, (self.folder / "out" / "report.json").read_bytes())
        report = json.loads(printed)
        self.assertEqual(report["verdict"], "inconclusive")
        self.assertIn("interrupted", report["reason"])
        return report

    def test_an_attack_keeps_the_stages_that_it_reached(self):
        """No lap proof follows these numbers, so the last part of the construction never ends."""
        scramble = "        laps = laps * min(range(5, 10000)) % (2 ** 60 - 93)\n"
        source = LOCK_FREE.replace("global view", "global view, laps")
        self.file("counts.alg",
                  "laps = 1\n" + source.replace("        if done:", scramble + "        if done:"))
        for signal_number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
            report = self.interrupted(signal_number, "attack", "counts.alg", "-n", 4,
                                      "--max-steps", 10 ** 15)
            self.assertEqual(len(report["stages"]), 3)
            self.coverup("graph", "out/report.json")

    def test_a_check_says_how_far_it_got(self):
        report = self.interrupted(signal.SIGINT, "check", "k-lock-free", "-n", 4,
                                  "--max-memory", "2G")
        self.assertGreater(report["states"], 0)


class Tags(html.parser.HTMLParser):
    def __init__(self, page):
        super().__init__()
        self.seen = set()
        self.feed(page)

    def handle_starttag(self, tag, attributes):
        self.seen |= {tag, *(name for name, _ in attributes)}


class HostileText(HardeningTest):
    NAME = '=1+1,"\'><evil onevil=1>&amp;\\N\\input{x}%s%n$_\x1b[2J\a\nforged\u202e'
    LABEL = r'</script><evil onevil=1><!--"\'\\N&amp;%s%n\x1b[2J\nforged' + "\u202e"

    def setUp(self):
        super().setUp()
        source = (f'"""{self.LABEL}"""\n' + LOCK_FREE.partition("\n")[2]).replace(
            "update(pos, view)", f"update(pos, view)\n        label = '{self.LABEL}'").replace(
            "view = set()", "view = set()\nlabel = None").replace(
            "pos = 0", "pos = int(label == 0)")
        self.path = "./" + self.file(self.NAME + ".alg", source.encode()).name

    def assert_harmless(self, text):
        self.assertIn("evil", text)
        self.assertNotRegex(text, "[\x00-\x08\x0b-\x1f\x7f-\x9f\u202e]|\nforged")

    def assert_plain_svg(self, text):
        root = ElementTree.fromstring(text)
        for element in root.iter():
            self.assertNotRegex(" ".join([element.tag, *element.attrib]), "evil|script")
        return "".join(root.itertext())

    def test_on_the_terminal(self):
        self.assert_harmless(self.coverup("attack", self.path, "-o", "out").stdout)
        self.assert_harmless(self.coverup("verify", "out/report.json").stdout)
        self.assert_harmless(self.coverup("check", self.path, status=1).stdout)
        self.assert_harmless(self.coverup("sweep", self.path, "-n", 2, status=None).stdout)
        self.assert_harmless(self.coverup("play", self.path, input="p1 write\np1 snapshot\n"
                                          "p1 update r0\n", status=None).stdout)

    def test_in_a_wrong_collect(self):
        self.file("junk.alg", f"def write(v):\n    pass\ndef collect():\n"
                              f"    return ['{self.LABEL}']\n".encode())
        self.assert_harmless(self.coverup("attack", "junk.alg", "-o", "out").stdout)
        self.assertIn("evil", self.assert_plain_svg((self.folder / "out/timeline.svg").read_text()))

    def test_in_errors(self):
        word = self.NAME.replace("\n", "")
        self.file("broken.alg", f"x = = 1 # {word}".encode())
        for command in ([word], ["attack", word], ["attack", "broken.alg"], ["show", word],
                        ["verify", word], ["graph", word], ["attack", "--" + word],
                        ["attack", "lock-free", "-n", word], ["attack", "lock-free", "-D", word],
                        ["check", "lock-free", "--progress", word]):
            with self.subTest(command):
                errors = self.coverup(*command, status=2).stderr
                self.assertIn("evil", errors)
                self.assertNotRegex(errors, "[\x00-\x08\x0b-\x1f\u202e]")

    def test_in_a_strangers_report(self):
        report = json.loads(SAMPLE.read_text())
        report["algorithm"]["name"] = self.NAME
        self.assert_harmless(self.verify(report).stdout)
        self.assert_harmless(self.verify(report, "--json").stdout)
        self.assert_plain_svg(self.coverup("graph", "to-verify.json", "-T", "svg").stdout)

    def test_in_pictures(self):
        self.coverup("attack", self.path, "-o", "out")
        out = self.folder / "out"
        shown = [self.assert_plain_svg(path.read_text()) for path in out.glob("*.svg")]
        for path in out.glob("*.dot"):
            shown.append(self.assert_plain_svg(subprocess.check_output(["dot", "-Tsvg", path])))
        self.assertIn(r"<evil onevil=1>&amp;\N\input{x}", "".join(shown))
        tikz = self.coverup("graph", "out/report.json", "-T", "tikz").stdout
        self.assertIn("tikzpicture", tikz)
        self.assertNotIn(r"\input{x}", tikz)

    def test_in_the_page(self):
        self.coverup("explain", self.path, "-o", "page.html")
        page = (self.folder / "page.html").read_text()
        self.assertIn("evil", page)
        self.assertFalse(Tags(page).seen & {"evil", "onevil"})
        self.assertNotIn("<evil", page)

    def test_in_a_table(self):
        self.coverup("sweep", self.path, "-n", 2, "-o", "out", status=None)
        self.assert_plain_svg((self.folder / "out" / "sweep.svg").read_text())
        rows = list(csv.reader(io.StringIO((self.folder / "out" / "sweep.csv").read_text())))
        self.assertEqual([len(row) for row in rows], [len(rows[0])] * 2)
        for cell in rows[1]:
            self.assertNotRegex(cell, "^[=+@]")
