"""coverup sweep: its verdicts, its files, and resuming and sharing out the work."""
import csv
import json
import os
import re
import shutil
import signal
import subprocess
import unittest
from xml.etree import ElementTree

from harness import CATALOG, COVERUP, ROOT, SAMPLES, CoverupTest

QUICK = ("--max-steps", 100000, "--max-memory", "64M")
STANDINGS = ("proved", "not_refuted", "refuted")
SUMMARIES = ("sweep.csv", "sweep.json", "sweep.svg")
GROWING = SAMPLES / "growing"
SVG = "{http://www.w3.org/2000/svg}"


def standings(cell):
    return tuple([tuple(fact["progress"]) for fact in cell[key]] for key in STANDINGS)


class SweepTest(CoverupTest):
    def cells(self, *arguments, status=0):
        return self.report("sweep", *QUICK, *arguments, status=status)["cells"]

    def tiles(self, folder="out"):
        """The chart, as (n, m, k): [the paper's region, marks...]."""
        root = ElementTree.parse(self.folder / folder / "sweep.svg").getroot()
        return {tuple(int(tile.get(f"data-{key}")) for key in "nmk"):
                [shape.get("class") for shape in tile] for tile in root.iter(SVG + "g")}

    def lists(self):
        """Each finished cell's list, with what changes when it is written again."""
        return {path: (path.stat().st_ino, path.stat().st_mtime_ns)
                for path in self.folder.glob("out/cells/*/cell.json")}

    def summaries(self, folder):
        return [(self.folder / folder / name).read_bytes() for name in SUMMARIES]


