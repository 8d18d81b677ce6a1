"""coverup graph, on reports and on typed DOT."""
import re
import subprocess
from xml.etree import ElementTree

from harness import ROOT, SAMPLES
from pictures import AWKWARD, FIGURE1, GraphTest, Picture, pdf_size, png_size, quoted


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
                ("a.gv", [], b"graph"), ("a.txt", ["-T", "dot"], b"graph"),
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

    def test_tikz_compiles(self):
        wider_than_tex_measures = self.file("star.dot", "graph { %s }" % " ".join(
            f"hub -- r{i} [label={'W' * 56}{i}]" for i in range(100)))
        for path, uncovered in [(FIGURE1, "r4"), (self.awkward(), "hub"),
                                (wider_than_tex_measures, "hub")]:
            self.coverup("graph", path, "--uncovered", uncovered, "-o", "figure.tex")
            self.assertGreater(self.compile_tex(self.folder / "figure.tex")[0], 200)

    def test_tikz_prints_signs(self):
        for name, tex in [("5µs", r"5$\mu$s"), ("±1°", r"$\pm$1${}^\circ$"), ("Δ≤⊥", r"$\Delta$"),
                          ("x²", "x${}^2$"), ("Łódź", "Łódź"), ("日", "{[U+65E5]}")]:
            self.assertIn(tex, self.coverup("graph", self.typed(f"a -- {quoted(name)}"),
                                            "-T", "tikz").stdout)

    def test_tikz_compiles_with_any_character(self):
        signs = "".join(chr(code) for start, end in [
            (0x21, 0x180), (0x390, 0x400), (0x2010, 0x2028), (0x2030, 0x2034), (0x2070, 0x20ad),
            (0x2110, 0x2136), (0x2190, 0x21d5), (0x2200, 0x230c), (0x27e8, 0x27ea)]
            for code in range(start, end) if not 0x7f <= code <= 0xa0)
        self.typed(" -- ".join(quoted(signs[i:i + 50]) for i in range(0, len(signs), 50)))
        self.coverup("graph", "typed.dot", "--no-caption", "-o", "signs.tex")
        self.compile_tex(self.folder / "signs.tex")

    def test_png_and_pdf_have_the_size_of_the_svg(self):
        width, height = map(int, self.picture(FIGURE1).root.get("viewBox").split()[2:])
        for name in ("a.png", "a.pdf"):
            self.coverup("graph", FIGURE1, "-o", name)
        self.assertEqual(png_size(self.folder / "a.png"), (2 * width, 2 * height))
        self.assertEqual(pdf_size(self.folder / "a.pdf"), (width, height))

    def test_a_huge_png_is_scaled_down(self):
        self.typed(" ".join(f"hub -- r{i} [label={'W' * 56}{i}]" for i in range(12)))
        self.coverup("graph", "typed.dot", "-o", "a.png")
        self.assertEqual(max(png_size(self.folder / "a.png")), 5760)

    def test_no_caption(self):
        whole, bare = self.picture(FIGURE1), self.picture(FIGURE1, "--no-caption")
        self.assertEqual((bare.caption, bare.edges), ("", whole.edges))
        self.assertLess(int(bare.root.get("height")[:-2]), int(whole.root.get("height")[:-2]))
        for form in ("dot", "tikz"):
            self.assertIn("confused", self.coverup("graph", FIGURE1, "-T", form).stdout)
            self.assertNotIn("confused",
                             self.coverup("graph", FIGURE1, "-T", form, "--no-caption").stdout)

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

    def test_a_graph_means_what_graphviz_draws(self):
        for name, edges in [("xlabel", {"p2": {"r0", "r1"}, "p1": {"r1", "r2"}}),
                            ("strict", {"p1": {"r0", "r1"}, "p2": {"r1", "r2"}}),
                            ("edge-key", {"p1": {"r0", "r1"}}),
                            ("entities", {"p1": {"R&W", "α"}}),
                            ("html-lines", {"p1": {"r0", "r1 spare"}})]:
            self.assertEqual(self.picture(ROOT / f"tests/fuzz/corpus/dot/{name}.dot").edges, edges)

    def test_every_way_to_label_an_edge(self):
        for attributes, label in [
                ("headlabel=p3", "p3"), ("taillabel=p3", "p3"), ("headlabel=q, taillabel=q", "q"),
                ('label="", xlabel=p3', "p3"), ("label=q, xlabel=note", "q"),
                ("label=note, xlabel=p3", "p3"), (r'label="\T to \H"', "a to b"),
                (r'label="\E"', "a--b"), (r'label="one\ltwo\r"', "one two"),
                ('label="&#112;&#x33;"', "p3"), ("label=<<B>p</B><I>3</I>>", "p3"),
                ("tooltip=p3", "p1")]:
            self.assertEqual(self.picture(self.typed(f"a -- b [{attributes}]")).edges,
                             {label: {"a", "b"}}, attributes)

    def test_every_way_to_label_a_node(self):
        for attributes, name in [
                (r'label="\N\N"', "aa"), (r"label=<\N<SUP>2</SUP>>", "a2"),
                ('label="", xlabel=x', "x"), ("shape=point, xlabel=x", "x"), ("xlabel=x", "a"),
                ('shape=record, label="{<top> x|y}"', "x y"), ('label="&euro;&le;&z;"', "€≤&z;"),
                ("label=<<TABLE><TR><TD>x</TD><TD>y</TD></TR></TABLE>>", "x y"),
                ('label="x\n y"', "x y"), ("label=<x <B>y</B> z>", "x y z"),
                (r'label="\\\\ \"\q"', r'\\ "q'), (r"label=<x\\y\z&#92;>", "x\\y\\z\\")]:
            self.assertEqual(self.picture(self.typed(f"a [{attributes}]; a -- b")).edges,
                             {"p1": {name, "b"}}, attributes)

    def test_what_is_invisible_is_not_there(self):
        picture = self.picture(self.typed(
            "a -- b; spacer [style=invis]; edge [style=invis]; b -- c -- a; c -- spacer"))
        self.assertEqual((picture.edges, picture.dashed), ({"p1": {"a", "b"}}, {"c"}))

    def test_an_edge_without_a_visible_line_is_no_process(self):
        hidden = ["color=transparent", "color=Transparent", "color=invis", "color=none",
                  'color="#ff000000"', 'color="/x11/transparent"', 'color="transparent:invis"',
                  "color=white", "penwidth=0", "penwidth=0.0", 'style="setlinewidth(0)"',
                  'style="bold,invis"']
        shown = ['color="transparent:red"', 'color="#ff000001"', "penwidth=0.1", "penwidth=x",
                 "colorscheme=set19, color=2", "style=dotted"]
        for attributes in hidden + shown:
            picture = self.picture(self.typed(f"a -- b; b -- c [{attributes}]; d"))
            self.assertEqual(len(picture.edges), 1 + (attributes in shown), attributes)
        self.assertEqual(len(self.picture(self.typed(
            "bgcolor=black; edge [color=white]; a -- b; b -- c [color=black]")).edges), 1)

    def test_a_node_or_a_label_that_does_not_show(self):
        picture = self.picture(self.typed(
            'a -- b [label=p3, fontcolor=transparent]; gap [shape=none, label=""];'
            "clear [color=invis, fontcolor=invis]; word [shape=none]; ring [fontcolor=invis]"))
        self.assertEqual((picture.edges, picture.dashed), ({"p1": {"a", "b"}}, {"word", "ring"}))

    def test_layers_are_those_that_dot_draws(self):
        body = ('layers="x:y:z"; a -- b; b -- c [layer=x]; b -- d [layer="y:z"];'
                'b -- e [layer="x,z"]; b -- f [layer=2]; b -- g [layer=all]; b -- h [layer=w];'
                'i [layer=y]; j; k [layer="z:x"];')
        for selection in ("x", "y", "z", "x:y", "x,z", "all", "3", "nothing"):
            path = self.typed(f'layerselect="{selection}"; {body}')
            drawn = subprocess.run(["dot", "-Tsvg", path], capture_output=True, text=True).stdout
            titles = set(re.findall(r"<title>([a-k])(?:&#45;&#45;([a-k]))?</title>", drawn))
            picture = self.picture(path)
            self.assertEqual(set(picture.boxes), {a for a, b in titles if not b}, selection)
            self.assertEqual({tuple(sorted(ends)) for ends in picture.edges.values()},
                             {(a, b) for a, b in titles if b}, selection)

    def test_warnings_are_passed_on(self):
        for body, status, words in [("r0 -- 1a", 0, "badly delimited number '1a'"),
                                    ("a -- b [label=1a]", 2, "badly delimited number '1a'"),
                                    ("a -- b [color=blurple]", 0, "blurple is not a known color"),
                                    ("a -- b -- c; c -- a [penwidth=0, label=p3]", 0, "no visible"),
                                    ('layers="x:y"; layerselect=z; a -- b', 0, "names no layer")]:
            said = self.coverup("graph", self.typed(body), status=status).stderr
            self.assertRegex(said, rf"typed\.dot: warning: .*{words}")
        self.assertEqual(self.coverup("graph", self.typed("a -- b [color=red]")).stderr, "")

    def test_what_may_surround_a_graph(self):
        for text in ("# 1\ngraph { a -- b };\n", "graph { { a -- b }}// }", "graph{a--b}/* { */\n",
                     "graph {\n\u00a0\u00a0a -- b\n}", "graph { " + " " * 2000 + "a -- b } // x"):
            self.assertEqual(self.picture(self.file("g.dot", text.encode())).edges,
                             {"p1": {"a", "b"}}, text)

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

    def test_a_repeated_edge_is_a_cycle_unless_graphviz_merges_it(self):
        for text in ("graph { a -- b; a -- b }", "strict digraph { a -> b; b -> a }"):
            self.assertIn("cycle", self.refusal(text, status=1))

    def test_report_without_a_confusion(self):
        self.file("lost.json", self.report("attack", "lock-free", "-m", 2))
        self.assertIn("no confusion", self.coverup("graph", "lost.json", status=1).stderr)

    def test_mistakes_have_a_place(self):
        for content, part in [
                ("", "bad.dot:1:1: expected a report, or DOT"),
                ("graph {\n a -- b\n", "bad.dot:3:1: expected '}'"),
                ("graph { a -> b }", "1:11: unexpected '->'\nhint: an edge is a -- b in a graph"),
                (b"\n  hello", "2:3: expected a report, or DOT"),
                ("graph { a -- b }}", "1:17: expected nothing"),
                ("graph { é -- ; }", "1:14: unexpected ';'"),
                ("graph { a -- b [label=“p 1”] }", "1:23: DOT has no “"),
                ("graph { a -- b [label=<p }", "no closing >"),
                ("graph { a -- b [label=<R&W>] }", "write & as &amp;"),
                ("graph { a -- b [label=p1, xlabel=p2] }", "labelled both 'p1' and 'p2'"),
                (b"graph { a --\0 b }", "1:13: a zero byte"),
                ("graph {" + " " * 2000 + "a -- }", "bad.dot:1: unexpected '}'"),
                ("graph { a - b }", "1:11: unexpected '-'"),
                ("graph { a — b }", "write -- instead"),
                ("graph { a -- b [label=“p1”] }", '1:23: DOT has no “\nhint: write "'),
                ('graph { a -- "b }', "1:14: this string has no closing quote"),
                ("graph { a -- b /* }", "1:16: this comment"),
                ("graph { a -- b } graph { }", "1:18: expected nothing"),
                ("graph { a -- b [label] }", "1:22: unexpected ']'\nhint: an attribute is NAME="),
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

    def test_an_unknown_extension_lists_the_formats(self):
        self.assertIn("dot, svg, png, pdf or tikz",
                      self.refusal(FIGURE1.read_bytes(), "-o", "x.jpg"))
        self.assertFalse((self.folder / "x.jpg").exists())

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
                (4 << 20, lambda k: "a -- b".ljust(k - len("graph {  }")))]:
            self.coverup("graph", self.typed(body(limit)))
            self.assertIn("limit", self.refusal(f"graph {{ {body(limit + 1)} }}".encode()))

    def test_a_few_lines_that_ask_for_millions_of_edges(self):
        crowd = " ".join(f"r{i}" for i in range(4000))
        for body in (f"{{{crowd}}} -- {{{crowd}}}",
                     f"subgraph s {{{crowd}}} subgraph s {{}} -- subgraph s {{}}",
                     " -- ".join([crowd.replace(" ", ",")] * 2)):
            self.assertIn("4096 edges", self.refusal(f"graph {{ {body} }}"))

    def test_attributes_that_ask_for_gigabytes(self):
        crowd = "\n".join(f"r{i}" for i in range(4000))
        attributes = "\n".join(f"a{i}=1" for i in range(100000))
        self.assertIn("limit of 256 MiB", self.refusal(f"graph {{ node [{attributes}] {crowd} }}"))
