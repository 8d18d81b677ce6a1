"""The man page and bash completion say what --help says."""
import re
import shutil
import subprocess
import unittest

from harness import CATALOG, COVERUP, ROOT, CoverupTest

COMMANDS = sorted(path.stem for path in (ROOT / "cli" / "commands").glob("*.c"))


def words(text):
    return " ".join(text.replace("`", "").split())


@unittest.skipUnless(shutil.which("groff"), "needs groff")
class ManPage(CoverupTest):
    def test_it_has_every_line_of_help(self):
        page = subprocess.run(["groff", "-man", "-ww", "-Tascii", "-P-cbou", "-rLL=300n",
                               COVERUP.parent / "coverup.1"], capture_output=True, text=True)
        self.assertEqual(page.stderr, "")
        sections = re.split(r"^   (\w+)\n", page.stdout.partition("\nCOMMANDS\n")[2], flags=re.M)
        self.assertEqual(sections[1::2], COMMANDS)
        for command, section in zip(sections[1::2], sections[2::2]):
            for line in self.coverup(command, "--help").stdout.splitlines():
                if line != "Options:":
                    self.assertIn(words(line.removeprefix("usage:")), words(section))
        self.assertIn("2 bad usage or input 3 no verdict", words(page.stdout))


class Completion(CoverupTest):
    def offers(self, *typed):
        script = """source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1))
                    _coverup "$1" "${COMP_WORDS[COMP_CWORD]}" "${COMP_WORDS[COMP_CWORD - 1]}"
                    printf '%s\\n' "${COMPREPLY[@]}" """
        result = subprocess.run(["bash", "-c", script, ROOT / "scripts/completion.bash", COVERUP,
                                 *typed], cwd=self.folder, capture_output=True, text=True)
        self.assertEqual(result.stderr, "")
        return sorted(filter(None, result.stdout.splitlines()))

    def test_commands_and_options(self):
        self.assertEqual(self.offers(""), ["--help", "--version", *COMMANDS])
        for command in COMMANDS:
            table = self.coverup(command, "--help").stdout.split("Options:\n")[1].split("\n\n")[0]
            options = [re.search(r"--\S+", line)[0] for line in table.splitlines()]
            self.assertEqual(self.offers(command, "-"), sorted(options))
        self.assertEqual(self.offers("nonsense", ""), [])

    def test_operands(self):
        for name in ("my own.alg", "mine.so", "mine.c", "mine.json"):
            self.file(name, b"")
        self.assertEqual(self.offers("show", ""), sorted(p.stem for p in CATALOG.glob("*.alg")))
        self.assertEqual(self.offers("attack", "--json", "lock"), ["lock-free"])
        self.assertEqual(self.offers("attack", "m"),
                         ["majority", "many-readers", "max-tree", "mine.so", "my own.alg"])
        self.assertEqual(self.offers("grade", "m"), ["my own.alg"])
        self.assertEqual(self.offers("grade", "--like", "pe"), ["peterson"])
        self.assertEqual(self.offers("graph", "mine.j"), ["mine.json"])
        self.assertEqual(self.offers("explain", "mi"), ["mine.json", "mine.so"])
        self.assertEqual(self.offers("explain", "my"), ["my own.alg"])
        self.assertEqual(self.offers("verify", "mine.json", "mine.s"), ["mine.so"])

    def test_values(self):
        (self.folder / "out").mkdir()
        self.file("old.html", b"")
        self.assertEqual(self.offers("attack", "-n", ""), [])
        self.assertEqual(self.offers("check", "--progress", "d"), ["deadlock-free"])
        self.assertEqual(self.offers("attack", "-o", "o"), ["out"])
        self.assertEqual(self.offers("explain", "--output", "o"), ["old.html", "out"])
        listed = re.search(r"--format FORMAT +(.*) \(", self.coverup("graph", "--help").stdout)[1]
        self.assertEqual(self.offers("graph", "-T", ""), sorted(re.split(", | or ", listed)))
