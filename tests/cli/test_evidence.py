"""What verify asks of a dilemma, a not-atomic run, a failed assert and a coverage."""
import copy
import itertools
import json
import random

from harness import SAMPLES, CoverupTest
from test_verify import ONE_REGISTER, VerifyTest, lost_write, report_of, sample

# Each process has a register of its own, and a Collect reads them once, one by one.
ONE_PASS = """\
def write(v):
    update(int(me) - 1, v)
def collect():
    return [read(i) for i in range(n)]
"""

# p3 has passed r0 when p1 writes it, and then sees the later Write of p2.
CROSSING = ("p3 collect, p3 read r0, p1 write, p1 update r0, p2 write, p2 update r1, "
            "p3 read r1, p3 read r2")


def format_2(source, verdict, victim, prefix, **more):
    return {**report_of(source, verdict, victim, prefix), "format": 2, "registers": 3, **more}


class Dilemma(VerifyTest):
    def dilemma(self, n=3):
        """The confusion of a starvation is the evidence for a dilemma too."""
        report = {**self.report("attack", "lock-free", "-n", n), "format": 2, "verdict": "dilemma"}
        del report["witness"]
        return report

    def test_a_confusion_on_all_registers_is_enough(self):
        shown = self.verify(self.dilemma()).stdout
        self.assertIn("in all 4 corners", shown)
        self.assertIn("lock-free is not both safe and 2-obstruction-free", shown)
        self.assertNotIn("sample", shown)

    def test_a_sample_of_corners_is_in_the_sentence(self):
        sentence = self.verify(self.dilemma(10)).stdout.splitlines()[-1]
        self.assertIn("a sample of 256 of its 2^9 corners", sentence)

    def test_witness_only_checks_it_all_the_same(self):
        report = self.dilemma()
        self.assertIn("in all 4 corners", self.verify(report, "--witness-only").stdout)
        del report["confusion"]["history"][1]
        self.assertIn("confusion.history", self.verify(report, "--witness-only", status=1).stderr)

    def test_a_true_confusion_that_is_one_register_short(self):
        report = self.dilemma()
        del report["stages"][1:]
        report["confusion"] = {**report["stages"][0], "history": report["confusion"]["history"][:1]}
        self.rejected(report, "confusion.registers: it has 2, and a dilemma needs all 3")
        witness = self.report("attack", "lock-free")["witness"]
        self.verify({**report, "verdict": "starvation", "witness": witness})

    def test_no_confusion(self):
        report = self.dilemma()
        del report["confusion"]
        self.rejected(report, "confusion: it is missing")
        self.rejected({**report, "stages": []}, "confusion: it is missing")

    def test_only_for_what_the_theorem_covers(self):
        report = self.dilemma()
        for progress in ([0, 0], [1, 1], [1, 2], [1, 3]):
            self.rejected({**report, "progress": progress}, "rejected at progress")
        for progress in ([2, 3], [3, 3]):
            self.verify({**report, "progress": progress})
        self.rejected({**report, "registers": 4}, "rejected at registers")
        self.rejected({**report, "ops": 5}, "rejected at ops")
        self.rejected({**report, "witness": sample()["witness"]}, "has a witness")

    def test_format_1_has_no_such_verdict(self):
        self.rejected({**self.dilemma(), "format": 1}, 'not "dilemma"', status=2)


def linearizable(operations, processes):
    """Tries every order. An operation is (process, begin, end, result), with no result if it is a
    Write. A Write that never ends may come last, which is as good as leaving it out."""
    def extend(left, written):
        return not left or any(
            extend(left - {op}, written if op[3] else
                   tuple(count + (i == op[0]) for i, count in enumerate(written)))
            for op in left
            if all(other[2] > op[1] for other in left) and op[3] in (None, written))
    return extend(frozenset(operations), (0,) * processes)


def random_run(seed):
    """Steps of ONE_PASS for three processes that end with a Collect, and their operations."""
    generator = random.Random(seed)
    steps, operations, running, memory = [], [], {}, [0, 0, 0]
    for time in itertools.count():
        p = generator.choice([0, 0, 1, 1, 2])
        if p not in running:
            running[p] = (time, [] if p == 2 or generator.random() < 0.2 else None)
            steps.append(f"p{p + 1} {'write' if running[p][1] is None else 'collect'}")
            continue
        begin, seen = running[p]
        if seen is None:
            steps.append(f"p{p + 1} update r{p}")
            memory[p] += 1
        else:
            steps.append(f"p{p + 1} read r{len(seen)}")
            seen.append(memory[len(seen)])
        if seen is None or len(seen) == 3:
            operations.append((p, begin, time, seen and tuple(seen)))
            del running[p]
            if seen and time > 10:
                return steps, operations, p


