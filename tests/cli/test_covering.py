"""graph --covering, against the witness that the same proof gave."""
import subprocess
from xml.etree import ElementTree

from pictures import GraphTest, pdf_size, png_size


class Covering(GraphTest):
    def draw(self, *arguments, command="attack", status=0):
        self.stored = self.report(command, *arguments, status=status)
        self.file("report.json", self.stored)
        self.svg = ElementTree.fromstring(self.covering().stdout)

    def covering(self, *options, status=0):
        return self.coverup("graph", "report.json", "--covering", *options, status=status)

    def rows(self):
        """By the row's name: each register's look and words."""
        return {row.findtext("{*}text"):
                {cell.findtext("{*}title"): (cell[1].get("class"), cell.findtext("{*}text"))
                 for cell in row.iterfind("{*}g")}
                for row in self.svg.iterfind("{*}g[@class='row']")}

    def coverers(self, row):
        return {register: words.split()[0] for register, (look, words) in self.rows()[row].items()
                if look in ("covered", "newest")}

    def test_the_block_write_is_that_of_the_witness(self):
        for arguments in (["claim-all", "-n", 2], ["claim-all", "-n", 5],
                          ["lock-free", "-n", 4, "-m", 3],
                          ["gossip-counter", "-n", 5, "-D", "m=3"]):
            self.draw(*arguments)
            registers, rows = self.stored["registers"], self.rows()
            for stage in range(1, registers + 1):
                self.assertEqual(len(self.coverers(f"Stage {stage}")), stage, arguments)
            block = [f"{process} update r{index}" for index, process
                     in enumerate(self.coverers("Block write").values())]
            steps = self.stored["witness"]["prefix"]
            start = next(i for i in range(len(steps), 0, -1)
                         if sorted(steps[i:i + registers]) == sorted(block))
            runner = steps[start - 1].split()[0]
            written = {index for index, (look, _) in enumerate(rows[f"{runner} alone"].values())
                       if look == "written"}
            last_writers = {int(step.split()[2][1:]): step.split()[0]
                            for step in steps[:start] if " update " in step}
            self.assertEqual(written, {r for r, writer in last_writers.items() if writer == runner})
            strokes = self.svg.findall("{*}g[@class='row']/{*}line[@class='erased']")
            self.assertEqual(len(strokes), 2 * len(written))

    def test_a_right_lock_ends_with_n_registers_covered(self):
        for command, status in (("attack", 3), ("check", 0)):
            self.draw("one-bit", "-n", 3, *["--max-steps", 20000] * (command == "attack"),
                      command=command, status=status)
            self.assertEqual(list(self.rows()), ["Stage 1", "Stage 2", "Stage 3"])
            self.assertEqual(self.coverers("Stage 3"), {f"bit[{i}]": f"p{i + 1}" for i in range(3)})

    def test_many_stages_keep_the_last_and_what_is_erased(self):
        for n in (32, 100):
            self.draw("one-bit", "-n", n, "-D", "short=1")
            self.assertEqual(self.coverers(f"Stage {n - 1}")[f"bit[{n - 2}]"], f"p{n - 1}")
            self.assertEqual(self.rows()[f"p{n} alone"][f"bit[{n - 2}]"], ("written", "1"))
            self.assertLessEqual(int(self.svg.get("width")), 1320)
            self.assertLessEqual(int(self.svg.get("height")), 960)

    def test_consensus_has_a_chain_whose_moves_begin_the_witness(self):
        self.draw("majority", "-n", 2, "--progress", "of:2")
        links = self.svg.findall("{*}g[@class='link']")
        moves = [text.text for link in links for text in link.iterfind("{*}text[@class='move']")]
        witness = self.stored["witness"]
        self.assertGreater(len(links), 3)
        self.assertEqual(moves, (witness["prefix"] + 9 * witness["loop"])[:len(moves)])
        for link in links:
            decisions = [text.text for text in link.iterfind("{*}text[@class='decision']")]
            self.assertIn(decisions, (["p1: 1", "p2: 2"], ["p1: 2", "p2: 1"]))

    def test_attack_writes_the_same_picture(self):
        for n in (3, 16):
            self.draw("one-bit", "-n", n, "-D", "short=1", "-o", "out")
            self.assertEqual(self.covering().stdout, (self.folder / "out/covering.svg").read_text())

    def test_every_format_and_a_name_stays_text(self):
        name = 'a"\\N&lt;$_{<b>'
        source = self.coverup("show", "claim-all").stdout
        self.draw(self.file(f"{name}.alg", source.encode()), "-n", 3)
        words = sorted(text.text for text in self.svg.iterfind(".//{*}text"))
        self.assertIn(f"{name}: 3 processes, 2 registers", words)
        shape = float(self.svg.get("width")) / float(self.svg.get("height"))
        for file, size in [("c.png", png_size), ("c.pdf", pdf_size)]:
            self.covering("-o", file)
            width, height = size(self.folder / file)
            self.assertAlmostEqual(width / height, shape, delta=0.05)
        drawn = subprocess.run(["dot", "-Tsvg"], input=self.covering("-T", "dot").stdout, text=True,
                               capture_output=True, check=True)
        self.assertEqual(drawn.stderr, "")
        self.assertEqual(sorted(text.text for text in
                                ElementTree.fromstring(drawn.stdout).iterfind(".//{*}text")), words)
        self.covering("-o", "c.tex")
        self.compile_tex(self.folder / "c.tex")

    def test_a_report_without_one_says_why(self):
        self.file("report.json", self.report("attack", "lock-free"))
        self.assertIn("leave out --covering", self.covering(status=1).stderr)
        self.file("report.json", self.report("check", "splitter", "-n", 2))
        self.assertRegex(self.covering(status=1).stderr, r"no covering to draw: \S")
        self.assertIn("for a report", self.refusal("graph { a -- b }", "--covering"))
