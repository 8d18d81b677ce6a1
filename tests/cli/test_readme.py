"""The README shows real output, and the manual's links lead somewhere."""
import re

from harness import ROOT, CoverupTest

README = (ROOT / "README.md").read_text()


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


class Readme(CoverupTest):
    def test_the_output_is_real(self):
        examples = re.findall(r"(?s)\$ build/coverup (.*?)\n\.\.\.\n(.*?)```", README)
        self.assertEqual(len(examples), 2)
        for command, shown in examples:
            self.assertIn("\n" + shown, self.coverup(*command.split()).stdout)

    def test_the_commands_for_your_own_file_work(self):
        commands = re.findall(r"^build/coverup (.*?) *#", README, re.MULTILINE)
        self.assertEqual(commands[0], "show as-printed > mine.alg")
        self.file("mine.alg", self.coverup("show", "as-printed").stdout)
        self.assertEqual([self.coverup(*command.split(), status=None).returncode
                          for command in commands[1:]], [0, 0, 0])

    def test_links(self):
        for page in [ROOT / "README.md", *(ROOT / "docs").rglob("*.md")]:
            prose = re.sub(r"(?s)```.*?```|`[^`\n]*`", "", page.read_text())
            for file, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
                with self.subTest(page=page.name, link=file, anchor=anchor):
                    target = page.parent / file if file else page
                    self.assertTrue(target.exists())
                    self.assertTrue(not anchor or anchor in anchors(target))
