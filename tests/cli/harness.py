"""What the command-line tests share."""
import json
import os
import subprocess
import tempfile
import textwrap
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
COVERUP = (ROOT / os.environ.get("COVERUP", "build/coverup")).resolve()
CATALOG = ROOT / "algorithms" / "catalog"
SAMPLES = ROOT / "tests" / "samples"
SANITIZED = "sanitized" in COVERUP.parts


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
