"""Evaluates lit configurations for runline, with the user's own lit package.

Reads one JSON request a line and writes one JSON answer a line. It lives as long as the run, since configurations
make temporary files that they remove at exit.
"""

from __future__ import annotations

import gc
import json
import os
import signal
import sys

from runline_patches import Patches, in_scheduler

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, TextIO

# The arguments of LitConfig that an older lit may lack, with their flags.
FEATURES = {"useValgrind": "--vg", "per_test_coverage": "--per-test-coverage", "update_tests": "--update-tests"}
NEEDED_BY_LIT = ("importlib.util", "inspect", "pathlib", "platform", "subprocess", "tempfile", "typing", "unittest")


class Refusal(BaseException):
    """A message for the user. Not an Exception, so that no configuration catches it."""


def import_lit(wanted: list[str], fallbacks: list[str]) -> dict[str, Any]:
    """Imports lit from the place that the user named, or else from anywhere. Returns its launcher's parameters."""
    import importlib.util

    if not wanted and importlib.util.find_spec("lit") and importlib.util.find_spec("lit.TestingConfig"):
        return {}
    sys.modules.pop("lit", None)
    for place in wanted or fallbacks:
        parameters = {}
        if os.path.isfile(place):
            # A build tree's llvm-lit knows where the package is, and which site configuration stands for which.
            import runpy

            try:
                parameters = runpy.run_path(place, run_name="runline").get("builtin_parameters", {})
            except Exception:
                continue
            if importlib.util.find_spec("lit"):
                return dict(parameters)
        elif os.path.isfile(os.path.join(place, "lit", "TestingConfig.py")):
            sys.path.insert(0, place)
            importlib.invalidate_caches()
            return {}
    raise Refusal(
        f"no lit package at {wanted[-1]}"
        if wanted
        else "the Python package lit, which lit's configuration files need, was not found; install it"
        " (pip install lit, or your system's llvm-*-tools) or name its folder with --lit"
    )


def explain(error: BaseException) -> str:
    """The place in a configuration file, and the cause."""
    import traceback

    if isinstance(error, SyntaxError) and error.filename:
        return f"{error.filename}:{error.lineno}: SyntaxError: {error.msg}"
    frames = traceback.extract_tb(error.__traceback__)
    own = [frame for frame in frames if ".cfg" in os.path.basename(frame.filename)] or frames
    return f"{own[-1].filename}:{own[-1].lineno}: {type(error).__name__}: {error}"


def calling_place() -> str:
    frame: Any = sys._getframe()
    while frame and ".cfg" not in os.path.basename(frame.f_code.co_filename):
        frame = frame.f_back
    return f"{frame.f_code.co_filename}:{frame.f_lineno}: " if frame else ""


def new_lit_config(request: dict[str, Any], parameters: dict[str, Any]) -> Any:
    import lit.LitConfig

    base: Any = lit.LitConfig.LitConfig

    class Config(base):  # type: ignore[misc]
        # runline enforces time limits itself, so psutil is not needed.
        maxIndividualTestTimeIsSupported = (True, "")

        def fatal(self, message: str) -> None:
            error = sys.exc_info()[1]
            if error and "unable to parse config file" in message:
                if isinstance(error, Refusal):
                    raise error
                raise Refusal(explain(error))
            raise Refusal(f"{calling_place()}fatal: {message}")

    known = {
        "progname": "runline",
        "path": request["path"],
        "quiet": request["level"] == "error",
        "diagnostic_level": request["level"],
        "useValgrind": False,
        "valgrindLeakCheck": False,
        "valgrindArgs": [],
        "noExecute": request["no_execute"],
        "debug": request["debug"],
        "isWindows": False,
        "order": "smart",
        "params": {**parameters, **request["params"]},
        "config_prefix": request["prefix"],
        "maxRetriesPerTest": request["retries"] or None,
        "parallelism_groups": {},
        # The cases of a GoogleTest program that Python runs would be named for their shards, which differ among machines.
        "gtest_sharding": False,
        **request["features"],
    }
    # Each release of lit takes a different set of these.
    code = base.__init__.__code__
    taken = code.co_varnames[: code.co_argcount]
    for name in request["features"]:
        if name not in taken:
            raise Refusal(f"lit {lit.__version__} has no {FEATURES[name]}; name a newer one with --lit")
    return Config(**{name: value for name, value in known.items() if name in taken})


