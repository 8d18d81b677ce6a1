"""coverup grade, on what a class really hands in."""
import csv
import html.parser
import os
import signal

from harness import SAMPLES, CoverupTest
from test_folder import FolderTest

# Limits that keep each search short, and that do not depend on the machine.
QUICK = ("--max-steps", 20000, "--timeout", 300)
NEVER_ENDS = """
    R = register(0)
    def lock():
        while True:
            R.read()
    def unlock():
        pass
    """


class Page(html.parser.HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.links, self.text = set(), [], ""
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)
        self.links += [value for name, value in attrs if name == "href" and value[0] != "#"]

    def handle_data(self, data):
        self.text += data


class GradeTest(CoverupTest):
    def source(self, name, **changes):
        """A catalogue entry, with other defaults for its params."""
        source = self.coverup("show", name).stdout
        for param, value in changes.items():
            line, = (line for line in source.splitlines() if line.startswith(f"{param} = param("))
            source = source.replace(line, f"{param} = param({value})")
        return source

    def table(self, folder="out"):
        with open(self.folder / folder / "grades.csv", newline="", encoding="utf-8") as file:
            return {row["file"]: row for row in csv.DictReader(file)}

    def grade(self, files, *options):
        """Returns the rows of grades.csv. Each file with a content is written first."""
        for name, content in files.items():
            if content is not None:
                (self.folder / name).parent.mkdir(exist_ok=True)
                self.file(name, content)
        self.coverup("grade", *QUICK, *options, "-o", "out", "--", *files)
        return self.table()

    def expect(self, rows, expected):
        self.assertEqual({name: row["grade"] for name, row in rows.items()},
                         {name: grade for name, (grade, _) in expected.items()})
        for name, (_, words) in expected.items():
            self.assertIn(words, rows[name]["reason"])
            self.assertNotIn("\n", rows[name]["reason"])


class Grades(GradeTest):
    def test_the_four_memories(self):
        files = {path.name: path.read_bytes() for path in (SAMPLES / "grading").glob("*.alg")}
        rows = self.grade(files, "--like", "k-lock-free", "-n", "2..3", "--progress", "of:2",
                          "--max-registers", "n+1", "--comparison-based", "--ops", 1)
        self.expect(rows, {"right-with-counters.alg": ("not-refuted", "n = 2 and 3"),
                           "wrong-with-counters.alg": ("fail", "starves"),
                           "home-register.alg": ("fail", "lost"),
                           "own-register.alg": ("fail", "numbered ids")})
        self.assertIn("n = 2: attack inconclusive, check inconclusive, check --ops 1 holds",
                      rows["right-with-counters.alg"]["tried"])
        for name in "wrong-with-counters.alg", "home-register.alg":
            self.coverup("verify", f"out/{rows[name]['report']}")
            page = Page(self.folder / "out" / rows[name]["page"])
            self.assertIn("svg", page.tags)
            self.assertRegex(page.text, r"stores \{")

    def test_a_pass_needs_every_size(self):
        late = self.source("one-bit").replace("m = n - short", "m = min(n, 2)")
        files = {"right.alg": self.source("one-bit"), "late.alg": late}
        self.expect(self.grade(files, "--like", "one-bit"),
                    {"right.alg": ("pass", "n = 2"), "late.alg": ("pass", "n = 2")})
        self.expect(self.grade(files, "--like", "one-bit", "-n", "3,2", "--max-steps", 300000),
                    {"right.alg": ("pass", "n = 2 and 3"), "late.alg": ("fail", "For n = 3")})

    def test_a_bounded_proof_is_no_pass(self):
        row, = self.grade({"bakery": None}, "--like", "peterson").values()
        self.assertEqual(row["grade"], "not-refuted")
        self.assertIn("check --ops 2 holds", row["tried"])
        self.assertNotIn("-free", row["reason"] + row["tried"])

    def test_safety_by_doing_nothing_is_no_pass(self):
        rows = self.grade({"idle.alg": NEVER_ENDS}, "--like", "peterson", "--progress", "none")
        self.expect(rows, {"idle.alg": ("fail", "no call of lock() ever ends")})

    def test_registers_are_counted_by_the_references_params(self):
        files = {"k3.alg": self.source("k-lock-free", k=3), "k2.alg": self.source("k-lock-free")}
        options = "--like", "k-lock-free", "--max-registers", "n + k - 1", "--max-steps", 200000
        self.expect(self.grade(files, *options),
                    {"k3.alg": ("fail", "4 registers for n = 2, but at most 3"),
                     "k2.alg": ("pass", "")})
        self.expect(self.grade({**files, "hasty": None}, *options, "-D", "k=2"),
                    {"k3.alg": ("pass", ""), "k2.alg": ("pass", ""), "hasty": ("fail", "")})

    def test_a_submission_keeps_its_own_params(self):
        self.expect(self.grade({"bug.alg": self.source("peterson", bug=1)}, "--like", "peterson"),
                    {"bug.alg": ("fail", "critical section")})


