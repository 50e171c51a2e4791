#!/usr/bin/env python3
"""Plants faults in a real LLVM, has `runline reduce` find each from a whole program, and prints a table.

The programs are Csmith's. Every result must fail with the faulty tools and pass with the sound ones.
A crash is also timed under llvm-reduce with the script that one would write by hand.
"""

from __future__ import annotations

import argparse
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

RUNLINE = Path(__file__).resolve().parents[2] / "runline"
TOOLS = ("clang", "clang++", "opt", "llc", "lli", "llvm-link", "llvm-dis", "llvm-reduce")
FLAGS = ["-w", "-I/usr/include/csmith"]
WRAPPER = """#!/bin/bash
copy=$(mktemp) && trap 'rm "$copy"' EXIT
words=()
for word; do
  if [[ $word =~ \\.(bc|ll)$ && -f $word ]]; then {llvm}/opt -S "$word" | sed '{edit}' >"$copy" && word=$copy; fi
  words+=("$word")
done
{llvm}/{tool} "${{words[@]}}"
"""
BY_HAND = """#!/bin/sh
LLVM_DISABLE_SYMBOLIZATION=1 {opt} -O2 "$1" -disable-output 2>/dev/null
test $? -eq 132
"""


@dataclass
class Fault:
    """`how` is a flag of the planting tool, or else the tool that a script spoils with the edit in `what`."""

    how: str
    what: str
    seed: int
    stage: str
    passes: str = ""


ALL = {
    "sdiv": Fault("--crash", "llvm::InstCombinerImpl::visitSDiv", 3, "optimizer", "instcombine"),
    "load-pre": Fault("--crash", "llvm::GVNPass::eliminatePartiallyRedundantLoad", 8, "optimizer", "gvn"),
    "promote": Fault("--crash", "llvm::promoteLoopAccessesToScalars", 8, "optimizer", "licm"),
    "unroll": Fault("--crash", "llvm::UnrollLoop", 1, "optimizer", "loop-unroll-full"),
    "inline": Fault("--crash", "llvm::InlineFunction", 7, "optimizer", "inline"),
    "thread": Fault("--crash", "llvm::JumpThreadingPass::threadEdge", 8, "optimizer", "jump-threading"),
    "vectorize": Fault("--crash", "llvm::LoopVectorizationPlanner::executePlan", 4, "optimizer", "loop-vectorize"),
    "common-bits": Fault("--one", "llvm::haveNoCommonBitsSet", 3, "optimizer", "instcombine"),
    "non-negative": Fault("--one", "llvm::isKnownNonNegative", 8, "optimizer", "instcombine"),
    "non-zero": Fault("--one", "llvm::isKnownNonZero", 2, "optimizer", "early-cse"),
    "commutes": Fault("--one", "llvm::Instruction::isCommutative", 8, "optimizer", "reassociate"),
    "predicate": Fault("--one", "llvm::ScalarEvolution::isKnownPredicate", 8, "optimizer", "indvars"),
    "llc": Fault("llc", "s/ = lshr / = ashr /", 7, "code generator"),
    "lli": Fault("lli", "s/ = sext / = zext /", 10, "JIT"),
}


def run(command: list[str | Path], folder: Path, check: bool = True) -> subprocess.CompletedProcess[str]:
    result = subprocess.run(command, cwd=folder, stdin=subprocess.DEVNULL, capture_output=True, text=True, check=False)
    if check and result.returncode != 0:
        sys.exit(f"{' '.join(map(str, command))} failed:\n{result.stdout[-2000:]}{result.stderr[-2000:]}")
    return result


def make_tools(folder: Path, options: argparse.Namespace, fault: Fault | None) -> Path:
    folder.mkdir()
    for tool in TOOLS:
        if fault and fault.how == tool:
            (folder / tool).write_text(WRAPPER.format(llvm=options.llvm, edit=fault.what, tool=tool))
            (folder / tool).chmod(0o755)
        elif fault and fault.how.startswith("--") and tool == "opt":
            run([options.plant, folder / tool, fault.how, fault.what], folder)
        else:
            (folder / tool).symlink_to(options.llvm / tool)
    return folder