def describe_format(test_format: Any) -> dict[str, Any]:
    import lit.formats

    if test_format is None:
        return {"kind": "none"}

    def inherits(standard: Any, methods: list[str]) -> bool:
        own = type(test_format)
        return isinstance(test_format, standard) and all(
            name not in vars(test_format) and getattr(own, name, None) == getattr(standard, name, None)
            for name in methods
        )

    described = {
        "class": type(test_format).__name__,
        "files": inherits(lit.formats.ShTest, ["getTestsInDirectory", "getTestsForPath"]),
    }
    for kind in ("ShTest", "GoogleTest", "ExecutableTest"):
        standard = getattr(lit.formats, kind, None)
        methods = [name for name in dir(standard) if name[0] != "_" and callable(getattr(standard, name))]
        if standard and inherits(standard, methods):
            external = bool(getattr(test_format, "execute_external", False))
            return {**vars(test_format), **described, "kind": kind, "execute_external": external}
    return {**described, "kind": "custom"}


def describe_release(lit_config: Any) -> dict[str, bool]:
    """Tries this lit, since vendors' copies carry any version number."""
    import lit.Test
    import lit.TestingConfig
    import lit.TestRunner

    config = lit.TestingConfig.TestingConfig.fromdefaults(lit_config)
    test = lit.Test.Test(lit.Test.TestSuite("", "/", "/", config), ("test",), config)
    return {
        "has_percent_t": "%T" in dict(lit.TestRunner.getDefaultSubstitutions(test, "/", "/test")),
        "has_define": hasattr(getattr(lit.TestRunner, "ParserKind", None), "DEFINE"),
    }


def describe_substitution(pattern: Any, replacement: Any) -> list[str]:
    if not isinstance(pattern, str):
        flags = "".join(letter for letter, bit in (("i", 2), ("m", 8), ("s", 16), ("x", 64)) if pattern.flags & bit)
        pattern = (f"(?{flags})" if flags else "") + pattern.pattern
    # Plain text stands for itself. lit's SubstituteCaptures, which wraps a template, ignores this escaping.
    escapes = isinstance(replacement, str) or type(replacement).__name__ == "SubstituteCaptures"
    return [pattern, str((replacement if escapes else str(replacement)).replace("\\", "\\\\"))]


def variable(name: str, value: Any) -> str:
    if value is None:
        raise Refusal(f"config.environment[{name!r}] is None, not text")
    return str(value)


def number(value: Any) -> float | None:
    return None if value is None else float(value)