class Specification(GradeTest):
    def test_allowed_is_the_references(self):
        lax = self.source("renaming", names=99).replace("name = 1\n", "name = 50\n")
        bare = "def rename():\n    return 1\n"
        own = bare + "def allowed(inputs, outputs):\n    return True\n"
        rows = self.grade({"lax.alg": lax, "bare.alg": bare, "own.alg": own, "renaming": None},
                          "--like", "renaming")
        self.expect(rows, {"lax.alg": ("fail", "out of range"), "bare.alg": ("fail", "one name"),
                           "own.alg": ("fail", "one name"), "renaming": ("pass", "")})
        self.coverup("verify", f"out/{rows['own.alg']['report']}")
        for page in (self.folder / "out" / "pages").glob("own*"):
            self.assertNotIn("wish[me]", page.read_text(encoding="utf-8"))

    def test_values_and_callers_are_the_references(self):
        lone = self.source("first-come")
        self.expect(self.grade({"values.alg": lone + "values = [1]\n",
                                "callers.alg": lone + "callers(propose, [0])\n"},
                               "--like", "majority"),
                    {"values.alg": ("fail", ""), "callers.alg": ("fail", "")})

    def test_the_sequential_object_is_the_references(self):
        forgets = """
            class Specification:
                def store(self, v):
                    pass
                def load(self):
                    return 0
            R = register(0)
            def store(v):
                R.write(v)
            def load():
                return 0
            """
        self.expect(self.grade({"forgets.alg": forgets}, "--like", "shared-register"),
                    {"forgets.alg": ("fail", "load")})

    def test_only_a_files_own_use_of_ids_breaks_the_rule(self):
        files = {"opaque.alg": "def rename():\n    return 1\n", "renaming": None}
        self.expect(self.grade(files, "--like", "renaming", "--comparison-based"),
                    {"opaque.alg": ("fail", "one name"), "renaming": ("fail", "numbered ids")})


