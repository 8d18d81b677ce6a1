"""The timeline that attack -o and graph --timeline draw, against the report beside it."""
import json
import re
from xml.etree import ElementTree

from harness import CATALOG, CoverupTest
from pictures import GraphTest, pdf_size, png_size

REPORT = "out/report.json"


def is_hidden(steps, index):
    """Whether another process overwrites this update before any other has read it."""
    writer, kind, *register = steps[index].split()
    for process, later, *operand in map(str.split, steps[index + 1:]):
        if kind == "update" and process != writer and (later == "snapshot" or operand == register):
            return later == "update"
    return False


def words_of(svg):
    return " ".join(text.text for text in svg.iterfind(".//{*}text"))


class Timeline(CoverupTest):
    def draw(self, *arguments, command="attack", status=0):
        self.coverup(command, *arguments, "-o", "out", status=status)
        self.witness = json.loads((self.folder / "out/report.json").read_text())["witness"]
        self.read((self.folder / "out/timeline.svg").read_text())

    def redraw(self, *options):
        self.read(self.coverup("graph", REPORT, *options).stdout)

    def read(self, svg):
        self.svg = ElementTree.fromstring(svg)
        self.shown = {}
        for group in self.groups("step"):
            number, step = group.findtext("{*}title").split(": ")
            self.shown[int(number) - 1] = (step, group)

    def groups(self, name):
        return self.svg.findall(f"{{*}}g[@class='{name}']")

    def rows(self):
        """For each row, the names of its lanes and the processes whose steps it shows."""
        rows, previous = [], None
        for group in self.svg.iterfind("{*}g"):
            kind = group.get("class")
            if kind == "lane" and previous != "lane":
                rows.append((set(), set()))
            if kind == "lane":
                rows[-1][0].add(group.findtext("{*}text"))
            if kind == "step":
                rows[-1][1].add(group.findtext("{*}title").split()[1])
            previous = kind
        return rows

    def words(self, name):
        return [text.text for text in self.svg.iterfind(f".//{{*}}text[@class='{name}']")]

    def check_steps(self):
        steps = self.witness["prefix"] + self.witness["loop"]
        folded = sum(int(fold.findtext("{*}text")) for fold in self.groups("fold"))
        self.assertEqual(len(self.shown) + folded, len(steps))
        laps = steps + self.witness["loop"]
        for index, (step, group) in self.shown.items():
            self.assertEqual(step, steps[index])
            marks = {part.get("class") for part in group}
            hidden = " update " in step and is_hidden(laps, index)
            self.assertEqual("hidden" in marks, hidden, index)
            self.assertEqual(bool(marks & {"tie", "erased"}), hidden, index)
        return folded

    def test_starvation(self):
        self.draw("lock-free", "-n", 3)
        self.assertEqual(self.check_steps(), 0)
        self.assertEqual({lane.findtext("{*}text") for lane in self.groups("lane")},
                         {"p1", "p2", "p3"})
        self.assertIn(f"The loop: {len(self.witness['loop'])} steps",
                      self.groups("bracket")[0].findtext("{*}text"))

    def test_lost_write_is_the_marked_bar(self):
        self.draw("lock-free", "-n", 3, "-m", 2)
        self.check_steps()
        self.assertEqual(self.groups("bracket"), [])
        [bar] = self.groups("operation lost")
        top = int(re.match(r"M\d+ (\d+)", bar[0].get("d"))[1])
        lane = min(self.groups("lane"), key=lambda lane: abs(int(lane[0].get("y1")) - top))
        self.assertEqual(lane.findtext("{*}text"), self.witness["victim"])

    def test_other_kinds_of_step(self):
        for arguments in (["plain-reads"], ["any-missing"], ["polite"], ["stable-set", "-m", 2]):
            self.draw(*arguments)
            self.check_steps()

    def test_a_long_witness_is_folded_to_a_page(self):
        self.draw("lock-free", "-n", 48)
        self.assertGreater(self.check_steps(), 10000)
        self.assertLess(int(self.svg.get("height")), 1200)

    def test_a_row_has_no_empty_lane(self):
        for arguments in (["as-printed", "-n", 4], ["lock-free", "-n", 8, "-m", 7]):
            self.draw(*arguments)
            self.assertGreater(len(self.rows()), 1)
            for lanes, processes in self.rows():
                self.assertEqual(lanes, processes)

    def test_the_covering_is_never_folded(self):
        for arguments, registers in [(["lock-free", "-n", 40, "-m", 39], 39),
                                     (["stable-set", "-n", 12, "-m", 11], 11),
                                     (["claim-all", "-n", 6], 5),
                                     (["one-bit", "-n", 32, "-D", "short=1"], 31),
                                     (["sum-counter", "-n", 32, "-D", "short=2"], 30)]:
            self.draw(*arguments)
            steps, covers = self.witness["prefix"], {}
            for index, (step, group) in self.shown.items():
                if group.find("{*}text[@class='covers']") is not None:
                    process = step.split()[0]
                    update = next(i for i in range(index + 1, len(steps))
                                  if steps[i].startswith(f"{process} "))
                    register = group.findtext("{*}text[@class='covers']").split()[1]
                    self.assertEqual(self.shown[update][0], f"{process} update {register}")
                    covers[register] = update
            self.assertEqual(len(covers), registers, arguments)
            self.assertEqual(max(covers.values()) - min(covers.values()), registers - 1)

    def test_a_long_loop_keeps_an_erasure_of_every_register(self):
        self.draw("lock-free", "-n", 64)
        erased = {step.split()[2] for index, (step, group) in self.shown.items()
                  if index >= len(self.witness["prefix"]) and index + 1 in self.shown
                  and group.find("{*}rect[@class='hidden']") is not None}
        self.assertGreaterEqual(len(erased), 63)

    def test_the_loop_or_some_steps_alone(self):
        self.draw("as-printed", "-n", 4)
        steps, start = self.witness["prefix"] + self.witness["loop"], len(self.witness["prefix"])
        for options, first, end in [(["--loop"], start, len(steps)),
                                    (["--timeline", "--steps", "5..12"], 4, 12),
                                    (["--steps", "20..115"], 19, 115), (["--steps", "7"], 6, 7),
                                    (["--steps", "..3"], 0, 3),
                                    (["--steps", "120.."], 119, len(steps))]:
            self.redraw(*options)
            self.assertEqual({index: step for index, (step, _) in self.shown.items()},
                             dict(list(enumerate(steps))[first:end]), options)
            self.assertEqual(bool(self.groups("bracket")), end > start, options)
            self.assertEqual(self.groups("fold"), [])
        self.redraw("--loop")
        self.assertRegex(self.words("stopped")[0], r"p2 covers r\d, p4 covers r\d")

    def test_rows_wrap_to_a_width(self):
        self.draw("as-printed", "-n", 4)
        shown = set(self.shown)
        for width in (300, 720):
            self.redraw("--timeline", "--width", width)
            self.assertLessEqual(int(self.svg.get("width")), width)
            self.assertEqual(set(self.shown), shown)

    def test_a_lock_shows_its_critical_sections_and_values(self):
        self.draw("hyman", "-n", 2, "--progress", "none", command="check", status=1)
        self.assertEqual(len(self.groups("held clash")), 2)
        self.assertEqual(self.words("call"), ["lock()", "lock()"])
        self.assertEqual(self.words("section"), ["critical section"] * 2)
        self.assertLessEqual({"0", "1"}, set(self.words("value")))
        self.draw("one-bit", "-n", 2, "--progress", "starvation-free", command="check", status=1)
        self.assertIn("unlock()", self.words("call"))
        self.assertEqual((bool(self.groups("held")), self.groups("held clash")), (True, []))

    def test_calls_show_their_arguments_and_results(self):
        self.draw("first-come", "-n", 2)
        self.assertEqual(sorted(self.words("call")), ["propose(1)", "propose(2)"])
        self.assertEqual(sorted(self.words("result")), ["returns 1", "returns 2"])
        self.draw("sum-counter", "-n", 3, "-D", "short=2")
        self.assertEqual(self.words("call")[-1], "read()")
        self.assertRegex(self.words("result")[-1], r"^returns \d+$")

    def test_two_runs_differ_only_in_the_steps_of_one_process(self):
        self.draw("restless", "-n", 4, "-D", "c=2")
        for chapter in ("base", "beta-1", "delta-1", "beta-2", "delta-2"):
            self.redraw("--runs", chapter)
            runs = []
            for part in self.svg:
                if part.get("class") == "run":
                    runs.append([])
                if part.get("class") == "step":
                    runs[-1].append(part.findtext("{*}title").split(": ")[1])
            forked = re.search(r"Only (p\d) can tell", words_of(self.svg))[1]
            self.assertNotEqual(*runs)
            self.assertEqual(*([step for step in run if step.split()[0] != forked] for run in runs))
        self.assertIn("hint: base, beta-1, delta-1, beta-2, delta-2\n",
                      self.coverup("graph", REPORT, "--runs", "alpha-1", status=2).stderr)

    def test_two_runs_of_a_lock(self):
        self.draw("claim-all", "-n", 3)
        self.redraw("--runs", "erase")
        self.assertEqual(self.words("run"), ["Run A: without p3", "Run B: p3 runs first"])
        self.assertEqual(self.words("section")[-1], "critical section")
        self.redraw("--runs", "cover-2")
        self.assertIn("Run B: 2 registers end up covered", self.words("run"))

    def test_a_name_stays_text(self):
        name = "<script>&\"é"
        self.draw(self.file(name + ".alg", (CATALOG / "lock-free.alg").read_bytes()), "-n", 2)
        self.assertIn(name, self.svg.find("{*}text[@class='title']").text)

    def test_it_says_what_grows(self):
        self.draw("as-printed", "-n", 3)
        self.check_steps()
        self.assertIn("`opCounter` of p3 grows by 1", words_of(self.svg))
        self.assertIn("growing", self.groups("bracket")[0].findtext("{*}text"))

    def test_operations_that_have_no_order_are_marked_and_listed(self):
        self.draw("plain-reads", "-n", 3, "--atomic", "--ops", 2, command="check", status=1)
        self.check_steps()
        [cycle] = self.groups("cycle")
        self.assertRegex(words_of(cycle),
                         r"^No order fits.* 1 (p\d's Write of \S+) .* 2 p\d's Collect"
                         r".* 3 p\d's Collect .* comes before \1, because")
        self.assertEqual((len(self.groups("operation unordered")),
                          len(self.groups("operation collect unordered"))), (1, 2))