class Verdicts(SweepTest):
    def test_the_trade_off_in_every_form(self):
        table = self.coverup("sweep", "k-lock-free", "-n", "2,4", "-D", "k=1..3", "-o", "out",
                             *QUICK).stdout
        cells = json.loads((self.folder / "out/sweep.json").read_text())["cells"]
        self.assertEqual(
            [(c["processes"], c["params"]["k"], c["registers"], *standings(c)) for c in cells],
            [(2, 1, 2, [(1, 2)], [], [(2, 2)]), (2, 2, 3, [(2, 2)], [], []),
             (2, 3, 4, [(2, 2)], [], []), (4, 1, 4, [], [(1, 4)], [(2, 2)]),
             (4, 2, 5, [], [(2, 4)], [(3, 3)]), (4, 3, 6, [], [(3, 4)], [(4, 4)])])

        self.assertRegex(table, r"n +k +registers +proved +not refuted +refuted\n")
        self.assertRegex(table, r"\n2 +1 +2 +lock-free +- +wait-free\n")
        self.assertRegex(table, r"\n4 +2 +5 +- +2-lock-free +3-obstruction-free\n")

        with open(self.folder / "out/sweep.csv", newline="") as file:
            for row, cell in zip(csv.DictReader(file), cells, strict=True):
                self.assertEqual((int(row["n"]), int(row["k"]), int(row["registers"])),
                                 (cell["processes"], cell["params"]["k"], cell["registers"]))
                for key in STANDINGS:
                    self.assertEqual(row[key], "; ".join(fact["name"] for fact in cell[key]))

        tiles = self.tiles()
        self.assertEqual(tiles[2, 1, 1], ["impossible"])
        self.assertEqual(tiles[2, 2, 1], ["possible", "proved"])
        self.assertEqual(tiles[2, 2, 2], ["impossible", "refuted"])
        self.assertEqual(tiles[4, 5, 2], ["possible", "not-refuted"])
        self.assertEqual(tiles[4, 5, 3], ["open", "refuted"])
        self.assertEqual(tiles[4, 7, 4], ["possible"])
        self.assertEqual({key for key, tile in tiles.items() if tile[0] == "open"},
                         {(4, 5, 3), (4, 5, 4), (4, 6, 4)})

        for cell in cells:
            for fact in cell["refuted"]:
                self.coverup("verify", "out/" + fact["report"])
            for fact in cell["proved"]:
                report = json.loads((self.folder / "out" / fact["report"]).read_text())
                self.assertTrue(report["coverage"]["complete"])

    def test_registers_can_be_swept_and_unsafe_cells_prove_nothing(self):
        cells = self.cells("lock-free", "-n", 2, "-m", "1..2", "-o", "out")
        self.assertEqual(standings(cells[0]), ([], [], [(0, 0)]))
        self.assertEqual(self.tiles()[2, 1, 1], ["impossible", "unsafe"])
        self.assertEqual([cell["registers"] for cell in cells], [1, 2])

    def test_every_refutation_has_a_witness_of_its_own(self):
        cell, = self.cells("polite", "-n", 2, "-o", "out")
        self.assertEqual(standings(cell), ([(0, 0)], [], [(1, 1)]))
        report = json.loads((self.folder / "out" / cell["refuted"][0]["report"]).read_text())
        self.verify({**report, "progress": [1, 1]})

    def test_the_two_ladders_are_kept_apart(self):
        source = (CATALOG / "plain-reads.alg").read_text().replace(
            "in snap):", "in snap) and all(t.owner == me for t, c in snapshot()):")
        cell, = self.cells(self.file("rivals.alg", source), "-n", 4, "--max-steps", 300000,
                           "-o", "out")
        self.assertEqual(standings(cell), ([], [(1, 1)], [(1, 2)]))
        self.assertEqual(self.tiles()[4, 4, 1], ["possible", "not-refuted", "refuted"])

    def test_a_spent_budget_proves_nothing(self):
        cell, = self.cells("wait-free", "-n", 3, "--max-steps", 1, "--max-memory", "1K")
        self.assertEqual(standings(cell), ([], [(3, 3)], []))

    def test_one_question_claims_nothing_about_the_others(self):
        cells = self.cells("k-lock-free", "-n", "2,4", "-D", "k=1,3", "--progress", "of:2",
                           "-o", "out")
        self.assertEqual([standings(cell) for cell in cells],
                         [([], [], [(2, 2)]), ([(2, 2)], [], []),
                          ([], [], [(2, 2)]), ([], [(2, 2)], [])])
        tiles = self.tiles()
        self.assertEqual(tiles[4, 4, 1], ["possible"])
        self.assertEqual(tiles[4, 6, 4], ["open"])

    def test_the_documented_family_has_no_wait_free_member(self):
        cells = self.cells(ROOT / "docs/examples/one-extra.alg", "-n", 3, "-D", "shared=0..3",
                           "-D", "copies=2..4", "-D", "rule=0..6", "--progress", "wf",
                           "--max-steps", 5000000, "-o", "out")
        self.assertEqual(len(cells), 84)
        self.assertTrue(all(cell["refuted"] and cell["registers"] == 4 for cell in cells))
        self.assertEqual(self.tiles()[3, 4, 3], ["open", "refuted"])

    def test_results_that_hold_for_some_ids_or_values_say_so(self):
        summary = self.report("sweep", "by-id", "-n", 2, *QUICK)
        self.assertEqual(standings(summary["cells"][0]), ([(2, 2)], [], []))
        self.assertIn("ids 1 to n only", summary["note"])
        summary = self.report("sweep", "stable-set", "-n", 2, "--values", 1, "--max-steps", 5000)
        self.assertEqual(standings(summary["cells"][0]), ([(1, 2)], [], [(2, 2)]))
        self.assertIn("values 1 to 1 only", summary["note"])

    def test_each_decided_condition_has_its_verdicts_sentence(self):
        cell, = self.cells("lock-free", "-n", 2, "-o", "out")
        refuted, = cell["refuted"]
        self.assertEqual(refuted["verdict"], "starvation")
        self.assertIn(refuted["summary"], self.coverup("verify", "out/" + refuted["report"]).stdout)
        self.assertIn(cell["proved"][0]["summary"],
                      self.coverup("check", "lock-free", "-n", 2, "--progress", "lf:1").stdout)

    def test_empty_safety_is_called_that(self):
        path = self.file("stuck.alg", "def write(v):\n  while True:\n    read(0)\n"
                                      "def collect():\n  return []\n")
        summary = self.report("sweep", path, "-n", 2)
        self.assertIn("their safety is empty", summary["note"])
        self.assertIn("No Write ever completes", summary["cells"][0]["proved"][0]["summary"])

    def test_growing_candidates_are_refuted(self):
        for path, verdict in ("as-printed", "starvation"), (GROWING / "gives-up.alg", "dilemma"):
            summary = self.report("sweep", path, "-n", "2,3", "--progress", "wf",
                                  "--max-steps", 5000, "-o", "out")
            self.assertEqual("dilemma" in (summary["note"] or ""), verdict == "dilemma")
            for cell in summary["cells"]:
                self.assertEqual(standings(cell), ([], [], [(2, 2)]))
                self.assertEqual(cell["refuted"][0]["verdict"], verdict)
                self.coverup("verify", "out/" + cell["refuted"][0]["report"])

    def test_a_bound_on_operations_is_in_every_form(self):
        sweep = ("sweep", "as-printed", "-n", 2, "--ops", 2, "-o", "out")
        table = self.coverup(*sweep).stdout
        summary = json.loads((self.folder / "out/sweep.json").read_text())
        self.assertEqual((summary["format"], summary["ops"]), (2, 2))
        cell, = summary["cells"]
        self.assertEqual(standings(cell), ([(2, 2)], [], []))
        for text in table, cell["proved"][0]["summary"], *map(bytes.decode, self.summaries("out")):
            self.assertIn("runs at most 2 operations", text)
        self.assertIn(" --ops 2 ", self.coverup(*sweep, "--commands").stdout)

    def test_atomicity_is_refuted_apart_from_safety(self):
        path = self.file("scan.alg", """
            def write(v):
                update(int(me) - 1, v)
            def collect():
                return [read(i) for i in range(n)]
            """)
        sweep = ("sweep", path, "-n", "2,3", "--ops", 1, "-o", "out")
        self.assertEqual([cell["refuted"] for cell in self.report(*sweep)["cells"]], [[], []])
        summary = self.report(*sweep, "--atomic")
        self.assertTrue(summary["atomic"])
        two, three = summary["cells"]
        self.assertEqual((standings(two), three["proved"]), (([(2, 2)], [], []), []))
        self.assertEqual([(fact["name"], fact["verdict"]) for fact in three["refuted"]],
                         [("atomicity", "not-atomic")])
        self.assertIn(" --atomic ", self.coverup(*sweep, "--atomic", "--commands").stdout)

    def test_a_stable_set_proved_on_few_values_is_still_attacked(self):
        source = (CATALOG / "stable-set.alg").read_text().replace(
            "return union(snapshot())", "return sorted(union(snapshot()))[:2]")
        cell, = self.cells(self.file("two.alg", source), "-n", 2, "-m", 3, "--values", 2)
        self.assertEqual(standings(cell), ([], [], [(0, 0)]))

    def test_a_large_chart_keeps_to_where_things_change(self):
        self.cells("k-lock-free", "-n", 40, "-D", "k=2", "--progress", "of:3", "-o", "out")
        tiles = self.tiles()
        self.assertLess(len(tiles), 50)
        self.assertEqual(tiles[40, 41, 3], ["open", "refuted"])
        self.assertEqual(tiles[40, 79, 40], ["possible"])


