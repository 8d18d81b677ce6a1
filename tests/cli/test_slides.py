"""Every figure of the catalogue, in TikZ, on the frames of one beamer document."""
import json
import re
from concurrent.futures import ThreadPoolExecutor

from harness import CATALOG, ROOT, SANITIZED
from pictures import GraphTest

# The frames of a real deck take a third of a second each, so the pictures are only set in boxes,
# and held to the room that beamer leaves under a title.
OPENING = r"""\documentclass[aspectratio=169]{beamer}
\usepackage{tikz}
\newsavebox\figurebox
\newcommand\fits[1]{%
  \ifdim\wd\figurebox>\textwidth \errmessage{#1 is too wide}\fi
  \ifdim\dimexpr\ht\figurebox+\dp\figurebox>220pt \errmessage{#1 is too high}\fi}
\begin{document}
\begin{frame}{A title}\rule{\textwidth}{220pt}\end{frame}
"""
SMALL = ["--max-steps", 20000]
BEYOND_THE_DEFAULTS = [["lock-free", "-n", 8, "-m", 7], ["one-bit", "-n", 32, "-D", "short=1"],
                       ["sum-counter", "-n", 8, "-D", "short=2"],
                       ["majority", "--progress", "of:2"]]


def pictures_in(tex):
    return re.findall(r"\\begin\{tikzpicture\}.*?\\end\{tikzpicture\}", tex, re.DOTALL)


def shorter(picture):
    """TikZ is slow, and a second item with the same style and words, but for their digits, can
    break nothing that the first does not."""
    return "\n".join({re.sub(r"-?\d+", "0", line) if line.startswith("  \\") else line: line
                      for line in picture.splitlines() if not line.startswith("  %")}.values())


class Slides(GraphTest):
    def figures(self, arguments):
        """By name, each figure that this attack has, as a document."""
        name = "".join(map(str, arguments))
        stored = self.coverup("attack", *arguments, "--json", status=None).stdout
        if not stored:  # it does not run with three processes
            return self.figures([*arguments, "-n", 2]) if "-n" not in arguments else self.fail(name)
        report = self.file(f"{name}.json", stored.encode())
        options = [["--timeline"], ["--covering"]]
        if json.loads(stored)["stages"]:
            options += [[], ["--runs", "base"]]
        drawn = {f"{name} {' '.join(option)}": self.coverup("graph", report, *option, "-T", "tikz",
                                                            status=None) for option in options}
        for title, result in drawn.items():
            self.assertIn(result.returncode, (0, 1), f"{title}\n{result.stderr}")
        return {title: result.stdout for title, result in drawn.items() if result.stdout}

    def test_every_figure_compiles_and_fits(self):
        if SANITIZED:
            self.skipTest("the plain build gives the same bytes")
        attacks = [[path.stem, *SMALL] for path in sorted(CATALOG.rglob("*.alg"))]
        with ThreadPoolExecutor(2) as pool:
            figures = {title: tex for part in pool.map(self.figures, attacks + BEYOND_THE_DEFAULTS)
                       for title, tex in part.items()}
        self.assertGreater(sum("--timeline" in title for title in figures), 20)
        self.assertGreater(sum("--covering" in title for title in figures), 4)
        boxes = {}
        for title, tex in figures.items():
            self.assertNotIn("[U+", tex, title)
            for picture in pictures_in(tex):
                if title.endswith(" "):  # a confusion, which the user scales
                    boxes[picture] = ""
                    continue
                self.assertGreaterEqual(float(re.search(r"x=([\d.]+)pt", picture)[1]), 0.6, title)
                boxes[shorter(picture)] = rf"\fits{{{title}}}"
        deck = self.file("deck.tex", (OPENING + "".join(
            f"\\sbox\\figurebox{{{picture}}}{check}\n" for picture, check in boxes.items())
            + "\\end{document}\n").encode())
        self.compile_tex(deck)
        self.assertNotIn("Overfull", deck.with_suffix(".log").read_text("latin-1"))

    def test_a_timeline_is_a_document_with_a_page_for_each_frame(self):
        self.file("report.json", self.report("attack", "bowman"))
        self.coverup("graph", "report.json", "--timeline", "-o", "t.tex")
        tex = (self.folder / "t.tex").read_text()
        self.assertIn(r"\circlearrowright", tex)
        self.assertGreater(len(pictures_in(tex)), 1)
        self.compile_tex(self.folder / "t.tex")
        self.assertIn(f"({len(pictures_in(tex))} pages",
                      (self.folder / "t.log").read_text("latin-1"))

    def test_tex_knows_every_sign_that_the_pictures_use(self):
        signs = {sign for folder in ("viz", "confusion/report")
                 for path in (ROOT / folder).rglob("*.c")
                 if path.name != "tex.c" and not {"graphviz", "dot"} & set(path.parts)
                 for words in re.findall(r'"(?:[^"\\\n]|\\.)*"', path.read_text())
                 for sign in words if not sign.isascii()}
        self.assertIn("↻", signs)
        tex = self.coverup("graph", self.typed(f'title="{" ".join(signs)}"; a -- b'), "-T", "tikz")
        self.assertNotIn("[U+", tex.stdout)
