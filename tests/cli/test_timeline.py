"""The timeline that attack -o draws, against the report beside it."""
import json
import re
from xml.etree import ElementTree

from harness import CATALOG, CoverupTest


def is_hidden(steps, index):
    """Whether another process overwrites this update before any other has read it."""
    writer, kind, *register = steps[index].split()
    for process, later, *operand in map(str.split, steps[index + 1:]):
        if kind == "update" and process != writer and (later == "snapshot" or operand == register):
            return later == "update"
    return False


class Timeline(CoverupTest):
    def draw(self, *arguments):
        self.coverup("attack", *arguments, "-o", "out")
        self.witness = json.loads((self.folder / "out/report.json").read_text())["witness"]
        self.svg = ElementTree.parse(self.folder / "out/timeline.svg").getroot()
        self.shown = {}
        for group in self.groups("step"):
            number, step = group.findtext("{*}title").split(": ")
            self.shown[int(number) - 1] = (step, group)

    def groups(self, name):
        return self.svg.findall(f"{{*}}g[@class='{name}']")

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

    def test_a_name_stays_text(self):
        name = "<script>&\"é"
        self.draw(self.file(name + ".alg", (CATALOG / "lock-free.alg").read_bytes()), "-n", 2)
        self.assertIn(name, self.svg.find("{*}text[@class='title']").text)
