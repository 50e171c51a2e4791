"""Runs one test by its format's own `execute`, in the test's process, and tells the runner what came of it."""

from __future__ import annotations

import gc
import importlib.util
import json
import math
import os
import re
import sys
import threading
import traceback
from contextlib import suppress
from typing import Any, Callable

import lit.formats
import lit.Test
import lit.TestRunner
from runline_patches import Patches
from runline_worker import Connection

# These make the script and do not run it, so a patch to them is no reason to keep it from runline's shell.
BEFORE_THE_SHELL = re.compile(
    r"lit\.(formats|discovery|BooleanExpression|Test\.Test)\.|lit\.TestRunner\."
    r"(executeShTest|getDefaultSubstitutions|applySubstitutions|parseIntegratedTestScript|_parseKeywords|getTempPaths)$"
)
MARKED_LINE = re.compile(r"%dbg\(([^)]*?)(\d*)\)(.*)", re.DOTALL)


class TranscriptWanted(BaseException):
    """Ends `execute` in good order, so that it can be run again with lit's own shell."""


class ShellCalls:
    """Stands in for the function by which every format reaches lit's shell, and has the runner run the script."""

    def __init__(self, runner: Connection, patches: Patches, request: dict[str, Any]) -> None:
        self.runner = runner
        self.patches = patches
        self.serves = request["serve"]
        self.failed_before = list(request["failed_before"])
        self.caller = (os.getpid(), threading.get_ident())
        self.executing = True
        self.was_read = False
        self.lits_own = getattr(lit.TestRunner, "_runShTest", None)
        if self.lits_own and "lit.TestRunner._runShTest" not in patches.names():
            lit.TestRunner._runShTest = self.run

        class Served(lit.Test.Result):  # type: ignore[misc]
            output = property(self.read, lambda result, text: setattr(result, "transcript", text))

            def __reduce_ex__(self, protocol: Any) -> Any:
                return lit.Test.Result, (self.code, self.output)

        self.result = Served

    def follow_limit(self, lit_config: Any) -> None:
        """A format may give a test a limit of its own."""
        usual = getattr(type(lit_config), "maxIndividualTestTime")

        def change(config: Any, seconds: int) -> None:
            usual.fset(config, seconds)
            self.serves = False
            if self.caller == (os.getpid(), threading.get_ident()):
                self.runner.send(limit=seconds)

        setattr(type(lit_config), "maxIndividualTestTime", property(usual.fget, change))

    def read(self, result: Any) -> Any:
        """Our transcript is not lit's to the byte, so a format that reads it could come to another verdict."""
        if self.executing:
            self.was_read = True
            raise TranscriptWanted()
        return result.transcript

    def run_in_lit(self, *arguments: Any) -> Any:
        assert self.lits_own
        result = self.lits_own(*arguments)
        failure = self.failed_before.pop(0) if self.failed_before else ""
        # The second run of a test is no retry.
        return lit.Test.Result(lit.Test.FAIL, failure) if failure and not result.code.isFailure else result

    def fits(self, script: Any) -> bool:
        return (
            self.caller == (os.getpid(), threading.get_ident())
            and self.serves
            and all(BEFORE_THE_SHELL.match(name) or name.endswith("._runShTest") for name in self.patches.names())
            and lit.TestRunner._runShTest == self.run
            and isinstance(script, list)
            and all(isinstance(line, str) and "%dbg" not in line[1:] and "\n" not in line for line in script)
        )

    def run(self, test: Any, litConfig: Any, useExternalSh: Any, script: Any, tmpBase: str) -> Any:
        config = test.config
        if not self.fits(script) or not all(isinstance(v, str) for v in config.environment.values()):
            return self.run_in_lit(test, litConfig, useExternalSh, script, tmpBase)
        os.makedirs(os.path.dirname(tmpBase), exist_ok=True)
        marks = [MARKED_LINE.match(line) for line in script]
        self.runner.send(
            script=[mark[3].strip() if mark else line for line, mark in zip(script, marks)],
            lines=[int(mark[2] or 0) if mark else 0 for mark in marks],
            directory=os.path.abspath(os.path.dirname(test.getExecPath())),
            environment=config.environment,
            external=bool(useExternalSh),
            pipefail=bool(config.pipefail),
            retries=getattr(test, "allowed_retries", getattr(config, "test_retry_attempts", 0)),
        )
        answer = self.runner.receive()
        result = self.result(getattr(lit.Test, answer["code"]), answer["output"])
        result.attempts, result.max_allowed_attempts = answer["attempts"], answer["allowed"]
        return result