class NotAtomic(VerifyTest):
    def test_a_collect_that_sees_the_later_write_and_not_the_earlier(self):
        shown = self.verify(format_2(ONE_PASS, "not-atomic", "p3", CROSSING)).stdout
        self.assertIn("p3's Collect at step 1, p1's Write of p1.v1 and p2's Write of p2.v1 cannot "
                      "be put in one order", shown)

    def test_overlapping_writes_may_take_either_order(self):
        steps = CROSSING.replace("p1 update r0, p2 write", "p2 write, p1 update r0")
        self.rejected(format_2(ONE_PASS, "not-atomic", "p3", steps), "have an order")

    def test_the_victim_and_the_last_step(self):
        self.rejected(format_2(ONE_PASS, "not-atomic", "p1", CROSSING), "witness.victim")
        self.rejected(format_2(ONE_PASS, "not-atomic", "p3", CROSSING + ", p3 write"),
                      "witness.prefix[8]: the last step ends no Collect")

    def test_a_lost_write_outranks_it(self):
        self.rejected({**lost_write("p3"), "format": 2, "verdict": "not-atomic"},
                      'witness.prefix[5] ends a "lost-write"')

    def test_it_agrees_with_trying_every_order(self):
        answers = []
        for seed in range(150):
            steps, operations, last = random_run(seed)
            answers.append(linearizable(operations, 3))
            with self.subTest(seed=seed):
                self.verify(format_2(ONE_PASS, "not-atomic", f"p{last + 1}", ",".join(steps)),
                            status=1 if answers[-1] else 0)
        self.assertGreaterEqual(answers.count(False), 10)
        self.assertGreater(answers.count(True), 10)


class Results(VerifyTest):
    WRITE_THEN_COLLECT = "p2 write, p2 update r1, p1 collect, p1 read r0, p1 read r1, p1 read r2"

    def verdicts(self, result, version=2):
        """The verdicts that verify accepts for a Collect that returns this after p2's Write."""
        source = ONE_PASS.replace("return [read(i) for i in range(n)]",
                                  f"v = [read(i) for i in range(n)][1]\n    return {result}")
        return [verdict for verdict, victim in (("bad-collect", "p1"), ("lost-write", "p2"))
                if self.verify(format_2(source, verdict, victim, self.WRITE_THEN_COLLECT,
                                        format=version), status=None).returncode == 0]

    def test_lists_with_none_and_dicts(self):
        for result in ("[None, v, None]", "{v.owner: v}", "{v.owner: v, me: None}", "{2: v}"):
            with self.subTest(result):
                self.assertEqual(self.verdicts(result), [])
                self.assertEqual(self.verdicts(result, version=1), ["bad-collect"])

    def test_they_can_lose_a_write(self):
        for result in ("[None] * n", "{}", "{v.owner: None}"):
            with self.subTest(result):
                self.assertEqual(self.verdicts(result), ["lost-write"])
                self.assertEqual(self.verdicts(result, version=1), ["bad-collect"])

    def test_what_stays_wrong(self):
        for result in ("{me: v}", "{1: v}", "{v: v}", "{v.owner: [v]}", "[v, None, v]", "{None, v}",
                       "None", "v"):
            with self.subTest(result):
                self.assertEqual(self.verdicts(result), ["bad-collect"])

    def test_a_report_has_the_oldest_format_that_judges_it_rightly(self):
        for result, expected in {"set()": ("lost-write", 1), "[None]": ("lost-write", 2),
                                 "[None, 7]": ("bad-collect", 1)}.items():
            self.file("mine.alg", ONE_REGISTER.replace("read(0)", result))
            report = self.report("attack", "mine.alg")
            self.assertEqual((report["verdict"], report["format"]), expected)
            self.verify(report)


class FailedAssert(VerifyTest):
    SOURCE = ONE_REGISTER.replace("{v})", "{v})\n    assert v in read(0), 'overwritten'")
    STEPS = "p1 write, p1 update r0, p2 write, p2 update r0, p1 read r0"

    def test_it_is_replayed(self):
        shown = self.verify(format_2(self.SOURCE, "error", "p1", self.STEPS)).stdout
        self.assertRegex(shown, r"p1 fails at step 5 of this run: mine.alg:4:5: .*overwritten")

    def test_the_last_step_must_fail_and_be_the_victims(self):
        self.rejected(format_2(self.SOURCE, "error", "p2", self.STEPS), "witness.victim")
        self.rejected(format_2(self.SOURCE, "error", "p1", "p1 write, p1 update r0, p1 read r0"),
                      "witness.prefix[2]: the candidate does not fail")
        self.rejected(format_2(self.SOURCE, "error", "p1", "p1 write, p1 read r0"),
                      "witness.prefix[1]", "cannot be taken")


