"""coverup verify: true reports pass, false ones are rejected at the first place that fails."""
import copy
import json

from harness import SAMPLES, CoverupTest

SAMPLE_TEXT = (SAMPLES / "report-format-1.json").read_text()

# Everyone writes to one register, so the second Write erases the first.
ONE_REGISTER = """\
initial = set()
def write(v):
    update(0, {v})
def collect():
    return read(0)
"""


def sample():
    return json.loads(SAMPLE_TEXT)


def report_of(source, verdict, victim, prefix, loop="", processes=3, progress=(2, 2)):
    def steps(text):
        return [step.strip() for step in text.split(",") if step.strip()]

    return {"format": 1, "algorithm": {"name": "mine", "params": {}, "source": source},
            "processes": processes, "registers": 2, "ids": list(range(1, processes + 1)),
            "progress": progress, "verdict": verdict,
            "witness": {"prefix": steps(prefix), "loop": steps(loop), "victim": victim}}


def lost_write(victim="p1"):
    return report_of(ONE_REGISTER, "lost-write", victim,
                     "p1 write, p1 update r0, p2 write, p2 update r0, p3 collect, p3 read r0")


class VerifyTest(CoverupTest):
    def rejected(self, report, *parts, status=1):
        result = self.verify(report, status=status)
        self.assertNotIn("is valid", result.stdout)
        for part in parts:
            self.assertIn(part, result.stderr)