class FromAReport(GraphTest):
    def setUp(self):
        super().setUp()
        self.stored = self.report("attack", "as-printed", "-n", 3, "-o", "out")

    def timeline(self, *arguments, **options):
        return self.coverup("graph", REPORT, "--timeline", *arguments, **options)

    def test_svg_is_the_one_that_attack_wrote(self):
        self.assertEqual(self.timeline().stdout, (self.folder / "out/timeline.svg").read_text())

    def test_every_format_has_the_shape_of_the_svg(self):
        svg = ElementTree.fromstring(self.timeline().stdout)
        shape = float(svg.get("width")) / float(svg.get("height"))
        for name, size in [("t.png", png_size), ("t.pdf", pdf_size)]:
            self.timeline("-o", name)
            width, height = size(self.folder / name)
            self.assertAlmostEqual(width / height, shape, delta=0.15, msg=name)

    def test_no_caption_keeps_the_steps(self):
        whole, bare = (ElementTree.fromstring(self.timeline(*option).stdout)
                       for option in ([], ["--no-caption"]))
        self.assertIn("obstruction-free", words_of(whole))
        self.assertNotIn("obstruction-free", words_of(bare))
        self.assertEqual(len(bare.findall("{*}g[@class='step']")),
                         len(self.stored["witness"]["prefix"] + self.stored["witness"]["loop"]))

    def test_what_does_not_go_with_it(self):
        self.assertIn("not dot", self.timeline("-T", "dot", status=2).stderr)
        self.assertIn("neither --stage", self.timeline("--stage", 1, status=2).stderr)
        for steps in ("0..3", "9..5", "5..9999", "..", "x", "1..2..3", ""):
            self.assertRegex(self.timeline("--steps", steps, status=2).stderr,
                             r"rising range within the witness's steps, 1\.\.\d+")
        for options in (["--covering"], ["--loop", "--steps", 1], ["--runs", "base", "--loop"]):
            self.assertIn("different pictures", self.timeline(*options, status=2).stderr)
        self.assertIn("--width", self.timeline("--width", 20, status=2).stderr)
        self.file(REPORT, self.report("attack", "lock-free", "-m", 2))
        self.assertIn("has no loop", self.timeline("--loop", status=1).stderr)
        self.assertIn("for a report", self.refusal("graph { a -- b }", "--timeline"))

    def test_a_false_witness_is_not_drawn(self):
        self.stored["witness"]["loop"].pop()
        self.file(REPORT, self.stored)
        self.assertIn("rejected at witness", self.timeline("-o", "t.svg", status=1).stderr)
        self.assertFalse((self.folder / "t.svg").exists())

    def test_a_report_without_a_witness(self):
        self.file(REPORT, self.report("check", "wait-free"))
        self.assertIn("has no witness", self.timeline(status=1).stderr)