class Resuming(SweepTest):
    SWEEP = ("k-lock-free", "-n", "2,4", "-D", "k=1..2")

    def test_jobs_change_nothing(self):
        self.cells(*self.SWEEP, "--jobs", 1, "-o", "one")
        self.cells(*self.SWEEP, "--jobs", 5, "-o", "five")
        self.assertEqual(self.summaries("one"), self.summaries("five"))

    def test_finished_cells_are_reused_by_a_wider_sweep(self):
        self.cells("k-lock-free", "-n", 2, "-o", "out")
        before = self.lists()
        self.cells(*self.SWEEP, "-o", "out")
        self.assertEqual((len(before), len(self.lists())), (1, 4))
        self.assertLessEqual(before.items(), self.lists().items())

    def test_stored_sweeps_are_read_and_not_measured_again(self):
        for version, options in (1, ()), (2, ("--ops", 2, "--atomic")):
            sample = SAMPLES / f"sweep-format-{version}"
            shutil.rmtree(self.folder / "out", ignore_errors=True)
            shutil.copytree(sample, self.folder / "out")
            before, stored = self.lists(), json.loads((sample / "sweep.json").read_text())
            summary = self.report("sweep", sample / "sample.alg", "-n", 2, "-m", "1..2", *options,
                                  "-o", "out")
            self.assertEqual((self.lists(), summary["format"]), (before, version))
            for cell, old in zip(summary["cells"], stored["cells"], strict=True):
                self.assertEqual(standings(cell), standings(old))

    def test_what_the_first_release_left_open_or_misjudged_is_measured_again(self):
        shutil.copytree(SAMPLES / "sweep-format-1-outdated", self.folder / "out")
        stored = self.lists()
        for name, expected in (("counter", ([], [], [(2, 2)])), ("with-none", ([(2, 2)], [], []))):
            cell, = self.report("sweep", f"out/{name}.alg", "-n", 2, "--progress", "wf",
                                "--max-steps", 2000, "-o", "out")["cells"]
            self.assertEqual(standings(cell), expected)
        self.assertEqual(self.lists().keys(), stored.keys())

    @unittest.skipUnless(hasattr(os, "sched_setaffinity"), "needs CPU affinity")
    def test_one_usable_cpu_means_one_worker(self):
        command = [COVERUP, "sweep", "wait-free", "-n", "5,6", "--max-steps", str(10 ** 12),
                   "-o", "out"]
        cpu = min(os.sched_getaffinity(0))
        with subprocess.Popen(command, cwd=self.folder, stdout=subprocess.DEVNULL,
                              stderr=subprocess.PIPE, encoding="utf-8",
                              preexec_fn=lambda: os.sched_setaffinity(0, {cpu})) as process:
            try:
                self.assertIn("0 of 2", process.stderr.readline())
                begun = os.listdir(self.folder / "out/cells")
            finally:
                process.terminate()
            process.communicate(timeout=600)
        self.assertEqual(len(begun), 1)

    def test_another_source_or_setting_is_measured_anew(self):
        path = self.file("mine.alg", (CATALOG / "k-lock-free.alg").read_text())
        sweep = (path, "-n", 2, "-o", "out")
        self.assertEqual(standings(self.cells(*sweep)[0]), ([(2, 2)], [], []))
        for count, change in enumerate(
                [("--seed", 2), ("--max-steps", 200000), ("--max-memory", "65M"),
                 ("--timeout", 500), ("--progress", "lf:1"), ("-m", 4), ("-D", "k=3")], 2):
            self.cells(*sweep, *change)
            self.assertEqual(len(self.lists()), count, change)
        path.write_text(path.read_text().replace(">= n\n", ">= n - 1\n"))
        self.assertEqual(standings(self.cells(*sweep)[0]), ([], [], [(0, 0)]))

    def test_damaged_cells_are_measured_again(self):
        cells = self.cells(*self.SWEEP, "-o", "out")
        expected = self.summaries("out")
        proof = self.folder / "out" / cells[1]["proved"][0]["report"]
        path = self.folder / "out" / cells[3]["refuted"][0]["report"]
        forged = json.loads(path.read_text())
        forged["witness"]["loop"].pop()
        for damage in (path.unlink, lambda: path.write_text("{"),
                       lambda: path.write_text(json.dumps(forged)),
                       lambda: shutil.copy(proof, path),
                       lambda: shutil.copytree(proof.parent, path.parent, dirs_exist_ok=True),
                       lambda: (path.parent / "cell.json").write_text("[]")):
            damage()
            self.cells(*self.SWEEP, "-o", "out")
            self.assertEqual(self.summaries("out"), expected)
            self.coverup("verify", path)

    def test_a_stopped_sweep_keeps_its_finished_cells_and_no_other(self):
        command = [COVERUP, "sweep", "wait-free", "-n", "2,5", "--max-steps", str(10 ** 12),
                   "--jobs", "2", "-o", "out", "--json"]
        for stop in (signal.SIGINT, signal.SIGTERM):
            with subprocess.Popen(command, cwd=self.folder, stdout=subprocess.PIPE,
                                  stderr=subprocess.PIPE, encoding="utf-8") as process:
                try:
                    self.assertIn("1 of 2", next(line for line in process.stderr
                                                 if "0 of 2" not in line))
                finally:
                    process.send_signal(stop)
                output, errors = process.communicate(timeout=600)
            self.assertEqual(process.returncode, 3)
            self.assertIn("the same command resumes", errors)
            cells = json.loads(output)["cells"]
            self.assertEqual([cell["status"] for cell in cells], ["finished", "unfinished"])
            self.assertEqual(standings(cells[1]), ([], [], []))
            self.assertEqual(len(self.lists()), 1)

    @unittest.skipUnless(shutil.which("parallel"), "needs GNU parallel")
    def test_commands_run_under_gnu_parallel_and_are_gathered(self):
        name = "it's $mine; {1}.alg"
        self.file(name, (CATALOG / "k-lock-free.alg").read_text())
        sweep = ("sweep", name, *self.SWEEP[1:], "--seed", 5, *QUICK)
        commands = self.coverup(*sweep, "-o", "out", "--commands").stdout
        self.assertEqual((len(commands.splitlines()), self.lists()), (4, {}))

        elsewhere = self.folder / "elsewhere"
        elsewhere.mkdir()
        subprocess.run(["parallel", "--jobs", "3"], input=commands, encoding="utf-8", check=True,
                       cwd=elsewhere, env={**os.environ, "HOME": str(elsewhere)},
                       capture_output=True, timeout=600)
        before = self.lists()
        self.assertEqual(len(before), 4)
        self.assertEqual(os.listdir(self.folder / "out"), ["cells"])
        self.coverup(*sweep, "-o", "out")
        self.assertEqual(self.lists(), before)
        self.coverup(*sweep, "-o", "direct")
        self.assertEqual(self.summaries("out"), self.summaries("direct"))

    def test_commands_share_the_default_memory(self):
        self.file("hoards.alg", "def write(v):\n  x = []\n  while True:\n"
                                "    x.append([len(x)] * 100000)\ndef collect():\n  return []\n")
        limits = []
        for jobs in 512, 1024:
            command = self.coverup("sweep", "hoards.alg", "-n", 2, "--progress", "wf", "--jobs",
                                   jobs, "-o", jobs, "--commands").stdout
            subprocess.run(command, shell=True, check=True, capture_output=True, timeout=600)
            report, = self.folder.glob(f"{jobs}/cells/*/attack-*.json")
            limits.append(float(re.search(r"([0-9.]+) MiB", report.read_text())[1]))
        self.assertAlmostEqual(limits[0], 2 * limits[1], delta=2)

    def test_the_recipe_for_slurm_runs_each_line_once_in_an_array_that_slurm_allows(self):
        """The stand-in for sbatch has Slurm's default MaxArraySize, so its last index is 1000."""
        self.file("sbatch", r"""
            #!/bin/sh
            last=${2#--array=1-}
            [ "$last" -le 1000 ] || exit 1
            for i in $(seq "$last"); do SLURM_ARRAY_TASK_ID=$i sh -c "${3#--wrap=}"; done
            """).chmod(0o755)
        recipe = (ROOT / "docs/sweep.md").read_text().partition("# Slurm")[2].split("```")[1]
        lines = [line for line in recipe.splitlines()[1:] if not line.startswith("coverup")]
        for count in 3, 2001:
            self.file("cells.sh", "".join(f"echo {i}\n" for i in range(count)))
            ran = subprocess.check_output(["sh", "-ec", "\n".join(lines)], cwd=self.folder,
                                          env={"PATH": f"{self.folder}:{os.environ['PATH']}"})
            self.assertEqual(sorted(map(int, ran.split())), list(range(count)))

    def test_without_a_folder_nothing_is_left(self):
        cell, = self.report("sweep", "lock-free", "-n", 2)["cells"]
        self.assertNotIn("report", cell["refuted"][0])
        self.coverup("sweep", "lock-free", "-n", 2, env={**os.environ, "TMPDIR": str(self.folder)})
        self.assertEqual(os.listdir(self.folder), [])