class BadFiles(GradeTest):
    def test_each_gets_its_own_error(self):
        os.mkfifo(self.folder / "pipe.alg")
        (self.folder / "folder").mkdir()
        lock = self.source("peterson")
        rows = self.grade({
            "empty.alg": b" \n", "syntax.alg": "def lock(:\n", "essay.pdf": b"%PDF\0\xff\xfe",
            "plugin.so": b"\x7fELF\2\1\1\0\0\0", "text.so": lock, "absent.alg": None,
            "pipe.alg": None, "folder": None, "memory.alg": self.source("hasty"),
            "hangs.alg": NEVER_ENDS.replace("R.read()", "pass"),
            "hoards.alg": NEVER_ENDS.replace("while True:", "x = []\n        while True:").replace(
                "R.read()", "x.append(list(range(len(x), len(x) + 100000)))"),
            "raises.alg": lock.replace("flag[me].write(False)", "flag[me + 2].write(False)"),
            "utf16.alg": lock.encode("utf-16")}, "--like", "peterson", "--max-memory", "64M")
        self.expect(rows, {
            "empty.alg": ("error", "empty"), "syntax.alg": ("error", "syntax.alg:1:"),
            "essay.pdf": ("error", "binary"), "plugin.so": ("error", "never run"),
            "text.so": ("pass", ""), "absent.alg": ("error", "No such file"),
            "pipe.alg": ("error", "not a regular file"), "folder": ("error", "a folder"),
            "memory.alg": ("error", "def lock()"), "hangs.alg": ("error", "hangs.alg:"),
            "hoards.alg": ("error", "memory"), "raises.alg": ("error", "raises.alg:"),
            "utf16.alg": ("pass", "")})
        for row in rows.values():
            self.assertIn(row["reason"], Page(self.folder / "out" / row["page"]).text)

    def test_names_stay_text_and_apart(self):
        right, wrong = self.source("peterson"), self.source("peterson", bug=1)
        rows = self.grade({"ann/lock.alg": right, "bob/lock.alg": wrong, "Ann/lock.alg": wrong,
                           "=cmd().alg": wrong, "<b>.alg": wrong, '-a,"b"\n.alg': b"", "007": b""},
                          "--like", "peterson")
        self.assertEqual({name: row["grade"] for name, row in rows.items()},
                         {"ann/lock.alg": "pass", "bob/lock.alg": "fail", "Ann/lock.alg": "fail",
                          "'=cmd().alg": "fail", "<b>.alg": "fail", '\'-a,"b"\\x0a.alg': "error",
                          "'007": "error"})
        index = Page(self.folder / "out" / "index.html")
        self.assertEqual(index.links, ["grades.csv", *(row["page"] for row in rows.values())])
        self.assertEqual(len({link.lower() for link in index.links}), len(index.links))
        for page in index, Page(self.folder / "out" / rows["<b>.alg"]["page"]):
            self.assertIn("<b>.alg", page.text)
            self.assertFalse({"b", "script"} & page.tags)

    def test_the_teachers_mistakes_grade_nobody(self):
        for options, words in (((), "--like"), (("--like", "absent"), "catalogue"),
                               (("--like", "mine.so"), "plug-in"),
                               (("--like", "peterson", "--progress", "wf"), "does not fit"),
                               (("--like", "peterson", "--atomic"), "snapshots"),
                               (("--like", "many-readers", "--comparison-based"), "callers"),
                               (("--like", "peterson", "-D", "k=1"), "reference"),
                               (("--like", "peterson", "--max-registers", "2n"), "2*n"),
                               (("--like", "peterson", "--max-registers", "n - 2"), "positive")):
            self.assertIn(words, self.coverup("grade", "hasty", *options, "-o", "out",
                                              status=2).stderr)
        self.assertFalse((self.folder / "out").exists())


class Folder(GradeTest, FolderTest):
    def everything(self):
        return {path: path.read_bytes() for path in (self.folder / "out").rglob("*")
                if path.is_file()}

    def test_the_same_bytes_on_any_number_of_jobs_and_no_stale_page(self):
        files = dict.fromkeys(("peterson", "hyman"))
        self.grade(files, "--like", "peterson", "--jobs", 1)
        first = self.everything()
        self.grade({"flags-only": None}, "--like", "peterson")
        self.grade(files, "--like", "peterson", "--jobs", 2)
        self.assertEqual(self.everything(), first)

    def test_a_stopped_run_takes_nothing_from_an_earlier_one(self):
        self.grade({"hasty": None}, "--like", "hasty")
        before = self.everything()
        with self.running("grade", "absent", "wait-free", "--like", "wait-free", "-n", 5,
                          "--max-steps", 10 ** 12, "--timeout", 9999, "--jobs", 1) as run:
            self.assertIn("in use", self.coverup("attack", "hasty", "-o", "out", status=2).stderr)
            run.send_signal(signal.SIGTERM)
            self.assertEqual(run.wait(), 3)
        self.assertLessEqual(before.items(), self.everything().items())
        self.assertNotIn("wait-free", self.table("out/unfinished"))

    def test_an_index_of_the_teachers_is_kept(self):
        self.file("index.html", "<h1>My course</h1>")
        self.coverup("grade", "hasty", "--like", "hasty", "-o", ".", status=2)
        self.assertEqual((self.folder / "index.html").read_text(), "<h1>My course</h1>")
