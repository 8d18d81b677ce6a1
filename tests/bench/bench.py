"""Asks coverup and SPIN the same questions, and prints times, peak memory and ratios."""
import argparse
import math
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Optional

RUN_SPIN = Path(__file__).resolve().with_name("run-spin")
COLUMNS = "{:<44} {:>9} {:>7}  {:<42} {:>9} {:>7} {:>8}  {}"

# A run of coverup that is shorter than this is repeated, and the median counts.
SECONDS_WORTH_REPEATING = 3
REPEATS = 3


@dataclass
class Measure:
    question: str
    seconds: float
    mib: float


@dataclass
class Target:
    speedup: float = 0
    mib: float = math.inf

    def __str__(self) -> str:
        parts = [f"{self.speedup:g}x"] * (self.speedup > 0)
        return ", ".join(parts + [f"{self.mib:g} MiB"] * (self.mib < math.inf))


class Bench:
    def __init__(self, program: Path, folder: Path) -> None:
        self.program = program
        self.folder = folder

    def once(self, question: str, status: int) -> Measure:
        peak = self.folder / "peak"
        started = time.perf_counter()
        result = subprocess.run(["time", "-o", peak, "-f", "%M", self.program, *question.split()],
                                cwd=self.folder, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE,
                                text=True)
        seconds = time.perf_counter() - started
        if result.returncode != status:
            sys.exit(f"coverup {question}: exit {result.returncode}, not {status}\n{result.stderr}")
        return Measure(question, seconds, int(peak.read_text().split()[-1]) / 1024)

    def coverup(self, question: str, status: int = 0) -> Measure:
        runs = [self.once(question, status)]
        while runs[0].seconds < SECONDS_WORTH_REPEATING and len(runs) < REPEATS:
            runs.append(self.once(question, status))
        return sorted(runs, key=lambda run: run.seconds)[len(runs) // 2]


def spin(question: str, verdict: str, clock: str = "search_s", **flags: str) -> Measure:
    """By default only the search is timed, without generating and compiling the model."""
    words = subprocess.run(["bash", RUN_SPIN, *question.split()], stdout=subprocess.PIPE, text=True,
                           env={**os.environ, "TIME_LIMIT": "900", **flags},
                           check=True).stdout.split()
    figures = dict(word.split("=") for word in words[1:])
    notes = [*flags.values(), *["with compiling"] * (clock == "total_s")]
    if words[0] != verdict:
        notes.append(words[0].upper())
    return Measure(" ".join(["SPIN", question.removeprefix("alg1 "), *notes]),
                   float(figures[clock]), float(figures["peak_mib"]))


def verdict_on(target: str, met: bool) -> str:
    return f"{target}: {'met' if met else 'MISSED'}" if target else ""


def compare(ours: Measure, peer: Optional[Measure], target: Target = Target()) -> None:
    speedup = peer.seconds / ours.seconds if peer else 0
    theirs = ([peer.question, f"{peer.seconds:.3f}", f"{peer.mib:.0f}", f"{speedup:.1f}x"]
              if peer else [""] * 4)
    print(COLUMNS.format(ours.question, f"{ours.seconds:.3f}", f"{ours.mib:.0f}", *theirs,
                         verdict_on(str(target),
                                    speedup >= target.speedup and ours.mib <= target.mib)).rstrip(),
          flush=True)


def compare_attacks(bench: Bench, quick: bool) -> None:
    peer = spin("alg1 24 1 of:2", "violated", CC_FLAGS="-DHC4")
    compare(bench.coverup("attack lock-free -n 24"), peer, Target(300))
    attack = bench.coverup("attack lock-free -n 256 --json")
    compare(attack, peer, Target(1, 512))
    compare(bench.coverup("attack lock-free -n 256 -o out"), peer, Target(1, 512))
    compare(bench.coverup("verify --witness-only out/report.json"), attack, Target(1))
    if not quick:
        compare(bench.coverup("attack lock-free -n 1024 --json"), None, Target(mib=4096))


def show_growth(bench: Bench) -> None:
    runs = {n: bench.coverup(f"attack lock-free -n {n} --json") for n in (32, 64, 160, 320)}
    for run in runs.values():
        compare(run, None)
    for low in 32, 160:
        seconds = math.log(runs[320].seconds / runs[low].seconds, 320 / low)
        memory = math.log(runs[320].mib / runs[low].mib, 320 / low)
        print(f"growth from n = {low} to 320: time n^{seconds:.2f}, memory n^{memory:.2f}  "
              + verdict_on("n^3, n^2", seconds <= 3 and memory <= 2), flush=True)


def compare_checks(bench: Bench, quick: bool) -> None:
    peer = spin("alg1 2 2 lf:2", "holds", clock="total_s")
    for name, status in ("k-lock-free", 0), ("wait-free", 0), ("uniform", 1):
        compare(bench.coverup(f"check {name} -n 2", status), peer, Target(10))

    safety = bench.coverup("check lock-free -n 3 --progress none")
    compare(safety, spin("alg1 3 1 safety", "holds", SPIN_FLAGS="-DSYMMETRY"), Target(1, 1024))
    if quick:
        return
    compare(safety, spin("alg1 3 1 safety", "holds", SPIN_FLAGS="-DSYMMETRY -DCOARSE"))
    progress = bench.coverup("check lock-free -n 3 --progress lf:1")
    compare(progress, spin("alg1 3 1 lf:1", "holds"), Target(3, 2048))
    compare(progress, spin("alg1 3 1 lf:1", "holds", SPIN_FLAGS="-DSYMMETRY -DCOARSE"))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path)
    parser.add_argument("--quick", action="store_true", help="leave out the longest runs")
    options = parser.parse_args()

    print(COLUMNS.format("coverup", "seconds", "MiB", "beside", "seconds", "MiB", "speedup",
                         "target"), flush=True)
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(options.program.resolve(), Path(folder))
        compare_attacks(bench, options.quick)
        show_growth(bench)
        compare_checks(bench, options.quick)


if __name__ == "__main__":
    main()
