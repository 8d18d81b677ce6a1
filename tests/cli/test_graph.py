"""coverup graph, on reports and on typed DOT."""
import math
import re
import shutil
import subprocess
import unittest
from xml.etree import ElementTree

from harness import SAMPLES, CoverupTest

FIGURE1 = SAMPLES / "figure1.dot"
AWKWARD = ['</text><script>alert(1)</script>', 'a\\b "c" &lt; &#60;', '=1+1', '%5',
           '\\input{x} $_^#~', 'é α 日本', '[x]]', '\\N\\G']


def quoted(name):
    return '"' + name.replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;") + '"'


class Picture:
    """What a reader sees in a figure's SVG."""

    def __init__(self, svg):
        self.root = ElementTree.fromstring(svg)
        self.boxes, self.labels, names = {}, {}, {}
        self.bold, self.dashed, self.edges = set(), set(), {}
        for group in self.root.iterfind("{*}g[@class='node']"):
            text, box = group.find("{*}text"), group.find("{*}rect")
            names[group.findtext("{*}title")] = text.text
            self.boxes[text.text] = (float(text.get("x")), float(text.get("y")))
            if text.get("font-weight") == "bold":
                self.bold.add(text.text)
            if box.get("stroke-dasharray"):
                self.dashed.add(text.text)
        for group in self.root.iterfind("{*}g[@class='edge']"):
            text = group.find("{*}text")
            self.edges[text.text] = {names[end] for end in group.findtext("{*}title").split("--")}
            self.labels[text.text] = (float(text.get("x")), float(text.get("y")))
        self.caption = " ".join(line.text for line in self.root.find("{*}g[@class='caption']"))

    def nearer_end(self, process):
        return min(self.edges[process],
                   key=lambda end: math.dist(self.boxes[end], self.labels[process]))


class GraphTest(CoverupTest):
    def picture(self, path, *arguments):
        return Picture(self.coverup("graph", path, "-T", "svg", *arguments).stdout)

    def typed(self, body):
        return self.file("typed.dot", f"graph {{ {body} }}".encode())

    def refusal(self, content, *arguments, status=2):
        result = self.coverup("graph", self.file("bad.dot", content), *arguments, status=status)
        self.assertEqual(result.stdout, "")
        return result.stderr

    def awkward(self):
        return self.typed(f"title={quoted(AWKWARD[4])};" + "".join(
            f"hub -- {quoted(name)} [label={quoted(name)}];" for name in AWKWARD))