def metric(value: Any) -> Any:
    data = value.todata() if hasattr(value, "todata") else value
    is_number = isinstance(data, (int, float)) and not isinstance(data, bool) and math.isfinite(data)
    return data if is_number or isinstance(data, str) else json.dumps(data, default=str)


def describe(result: Any) -> dict[str, Any]:
    code, output = result.code, result.output
    return {
        "code": code.name,
        "label": getattr(code, "label", code.name),
        "failure": bool(code.isFailure),
        "output": output.decode(errors="replace") if isinstance(output, bytes) else str(output or ""),
        "elapsed": result.elapsed,
        "attempts": getattr(result, "attempts", 1),
        "allowed": getattr(result, "max_allowed_attempts", None),
        "metrics": {str(name): metric(value) for name, value in result.metrics.items()},
        "parts": {str(name): describe(part) for name, part in getattr(result, "microResults", {}).items()},
    }


def execute(test: Any, lit_config: Any, patches: Patches) -> None:
    """Gives the test its result."""
    worker: Any = sys.modules.get("lit.worker")
    if "lit.worker.execute" in patches.names():
        worker.initialize(lit_config, {})
        test.result = worker.execute(test).result
    elif hasattr(worker, "_execute"):
        test.setResult(worker._execute(test, lit_config))
    else:
        result = test.config.test_format.execute(test, lit_config)
        test.setResult(lit.Test.Result(*result) if isinstance(result, tuple) else result)


def add_cases(test: Any) -> None:
    """lit reads the cases of a GoogleTest shard from its report, after the run."""
    if hasattr(test, "gtest_json_file"):
        for case in lit.formats.GoogleTest.post_process_shard_results([test], [test])[0]:
            if case is not test:
                test.result.addMicroResult("/".join(case.path_in_suite[-2:]), case.result)
                if case.result.code.isFailure and not test.result.code.isFailure:
                    test.result.code = case.result.code


def apply(request: dict[str, Any], test: Any, lit_config: Any) -> None:
    """What lit's main function does between discovery and the run."""
    os.environ.update(request["variables"])
    test.config.environment.update(request["variables"])
    if request["helpers"] and "PATH" in test.config.environment:
        test.config.environment["PATH"] += request["helpers"]
    if request["xfail"]:
        test.xfails += "*"
    if request["xfail_not"]:
        test.xfail_not = True
    if request["exclude_xfail"]:
        test.exclude_xfail = True
    # Without psutil, lit could not act on a limit; the runner's holds anyway.
    lit_config.maxIndividualTestTime = math.ceil(request["timeout"]) if importlib.util.find_spec("psutil") else 0


def prepare(request: dict[str, Any], test: Any, lit_config: Any, patches: Patches) -> Callable[[Connection], None]:
    # Here, in the worker, they are compiled once for all of its tests.
    for pattern, _ in test.config.substitutions:
        with suppress(Exception):
            re.compile(pattern)

    def work(runner: Connection) -> None:
        gc.enable()
        own = os.getpid()
        calls = ShellCalls(runner, patches, request)
        try:
            apply(request, test, lit_config)
            calls.follow_limit(lit_config)
            execute(test, lit_config, patches)
            calls.executing = False
            add_cases(test)
            answer = describe(test.result)
        except BaseException:
            answer = describe(lit.Test.Result(lit.Test.UNRESOLVED, traceback.format_exc()))
        if os.getpid() == own and calls.was_read:
            runner.send(again=True)
        elif os.getpid() == own:
            runner.send(result=answer)

    return work
