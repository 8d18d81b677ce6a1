"""Which problem a file asks about, how its ids are read, and what is refused."""
import csv
import json
import random

from harness import SAMPLES, CoverupTest

LOCK = "def lock():\n    pass\ndef unlock():\n    pass\n"
PROPOSE = "def propose(v):\n    return v\n"
MEMORY = "def write(v):\n    pass\ndef collect():\n    return []\n"
DECIDE = "def decide():\n    return 1\n"
REGISTER = "X = register(0)\ndef store(v):\n    X.write(v)\ndef load():\n    return X.read()\n"


def specification(store="self.value = v", more=""):
    return (f"class Specification:\n    value = 0\n    def store(self, v):\n        {store}\n"
            f"    def load(self):\n        return self.value\n{more}")


def allowed(body):
    return f"def allowed(inputs, outputs):\n    {body}\n"


def functions(*heads):
    """Each head may be followed by a colon and a body."""
    return "".join(f"def {head}\n" if ":" in head else f"def {head}: return []\n" for head in heads)


SELECTED = [
    (functions("write(v)", "collect()", "scan(): return collect()"), "memory, with write and scan"),
    (functions("write(v)", "scan()", "collect(): return scan()"), "memory, with write and collect"),
    (functions("update(v): scan()", "scan(): return helper()", "helper(): return collect()",
               "collect()"), "memory, with update and scan"),
    (functions("write(v)", "update(v): write(v)", "collect()"), "memory, with update and collect"),
    (functions("store(v)", "update(v)", "collect(): return store(None)"),
     "memory, with update and collect"),
    (functions("write(i, x)", "update(v): write(0, v)", "scan()"), "memory, with update and scan"),
    (functions("put(v)", "get()", "update(v): put(v)", "scan(): return get()"),
     "memory, with update and scan"),
    (functions("write(v): lock(); unlock()", "collect()") + LOCK, "memory, with write and collect"),
    (functions("acquire()", "release()"), "lock, with acquire and release"),
    (functions("lock(i)", "unlock(i)"), "lock, with lock and unlock"),
    (functions("enter()", "leave()", "lock(): enter()", "unlock(): leave()"),
     "lock, with lock and unlock"),
    (functions("acquire(node, side)", "lock(): acquire(1, 2)", "unlock()", "collect()"),
     "lock, with lock and unlock"),
    (functions("increment(): lock(); unlock()", "read(): return read(0)") + LOCK,
     "counter, with increment and read"),
    (functions("inc(): write_max(1)", "get(): return read_max()", "write_max(v)", "read_max()"),
     "counter, with inc and get"),
    (functions("decide(v)"), "consensus, with decide"),
    (functions("propose(me, v)"), "consensus, with propose"),
    (allowed("pass") + functions("helper()", "adopt_commit(v): return helper()"),
     "task, with adopt_commit"),
    (specification(more="    def _twice(self):\n        pass\n") + REGISTER,
     "object, with store and load"),
    (specification("self.put(v)", "    def put(self, v):\n        self.value = v\n") + REGISTER,
     "object, with store and load"),
]

