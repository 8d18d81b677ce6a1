"""What the command-line tests share."""
import json
import os
import resource
import subprocess
import sys
import tempfile
import textwrap
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
COVERUP = (ROOT / os.environ.get("COVERUP", "build/coverup")).resolve()
CATALOG = ROOT / "algorithms" / "catalog"
SAMPLES = ROOT / "tests" / "samples"
SANITIZED = "sanitized" in COVERUP.parts
MIB = 1 << 20


def capped(memory=1024 * MIB, seconds=120, file_size=None):
    """A preexec_fn that caps the address space, the processor time and the size of a file.

    The sanitizers reserve terabytes of addresses and are slow, so they get more of both.
    """
    def apply():
        resource.setrlimit(resource.RLIMIT_CPU, (seconds * (5 if SANITIZED else 1),) * 2)
        if not SANITIZED and sys.platform == "linux":
            resource.setrlimit(resource.RLIMIT_AS, (memory, memory))
        if file_size is not None:
            resource.setrlimit(resource.RLIMIT_FSIZE, (file_size, file_size))
    return apply


class CoverupTest(unittest.TestCase):
    """Each test runs in a folder of its own, self.folder."""

    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def coverup(self, *arguments, status=0, **options):
        """Runs the program, and asserts its exit status unless that is None."""
        if "input" not in options:
            options.setdefault("stdin", subprocess.DEVNULL)
        options.setdefault("stdout", subprocess.PIPE)
        options.setdefault("timeout", 600)
        result = subprocess.run([COVERUP, *map(str, arguments)], cwd=self.folder,
                                stderr=subprocess.PIPE, encoding="utf-8", **options)
        if status is not None:
            self.assertEqual(result.returncode, status,
                             f"{arguments}\n{(result.stdout or '')[-2000:]}{result.stderr[-3000:]}")
        return result

    def report(self, *arguments, status=0):
        return json.loads(self.coverup(*arguments, "--json", status=status).stdout)

    def file(self, name, content):
        """Writes bytes as they are, text without its indent, and anything else as JSON."""
        if isinstance(content, str):
            content = textwrap.dedent(content).lstrip("\n").encode()
        elif not isinstance(content, bytes):
            content = json.dumps(content).encode()
        path = self.folder / name
        path.write_bytes(content)
        return path

    def verify(self, report, *arguments, status=0):
        return self.coverup("verify", self.file("to-verify.json", report), *arguments,
                            status=status)
