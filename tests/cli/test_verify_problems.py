"""The referee on locks, tasks and objects: true witnesses pass, and edited ones are rejected."""
import json

from harness import CATALOG, SAMPLES, CoverupTest


def stored(name):
    return json.loads((SAMPLES / f"report-format-3-{name}.json").read_text())


def with_witness(report, verdict, victim, prefix, loop="", **changes):
    def steps(text):
        return [step.strip() for step in text.split(";") if step.strip()]

    return {**{key: value for key, value in report.items() if key not in ("coverage", "states")},
            "verdict": verdict, **changes,
            "witness": {"prefix": steps(prefix), "loop": steps(loop), "victim": victim}}


class RefereeTest(CoverupTest):
    def rejected(self, report, words, status=1):
        self.assertIn(words, self.verify(report, status=status).stderr)

    def shown(self, report, words):
        self.assertIn(words, self.verify(report).stdout)


class AnyWitness(RefereeTest):
    NAMES = ("not-exclusive", "deadlock", "bad-output", "not-atomic")

    def test_the_last_step_is_needed(self):
        for name in self.NAMES:
            report = stored(name)
            (report["witness"]["loop"] or report["witness"]["prefix"]).pop()
            self.verify(report, status=1)

    def test_no_other_verdict_fits(self):
        verdicts = (*self.NAMES, "starvation", "lost-write", "bad-collect", "error", "dilemma")
        for name in self.NAMES:
            for verdict in verdicts:
                with self.subTest(name=name, verdict=verdict):
                    self.verify({**stored(name), "verdict": verdict}, status=int(verdict != name))

    def test_an_older_format_cannot_hold_it(self):
        for name in self.NAMES:
            self.verify({**stored(name), "format": 2}, status=2)

    def test_the_operations_must_be_the_sources(self):
        report = stored("not-atomic")
        report["algorithm"]["operations"].reverse()
        self.rejected(report, "algorithm.operations")
        report = stored("not-exclusive")
        report["algorithm"]["problem"] = "object"
        self.rejected(report, 'it is a lock, with lock and unlock')


class Locks(RefereeTest):
    BOTH_WAIT = "p1 lock(); p1 update r0; p2 lock(); p2 update r1"

    def test_one_who_has_begun_to_unlock_is_outside(self):
        run = ("p1 lock(); p1 update r0; p1 read r2; {} p2 lock(); p2 update r1; p2 read r2;"
               "p2 read r0; p2 update r2; p2 read r2")
        self.rejected(with_witness(stored("not-exclusive"), "not-exclusive", "p2",
                                   run.format("p1 unlock(); p1 update r0;")), "nobody else")

    def test_calls_must_alternate(self):
        report = stored("not-exclusive")
        self.rejected(with_witness(report, "not-exclusive", "p1", "p1 unlock()"), "only call lock")
        self.rejected(with_witness(report, "not-exclusive", "p1",
                                   "p1 lock(); p1 update r0; p1 read r2; p1 lock()"),
                      "only call unlock")

    def test_a_loop_must_be_fair(self):
        report = stored("deadlock")
        self.shown(with_witness(report, "deadlock", "p2", self.BOTH_WAIT, "p1 read r1; p2 read r0"),
                   "not deadlock-free")
        self.rejected(with_witness(report, "deadlock", "p1", self.BOTH_WAIT, "p1 read r1"),
                      "not fair: p2")

    def test_nobody_may_rest_in_the_critical_section(self):
        self.rejected(with_witness(stored("deadlock"), "deadlock", "p2",
                                   "p1 lock(); p1 update r0; p1 read r1; p2 lock(); p2 update r1",
                                   "p2 read r0"), "not fair: p1")

    def test_a_starvation_is_no_deadlock(self):
        report = stored("starvation")
        self.shown(report, "not starvation-free")
        self.rejected({**report, "progress": [1, 2]}, "does not break deadlock-freedom")
        self.rejected({**report, "verdict": "deadlock"}, "an operation ends in the loop")
        self.rejected({**report, "progress": [1, 1]}, "deadlock-free", status=2)

    def test_a_bound_counts_only_the_calls_of_lock(self):
        run = ("p1 lock(); p1 update r0; p1 read r1; p1 unlock(); p1 update r0;" + self.BOTH_WAIT,
               "p1 read r1; p2 read r0")
        self.verify(with_witness(stored("deadlock"), "deadlock", "p1", *run, ops=2))
        self.rejected(with_witness(stored("deadlock"), "deadlock", "p1", *run, ops=1), "ops is 1")


