#!/usr/bin/env python3
"""Times runline against one runtest on a DejaGNU suite, in turns, checks that their result lines agree, and prints the ratio.

Every run starts in an empty folder, with no record of earlier times.
"""

from __future__ import annotations

import argparse
import re
import shlex
import statistics
import subprocess
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
RESULT = re.compile(r"([XK]?(PASS|FAIL)|UNRESOLVED|UNTESTED|UNSUPPORTED): ")
GCC_SAMPLE = "'dg.exp=pr[23]*' 'execute.exp=20000[1-4]*' 'compile.exp=20000[1-4]*'"


def timed(command: list[str], sum_file: str) -> tuple[float, Counter[str], str]:
    """Returns the seconds, the result lines and what the command printed."""
    with tempfile.TemporaryDirectory(prefix="against-runtest-") as folder:
        Path(folder, "site.exp").write_text("set tmpdir [pwd]\n")
        start = time.perf_counter()
        ended = subprocess.run(command, cwd=folder, stdin=subprocess.DEVNULL, capture_output=True, errors="replace")
        seconds = time.perf_counter() - start
        written = Path(folder, sum_file)
        text = written.read_text(errors="replace").replace(folder, ".") if written.exists() else ""
        lines = Counter(line for line in text.splitlines() if RESULT.match(line))
        if not lines:
            sys.exit(f"{shlex.join(command)} gave no results:\n{(ended.stdout + ended.stderr)[-2000:]}")
        return seconds, lines, ended.stdout


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("testsuite", type=Path, help="such as gcc/testsuite in GCC's sources")
    parser.add_argument("--tool", default="gcc")
    parser.add_argument("--flags", default=GCC_SAMPLE, help="for runtest, in both runs (default: %(default)s)")
    parser.add_argument("--rounds", type=int, default=1, help="turns to take the median of")
    parser.add_argument("-j", default="2", dest="jobs")
    options = parser.parse_args()
    if not options.testsuite.is_dir() or options.rounds < 1:
        parser.error("give the suite's folder, and at least one round")
    suite, tool = str(options.testsuite.resolve()), options.tool
    runline = str(ROOT / "runline")
    subprocess.run([runline, "--version"], check=True, stdout=subprocess.DEVNULL)

    ours = [runline, "check", "--tool", tool, "-j", options.jobs, f"--runtest-flags={options.flags}", suite]
    peer = ["runtest", "--tool", tool, "--srcdir", suite, *shlex.split(options.flags)]
    own_times, peer_times = [], []
    for _ in range(options.rounds):
        seconds, own_lines, printed = timed(ours, f"runline-out/{tool}.sum")
        own_times.append(seconds)
        seconds, peer_lines, _ = timed(peer, f"{tool}.sum")
        peer_times.append(seconds)
        if own_lines != peer_lines:
            differences = [f"only runline: {line}" for line in (own_lines - peer_lines).elements()]
            differences += [f"only runtest: {line}" for line in (peer_lines - own_lines).elements()]
            sys.exit("\n".join([f"{len(differences)} result lines differ", *differences[:40]]))

    folders = Counter(re.findall(r"(?m)^[A-Z]+: \S+ :: ([^/\n]+)/", printed))
    print("files:", ", ".join(f"{count} in {folder}" for folder, count in folders.most_common()))
    print(f"the {sum(own_lines.values())} result lines agree")
    own, theirs = statistics.median(own_times), statistics.median(peer_times)
    print(f"runline {own:.1f} s, runtest {theirs:.1f} s: {theirs / own:.2f}x")


if __name__ == "__main__":
    main()
