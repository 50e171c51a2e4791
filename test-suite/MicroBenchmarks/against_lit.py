#!/usr/bin/env python3
"""Times runline against lit and FileCheck on the same work, in turns, and prints the ratios.

Every run starts with an empty scratch folder and no record of earlier times, and must pass.
"""

from __future__ import annotations

import argparse
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import workloads

ROOT = Path(__file__).resolve().parents[2]


@dataclass
class Timing:
    seconds: float
    peak_megabytes: float


def timed(command: list[str], scratch: Path) -> Timing:
    shutil.rmtree(scratch, ignore_errors=True)
    scratch.mkdir()
    return measured(command, scratch)


def measured(command: list[str], folder: Path, statuses: tuple[int, ...] = (0,)) -> Timing:
    with tempfile.TemporaryFile() as output:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=output, stderr=output, cwd=folder)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode not in statuses:
            output.seek(0)
            sys.exit(f"{' '.join(command)} failed:\n{output.read().decode(errors='replace')[-2000:]}")
    return Timing(seconds, usage.ru_maxrss / 1024)


def compare(name: str, work: workloads.Work, rounds: int, scratch: Path) -> None:
    ours, peers = [], []
    for _ in range(rounds * work.repeat):
        ours.append(timed(work.ours, scratch))
        if work.peer:
            peers.append(timed(work.peer, scratch))
    own = statistics.median(timing.seconds for timing in ours)
    peer = statistics.median(timing.seconds for timing in peers) if peers else 0
    against = f"{peer:.3f} | {peer / own:.2f}x" if peers else " | "
    peak = max(timing.peak_megabytes for timing in ours)
    print(f"| {name} | {work.title} | {own:.3f} | {against} | {peak:.0f} |", flush=True)


@contextmanager
def installed() -> Iterator[Path]:
    """The launcher of the archive, as a user has it: a checkout's first looks for changed sources."""
    archives = sorted((ROOT / "cli/target").glob("runline-*.tar.gz"), key=lambda file: file.stat().st_mtime)
    if not archives or archives[-1].stat().st_mtime < (ROOT / "cli/target/runline-cli.jar").stat().st_mtime:
        sys.exit("the archive is missing or old; make it with: mvn -q -DskipTests package")
    with tempfile.TemporaryDirectory(prefix="runline-") as folder:
        subprocess.run(["tar", "-xzf", archives[-1], "-C", folder, "--strip-components=1"], check=True)
        os.environ["RUNLINE_CACHE"] = f"{folder}/cache"
        launcher = Path(folder, "bin/runline")
        subprocess.run([launcher, "tool", "llc", "--version"], check=True, stdout=subprocess.DEVNULL)
        yield launcher


def compare_all(runline: Path, options: argparse.Namespace) -> None:
    folders = [options.corpus / name if options.corpus else options.tests for name in ("native", "passes")]
    print("| name | work | runline (s) | peer (s) | speed-up | runline's peak (MB) |\n|---|---|---|---|---|---|")
    for name in options.work or workloads.ALL:
        with tempfile.TemporaryDirectory(prefix="against-lit-") as folder:
            setup = workloads.Setup(runline, options.llvm, folders[0], folders[1], Path(folder), options.jobs)
            try:
                work = workloads.ALL[name](setup)
            except FileNotFoundError as missing:
                print(f"| {name} | skipped: needs {missing.filename} | | | | |", flush=True)
                continue
            compare(name, work, options.rounds, setup.scratch)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("work", nargs="*", help=f"any of: {', '.join(workloads.ALL)} (default: all)")
    parser.add_argument("--llvm", type=Path, default=Path("/usr/lib/llvm-22/bin"), help="lit, FileCheck, opt and llc")
    parser.add_argument("--tests", type=Path, metavar="DIR", help="any folder of LLVM's tests")
    parser.add_argument("--corpus", type=Path, metavar="DIR", help="or a folder with two of those: native and passes")
    parser.add_argument("--rounds", type=int, default=3, help="turns to take the median of")
    parser.add_argument("-j", type=int, default=2, dest="jobs")
    options = parser.parse_args()
    if unknown := set(options.work) - set(workloads.ALL):
        parser.error(f"no work named {', '.join(sorted(unknown))}")
    if not (options.llvm / "lit").exists():
        parser.error(f"{options.llvm} has no lit; install llvm-22 and llvm-22-tools, or give --llvm")
    with installed() as runline:
        compare_all(runline, options)


if __name__ == "__main__":
    main()
