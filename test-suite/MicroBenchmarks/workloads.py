"""The work that against_lit.py times. Each function writes its files and returns the two commands."""

from __future__ import annotations

import json
import shutil
import subprocess
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

LIT_CONFIG = """\
import os
import lit.formats

config.name = "generated"
config.suffixes = [".txt", ".java"]
config.test_format = lit.formats.ShTest()
config.test_exec_root = lit_config.params["out"]
config.environment["PATH"] = lit_config.params["tools"] + os.pathsep + os.environ["PATH"]
"""

SUFFIXES = [".ll", ".s", ".txt"]
LLVM_CONFIG = f"""\
config.suffixes = {SUFFIXES}
config.excludes = ["Inputs"]
config.target_triple = "x86_64-pc-linux-gnu"
config.available_features.update(["shell", "target=" + config.target_triple])
"""


@dataclass
class Work:
    title: str
    ours: list[str]
    peer: list[str]
    repeat: int = 1


@dataclass
class Setup:
    runline: Path
    llvm: Path
    tests: Path | None
    embedded_tests: Path | None
    folder: Path
    jobs: int

    @property
    def suite(self) -> Path:
        return self.folder / "suite"

    @property
    def scratch(self) -> Path:
        return self.folder / "scratch"

    def write(self, name: str, text: str) -> None:
        (self.suite / name).parent.mkdir(parents=True, exist_ok=True)
        (self.suite / name).write_text(text)

    def both_runners(self, title: str, repeat: int = 1) -> Work:
        flags = [f"-j{self.jobs}", f"-Dtools={self.llvm}", f"-Dout={self.scratch}", str(self.suite)]
        return Work(title, [str(self.runline), "check", *flags], [str(self.llvm / "lit"), *flags], repeat)


def passing(command: list[str], setup: Setup) -> set[str]:
    """The paths, below the suite, of the tests that this runner passes."""
    results = setup.folder / "results.json"
    setup.scratch.mkdir(exist_ok=True)
    subprocess.run([*command, "-o", results], cwd=setup.scratch, stdin=subprocess.DEVNULL, capture_output=True)
    tests = json.loads(results.read_text())["tests"]
    results.unlink()
    return {test["name"].partition(" :: ")[2] for test in tests if test["code"] == "PASS"}


def copy_tests(source: Path, setup: Setup) -> None:
    ignored = shutil.ignore_patterns("lit.*cfg*", "runline.toml", "Output", ".*")
    shutil.copytree(source, setup.suite / "copy0", ignore=ignored, copy_function=shutil.copyfile)


def keep_tests(kept: set[str], setup: Setup) -> None:
    for test in (setup.suite / "copy0").rglob("*"):
        name = test.relative_to(setup.suite)
        if test.is_file() and test.suffix in SUFFIXES and "Inputs" not in name.parts and str(name) not in kept:
            test.unlink()


def repeat_tests(copies: int, setup: Setup) -> None:
    for copy in range(1, copies):
        if not (setup.suite / f"copy{copy}").exists():
            shutil.copytree(setup.suite / "copy0", setup.suite / f"copy{copy}")


def llvm_tests(embedded: bool, copies: int, setup: Setup) -> Work:
    """Those tests of the user's folder that pass under both runners. The folder's own configuration is left out."""
    source = setup.embedded_tests if embedded else setup.tests
    if source is None:
        raise FileNotFoundError(0, "", "--tests DIR")
    copy_tests(source, setup)
    setup.write("lit.cfg.py", LIT_CONFIG + LLVM_CONFIG)
    if embedded:
        setup.write("runline.toml", f'name = "generated"\nsuffixes = {SUFFIXES}\n')
    trial = setup.both_runners("")
    kept = passing(trial.ours, setup) & passing(trial.peer, setup)
    keep_tests(kept, setup)
    repeat_tests(copies, setup)
    return setup.both_runners(f"{len(kept) * copies} passing tests of {source.name}")


def echo(count: int, setup: Setup) -> Work:
    setup.write("lit.cfg.py", LIT_CONFIG)
    for number in range(count):
        test = f"RUN: echo value {number} > %t\nRUN: FileCheck %s < %t\nCHECK: value {number}\n"
        setup.write(f"{number // 1000}/{number}.txt", test)
    return setup.both_runners(f"{count:,} of echo and FileCheck, lit suite", repeat=7 if count == 1 else 1)


def echo_alone(count: int, setup: Setup) -> Work:
    work = echo(count, setup)
    return Work(work.title, work.ours, [])


def one_opt_test(setup: Setup) -> Work:
    setup.write("lit.cfg.py", LIT_CONFIG)
    setup.write("runline.toml", 'name = "generated"\nsuffixes = [".txt"]\n')
    setup.write(
        "add.txt",
        "; RUN: opt -passes=instcombine -S < %s | FileCheck %s\n; CHECK: ret i32 %x\n"
        "define i32 @f(i32 %x) {\n  %y = add i32 %x, 0\n  ret i32 %y\n}\n",
    )
    return setup.both_runners("1 of opt and FileCheck, embedded compiler", repeat=7)


def javac(setup: Setup) -> Work:
    setup.write("lit.cfg.py", LIT_CONFIG)
    setup.write("runline.toml", 'name = "generated"\nsuffixes = [".java"]\n[hosted]\ntools = ["javac"]\n')
    for number in range(200):
        setup.write(
            f"Case{number}.java",
            "// RUN: javac -Xlint:all -d %t %s 2>&1 | FileCheck %s\n// CHECK: redundant cast\n"
            f"class Case{number} {{ int value() {{ return (int) {number}; }} }}\n",
        )
    return setup.both_runners("200 of javac and FileCheck")


def filecheck(patterns: bool, setup: Setup) -> Work:
    checks = []
    setup.suite.mkdir()
    with (setup.suite / "input").open("w") as text:
        for number in range(10_000):
            text.writelines(f"  %t{line} = add nsw i64 %left{line}, %right{number} ; filler\n" for line in range(97))
            text.write(f"  call void @mark{number}(i32 %v{number})\n")
            argument = "i32 [[V:%v[0-9]+]]" if patterns and number % 2 else "{{i[0-9]+}}" if patterns else "i32"
            checks.append(f"CHECK: call void @mark{number}({argument}\n")
    setup.write("checks", "".join(checks))
    flags = [str(setup.suite / "checks"), f"--input-file={setup.suite / 'input'}"]
    return Work(
        f"FileCheck, 10,000 {'patterns' if patterns else 'literals'} on 50 MB",
        [str(setup.runline), "tool", "FileCheck", *flags],
        [str(setup.llvm / "FileCheck"), *flags],
    )


ALL: dict[str, Callable[[Setup], Work]] = {
    "native": partial(llvm_tests, False, 1),
    "passes": partial(llvm_tests, True, 1),
    "passes10": partial(llvm_tests, True, 10),
    "echo": partial(echo, 2000),
    "javac": javac,
    "one": partial(echo, 1),
    "one-opt": one_opt_test,
    "literals": partial(filecheck, False),
    "patterns": partial(filecheck, True),
    "scale10k": partial(echo_alone, 10_000),
    "scale100k": partial(echo_alone, 100_000),
}
