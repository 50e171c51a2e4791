"""The changes to opt that affected_against_lit.py tries. They are chosen by name, without a look at runline's record."""

from __future__ import annotations

import itertools
import random
import re
import shutil
import subprocess
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

PASS_FUNCTION = re.compile(
    r"(llvm::(InstCombinerImpl|GVNPass|JumpThreadingPass|ReassociatePass|MemCpyOptPass|SCCPInstVisitor|ScalarEvolution"
    r"|LLParser|BasicAAResult|ConstantRange)::\w+|llvm::(simplify|ConstantFold|Fold)\w+)\("
)
# Most functions are executed by no test, and a change to one shows nothing.
OFTEN_USED = re.compile(r"(?!.*(LLParser|ScalarEvolution)).*::(visit|process|run|simplify\w+Inst$|alias|Optimize)")
TABLE = re.compile(
    r"(llvm::TargetLibraryInfoImpl::\w+|(Intrinsic|Attr|ArgAttr|StandardNames|Signature|IIT_)\w+|.*::CastResults"
    r"|\.Lswitch\.table\._ZNK?4llvm\d+(I?CmpInst|Instruction|CastInst|InstCombinerImpl)\d.*)$"
)


class Baseline:
    """A copy of what a run has left in its scratch folder for the next one."""

    def __init__(self, scratch: Path) -> None:
        self.files = [scratch / ".runline-affected", scratch / ".lit_test_times.txt"]
        for file in self.files:
            shutil.copy(file, f"{file}.first")

    def restore(self) -> None:
        for file in self.files:
            shutil.copy(f"{file}.first", file)


@dataclass
class Symbol:
    address: int
    size: int
    kind: str
    name: str


def symbols(tool: Path) -> list[Symbol]:
    lines = subprocess.check_output(["nm", "-C", "-S", "--defined-only", tool], text=True).splitlines()
    rows = (re.fullmatch(r"(\w{16}) (\w{16}) (\w) (.*)", line) for line in lines)
    return [Symbol(int(row[1], 16), int(row[2], 16), row[3], row[4]) for row in rows if row]


@dataclass
class Change:
    """`flags` are for the program that links; `table` is a constant that is then shifted by a byte."""

    flags: list[str]
    table: str = ""

    @property
    def title(self) -> str:
        return " ".join(self.flags) or f"the table {self.table}"

    def patch(self, tool: Path) -> None:
        if not self.table:
            return
        with tool.open("r+b") as file:
            # A linker puts the constants first, where an address is an offset.
            for symbol in symbols(tool):
                if symbol.name == self.table and symbol.kind in "rR":
                    file.seek(symbol.address)
                    content = file.read(symbol.size)
                    file.seek(symbol.address)
                    file.write(content[1:] + content[:1])


def pass_functions(tool: Path) -> list[str]:
    """Functions of the passes and of what they stand on."""
    found = (PASS_FUNCTION.match(each.name) for each in symbols(tool) if each.kind in "tT" and ")::" not in each.name)
    return sorted({match[1] for match in found if match})


def checked_words(tool: Path, tests: list[Path]) -> list[str]:
    """Strings of the tool that some CHECK line expects."""
    strings = set(re.findall(rb"(?<=\0) ?[a-z][a-z.]{3,} ?(?=\0)", tool.read_bytes()))
    lines = (line for test in tests for line in test.read_bytes().splitlines() if b"CHECK" in line)
    words = {word for line in lines for word in re.findall(rb"(?<![@%\w.])[a-z.]+", line)}
    return sorted(text.decode() for text in strings if text.strip() in words)


def changes(tool: Path, tests: list[Path], chance: random.Random) -> Iterator[Change]:
    """In turns: three to code, one to a string and one to a table."""
    functions = [name for name in pass_functions(tool) if OFTEN_USED.match(name)]
    words = checked_words(tool, tests)
    tables = sorted({each.name for each in symbols(tool) if each.kind in "rR" and TABLE.match(each.name)})
    for choices in (functions, words, tables):
        chance.shuffle(choices)
    function = itertools.cycle(functions)
    return (
        change
        for word, table in zip(itertools.cycle(words), itertools.cycle(tables))
        for change in (
            *(Change([kind, next(function)]) for kind in ("--crash", "--zero", "--one")),
            Change(["--text", word, word.upper()]),
            Change([], table),
        )
    )
