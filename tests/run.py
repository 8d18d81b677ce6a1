"""Runs the Check programs and the command-line tests side by side, and counts the results.

usage: run.py [--no-skips] [--only WORD] [CHECK_PROGRAM...]
"""
import argparse
import multiprocessing
import os
import re
import signal
import subprocess
import sys
import time
import unittest
from concurrent.futures import ProcessPoolExecutor, as_completed
from dataclasses import dataclass, field
from pathlib import Path
from typing import Callable, Iterator

ROOT = Path(__file__).resolve().parents[1]
CLI_TESTS = ROOT / "tests" / "cli"
CHECK_TOTALS = re.compile(r"^\d+%: Checks: (\d+), Failures: (\d+), Errors: (\d+)$", re.MULTILINE)


@dataclass
class Outcome:
    passed: int = 0
    failed: int = 0
    skipped: list[str] = field(default_factory=list)
    details: str = ""
    seconds: float = 0

    def add(self, other: "Outcome") -> None:
        self.passed += other.passed
        self.failed += other.failed
        self.skipped += other.skipped
        self.seconds += other.seconds

    def __str__(self) -> str:
        return f"{self.passed} passed, {self.failed} failed"


@dataclass
class Job:
    file: str
    run: Callable[[str], Outcome]
    argument: str


def run_check_program(program: str) -> Outcome:
    result = subprocess.run([ROOT / program], cwd=ROOT, stdin=subprocess.DEVNULL,
                            stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                            encoding="utf-8", errors="backslashreplace",
                            env={**os.environ, "CK_VERBOSITY": "normal"})
    totals = CHECK_TOTALS.findall(result.stdout)
    ran, failures, errors = map(int, totals[-1]) if totals else (0, 0, 0)
    outcome = Outcome(passed=ran - failures - errors, failed=failures + errors)
    if outcome.failed or result.returncode != 0 or ran == 0:
        outcome.failed = max(outcome.failed, 1)
        outcome.details = f"{program} exited with {result.returncode}:\n{result.stdout}"
    return outcome


def run_python_tests(name: str) -> Outcome:
    result = unittest.TestResult()
    unittest.TestLoader().loadTestsFromName(name).run(result)
    problems = result.errors + result.failures
    problems += [(test, "It was expected to fail.") for test in result.unexpectedSuccesses]
    failed = len({getattr(test, "test_case", test).id() for test, _ in problems})
    return Outcome(passed=max(result.testsRun - failed - len(result.skipped), 0), failed=failed,
                   skipped=[f"{test.id()}: {reason}" for test, reason in result.skipped],
                   details="".join(f"FAILED {test.id()}\n{trace}\n" for test, trace in problems))


def cases(suite: unittest.TestSuite) -> Iterator[unittest.TestCase]:
    for test in suite:
        if isinstance(test, unittest.TestSuite):
            yield from cases(test)
        else:
            yield test


def python_jobs(module: str) -> list[Job]:
    """A job for each test; but tests that share a set-up stay together."""
    loader = unittest.TestLoader()
    file = f"tests/cli/{module}.py"
    try:
        tests = list(cases(loader.loadTestsFromName(module)))
    except Exception:
        tests = []
    if loader.errors or not tests or hasattr(sys.modules[module], "setUpModule"):
        return [Job(file, run_python_tests, module)]
    names = []
    for test in tests:
        shared = any("setUpClass" in vars(base) for base in type(test).__mro__
                     if base is not unittest.TestCase)
        names.append(test.id().rpartition(".")[0] if shared else test.id())
    return [Job(file, run_python_tests, name) for name in dict.fromkeys(names)]


def timed(job: Job) -> Outcome:
    started = time.monotonic()
    try:
        outcome = job.run(job.argument)
    except Exception as error:
        outcome = Outcome(failed=1, details=f"FAILED {job.argument}: {error!r}\n")
    if not (outcome.passed or outcome.failed or outcome.skipped):
        outcome = Outcome(failed=1, details=f"FAILED {job.argument}: it has no test\n")
    outcome.seconds = time.monotonic() - started
    return outcome


def run_all(jobs: list[Job]) -> Outcome:
    total = Outcome()
    by_file = {job.file: Outcome() for job in jobs}
    waiting = [job.file for job in jobs]
    cpus = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else None
    with ProcessPoolExecutor(cpus, mp_context=multiprocessing.get_context("fork")) as pool:
        files = {pool.submit(timed, job): job.file for job in jobs}
        try:
            for future in as_completed(files):
                file, outcome = files[future], future.result()
                print(outcome.details, end="", flush=True)
                total.add(outcome)
                by_file[file].add(outcome)
                waiting.remove(file)
                if file not in waiting:
                    print(f"{'FAIL' if by_file[file].failed else 'ok  '} {file} "
                          f"({by_file[file].passed} passed in {by_file[file].seconds:.1f} s)",
                          flush=True)
        finally:
            pool.shutdown(cancel_futures=True)
    return total


def main() -> int:
    parser = argparse.ArgumentParser(description="Runs coverup's tests.")
    parser.add_argument("programs", nargs="*", metavar="CHECK_PROGRAM")
    parser.add_argument("--only", default="", metavar="WORD",
                        help="run the programs and tests with WORD in their names")
    parser.add_argument("--no-skips", action="store_true", help="count a skipped test as failed")
    options = parser.parse_args()

    # Under nohup, coverup would rightly ignore the hang-ups that some tests send it.
    signal.signal(signal.SIGHUP, signal.SIG_DFL)
    sys.path.insert(0, str(CLI_TESTS))
    jobs = [Job(program, run_check_program, program) for program in options.programs]
    for path in sorted(CLI_TESTS.glob("test_*.py")):
        jobs += python_jobs(path.stem)
    total = run_all([job for job in jobs if options.only in f"{job.file} {job.argument}"])

    for skip in total.skipped:
        print(f"{'FAILED, for being skipped:' if options.no_skips else 'skipped'} {skip}")
    if options.no_skips:
        total.failed += len(total.skipped)
    if total.passed + total.failed == 0:
        print("No test ran.")
    print(total)
    return 0 if total.passed and not total.failed else 1


if __name__ == "__main__":
    sys.exit(main())
