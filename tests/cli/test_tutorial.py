"""Runs the transcripts of the tutorial, its answers, and the pages on problems, play and figures.

In a console block, `$ ` begins a shell command and `> ` a line of its input. The other lines are
its output, in which `...` stands for any text.
"""
import os
import re
import subprocess

from harness import COVERUP, ROOT, CoverupTest

DOCS = ROOT / "docs"


def commands(text):
    """Each command in the text, with the lines that follow it."""
    for block in re.findall(r"^```console\n(.*?)^```", text, re.MULTILINE | re.DOTALL):
        for part in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]:
            yield part.split("\n", 1)


class Transcripts(CoverupTest):
    def check_output(self, output, expected):
        first, *pieces = re.split(r"^\.\.\.\n|\.\.\.", expected, flags=re.MULTILINE)
        self.assertEqual(output[:len(first)], first)
        at = len(first)
        for piece in pieces:
            self.assertIn(piece, output[at:])
            at = output.index(piece, at) + len(piece)
        self.assertTrue(output.endswith(pieces[-1]) if pieces else output == first, output[at:])

    def run_transcripts(self, text):
        path = f"{COVERUP.parent}{os.pathsep}{os.environ['PATH']}"
        transcripts = list(commands(text))
        self.assertTrue(transcripts)
        for command, expected in transcripts:
            result = subprocess.run(
                command, shell=True, cwd=self.folder, env={**os.environ, "PATH": path},
                input="".join(re.findall(r"^> (.*\n)", expected, re.MULTILINE)), encoding="utf-8",
                stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
            self.check_output(result.stdout, expected)
            refuted = command.startswith("coverup check") and "\nholds: " not in expected
            self.assertIn(result.returncode,
                          (1, 2) if "coverup: " in result.stdout else (int(refuted),))

    def test_pages(self):
        for page in ("tutorial.md", "play.md", "figures.md"):
            text = (DOCS / page).read_text()
            self.run_transcripts(text)
            for picture in re.findall(r"\]\((pictures/.*?)\)", text):
                self.assertIn(f"docs/{picture}", (DOCS / "pictures.mk").read_text())
                self.assertTrue((DOCS / picture).exists(), picture)

    def test_the_file_to_copy_for_each_problem(self):
        for page in ("locks.md", "tasks.md", "objects.md"):
            text = (DOCS / page).read_text()
            self.file("mine.alg", re.search(r"(?s)```python\n(.*?)```", text).group(1))
            self.run_transcripts(text)

    def test_each_exercise_has_an_answer_that_works(self):
        exercises = re.findall(r"^(\d\.) \*\*(.*?)\.\*\*", (DOCS / "tutorial.md").read_text(),
                               re.MULTILINE)
        answers = (DOCS / "answers.md").read_text().split("\n## ")[1:]
        self.assertEqual([answer.split("\n")[0] for answer in answers],
                         [" ".join(exercise) for exercise in exercises])
        self.assertEqual(len(answers), 6)
        for answer in answers:
            self.run_transcripts(answer)
