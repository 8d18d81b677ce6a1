"""Asks coverup, SPIN and an earlier coverup the same questions, and prints the manual's tables."""
import argparse
import math
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Optional, Union

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
PHRASINGS = sorted((HERE / "phrasings").glob("*.alg"))
INPUTS = [*PHRASINGS, *(ROOT / "tests/adversary/samples" / name
                        for name in ("patience.alg", "back-off.alg"))]
PAGES = [ROOT / "docs/performance.md", ROOT / "docs/internals/speed.md"]

# A run of coverup that is shorter than this is repeated, and the median counts.
SECONDS_WORTH_REPEATING = 3
REPEATS = 3


@dataclass(frozen=True)
class Coverup:
    question: str
    status: int = 0
    released: bool = False
    after: Optional["Coverup"] = None  # which writes its input


@dataclass(frozen=True)
class Spin:
    question: str
    verdict: str = "holds"
    spin_flags: str = ""
    cc_flags: str = ""
    with_compiling: bool = False


Run = Union[Coverup, Spin]


@dataclass(frozen=True)
class Measure:
    seconds: float
    mib: float

    def __str__(self) -> str:
        return f"{figure(self.seconds)} s, {self.mib:,.0f} MiB"


@dataclass(frozen=True)
class Row:
    ours: Coverup
    peer: Optional[Run] = None
    beside: str = ""  # the peer's name in the table
    speedup: float = 0  # these three are the aims
    seconds: float = math.inf
    mib: float = math.inf
    slow: bool = False


def beside_release(question: str, slow: bool = False) -> Row:
    """Times vary, so a tenth more counts as no slower."""
    return Row(Coverup(question), Coverup(question, released=True), "c9ea6e0", 1 / 1.1,
               slow=slow)


SPIN_24 = Spin("alg1 24 1 of:2", "violated", cc_flags="-DHC4")
SPIN_2 = Spin("alg1 2 2 lf:2", with_compiling=True)
COARSE = "-DSYMMETRY -DCOARSE"
ATTACK_256 = Coverup("attack lock-free -n 256 --json")
DRAW_256 = Coverup("attack lock-free -n 256 -o out")
SAFETY_3 = Coverup("check lock-free -n 3 --progress none")
SNAPSHOT_BASED = "check snapshot-based --progress none"

TABLES: dict[str, list[Row]] = {
    "Refuting a memory": [
        Row(Coverup("attack lock-free -n 24"), SPIN_24, "SPIN, n = 24", 300),
        Row(ATTACK_256, SPIN_24, "The same", 1, mib=512),
        Row(DRAW_256, SPIN_24, "The same", 1, mib=512),
        Row(Coverup("verify --witness-only out/report.json", after=DRAW_256), ATTACK_256,
            "The attack", 1),
    ],
    "Other attacks": [
        Row(Coverup("attack lock-free -n 1024 --json"), mib=4096, slow=True),
        *(Row(Coverup(f"attack as-printed -n {n}"), seconds=seconds, mib=1024)
          for n, seconds in ((8, 1), (24, 60))),
        *(Row(Coverup(f"attack {question}"), seconds=10, mib=500) for question in (
            "claim-all -n 10", "one-bit -n 32 -D short=1", "sum-counter -n 32 -D short=2",
            "gossip-counter -n 8 -D m=3", "majority --progress of:2", "rounds --progress of:2")),
        Row(Coverup("attack patience.alg --progress wf -D P=100"), seconds=3),
    ],
    "Checking": [
        Row(Coverup("check k-lock-free"), SPIN_2, "SPIN, with compiling", 10),
        Row(SAFETY_3, Spin("alg1 3 1 safety", spin_flags=COARSE), "SPIN", 1, mib=1024),
        Row(Coverup("check lock-free -n 3 --progress lf:1"),
            Spin("alg1 3 1 lf:1", spin_flags=COARSE), "SPIN", 1.5, mib=150, slow=True),
        Row(Coverup("check filter -n 5 --progress none"), Spin("filter 5 1 safety"), "SPIN", 2,
            mib=500),
        Row(Coverup("check filter -n 4 --progress starvation-free"),
            Spin("filter 4 1 starvation-free", with_compiling=True), "SPIN, with compiling", 1),
        Row(Coverup(SNAPSHOT_BASED), Coverup(SNAPSHOT_BASED, released=True), "c9ea6e0", 3,
            mib=1024, slow=True),
    ],
    "Beside the last release": [
        beside_release("attack as-printed -n 24"),
        beside_release(ATTACK_256.question),
        beside_release("attack plain-reads -n 32 --json"),
        beside_release("check k-lock-free"),
        beside_release(SAFETY_3.question, slow=True),
        beside_release("check lock-free -n 3 --progress lf:1", slow=True),
    ],
    "More beside SPIN": [
        Row(Coverup("check wait-free"), SPIN_2, "SPIN on Algorithm 1, with compiling", 10),
        Row(Coverup("check uniform", 1), SPIN_2, "The same", 10),
        Row(SAFETY_3, Spin("alg1 3 1 safety", spin_flags="-DSYMMETRY"), "SPIN without `-DCOARSE`",
            1, slow=True),
    ],
    "Growth with n": [
        *(Row(Coverup(f"attack lock-free -n {n} --json")) for n in (32, 64, 160, 320)),
        Row(Coverup("attack as-printed -n 4"), seconds=1, mib=1024),
    ],
    "Candidates that hold out": [
        *(Row(Coverup(f"attack patience.alg --progress wf -D P={sweeps}"), seconds=3)
          for sweeps in (3, 20)),
        Row(Coverup("attack back-off.alg --progress none --max-steps 50000000")),
    ],
    "Phrasing": [
        Row(Coverup(f"attack {path.name} -n 128 --json"),
            Coverup("attack lock-free -n 128 --json"), "`lock-free`", 1 / 1.5)
        for path in PHRASINGS
    ],
}