class Drawing(GraphTest):
    def test_left_half_of_figure_1(self):
        picture = self.picture(FIGURE1)
        self.assertEqual(picture.edges, {"p1": {"r1", "r2"}, "p2": {"r2", "r3"},
                                         "p3": {"r2", "r4"}, "p4": {"r4", "r5"}})
        self.assertEqual(picture.dashed, {"r6", "r7", "r8"})
        self.assertEqual(picture.bold, set())
        self.assertEqual(picture.caption, "p5, p6, p7, p8 are confused on r1, r2, r3, r4, r5.")

    def test_right_half_of_figure_1(self):
        picture = self.picture(FIGURE1, "--uncovered", "r4")
        self.assertEqual(picture.bold, {"r1", "r2", "r3", "r5"})
        self.assertEqual({process: picture.nearer_end(process) for process in picture.edges},
                         {"p1": "r1", "p2": "r3", "p3": "r2", "p4": "r5"})

    def test_every_stage_of_a_report_and_its_dot(self):
        self.coverup("attack", "restless", "-n", 5, "-D", "b=1", "-D", "a=1", "-D", "c=2",
                     "-o", "out")
        report = self.report("verify", "out/report.json")
        for number, stage in enumerate(report["stages"], 1):
            svg = self.coverup("graph", "out/report.json", "--stage", number, "-T", "svg").stdout
            self.assertEqual(Picture(svg).edges,
                             {edge["process"]: set(edge["registers"]) for edge in stage["edges"]})
            self.assertEqual(svg, (self.folder / f"out/stage-{number}.svg").read_text())
            self.assertEqual(svg,
                             self.coverup("graph", f"out/stage-{number}.dot", "-T", "svg").stdout)
        self.assertEqual(svg, self.coverup("graph", "out/report.json", "-T", "svg").stdout)
        for stage in (0, 5, "last"):
            self.assertIn("4", self.coverup("graph", "out/report.json", "--stage", stage,
                                            status=2).stderr)

    def test_format_follows_the_name_unless_it_is_given(self):
        for name, arguments, start in [
                ("a.png", [], b"\x89PNG"), ("a.PDF", [], b"%PDF"), ("a.svg", [], b"<svg"),
                ("a.tex", [], b"% "), ("a.tikz", [], b"% "), ("a", [], b"graph"),
                ("b.png", ["-T", "dot"], b"graph")]:
            self.coverup("graph", FIGURE1, "-o", name, *arguments)
            self.assertTrue((self.folder / name).read_bytes().startswith(start), name)

    def test_graphviz_draws_our_dot(self):
        dot = self.coverup("graph", self.awkward(), "--uncovered", "hub").stdout
        drawn = subprocess.run(["dot", "-Tsvg"], input=dot, capture_output=True, encoding="utf-8",
                               check=True)
        shown = {text.text for text in ElementTree.fromstring(drawn.stdout).iterfind(".//{*}text")}
        self.assertLessEqual(set(AWKWARD), shown)

    def test_names_stay_text(self):
        picture = self.picture(self.awkward())
        self.assertEqual(picture.edges, {name: {"hub", name} for name in AWKWARD})
        self.assertIn(AWKWARD[4], picture.caption)
        self.coverup("graph", "typed.dot", "-o", "again.dot")
        self.assertEqual(self.picture("again.dot").edges, picture.edges)

    def test_control_characters_are_spelt_out(self):
        self.assertIn("\\x1b[2J", self.picture(self.typed('"\x1b[2J" -- b')).boxes)
        self.assertNotIn("\x1b", self.refusal(b'graph { "\x1b[2J" -- b; c -- d }', status=1))

    @unittest.skipUnless(shutil.which("pdflatex"), "needs pdflatex")
    def test_tikz_compiles(self):
        wider_than_tex_measures = self.file("star.dot", "graph { %s }" % " ".join(
            f"hub -- r{i} [label={'W' * 56}{i}]" for i in range(100)))
        for path, uncovered in [(FIGURE1, "r4"), (self.awkward(), "hub"),
                                (wider_than_tex_measures, "hub")]:
            self.coverup("graph", path, "--uncovered", uncovered, "-o", "figure.tex")
            latex = subprocess.run(["pdflatex", "-halt-on-error", "-no-shell-escape", "figure.tex"],
                                   cwd=self.folder, stdin=subprocess.DEVNULL, capture_output=True)
            self.assertEqual(latex.returncode, 0, latex.stdout[-1500:])

    def test_tikz_names_its_nodes_and_styles(self):
        tikz = self.coverup("graph", FIGURE1, "--uncovered", "r4", "-T", "tikz").stdout
        self.assertEqual(re.findall(r"\\node\[covered\] \((\w+)\)", tikz), ["r1", "r2", "r3", "r5"])
        self.assertRegex(tikz, r"\\draw\[edge, ->\] \(r4\) -- node\[.*\] \{\$p_\{4\}\$\} \(r5\);")


class Reading(GraphTest):
    def test_files_as_editors_save_them(self):
        report = (SAMPLES / "report-format-1.json").read_text()
        for text in (FIGURE1.read_text() + "// déjà vu", report):
            clean = self.coverup("graph", self.file("clean", text.encode())).stdout
            for encoding in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "latin-1"):
                saved = self.file("é saved", text.replace("\n", "\r\n").encode(encoding))
                self.assertEqual(self.coverup("graph", saved).stdout, clean, encoding)

    def test_standard_input(self):
        self.assertEqual(self.coverup("graph", "-", input=FIGURE1.read_text()).stdout,
                         self.coverup("graph", FIGURE1).stdout)

    def test_shorthands(self):
        picture = self.picture(self.typed(
            'processes=7; a -- {b c}; c:n -- d [label=<p<sub>1</sub>>]; d [label="r" + "10"]'))
        self.assertEqual(picture.edges, {"p1": {"c", "r10"}, "p2": {"a", "b"}, "p3": {"a", "c"}})
        self.assertEqual(picture.caption, "p4, p5, p6, p7 are confused on a, b, c, r10.")

    def test_processes_may_count_from_zero(self):
        picture = self.picture(self.typed("r9 -- r10 [label=p0]; r10 -- r2 [label=p1]"))
        self.assertEqual(picture.caption, "p2 is confused on r2, r9, r10.")

    def test_only_labels_are_read(self):
        self.file("secret.svg", "<svg>secret</svg>")
        plain = self.coverup("graph", self.typed("a -- b"), "-T", "svg").stdout
        self.typed('stylesheet="secret.svg"; imagepath="."; a [image="secret.svg", URL="x.html"];'
                   'b [shapefile="secret.svg", label=<<img src="secret.svg"/>>]; a -- b')
        self.assertEqual(self.coverup("graph", "typed.dot", "-T", "svg").stdout, plain)
        self.assertNotIn("secret", self.coverup("graph", "typed.dot").stdout)