REFUSED = [
    ("def lock():\n    pass\n", "1:5", "no `def unlock()`"),
    ("def release():\n    pass\n", "1:5", "no `def lock()`"),
    (functions("lock()", "unlok()"), "2:5", "did you mean `unlock`?"),
    (functions("lock(a, b)", "unlock()"), "1:5", "`lock` takes no parameters"),
    (functions("increment(amount)", "read()"), "1:5", "`increment` takes no parameters"),
    (functions("write_max(v)"), "1:5", "no `def read_max()`"),
    (functions("rename()"), "1:5", "no `def allowed(inputs, outputs)`"),
    (allowed("pass"), "1:5", "no `def propose(v)`"),
    (functions("allowed(outputs)", "decide()"), "1:5", "`allowed` takes two parameters"),
    (LOCK + PROPOSE, "5:5", "`lock` (line 1) and `propose` are operations of two problems"),
    (PROPOSE + functions("unlock()"), "3:5", "`propose` (line 1) and `unlock` belong to two"),
    (specification() + REGISTER + LOCK, "12:5", "`store` (line 8) and `lock` belong to two"),
    (MEMORY + functions("scan()"), "5:5", "`collect` (line 3) and `scan` are names for the same"),
    (MEMORY + functions("put(v)", "get()"), "5:5", "`write` (line 1) and `put` are operations"),
    (allowed("pass") + PROPOSE + DECIDE, "5:5", "`propose` (line 3) and `decide`"),
    (specification("X.write(v)") + REGISTER, "4:11", "cannot take a step"),
    (specification("store(v)") + REGISTER, "9:7", "`Specification` cannot take a step"),
    (specification("self.value = fresh()") + REGISTER, "4:22", "cannot call fresh()"),
    (specification("self.value = mine") + REGISTER + "mine = me\n", "4:22", "cannot use `mine`"),
    (specification("log.append(v)") + REGISTER + "log = []\n", "4:13", "cannot change `log`"),
    (specification("return self") + REGISTER, "4:16", "cannot be used as a value"),
    (specification(more="    def swap(self, v):\n        pass\n") + REGISTER, "7:9",
     "no `def swap(v)`"),
    (specification() + functions("store(a, b)", "load()"), "7:5", "`store` takes one parameter"),
    ("class Specification:\n    value = 0\n", "1:7", "has no method"),
    (allowed("return read(0)") + DECIDE, "2:12", "`allowed` cannot take a step"),
    (allowed("return me in outputs") + DECIDE, "2:15", "`allowed` has no `me`"),
    (allowed("return 1 // 0") + DECIDE, "2:14", "`allowed` was given the inputs"),
    (allowed("if not outputs:\n        return True") + DECIDE, "1:5", "can never object"),
    ("class Lock:\n    def lock(self):\n        pass\n" + functions("unlock()"), "4:5",
     "add `def lock(): return x.lock()`"),
    ("values = 3\n" + PROPOSE, "1:1", "`values` must be a list"),
    ("values = []\n" + PROPOSE, "1:1", "`values` is empty"),
    ("values = [me]\n" + PROPOSE, "1:1", "may not depend on `me`"),
    ("values = range(256)\n" + PROPOSE, "1:1", "more than 255"),
    (MEMORY + "callers(collect)\n", "5:1", "an operation and a list of ids"),
    (MEMORY + "callers(scan, [0])\n", "5:9", "not an operation of the memory"),
    (MEMORY + "callers(collect, [2])\n", "5:18", "no process has the id 2"),
    (MEMORY + "callers(collect, [me])\n", "5:18", "may not depend on `me`"),
    (MEMORY + "callers(collect, 0)\n", "5:18", "must be a list"),
    (MEMORY + "callers(collect, [0])\ncallers(collect, [1])\n", "6:1", "given twice"),
    (MEMORY + "def f():\n    callers(collect, [0])\n", "6:5", "statement of the top level"),
    (LOCK + "callers(unlock, [0])\n", "5:17", "must have the same callers"),
    (functions("put(v)", "get()") + "callers(get, [0])\n", "3:1", "a stable set has no ids"),
]


