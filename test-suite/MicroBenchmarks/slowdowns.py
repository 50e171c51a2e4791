#!/usr/bin/env python3
"""How many real slowdowns of 5% does `runline bench` find on this machine, and how many false alarms does it raise?

Writes 24 programs of about 60 ms. For each comparison, 6 of them, drawn anew, do 5% more work by the second method.
The executables of the other 18 differ too, in a byte of data, so that they are timed and can raise a false alarm.
"""

import argparse
import json
import random
import resource
import subprocess
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

RUNLINE = Path(__file__).resolve().parents[2] / "runline"
SECONDS = 0.06
SLOWED = 6
SIZES = (1 << 10, 1 << 13, 1 << 16)

# Each is the body of a function over `unsigned a[N]`, which holds random numbers, and adds to `sum`.
KERNELS = {
    "hash": "for (int i = 0; i < N; i++) sum = (sum ^ a[i]) * 16777619u;",
    "divide": "for (int i = 0; i < N; i++) sum += a[i] % (sum % 1000 + 3);",
    "chase": "for (int i = 0; i < N; i++) sum = a[(sum + i) % N];",
    "float": "double x = 1; for (int i = 0; i < N; i++) x = x / 3 + a[i] % 7; sum = x * 1000;",
    "branch": "for (int i = 0; i < N; i++) for (unsigned v = a[i] % 64; v; v /= 3) sum += v;",
    "sieve": """static char seen[N]; memset(seen, 0, N);
        for (int i = 2; i < N; i++) if (!seen[i]) { sum++; for (int j = i; j < N; j += i) seen[j] = 1; }""",
    "count": """unsigned bins[256] = {0}; for (int i = 0; i < N; i++) bins[a[i] >> 24]++;
        for (int i = 0; i < 256; i++) sum = sum * 31 + bins[i];""",
    "format": 'char text[16]; for (int i = 0; i < N; i += 16) sum += snprintf(text, sizeof text, "%u", a[i]);',
}

PROGRAM = """#include <stdio.h>
#include <string.h>
#define N {size}
static unsigned a[N];
volatile int side = SIDE, rounds = SIDE ? {after} : {before};
__attribute__((noipa)) static unsigned kernel(void) {{ unsigned sum = 0; {kernel} return sum; }}
int main(void) {{
  unsigned x = 1, result = 0;
  for (int i = 0; i < N; i++) a[i] = x = x * 1664525u + 1013904223u;
  for (int i = 0; i < rounds; i++) result = kernel();
  printf("%u\\n", result);
}}
"""

SETTINGS = """name = "slowdowns"
[program]
flags = ["-DSIDE=0"]
[methods.before]
build = "gcc -O2 -DSIDE=0 %sources -o %exe"
[methods.after]
build = "gcc -O2 -DSIDE=1 %sources -o %exe"
"""


def source(name: str, before: int, after: int) -> str:
    kernel, size = name.split("-")
    return PROGRAM.format(size=size, kernel=KERNELS[kernel], before=before, after=after)


def processor_time(executable: Path) -> float:
    start = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run([executable], check=True, stdout=subprocess.DEVNULL)
    end = resource.getrusage(resource.RUSAGE_CHILDREN)
    return end.ru_utime + end.ru_stime - start.ru_utime - start.ru_stime


def calibrate(name: str, folder: Path) -> int:
    """The rounds that take SECONDS: a multiple of 20, so that 5% more is a whole number."""
    executable = folder / "calibrate"
    rounds = 100
    for _ in range(2):
        command = ["gcc", "-O2", "-DSIDE=0", "-xc", "-", "-o", str(executable)]
        subprocess.run(command, input=source(name, rounds, rounds), text=True, check=True)
        rounds = 20 * max(1, round(rounds * SECONDS / min(processor_time(executable) for _ in range(3)) / 20))
    return rounds


def compare(folder: Path, rounds: dict[str, int], slowed: list[str], budget: float) -> Counter[str]:
    suite = folder / "suite"
    suite.mkdir(exist_ok=True)
    (suite / "runline.toml").write_text(SETTINGS)
    for name, count in rounds.items():
        (suite / f"{name}.c").write_text(source(name, count, count * 21 // 20 if name in slowed else count))
    command = [str(RUNLINE), "bench", "before", "after", "suite", "--budget", str(budget), "--json"]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    if done.returncode != 0:
        sys.exit(done.stdout + done.stderr)
    report = json.loads(done.stdout)
    counts = Counter({"cannot tell": sum(row["metric"] == "exec_time" for row in report["cannot_tell"])})
    for row in report["changes"]:
        if row["metric"] == "exec_time":
            is_true = row["test"].split(" :: ")[1] in slowed and row["verdict"] == "regressed"
            counts["found" if is_true else "false alarms"] += 1
    return counts


def show(title: str, counts: Counter[str], comparisons: int) -> str:
    return (
        f"{title}: found {counts['found']} of {SLOWED * comparisons}, false alarms {counts['false alarms']},"
        f" cannot tell {counts['cannot tell']}"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--comparisons", type=int, default=5)
    parser.add_argument("--budget", type=float, default=120, help="seconds for each comparison")
    parser.add_argument("--busy", type=int, default=0, metavar="N", help="busy loops to run beside it")
    parser.add_argument("--seed", type=int, default=1, help="for the choice of the slowed programs")
    options = parser.parse_args()
    choice = random.Random(options.seed)
    total: Counter[str] = Counter()
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        names = [f"{kernel}-{size}" for kernel in KERNELS for size in SIZES]
        rounds = {name: calibrate(name, folder) for name in names}
        loops = [subprocess.Popen(["sh", "-c", "while :; do :; done"]) for _ in range(options.busy)]
        try:
            for number in range(1, options.comparisons + 1):
                start = time.monotonic()
                counts = compare(folder, rounds, choice.sample(names, SLOWED), options.budget)
                print(f"{show(f'comparison {number}', counts, 1)} ({time.monotonic() - start:.0f} s)", flush=True)
                total.update(counts)
        finally:
            for loop in loops:
                loop.kill()
                loop.wait()
    print(show("in all", total, options.comparisons))


if __name__ == "__main__":
    main()
