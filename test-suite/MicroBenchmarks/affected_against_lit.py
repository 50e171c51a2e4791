#!/usr/bin/env python3
"""Times `check --affected` and `check --watch` beside lit, or tries with mutations to make `--affected` miss a failure.

PLANT is a program that links an opt with symbols and relocations, in a layout that depends on the seed:

    PLANT FILE --seed N [--zero FUNCTION | --one FUNCTION | --crash FUNCTION | --text OLD NEW]

The first three make a function return 0, return 1 or trap, and the last replaces the end of a string.
"""

from __future__ import annotations

import argparse
import json
import random
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import mutations
import workloads
from against_lit import ROOT, Timing, measured

RECORD = ".runline-affected"
CONFIG = """\
config.environment["PATH"] = {tools!r} + os.pathsep + config.environment["PATH"]
config.environment["LLVM_DISABLE_SYMBOLIZATION"] = "1"
"""
FAILURES = {"FAIL", "TIMEOUT", "UNRESOLVED", "XPASS"}


@dataclass
class Bench:
    setup: workloads.Setup
    plant: Path

    @property
    def opt(self) -> Path:
        return self.setup.folder / "bin" / "opt"

    def link(self, seed: int, *change: str) -> None:
        subprocess.run([self.plant, self.opt, "--seed", str(seed), *change], check=True)

    def write_suite(self, tests: Path) -> list[Path]:
        """One copy of the tests that pass with the unchanged opt."""
        self.link(1)
        workloads.copy_tests(tests, self.setup)
        config = workloads.LIT_CONFIG + workloads.LLVM_CONFIG + CONFIG.format(tools=str(self.opt.parent))
        self.setup.write("lit.cfg.py", config)
        kept = workloads.passing(self.check("trial"), self.setup)
        workloads.keep_tests(kept, self.setup)
        return [self.setup.suite / name for name in sorted(kept)]

    def flags(self, scratch: str) -> list[str]:
        return [f"-j{self.setup.jobs}", f"-Dtools={self.setup.llvm}", f"-Dout={self.setup.folder / scratch}"]

    def check(self, scratch: str, *more: str) -> list[str]:
        return [str(self.setup.runline), "check", *self.flags(scratch), *more, str(self.setup.suite)]

    def lit(self, path: Path) -> list[str]:
        return [str(self.setup.llvm / "lit"), *self.flags("lit"), str(path)]

    def run(self, command: list[str]) -> tuple[Timing, dict[str, str]]:
        """With the code of each test."""
        results = self.setup.folder / "results.json"
        timing = measured([*command, "-o", str(results)], self.setup.folder, statuses=(0, 1))
        codes = {test["name"]: test["code"] for test in json.loads(results.read_text())["tests"]}
        results.unlink()
        return timing, codes


def having(codes: dict[str, str], wanted: set[str]) -> set[str]:
    return {name for name, code in codes.items() if code in wanted}


def row(case: str, ours: float, peer: float, target: str, remark: str = "") -> None:
    print(f"| {case} | {ours:.3f} | {peer:.3f} | {peer / ours:.1f}x | {target} | {remark} |", flush=True)


def time_runs(bench: Bench, relinks: int, seed: int) -> None:
    lit, expected = bench.run(bench.lit(bench.setup.suite))
    affected = bench.check("ours", "--affected")
    first, codes = bench.run(affected)
    if codes != expected:
        sys.exit("the recording run's verdicts are not lit's")
    row("the first, recording run", first.seconds, lit.seconds, "1x", f"{len(codes):,} tests")
    again = [bench.run(affected) for _ in range(3)]
    ran = max(len(codes) - len(having(later, {"SKIPPED"})) for _, later in again)
    row("nothing changed", statistics.median(timing.seconds for timing, _ in again), lit.seconds, "30x", f"{ran} ran")

    # Each relink is held against the first record, and not against the change before it.
    baseline = mutations.Baseline(bench.setup.folder / "ours")
    seconds, shares = [], []
    for number, function in enumerate(random.Random(seed).sample(mutations.pass_functions(bench.opt), relinks)):
        baseline.restore()
        bench.link(2 + number, "--crash", function)
        timing, codes = bench.run(affected)
        seconds.append(timing.seconds)
        shares.append(1 - len(having(codes, {"SKIPPED"})) / len(codes))
        row(f"relinked, with {function}", timing.seconds, lit.seconds, "", f"{shares[-1]:.1%} ran")
    row("a relink, the mean", statistics.mean(seconds), lit.seconds, "8x, 15%", f"{statistics.mean(shares):.1%} ran")
    baseline.restore()
    bench.link(1)


def time_watch(bench: Bench, test: Path) -> None:
    """From the write of one test to its line, while the whole suite is watched."""
    ours, peers = [], []
    name = str(test.relative_to(bench.setup.suite))
    command = bench.check("ours", "--watch")
    with subprocess.Popen(command, cwd=bench.setup.folder, stdout=subprocess.PIPE, text=True) as watch:

        def read_until(text: str) -> None:
            if not any(text in line for line in watch.stdout or []):
                sys.exit(f"check --watch ended before it printed '{text}'")

        try:
            read_until("-- Watching")
            for number in range(9):
                peers.append(measured(bench.lit(test), bench.setup.folder).seconds)
                with test.open("a") as text:
                    text.write(f"; saved {number}\n")
                start = time.perf_counter()
                read_until(f"PASS: generated :: {name} ")
                ours.append(time.perf_counter() - start)
                read_until("-- Watching")
        finally:
            watch.terminate()
    row("--watch, from a save to its verdict", statistics.median(ours), statistics.median(peers), "2x", name)