class BadInput(SweepTest):
    def test_refusals(self):
        self.file("file", "")
        for arguments, message in [
                (("-n", "6..2"), "rising ranges"), (("-n", "1..3"), "2 to 1024"),
                (("-n", "2.."), "-n takes"), (("-n", "2,,3"), "-n takes"), (("-m", 0), "1 to 4096"),
                (("-D", "k"), "NAME=RANGE"), (("-D", "k=a..b"), "-D takes"),
                (("-D", "q=1..2"), "q"), (("--progress", "fast"), "no progress condition"),
                (("-D", f"k={-2 ** 63}..{2 ** 63 - 1}"), "too many cells"),
                (("-n", "2..1024", "-D", "k=1..1000"), "too many cells"),
                (("--values", 2), "stable sets"),
                (("--jobs", 0), "--jobs"), (("--commands",), "needs -o"),
                (("--commands", "--json", "-o", "out"), "--json"),
                (("--commands", "-o", "two\nlines"), "control character"),
                (("-o", "file"), "cannot write")]:
            with self.subTest(arguments):
                result = self.coverup("sweep", "k-lock-free", *arguments, status=2)
                self.assertIn(message, result.stderr)
                self.assertEqual(result.stdout, "")

    def test_a_mistake_in_some_members_spares_the_others(self):
        source = (CATALOG / "k-lock-free.alg").read_text().replace(
            "    active = {me}\n", "    active = {me}\n    assert k != 1\n")
        sweep = ("sweep", self.file("mine.alg", source), "-n", 2, "-D", "k=-5,1,2", "-o", "out")
        for _ in range(2):
            result = self.coverup(*sweep, "--json", status=2)
            cells = json.loads(result.stdout)["cells"]
            self.assertEqual([cell["status"] for cell in cells], ["error", "error", "finished"])
            self.assertIn("mine.alg:12", cells[1]["error"])
            self.assertIn("the cell n = 2, k = -5", result.stderr)
        self.assertRegex(self.coverup(*sweep, status=2).stdout, r"\n2 +1 +2 +\(error\)\n")

    def test_a_cell_that_cannot_be_written_says_why(self):
        (self.folder / "out").mkdir()
        self.file("out/cells", "")
        self.assertRegex(self.coverup("sweep", "lock-free", "-n", 2, "-o", "out", status=2).stderr,
                         "the cell n = 2 was not finished: cannot .*out/cells")

    def test_a_name_stays_text(self):
        name = '<b a="&">\x1b[31m'
        path = self.file(name + ".alg", (CATALOG / "lock-free.alg").read_text())
        self.assertNotIn("\x1b", self.coverup("sweep", path, "-n", 2, "-o", "out").stdout)
        title = ElementTree.parse(self.folder / "out/sweep.svg").find(SVG + "title").text
        self.assertTrue(title.startswith(name[:9]), title)