class ProblemFilesTest(CoverupTest):
    def check(self, source, *options, status=None):
        return self.coverup("check", self.file("mine.alg", source), "--ops", 1,
                            "--progress", "none", *options, status=status)

    def test_the_outermost_functions_are_the_operations(self):
        for source, words in SELECTED:
            with self.subTest(source):
                result = self.check(source)
                self.assertIn(words, result.stdout.split("\n")[0], result.stderr)
                self.assertNotIn("warning", result.stderr)

    def test_a_memory_stays_one_and_says_what_is_not_checked(self):
        result = self.check(MEMORY + functions("propose(v): write(v); return collect()"))
        self.assertIn("a memory", result.stdout)
        self.assertIn("mine.alg:5:5: warning: `propose` is not checked", result.stderr)

    def test_bad_input_gets_one_error_with_its_place(self):
        for source, place, words in REFUSED:
            with self.subTest(source):
                error = self.check(source, status=2).stderr
                self.assertIn(f"mine.alg:{place}: error: ", error)
                self.assertIn(words, error)
                self.assertEqual(error.count(": error: "), 1, error)

    def test_opaque_ids_give_the_verdict_of_numbered_ones(self):
        dice = random.Random(17)
        terms = ["me", "X.read()", "Y.read()", "v", "0", "None", "(v, me)", "(1, 0)", "{me}"]
        tests = ["{} == {}", "{} in [{}]", "({} or 5) == {}", "{} in {{{}: 1}}",
                 "len({{{}, {}}}) > 1", "[{}].count({})", "any([{}]) == any([{}])"]
        rules = ["len(set(outputs.values())) == 1", "0 not in outputs or outputs[0]",
                 "any(outputs.values())", "set(outputs.values()) != set(inputs)",
                 "1 not in outputs.values()", "all(outputs[p] != inputs[p] for p in outputs)"]
        opaque = 0
        for _ in range(60):
            a, b, c, d, e = (dice.choice(terms) for _ in range(5))
            source = (f"X, Y = register(None), register({dice.choice([None, 0])})\n"
                      + allowed("return " + dice.choice(rules))
                      + f"def propose(v):\n    {dice.choice('XY')}.write({a})\n"
                      f"    return {b} if {dice.choice(tests).format(c, d)} else {e}\n")
            with self.subTest(source):
                read, numbered = (json.loads(self.check(source + line, "--json").stdout)
                                  for line in ("", "numbered_ids()\n"))
                self.assertEqual(read["verdict"], numbered["verdict"])
                opaque += not read["algorithm"].get("numbered_ids")
        self.assertGreater(opaque, 5)

    def test_published_algorithms(self):
        folder = SAMPLES / "problem-files"
        for row in csv.DictReader((folder / "answers.csv").read_text().splitlines()):
            with self.subTest(row["file"]):
                report = self.report("check", folder / row["file"], *row["options"].split(),
                                     "--strict", status=None)
                self.assertEqual(report["verdict"], row["verdict"])

    def test_variables_of_these_problems_are_as_in_python(self):
        self.check("values = ['a', 'b']\nX = register(None)\n" + allowed(
            "values = set(outputs.values())\n    return values <= {'a', 'b'}")
            + "def propose(v):\n    values = [v, X.read()]\n    return values[0]\n",
            "--strict", status=0)

    def test_registers_may_be_called_values(self):
        self.check("values = [register(1)]\n" + allowed("return set(inputs.values()) <= {1, 2}")
                   + "def propose(v):\n    return values[0].read()\n", "--strict", status=0)

    def test_an_assertion_gives_its_message(self):
        result = self.check(allowed("assert len(outputs) < 2, f'{len(outputs)} have ended'")
                            + DECIDE, status=1)
        self.assertIn("2 have ended", result.stdout)

    def test_a_source_that_format_2_reads_otherwise_needs_format_3(self):
        def verdict_and_format(source):
            report = json.loads(self.check(source, "--json").stdout)
            if report["verdict"] != "holds":
                self.verify(report)
            return report["verdict"], report["format"]

        dead_index = (SAMPLES / "python" / "unused-import.alg").read_text()
        self.assertEqual(verdict_and_format(dead_index), ("holds", 3))
        self.assertEqual(verdict_and_format("import math\n" + dead_index), ("holds", 2))
        self.assertEqual(verdict_and_format(SELECTED[0][0]), ("lost-write", 3))
        self.assertEqual(verdict_and_format(SELECTED[1][0]), ("lost-write", 1))

    def test_reports_of_the_old_readings_verify(self):
        for name in "helper", "opaque-ids":
            with self.subTest(name):
                self.coverup("verify", SAMPLES / f"report-old-reading-{name}.json")

    def test_the_answers_that_python_gives(self):
        folder = SAMPLES / "python"
        for row in csv.DictReader((folder / "answers.csv").read_text().splitlines()):
            with self.subTest(row["file"]):
                report = self.report("check", folder / row["file"], *row["options"].split(),
                                     status=None)
                self.assertEqual(bool(report.get("warnings")), row["warning"] == "yes",
                                 report.get("warnings"))
                if row["verdict"]:
                    self.assertEqual(report["verdict"], row["verdict"])

    def test_match_in_an_algorithm(self):
        self.coverup("check", SAMPLES / "python" / "match.alg", "--ops", 2, "--progress", "none",
                     "--strict")

    def test_registers_that_start_at_zero(self):
        result = self.coverup("check", SAMPLES / "python" / "zero-start.alg", status=None)
        self.assertRegex(result.stdout + result.stderr, r"(?s)start.* 0.*None")