class Refusing(GraphTest):
    def test_graphs_that_are_no_confusion(self):
        for body, parts in [
                ("a -- b -- c -- a", ["p3 closes a cycle", "Condition 2", "3 + 0"]),
                ("a -- b; c -- d", ["component", "Condition 4", "{a, b}"]),
                ("a -- b -- c -- a; d -- e", ["cycle", "Condition 4", "{d, e}", "{p4}"]),
                ("a -- b -- c [label=q]", ["q is used twice", "Condition 3", "{a, b}"]),
                ("a -- a", ["p1 joins a register to itself"]),
                ("a; b", ["no edge"])]:
            message = self.refusal(f"graph {{ {body} }}", status=1)
            for part in parts:
                self.assertIn(part, message)

    def test_strict_does_not_hide_a_cycle(self):
        self.assertIn("cycle", self.refusal("strict graph { a -- b; a -- b }", status=1))

    def test_report_without_a_confusion(self):
        self.file("lost.json", self.report("attack", "lock-free", "-m", 2))
        self.assertIn("no confusion", self.coverup("graph", "lost.json", status=1).stderr)

    def test_mistakes_have_a_place(self):
        for content, part in [
                ("", "bad.dot:1:1: expected a report, or DOT"),
                ("graph {\n a -- b\n", "bad.dot:3:1: expected '}'"),
                ("graph { a -> b }", "1:11: expected '--'"),
                ("graph { a - b }", "1:11: unexpected '-'"),
                ("graph { a — b }", "write -- instead"),
                ("graph { a -- b [label=“p1”] }", '1:23: DOT has no “\nhint: write "'),
                ('graph { a -- "b }', "1:14: this string has no closing quote"),
                ("graph { a -- b /* }", "1:16: this comment"),
                ("graph { a -- b } graph { }", "1:18: expected nothing"),
                ("graph { a -- b [label] }", "expected '='"),
                ("graph { a -- b; a [label=b] }", "both labelled 'b'"),
                ('graph { a -- "" }', "empty name"),
                ("graph { }", "0 registers"),
                ("graph { processes=2; a -- b [label=p3] }", "from 3 to 1024")]:
            self.assertIn(part, self.refusal(content))

    def test_bad_options(self):
        figure = FIGURE1.read_bytes()
        self.assertIn("outside S", self.refusal(figure, "--uncovered", "r7"))
        self.assertIn("r1, r2, r3, r4, r5", self.refusal(figure, "--uncovered", "r0"))
        self.assertIn("tikz", self.refusal(figure, "-T", "gif"))
        self.assertIn("--stage", self.refusal(figure, "--stage", 1))
        self.assertIn("missing/a.svg", self.refusal(figure, "-o", "missing/a.svg"))
        self.assertIn("overwrite", self.refusal(figure, "-o", "./bad.dot"))

    def test_a_refusal_leaves_the_output_alone(self):
        earlier = self.file("out.svg", "earlier")
        self.refusal("graph { a -- b; c -- d }", "-o", "out.svg", status=1)
        self.assertEqual(earlier.read_text(), "earlier")

    def test_each_limit_and_one_past_it(self):
        def registers(count):
            return " ".join(f"r{i}" for i in range(count))

        for limit, body in [
                (4096, lambda k: "r0 -- r1 " + registers(k)),
                (1024, lambda k: registers(k + 1).replace(" ", " -- ")),
                (60, lambda k: "a -- " + "é" * k),
                (16, lambda k: "{" * k + "a -- b" + "}" * k),
                (4096, lambda k: "a -- b " + "{}" * k),
                (32768, lambda k: "a -- b" + " a" * (k - 2)),
                (4 << 20, lambda k: "a -- b".ljust(k - len("graph {  }")))]:
            self.coverup("graph", self.typed(body(limit)))
            self.assertIn("limit", self.refusal(f"graph {{ {body(limit + 1)} }}".encode()))

    def test_a_few_lines_that_ask_for_millions_of_edges(self):
        crowd = " ".join(f"r{i}" for i in range(4000))
        for body in (f"{{{crowd}}} -- {{{crowd}}}",
                     f"subgraph s {{{crowd}}} subgraph s {{}} -- subgraph s {{}}",
                     " -- ".join([crowd.replace(" ", ",")] * 2)):
            self.assertIn("4096 edges", self.refusal(f"graph {{ {body} }}"))