class Tasks(RefereeTest):
    RACE = ("p1 propose({}); p2 propose({}); p1 read r0; p2 read r0; p1 update r0; p1 read r0;"
            "p2 update r0; p2 read r0")

    def race(self, *values, victim="p2"):
        return with_witness(stored("bad-output"), "bad-output", victim, self.RACE.format(*values))

    def test_the_outputs_decide(self):
        self.shown(self.race(1, 2), "{p1: 1, p2: 2}")
        self.rejected(self.race(2, 2), "are allowed")
        self.rejected(self.race(1, 2, victim="p1"), "witness.victim")

    def test_an_argument_must_be_among_the_values(self):
        report = self.race(1, 3)
        self.verify(report)
        report["algorithm"]["values"] = 2
        self.rejected(report, "not among the values")

    def test_each_calls_once(self):
        self.rejected(with_witness(stored("bad-output"), "bad-output", "p1",
                                   "p1 propose(1); p1 read r0; p1 update r0; p1 read r0;"
                                   "p1 propose(2)"), "p1 has finished")

    def test_values_that_need_quoting(self):
        self.file("quoted.alg", 'values = ["a\\"b", "(é, \\\\)"]\n'
                  + (CATALOG / "first-come.alg").read_text().split("\n", 1)[1])
        report = self.report("attack", "quoted.alg", "-n", 2)
        self.assertEqual(json.loads(self.verify(report, "--json").stdout), report)
        report["algorithm"]["values"].reverse()
        self.rejected(report, "algorithm.values")


class Objects(RefereeTest):
    def test_an_operation_that_has_not_ended_may_not_have_taken_effect(self):
        self.file("racy.alg", """
            R = register(0)
            def increment():
                R.write(R.read() + 1)
                R.read()
            def read():
                return R.read()
            """)
        report = self.report("attack", "racy.alg", "-n", 3)
        run = ("p1 increment(); p2 increment(); p1 read r0; p2 read r0; p1 update r0; p2 update r0;"
               "p1 read r0; {} p3 read(); p3 read r0")
        self.rejected(with_witness(report, "not-atomic", "p3", run.format("")), "are linearizable")
        self.shown(with_witness(report, "not-atomic", "p3", run.format("p2 read r0;")),
                   "returns 1, but could only return 2")


class UnknownKeys(RefereeTest):
    VALUES = ("1" + "0" * 400, "-" + "9" * 19, "1e999", "NaN", "-Infinity", '"a\\u0000b"',
              '"\\ud800"', '{"\\u0000": ["p1 write", "\\udc00x"], "\\u0000\\u0000": 1}')

    def test_they_may_hold_anything(self):
        for sample in ("report-format-1.json", "report-format-3-deadlock.json"):
            text = (SAMPLES / sample).read_text()
            plain = self.verify(text.encode(), "--json").stdout
            for value in self.VALUES:
                with self.subTest(value=value[:20]):
                    edited = text.replace('"witness": {',
                                          f'"x": {value}, "witness": {{"y": [{value}],')
                    self.assertEqual(self.verify(edited.encode(), "--json").stdout, plain)

    def test_a_key_that_is_read_may_not(self):
        report = stored("deadlock")
        self.rejected({**report, "processes": 10 ** 30}, "processes should be", status=2)
        report["algorithm"]["name"] = "a\0b"
        self.rejected(report, "algorithm.name should be", status=2)

    def test_a_surrogate_pair_is_text(self):
        report = stored("deadlock")
        report["algorithm"]["name"] = "lock-\U0001f512"
        self.shown(report, "lock-\U0001f512")


class Headlines(CoverupTest):
    def first_line(self, *arguments):
        output = self.coverup(*arguments, status=None).stdout
        verdict = self.report(*arguments, status=None)["verdict"]
        line = next(line for line in output.splitlines() if line.startswith(verdict + ": "))
        self.assertLessEqual(len(line), 160, line)
        self.assertNotIn(". ", line.replace("... ", ""))
        return line, output

    def test_what_narrows_a_claim_is_in_it(self):
        for command, parts in (
                ("attack as-printed -n 4", ["k = 1", "2-obstruction-free"]),
                ("attack lock-free -n 4 -m 3", ["3 registers"]),
                ("check bakery -n 2 --ops 1", ["bug = 0", "at most 1 lock", "ids 0 to 1"]),
                ("check stable-set -n 2", ["1 to 2"]),
                ("check plain-collect -n 3 --ops 1 --atomic", ["at most 1 operation", "0 to 2"])):
            line, _ = self.first_line(*command.split())
            for part in parts:
                self.assertIn(part, line)

    def test_a_bounded_proof_names_no_condition(self):
        line, _ = self.first_line("check", "as-printed", "-n", 2, "--ops", 1)
        self.assertIn("at most 1 operation", line)
        self.assertNotIn("obstruction-free", line)

    def test_long_names_and_many_settings_go_below(self):
        settings = [f"a_setting_with_a_long_name_{i}" for i in range(9)]
        name = "é" * 100 + ".alg"
        self.file(name, "".join(f"{setting} = param(1)\n" for setting in settings)
                  + (CATALOG / "hyman.alg").read_text().split("\n", 1)[1])
        line, output = self.first_line("attack", name, "-n", 2)
        self.assertIn("below", line)
        self.assertIn(settings[-1], output.split(line)[1])

    def test_a_first_value_in_a_collect_is_pointed_out(self):
        for first in (0, -1):
            self.file("zero.alg", f"""
                R = [register({first}) for _ in range(n)]
                def write(v):
                    R[me].write(v)
                def collect():
                    return [X.read() for X in R]
                """)
            _, output = self.first_line("check", "zero.alg", "-n", 2)
            self.assertRegex(output, f"registers start at {first},.*None")