class Contradictions(VerifyTest):
    def changed(self, report, path, value):
        report = copy.deepcopy(report)
        place = report["coverage"]
        for key in path[:-1]:
            place = place[key]
        place[path[-1]] = value
        return report

    def test_a_coverage_against_a_wrong_collect(self):
        report = self.report("check", "hasty", status=1)
        self.verify(report)
        for key, value in (("safety", "holds"), ("complete", True), ("write_completed", False),
                           ("collect_completed", False), ("values", 2)):
            with self.subTest(key):
                self.rejected(self.changed(report, [key], value), f"rejected at coverage.{key}")
        self.rejected({**report, "states": 0}, "rejected at states")

    def test_a_coverage_against_a_starvation(self):
        report = self.report("check", "lock-free", status=1)
        self.verify(report)
        self.assertEqual([condition["answer"] for condition in report["coverage"]["conditions"]],
                         ["holds", "holds", "violated"])
        for index, answer in ((2, "holds"), (2, "unknown"), (0, "violated")):
            with self.subTest(index=index, answer=answer):
                self.rejected(self.changed(report, ["conditions", index, "answer"], answer),
                              f"rejected at coverage.conditions[{index}].answer")
        self.rejected(self.changed(report, ["safety"], "violated"), "rejected at coverage.safety")

    def test_a_bound_that_the_witness_passes(self):
        self.assertIn("at most 1 operation.", self.verify({**lost_write(), "ops": 1}).stdout)
        report = {**lost_write(), "ops": 1}
        report["witness"]["prefix"][2:2] = ["p1 write", "p1 update r0"]
        self.rejected(report, "witness.prefix[2]: it starts operation 2 of p1, but ops is 1")
        self.rejected({**sample(), "ops": 1000}, "witness.loop[", "on every lap")

    def test_a_confusion_without_stages(self):
        for registers in ([], ["r0"]):
            confusion = {"registers": registers, "confused": ["p1", "p2", "p3"], "edges": [],
                         "history": []}
            self.rejected({**lost_write(), "confusion": confusion}, "stages: there is none")

    def test_names_and_ids_that_the_source_does_not_have(self):
        self.rejected({**lost_write(), "register_names": ["X", "Y"]}, "rejected at register_names")
        report = {**lost_write(), "ids": [0, 1, 2]}
        report["algorithm"]["numbered_ids"] = True
        self.rejected(report, "rejected at algorithm.numbered_ids")


class Sentences(CoverupTest):
    def sentence(self, *arguments, status=0):
        lines = self.coverup(*arguments, status=status).stdout.splitlines()
        return next(line for line in lines if line.startswith(("holds: ", "starvation: ")))

    def test_an_operation_that_never_completes(self):
        self.file("writes.alg", ONE_REGISTER.replace("update(", "while True: update(")
                  .replace("read(0)", "set()"))
        self.assertRegex(self.sentence("check", "writes.alg", "--progress", "none"),
                         "^holds: No Write ever completes, .* only in that empty sense")
        self.file("reads.alg", ONE_REGISTER.replace("return read(0)", "while True: read(0)"))
        self.assertRegex(self.sentence("check", "reads.alg", "--progress", "none"),
                         "^holds: No Collect ever completes, ")

    def test_the_few_values_of_a_stable_set(self):
        self.assertRegex(self.coverup("check", "stable-set").stdout,
                         "holds: .*values from 1 to 2.*\n.*is not progress for ever new ones")

    def test_parameters_and_ids(self):
        self.assertIn("this is for k = 2.", self.sentence("check", "k-lock-free"))
        self.assertIn("the ids 1 and 2", self.sentence("check", "by-id"))

    def test_fewer_registers_than_the_source_asks_for(self):
        report = self.report("attack", "k-lock-free", "-n", 3, "-D", "k=1")
        self.assertNotIn("asks for", self.verify(report).stdout)
        report["algorithm"]["params"]["k"] = 2
        self.assertRegex(self.verify(report).stdout,
                         "not 2-obstruction-free.*it ran on 3 registers "
                         "where the source asks for 4")
        self.assertIn("3 registers, not 4",
                      self.sentence("attack", "k-lock-free", "-n", 3, "-m", 3))

    def test_names_that_look_like_the_catalogues(self):
        report = json.loads((SAMPLES / "report-format-1.json").read_text())
        for name in ("wait-free ", " wait-free", "Wait-Free", "wait_free", "wait\u2010free",
                     "wait-free\u200b", "w\u0430it-fr\u0435e", "wa1t-free", "wait-free.alg",
                     "wait-free\n", "\u202ewait-free", "ｗａｉｔ-ｆｒｅｅ", "wait-fre\u0301e"):
            report["algorithm"]["name"] = name
            with self.subTest(name):
                self.assertIn("not the catalogue's wait-free:", self.verify(report).stdout)
        for name in ("lock-free ", "wait-free-2", "mine", "алгоритм", "算法"):
            report["algorithm"]["name"] = name
            with self.subTest(name):
                self.assertNotIn("catalogue", self.verify(report).stdout)