class TrueReports(VerifyTest):
    def test_a_report_in_format_1_stays_valid(self):
        shown = self.coverup("verify", SAMPLES / "report-format-1.json").stdout
        for part in ("prefix of 50 steps, a loop of 15", "in all 4 corners", "is valid",
                     "p1 starves: p1 and p3 run for ever"):
            self.assertIn(part, shown)

    def test_it_is_written_out_as_it_was_read(self):
        original = self.coverup("attack", "lock-free", "--json").stdout
        self.assertEqual(self.verify(original.encode(), "--json").stdout, original)

    def test_every_corner_up_to_256_and_then_a_sample(self):
        self.assertIn("in all 256 corners",
                      self.verify(self.report("attack", "lock-free", "-n", 9)).stdout)
        self.assertIn("seeded sample of 256 of the 2^9 corners",
                      self.verify(self.report("attack", "lock-free", "-n", 10)).stdout)

    def test_64_processes(self):
        self.assertRegex(self.verify(self.report("attack", "lock-free", "-n", 64)).stdout,
                         r"on 64 registers.* all 63 forks.* sample of \d+ of the 2\^63 corners")

    def test_however_an_editor_saved_it(self):
        expected = self.verify(SAMPLE_TEXT.encode()).stdout
        crlf = SAMPLE_TEXT.replace("\n", "\r\n")
        variants = [crlf.encode(encoding) for encoding in
                    ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")]
        variants += [SAMPLE_TEXT.replace("\n", "\r").encode(), SAMPLE_TEXT.strip().encode(),
                     json.dumps(sample(), sort_keys=True, indent="\t").encode(),
                     SAMPLE_TEXT.replace("p3 snapshot", "p\\u0033 snapshot").encode()]
        for variant in variants:
            with self.subTest(variant[:12]):
                self.assertEqual(self.verify(variant).stdout, expected)

    def test_unknown_keys_are_ignored(self):
        report = sample()
        report["notes"] = report["witness"]["notes"] = ["p9 write", {"a": None}]
        self.assertIn("is valid", self.verify(report).stdout)

    def test_a_lost_write(self):
        self.assertIn("by p1 is lost", self.verify(lost_write()).stdout)

    def test_any_process_that_a_collect_misses_may_be_the_victim(self):
        report = lost_write("p2")
        report["witness"]["prefix"][4:4] = ["p3 write", "p3 update r0"]
        self.assertIn("by p2 is lost", self.verify(report).stdout)

    def test_a_loop_may_be_taken_twice(self):
        report = sample()
        report["witness"]["loop"] *= 2
        self.assertIn("a loop of 30", self.verify(report).stdout)

    def test_a_borrowed_name_is_pointed_out(self):
        report = sample()
        self.assertNotIn("catalogue", self.verify(report).stdout)
        report["algorithm"]["name"] = "wait-free"
        self.assertIn("not the catalogue's wait-free", self.verify(report).stdout)


class FalseWitnesses(VerifyTest):
    def test_any_step_removed(self):
        for part in ("prefix", "loop"):
            for index in range(len(sample()["witness"][part])):
                report = sample()
                del report["witness"][part][index]
                with self.subTest(part=part, index=index):
                    if (part, index) == ("prefix", 31):
                        # p2's last snapshot, which nobody sees: what is left is a witness too.
                        self.verify(report)
                    else:
                        self.rejected(report, "rejected at witness.")

    def test_the_first_step_that_fails_is_named(self):
        report = sample()
        del report["witness"]["prefix"][1]
        self.rejected(report, 'witness.prefix[3]: "p1 update r0" cannot be taken', "p1 snapshot")

    def test_a_loop_cut_short(self):
        report = sample()
        del report["witness"]["loop"][-4:]
        self.rejected(report, "witness.loop: it does not close")
        report["witness"]["loop"] = []
        self.rejected(report, "witness.loop: it is empty")

    def test_a_wrong_victim(self):
        report = sample()
        report["witness"]["victim"] = "p2"
        self.rejected(report, "witness.victim", "takes no step")
        report["witness"]["victim"] = "p3"
        self.rejected(report, "witness.victim", "completes an operation")
        self.rejected(lost_write("p2"), "witness.victim", "none of p2")
        self.rejected(lost_write("p3"), "witness.victim", "none of p3")

    def test_a_wrong_verdict(self):
        for report in (sample(), lost_write()):
            truth = report["verdict"]
            for verdict in {"starvation", "lost-write", "bad-collect", "holds",
                            "inconclusive"} - {truth}:
                with self.subTest(truth=truth, verdict=verdict):
                    self.rejected({**report, "verdict": verdict}, "verdict")

    def test_a_progress_condition_that_the_loop_does_not_break(self):
        for progress in ([0, 0], [1, 1], [1, 2], [1, 3]):
            self.rejected({**sample(), "progress": progress}, "rejected at progress")
        for progress in ([2, 3], [3, 3]):
            self.verify({**sample(), "progress": progress})

    def test_another_candidate(self):
        report = sample()
        algorithm = report["algorithm"]
        algorithm["source"] = algorithm["source"].replace("pos + 1", "pos + 2")
        self.rejected(report, "witness.prefix[8]")

    def test_a_collect_that_is_right(self):
        overlapping = "p1 write, p3 collect, p1 update r0, p2 write, p2 update r0, p3 read r0"
        self.rejected(report_of(ONE_REGISTER, "lost-write", "p1", overlapping),
                      "witness.prefix[5]: the last step does not end a wrong Collect")

    def test_steps_after_the_wrong_collect(self):
        report = lost_write()
        report["witness"]["prefix"].append("p1 write")
        self.rejected(report, "witness.prefix[6]")

    def test_a_bad_collect_is_the_collectors(self):
        source = ONE_REGISTER.replace("return read(0)", "return [read(0)]")
        steps = "p2 collect, p2 read r0"
        self.verify(report_of(source, "bad-collect", "p2", steps))
        self.rejected(report_of(source, "bad-collect", "p1", steps), "witness.victim")

    def test_a_slow_write_is_not_starvation(self):
        source = ONE_REGISTER.replace("update(0, {v})", "[read(0) for i in range(1000)]")
        self.rejected(report_of(source, "starvation", "p1", "p1 write", "p1 read r0, " * 500),
                      "does not close", "state of p1")

    def test_a_loop_must_restore_the_memory(self):
        source = ONE_REGISTER.replace("set()", "0").replace(
            "update(0, {v})", "while read(0) < 99:\n        update(0, read(0) + 1)")
        self.rejected(report_of(source, "starvation", "p1", "p1 write",
                                "p1 read r0, p1 read r0, p1 update r0"), "does not close")

    def test_stamps_are_renumbered_together_not_one_by_one(self):
        """Each part keeps its shape, but the waiting process will see that the tag has changed."""
        source = """\
def write(v):
    seen = read(0)
    while read(0) == seen:
        pass
def collect():
    update(0, fresh())
    return []
"""
        store = "p2 collect, p2 update r0, "
        prefix = store + "p1 write, p1 read r0"
        self.rejected(report_of(source, "starvation", "p1", prefix, "p1 read r0, " + store),
                      "does not close")
        self.verify(report_of(source, "starvation", "p1", prefix, "p1 read r0"))

    def test_a_choice_out_of_range(self):
        source = ONE_REGISTER.replace("update(0,", "update(choose([0, 1]),")
        self.rejected(report_of(source, "lost-write", "p1", "p1 write, p1 choose 2"),
                      "witness.prefix[1]", "from 0 to 1")

    def test_a_put_is_not_lost_if_another_put_of_its_value_stands(self):
        source = ONE_REGISTER.replace("write", "put").replace("collect", "get")
        steps = "p1 put 1, p1 update r0, p2 put {}, p2 update r0, p3 get, p3 read r0"
        self.verify(report_of(source, "lost-write", "p1", steps.format(2)))
        self.rejected(report_of(source, "lost-write", "p2", steps.format(2)), "witness.victim")
        self.rejected(report_of(source, "lost-write", "p1", steps.format(1)), "witness.prefix[5]")

    def test_the_steps_of_a_stable_set_on_a_memory(self):
        self.rejected(report_of(ONE_REGISTER, "lost-write", "p1", "p1 put 1, p1 update r0"),
                      "stable set")


class FalseConfusions(VerifyTest):
    def test_witness_only_skips_the_confusion_and_says_so(self):
        report = sample()
        report["confusion"]["history"] = []
        self.rejected(report, "confusion.history")
        self.assertIn("not checked", self.verify(report, "--witness-only").stdout)

    def test_any_part_of_the_history_removed(self):
        for index in range(len(sample()["confusion"]["history"])):
            report = sample()
            del report["confusion"]["history"][index]
            with self.subTest(index):
                self.rejected(report, "rejected at confusion.history")

    def test_any_step_of_a_branch_removed(self):
        report = sample()
        for index in (0, 3):
            branches = report["confusion"]["history"][index]["branches"]
            for end, steps in copy.deepcopy(branches).items():
                for cut in range(len(steps)):
                    branches[end] = steps[:cut] + steps[cut + 1:]
                    with self.subTest(index=index, end=end, cut=cut):
                        self.rejected(report, f"rejected at confusion.history[{index}]")
                branches[end] = steps

    def test_branches_exchanged(self):
        report = sample()
        branches = report["confusion"]["history"][0]["branches"]
        branches["r0"], branches["r1"] = branches["r1"], branches["r0"]
        self.rejected(report, "confusion.history[0]", "does not cover", "condition 3")

    def test_branches_that_another_process_tells_apart(self):
        report = sample()
        report["confusion"]["history"][0]["branches"]["r1"].append("p3 write")
        self.rejected(report, "confusion.history[0]", "p3 can tell", "condition 1")

    def test_branches_that_leave_a_trace_in_memory(self):
        report = sample()
        for steps in report["confusion"]["history"][0]["branches"].values():
            steps.pop()
        self.rejected(report, "confusion.history[0]", "r0 differs", "condition 1")

    def test_a_step_after_the_fork(self):
        report = sample()
        report["confusion"]["history"].append({"steps": ["p1 update r0"]})
        self.rejected(report, "confusion.history[4].steps[0]", "p1 steps after its fork")

    def test_a_fork_twice(self):
        report = sample()
        report["confusion"]["history"].append(report["confusion"]["history"][0])
        self.rejected(report, "confusion.history[4]", "forked before")

    def test_a_tree_that_the_history_does_not_build(self):
        report = sample()
        for graph in (report["stages"][1], report["confusion"]):
            graph["edges"][1]["registers"] = ["r0", "r2"]
        self.rejected(report, "confusion.history[3]", "no edge p2 between r1 and r2")

    def test_wrong_stages(self):
        changes = [
            ("stages: there is none", lambda stages: stages.clear()),
            ("stages[0]: it has 3 registers", lambda stages: stages.pop(0)),
            ("differs from the last stage", lambda stages: stages.pop()),
            ("stages[1]: every stage but the first", lambda stages: stages[1].pop("case")),
            ("stages[0]: every stage but the first", lambda stages: stages[0].update(case="1")),
            ("stages[0]: this is no confusion: p3", lambda stages: stages[0]["confused"].pop()),
            ("stages[1]: this is no confusion: p1",
             lambda stages: stages[1]["confused"].append("p1")),
            ("stages[1]: this is no confusion",
             lambda stages: stages[1]["edges"][1].update(registers=["r0", "r1"])),
        ]
        for expected, change in changes:
            report = sample()
            change(report["stages"])
            with self.subTest(expected):
                self.rejected(report, expected)

    def test_stages_without_their_confusion(self):
        report = sample()
        del report["confusion"]
        self.rejected(report, "confusion: it is missing")


class NoVerdict(VerifyTest):
    def test_no_witness(self):
        for verdict in ("inconclusive", "holds", "starvation"):
            report = {**sample(), "verdict": verdict}
            del report["witness"]
            self.rejected(report, "nothing to replay", status=3)

    def test_a_spent_budget(self):
        result = self.verify(sample(), "--max-steps", 20, status=3)
        self.assertIn("--max-steps", result.stderr)
        self.assertIn("witness.prefix[20]", result.stderr)


class MalformedReports(VerifyTest):
    def malformed(self, report, *parts):
        self.rejected(report, "to-verify.json", *parts, status=2)

    def test_a_newer_format(self):
        self.malformed({"format": 4, "processes": "new"}, "newer", "upgrade")

    def test_files_that_are_no_reports(self):
        self.malformed(b"", "empty")
        self.malformed(b"graph { r0 -- r1 }", ":1:1:", "not a report")
        self.malformed({"name": "x"}, "format is missing")
        self.assertIn("No such file", self.coverup("verify", "absent.json", status=2).stderr)
        self.assertIn("directory", self.coverup("verify", ".", status=2).stderr)

    def test_a_file_cut_anywhere(self):
        for length in range(1, len(SAMPLE_TEXT) - 2, 97):
            with self.subTest(length):
                self.malformed(SAMPLE_TEXT[:length].encode(), "bad JSON")

    def test_bad_json_is_located_after_long_lists_of_steps(self):
        self.malformed(SAMPLE_TEXT.replace('"victim": ', '"victim"; ').encode(), ".json:16:11:")

    def test_what_jansson_would_let_pass(self):
        twice = SAMPLE_TEXT.replace('"victim"', '"victim": "p2", "victim"')
        self.malformed(twice.encode(), "duplicate")
        self.malformed(SAMPLE_TEXT.replace('"registers": 3', '"registers": 3\0').encode(), "NUL")
        self.malformed({**sample(), "processes": 2 ** 32 + 3}, "processes", "2 to 1024")

    def test_the_wrong_value_is_named(self):
        for key, value, expected in [
                ("processes", "3", 'processes should be an integer from 2 to 1024, not "3"'),
                ("registers", 3.0, "registers should be an integer from 1 to 4096"),
                ("ids", [1, 2], "ids should have 3 entries, not 2"),
                ("ids", [1, 3, 2], "ids[2] should be greater"),
                ("progress", [3, 2], "progress should be [L, K]"),
                ("verdict", "broken", 'not "broken"'),
                ("witness", [], "witness should be an object"),
                ("stages", ["p1 write"], "stages[0] should be an object, not a step")]:
            with self.subTest(expected):
                self.malformed({**sample(), key: value}, expected)

    def test_the_wrong_step_is_named(self):
        for step in ("p4 write", "p0 write", "p1 update r3", "p1 update", "p1 dance", "", 7, None):
            report = sample()
            report["witness"]["prefix"][17] = step
            with self.subTest(step):
                self.malformed(report, "witness.prefix[17]")

    def test_a_mistake_in_the_source_inside(self):
        report = sample()
        report["algorithm"]["source"] += "import os\n"
        self.rejected(report, "lock-free.alg:23:8", status=2)

    def test_a_report_never_names_code_to_load(self):
        report = sample()
        report["algorithm"] = {"name": "./evil.so", "plugin": {"digest": "0"}}
        self.rejected(report, "never causes code to be loaded", status=2)


class StoredReports(CoverupTest):
    def test_each_opens_whole(self):
        """Keys may be added later, but none that was stored may change or go."""
        def assert_kept(stored, reread):
            if not isinstance(stored, dict):
                return self.assertEqual(reread, stored)
            for key, value in stored.items():
                assert_kept(value, reread[key])

        samples = sorted(SAMPLES.glob("report-format-*.json"))
        self.assertGreaterEqual(len(samples), 4)
        for path in samples:
            stored = json.loads(path.read_text())
            with self.subTest(path.name):
                if stored["verdict"] == "holds":  # It has no run for `verify` to replay.
                    self.assertIn("is safe and atomic in every run of 2 processes",
                                  self.coverup("explain", path, status=3).stdout)
                else:
                    assert_kept(stored, self.report("verify", path))