def figure(number: float) -> str:
    return f"{number:,.0f}" if number >= 9.95 else f"{number:#.2g}"


class Bench:
    """Measures each run once, however many rows it is in."""

    def __init__(self, program: Path, released: Optional[Path], folder: Path) -> None:
        self.program = program
        self.released = released
        self.folder = folder
        self.measures: dict[Run, Measure] = {}
        self.misses: list[str] = []

    def once(self, run: Coverup) -> Measure:
        peak = self.folder / "peak"
        program = self.released if run.released else self.program
        started = time.perf_counter()
        result = subprocess.run(["time", "-o", peak, "-f", "%M", str(program),
                                 *run.question.split()], cwd=self.folder, text=True,
                                stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
        seconds = time.perf_counter() - started
        if result.returncode != run.status:
            sys.exit(f"{program} {run.question}: exit {result.returncode}, not {run.status}\n"
                     + result.stderr)
        return Measure(seconds, int(peak.read_text().split()[-1]) / 1024)

    def coverup(self, run: Coverup) -> Measure:
        if run.after:
            self.measure(run.after)
        measures = [self.once(run)]
        while measures[0].seconds < SECONDS_WORTH_REPEATING and len(measures) < REPEATS:
            measures.append(self.once(run))
        return sorted(measures, key=lambda measure: measure.seconds)[len(measures) // 2]

    def measure(self, run: Run) -> Measure:
        if run not in self.measures:
            self.measures[run] = self.coverup(run) if isinstance(run, Coverup) else spin(run)
        return self.measures[run]

    def line(self, row: Row, with_peers: bool) -> str:
        """The row of the table. A figure that misses its aim is bold."""
        ours = self.measure(row.ours)
        misses = [f"{aim:g} {unit}" for found, aim, unit in (
            (ours.seconds, row.seconds, "s"), (ours.mib, row.mib, "MiB")) if found > aim]
        cells = [f"`{row.ours.question}`", f"**{ours}**" if misses else str(ours)]
        if row.peer and (self.released or not getattr(row.peer, "released", False)):
            peer = self.measure(row.peer)
            speedup = peer.seconds / ours.seconds
            slower = speedup < row.speedup
            misses += [f"{figure(row.speedup)} times"] * slower
            cells += [f"{row.beside}: {peer}",
                      f"**{figure(speedup)}**" if slower else figure(speedup)]
        elif with_peers:
            cells += ["", ""]
        self.misses += [f"{row.ours.question}: {aim}" for aim in misses]
        return "| " + " | ".join(cells) + " |"

    def table(self, title: str, rows: list[Row]) -> str:
        with_peers = any(row.peer for row in rows)
        columns = ["Command", "coverup", *["Beside", "Speed-up"] * with_peers]
        lines = ["| " + " | ".join(columns) + " |", "|---" * len(columns) + "|"]
        print(f"## {title}\n", *lines, sep="\n", flush=True)
        for row in rows:
            lines.append(self.line(row, with_peers))
            print(lines[-1], flush=True)
        print()
        return "\n".join(lines) + "\n"


def spin(run: Spin) -> Measure:
    flags = {"TIME_LIMIT": "900", "SPIN_FLAGS": run.spin_flags, "CC_FLAGS": run.cc_flags}
    words = subprocess.run(["bash", HERE / "run-spin", *run.question.split()], text=True,
                           stdout=subprocess.PIPE, env={**os.environ, **flags},
                           check=True).stdout.splitlines()[-1].split()
    if words[0] != run.verdict:
        sys.exit(f"run-spin {run.question}: {words[0]}, not {run.verdict}")
    figures = dict(word.split("=") for word in words[1:])
    return Measure(float(figures["total_s" if run.with_compiling else "search_s"]),
                   float(figures["peak_mib"]))


def write_table(title: str, table: str) -> None:
    """Replaces the first table under this heading."""
    pattern = re.compile(rf"^(## {re.escape(title)}\n(?:[^|\n].*\n|\n)*)(?:\|.*\n)+", re.MULTILINE)
    for page in PAGES:
        text, count = pattern.subn(lambda found: found[1] + table, page.read_text(), count=1)
        if count:
            page.write_text(text)
            return
    sys.exit(f"no page has a table under the heading {title}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path)
    parser.add_argument("--quick", action="store_true", help="leave out the longest runs")
    parser.add_argument("--released", type=Path, help="the last release, to measure beside it")
    parser.add_argument("--only", default="", help="only rows with this in their command or title")
    parser.add_argument("--write", action="store_true", help="put each whole table in the manual")
    options = parser.parse_args()

    with tempfile.TemporaryDirectory() as folder:
        for path in INPUTS:
            shutil.copy(path, folder)
        bench = Bench(options.program.resolve(), options.released and options.released.resolve(),
                      Path(folder))
        for title, whole in TABLES.items():
            rows = [row for row in whole if not (options.quick and row.slow)
                    and (options.only in title or options.only in row.ours.question)]
            table = bench.table(title, rows) if rows else ""
            if options.write and rows == whole:
                write_table(title, table)
    if not bench.measures:
        sys.exit(f"no row has '{options.only}' in its command or title")
    print("\n".join(f"Missed: {miss}" for miss in bench.misses) or "Every aim was met.")


if __name__ == "__main__":
    main()