def instructions(module: Path) -> int:
    return len(re.findall(r"(?m)^  [%a-z]", module.read_text()))


def by_hand(folder: Path, tools: Path, limit: float) -> str:
    script = folder / "crashes"
    script.write_text(BY_HAND.format(opt=tools / "opt"))
    script.chmod(0o755)
    jobs = str(os.cpu_count())
    start = time.monotonic()
    command: list[str | Path] = [tools / "llvm-reduce", "-j", jobs, "--test", script, "-o", "by-hand.ll", "program.ll"]
    result = run(["timeout", str(limit), *command], folder, check=False)
    if result.returncode != 0:
        return f"over {limit:.0f}" if result.returncode == 124 else "crashes itself"
    return f"{time.monotonic() - start:.0f}, to {instructions(folder / 'by-hand.ll')}"


def measure(name: str, fault: Fault, folder: Path, options: argparse.Namespace) -> bool:
    bad, good = make_tools(folder / "bad", options, fault), make_tools(folder / "good", options, None)
    # Whatever lies beside a program is copied for each of its runs.
    folder = folder / "work"
    folder.mkdir()
    run(["csmith", "--seed", str(fault.seed), "--no-packed-struct", "-o", "program.c"], folder)
    front_end: list[str | Path] = [good / "clang", *FLAGS, "-O2", "-Xclang", "-disable-llvm-passes", "-emit-llvm", "-S"]
    run([*front_end, "program.c"], folder)
    test = folder / "test" / "small.ll"
    test.parent.mkdir()
    (test.parent / "runline.toml").write_text('name = "reduced"\nsuffixes = [".ll"]\n')
    start = time.monotonic()
    out = run([RUNLINE, "reduce", "program.c", f"--cflags={' '.join(FLAGS)}", "--path", bad, "-o", test], folder).stdout
    seconds = time.monotonic() - start
    facts = dict(re.findall(r"(?m)^(\w+): +(.*)", out))
    statuses = [run([RUNLINE, "check", "--path", tools, test], folder, check=False).returncode for tools in (bad, good)]
    right = statuses == [1, 0] and (facts["stage"], facts.get("passes", "")) == (fault.stage, fault.passes)
    peer = by_hand(folder, bad, options.peer_limit) if fault.how == "--crash" and options.peer_limit else ""
    lines = len((folder / "program.ll").read_text().splitlines())
    kind = "crash" if fault.how == "--crash" else "wrong code"
    found = facts.get("passes", facts["stage"]) + ("" if right else " (WRONG)")
    print(f"| {name} | {kind} | {lines} | {found} | {instructions(test)} | {seconds:.0f} | {peer} |", flush=True)
    return right


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("faults", nargs="*", help=f"any of: {', '.join(ALL)} (default: all)")
    parser.add_argument("--llvm", type=Path, default=Path("/usr/lib/llvm-22/bin"), help="the sound tools")
    parser.add_argument(
        "--plant",
        type=lambda text: Path(text).resolve(),
        help="a command that links an opt: PLANT OUT --crash|--one FUNCTION, in which that function traps or returns 1",
    )
    parser.add_argument("--peer-limit", type=float, default=300, help="seconds for llvm-reduce; 0 leaves it out")
    options = parser.parse_args()
    if unknown := set(options.faults) - set(ALL):
        parser.error(f"no fault named {', '.join(sorted(unknown))}")
    if not options.plant and any(ALL[name].how.startswith("--") for name in options.faults or ALL):
        parser.error("the faults in opt need --plant")
    if not shutil.which("csmith"):
        parser.error("csmith is needed, with its headers")
    print(
        "| fault | kind | lines of IR | found in | instructions left | s | llvm-reduce by hand, s |\n"
        + "|---" * 7
        + "|"
    )
    right = True
    for name in options.faults or ALL:
        with tempfile.TemporaryDirectory() as scratch:
            right &= measure(name, ALL[name], Path(scratch), options)
    sys.exit(0 if right else 1)


if __name__ == "__main__":
    main()