class Session:
    def __init__(self, request: dict[str, Any], private: list[int]) -> None:
        """`private` are the descriptors that no worker may keep."""
        parameters = import_lit(request["wanted"], request["fallbacks"])
        self.lit_config = new_lit_config(request, parameters)
        self.release = describe_release(self.lit_config)
        self.patches = Patches(self.lit_config)
        self.private = private
        self.workers: list[int] = []
        self.found: list[Any] = []
        self.suites: list[Any] = []
        self.folders: list[dict[Any, Any]] = []

    def describe(self, request: dict[str, Any]) -> dict[str, Any]:
        import lit

        return {"text": f"{lit.__version__} at {os.path.dirname(lit.__file__)}, with {sys.executable}"}

    def suite(self, request: dict[str, Any]) -> dict[str, Any]:
        import lit.discovery

        suite, _ = lit.discovery.getTestSuite(request["folder"], self.lit_config, {})
        self.suites.append(suite)
        self.folders.append({})
        return {"id": len(self.suites) - 1, "name": suite.name, "source": suite.source_root, "exec": suite.exec_root}

    def config(self, request: dict[str, Any]) -> Any:
        import lit.discovery

        index = request["id"]
        return lit.discovery.getLocalConfig(
            self.suites[index], tuple(request["path"]), self.lit_config, self.folders[index]
        )

    def folder(self, request: dict[str, Any]) -> dict[str, Any]:
        config = self.config(request)
        test_format = describe_format(config.test_format)
        substitutions = [*(test_format.pop("extra_substitutions", None) or []), *config.substitutions]
        test_format["preamble_commands"] = list(test_format.get("preamble_commands") or [])
        fork = getattr(config, "runline_fork", True)
        group = config.parallelism_group
        return {
            "format": test_format,
            # lit takes whatever can be iterated or tested, so each value is read here as Python would read it.
            "suffixes": list(config.suffixes or []),
            "excludes": [config.excludes] if isinstance(config.excludes, str) else list(config.excludes or []),
            "environment": {name: variable(name, value) for name, value in config.environment.items()},
            "substitutions": [describe_substitution(*pair) for pair in substitutions],
            "features": list(config.available_features or []),
            "limit_to_features": list(config.limit_to_features or []),
            "unsupported": bool(config.unsupported),
            "pipefail": bool(config.pipefail),
            "standalone": bool(getattr(config, "standalone_tests", False)),
            "recursion_limit": number(getattr(config, "recursiveExpansionLimit", None)),
            "retries": number(getattr(config, "test_retry_attempts", None)),
            "timeout": number(getattr(config, "maxIndividualTestTime", 0) or self.lit_config.maxIndividualTestTime),
            "grouped": group is not None,
            "fork": fork if isinstance(fork, (str, list, tuple, set)) else bool(fork),
            **self.release,
            **self.state(),
        }

    def state(self) -> dict[str, Any]:
        """What any of the suite's code may have changed."""
        for name in in_scheduler():
            raise Refusal(f"a configuration replaces part of lit's scheduler ({name}), which runline does not use")
        return {"errors": self.lit_config.numErrors, "patches": self.patches.names()}

    def tests(self, request: dict[str, Any]) -> dict[str, Any]:
        """Those that the format itself finds, for the named file or else in the folder."""
        import lit.Test

        suite, path, config = self.suites[request["id"]], tuple(request["path"]), self.config(request)
        named, test_format = (*path, *request["tests"]), config.test_format
        if not request["tests"]:
            tests = test_format.getTestsInDirectory(suite, path, self.lit_config, config)
        elif hasattr(test_format, "getTestsForPath") and not getattr(config, "standalone_tests", False):
            tests = test_format.getTestsForPath(suite, named, self.lit_config, config)
        else:
            tests = [lit.Test.Test(suite, named, config)]
        listed: dict[str, Any] = {}
        for test in tests:
            name = first = test.getFullName().partition(" :: ")[2] or test.getFullName()
            copy = 1
            while name in listed:
                copy += 1
                name = f"{first} ({copy})"
            file = os.path.abspath(test.getFilePath())
            listed[name] = {"name": name, "id": len(self.found), "file": file, "group": self.group(test)}
            self.found.append(test)
        return {"tests": list(listed.values()), **self.state()}

    def worker(self, request: dict[str, Any]) -> dict[str, Any]:
        """Forks a worker, which knows the tests that have been found."""
        import runline_execute
        import runline_worker

        gc.freeze()
        process, socket = runline_worker.start(
            lambda order: runline_execute.prepare(order, self.found[order["test"]], self.lit_config, self.patches),
            self.private,
        )
        self.workers.append(process)
        return {"socket": socket}

    def group(self, test: Any) -> dict[str, Any]:
        """The parallelism group, which may be a function of the test."""
        group, limits = test.config.parallelism_group, self.lit_config.parallelism_groups
        name = group(test) if callable(group) else group
        if name is not None and name not in limits:
            raise Refusal(f"the parallelism group {name!r} is not in lit_config.parallelism_groups")
        return {"name": str(name), "limit": int(limits.get(name) or 0)}

    def groups(self, request: dict[str, Any]) -> dict[str, Any]:
        import lit.Test

        suite, config = self.suites[request["id"]], self.config(request)
        tests = [lit.Test.Test(suite, (*request["path"], *name.split("/")), config) for name in request["tests"]]
        return {"groups": [self.group(test) for test in tests]}


def as_json(value: Any) -> Any:
    return sorted(map(str, value)) if isinstance(value, (set, frozenset, type({}.keys()))) else str(value)


def serve(requests: TextIO, answers: TextIO) -> None:
    session = None
    for line in requests:
        request = json.loads(line)
        try:
            session = session or Session(request, [requests.fileno(), answers.fileno()])
            answer = getattr(session, request["ask"])(request)
        except Refusal as refusal:
            answer = {"error": str(refusal)}
        except SystemExit as ending:
            answer = {"error": explain(ending)}
        except Exception as error:
            answer = {"error": explain(error)}
        sys.stdout.flush()
        print(json.dumps(answer, default=as_json), file=answers, flush=True)
    # A worker may still be killing a test, which must be gone when the run ends.
    for worker in session.workers if session else []:
        os.waitpid(worker, 0)


def main() -> None:
    # Configurations print and start programs; neither may touch the two streams of the protocol.
    requests, answers = os.fdopen(os.dup(0), encoding="utf-8"), os.fdopen(os.dup(1), "w")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    # Ctrl-C is the runner's to handle.
    signal.signal(signal.SIGINT, lambda number, frame: None)
    # Tests must not differ by whether the launcher's shell or the runner has started this process.
    signal.signal(signal.SIGQUIT, signal.SIG_DFL)
    os.environ.pop("SHLVL", None)
    # Loading lit makes much that lasts and little garbage; the runner waits for both the start and the end.
    gc.disable()
    # The launcher may have started this process before the runner can say where lit is. Most of lit's time goes to these.
    for module in NEEDED_BY_LIT:
        __import__(module)
    serve(requests, answers)
    gc.freeze()