def measure_record(bench: Bench, tests: int, copies: int) -> None:
    """Much of a record is the tool's own, so the size for each test is taken from what one more copy adds."""
    record = bench.setup.folder / "ours" / RECORD
    sizes, peaks = [], []
    for count in (copies, copies + 1):
        workloads.repeat_tests(count, bench.setup)
        peaks.append(bench.run(bench.check("ours", "--affected"))[0].peak_megabytes)
        sizes.append(record.stat().st_size / 1e6)
    bench.link(99)
    peaks.append(bench.run(bench.check("ours", "--affected"))[0].peak_megabytes)
    total = tests * (copies + 1)
    estimate = sizes[1] + (sizes[1] - sizes[0]) / tests * (100_000 - total)
    print(f"\nWith {total:,} tests the record has {sizes[1]:.1f} MB, and runline's peak is {max(peaks):.0f} MB.")
    print(f"That makes a record of {estimate:.0f} MB for 100,000. The targets are 500 MB, and a peak of 1,000 MB.")


def mutate(bench: Bench, tests: list[Path], count: int, seed: int) -> None:
    """Goes on until `count` changes have made some test fail. One that makes many tests hang is passed over."""
    limits = ["--timeout=5", "--max-time=60"]
    affected = bench.check("ours", "--affected", *limits)
    bench.run(affected)
    baseline = mutations.Baseline(bench.setup.folder / "ours")
    changes = mutations.changes(bench.opt, tests, random.Random(seed))
    tried = caught = missed = 0
    print("| change | failed in the full run | run by --affected | missed |\n|---|---|---|---|")
    while caught < count:
        change = next(changes)
        tried += 1
        bench.link(1 + tried, *change.flags)
        change.patch(bench.opt)
        _, full = bench.run(bench.check("full", *limits))
        failed = having(full, FAILURES)
        if not failed:
            print(f"| {change.title} | 0 | | |", flush=True)
            continue
        baseline.restore()
        codes = bench.run(affected)[1] if len(full) == len(tests) else {}
        if len(codes) < len(tests):
            print(f"| {change.title} | passed over: too slow | | |", flush=True)
            continue
        lost = failed - having(codes, FAILURES)
        caught += 1
        missed += len(lost)
        names = "".join(f", {name} ({codes[name]})" for name in sorted(lost))
        ran = len(codes) - len(having(codes, {"SKIPPED"}))
        print(f"| {change.title} | {len(failed)} | {ran} | {len(lost)}{names} |", flush=True)
    print(
        f"\n{caught} of {tried} changes made some of the {len(tests)} tests fail; --affected missed {missed} failures."
    )
    sys.exit(1 if missed else 0)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("plant", type=Path, metavar="PLANT")
    parser.add_argument("tests", type=Path, metavar="DIR", help="a folder of LLVM's tests of opt")
    parser.add_argument("--llvm", type=Path, default=Path("/usr/lib/llvm-22/bin"), help="lit and the other tools")
    parser.add_argument("--runline", type=Path, default=ROOT / "runline", help="the launcher")
    parser.add_argument("--copies", type=int, default=10, help="of the tests, for the timing")
    parser.add_argument("--relinks", type=int, default=5, help="changed functions to take the mean over")
    parser.add_argument("--record", type=int, default=0, metavar="TESTS", help="measure the record of that many tests")
    parser.add_argument("--mutations", type=int, default=0, metavar="N", help="time nothing, and try N harmful changes")
    parser.add_argument("--seed", type=int, default=1, help="chooses the changes")
    parser.add_argument("-j", type=int, default=2, dest="jobs")
    options = parser.parse_args()
    for needed in (options.plant, options.tests, options.llvm / "lit", options.runline):
        if not needed.exists():
            parser.error(f"{needed} does not exist")
    if min(options.copies, options.relinks) < 1:
        parser.error("--copies and --relinks must be at least 1")

    with tempfile.TemporaryDirectory(prefix="affected-") as folder:
        setup = workloads.Setup(options.runline.absolute(), options.llvm, None, None, Path(folder), options.jobs)
        bench = Bench(setup, options.plant.absolute())
        tests = bench.write_suite(options.tests)
        if not tests:
            sys.exit(f"no test in {options.tests} passes")
        if options.mutations:
            mutate(bench, tests, options.mutations, options.seed)
        workloads.repeat_tests(options.copies, setup)
        print("| case | runline (s) | lit (s) | speed-up | target | |\n|---|---|---|---|---|---|")
        time_runs(bench, options.relinks, options.seed)
        time_watch(bench, sorted(tests, key=lambda test: test.stat().st_size)[len(tests) // 2])
        measure_record(bench, len(tests), max(options.copies, -(-options.record // len(tests))))


if __name__ == "__main__":
    main()
