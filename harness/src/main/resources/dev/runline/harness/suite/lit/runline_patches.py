"""Notices what a suite's own code changes in lit. runline's copy of lit's rules does not hold for such a suite."""

from __future__ import annotations

import os
import resource
import sys
from types import FunctionType, ModuleType

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

RULES = ("BooleanExpression", "ShCommands", "ShUtil", "Test", "TestRunner", "discovery", "util", "worker")
FORMATS = ("formats", "formats.base", "formats.googletest", "formats.shtest")
# lit's main has loaded these, so configurations use them without an import. Here they would slow every start.
OF_MAIN = ("ProgressBar", "TestTimes", "cl_arguments", "display", "main", "reports", "run")
# Settings of LitConfig that only lit's own code acts on. Those of the first kind concern scripts alone.
SHELL_SETTINGS = ("per_test_coverage", "update_tests")
SETTINGS = ("useValgrind", "noExecute", "isWindows")


def members(owner: Any) -> dict[str, tuple[object, ...]]:
    """Each is compared by identity, and a function also by what can be changed inside it."""
    return {
        name: (value, value.__code__, value.__defaults__) if isinstance(value, FunctionType) else (value,)
        for name, value in vars(owner).items()
        if not isinstance(value, ModuleType) and name not in ("__slotnames__", "__warningregistry__", "__annotations__")
    }


def inherited() -> list[object]:
    """What a command gets from its parent, apart from the environment."""
    mask = os.umask(0)
    os.umask(mask)
    return [mask, *(resource.getrlimit(value) for name, value in vars(resource).items() if name.startswith("RLIMIT_"))]


def load_on_use(name: str) -> ModuleType:
    if name not in OF_MAIN:
        raise AttributeError(f"module 'lit' has no attribute {name!r}")
    __import__(f"lit.{name}")
    return sys.modules[f"lit.{name}"]


def in_scheduler() -> list[str]:
    """The suite's own functions in the parts of lit that runline replaces, and that therefore never run."""
    own = (os.path.dirname(sys.modules["lit"].__file__ or ""), os.path.dirname(os.__file__))
    modules = [sys.modules[name] for name in ("lit.run", "lit.main") if name in sys.modules]
    return [
        f"{module.__name__}.{name}"
        for module in modules
        for owner in (module, *(value for value in vars(module).values() if isinstance(value, type)))
        for name, value in vars(owner).items()
        if isinstance(value, FunctionType) and not value.__code__.co_filename.startswith(own)
    ]


class Patches:
    def __init__(self, lit_config: Any) -> None:
        """To be made before any configuration is read."""
        vars(sys.modules["lit"])["__getattr__"] = load_on_use
        self.lit_config = lit_config
        self.inherited = inherited()
        # runline carries out --no-execute itself.
        self.settings = [name for name in SETTINGS if name != "noExecute" or not lit_config.noExecute]
        owners: dict[str, Any] = {}
        for name in ["subprocess", *(f"lit.{part}" for part in RULES + FORMATS)]:
            try:
                __import__(name)
            except ImportError:
                continue
            owners[name] = sys.modules[name]
            for key, value in vars(owners[name]).items():
                defined = value if isinstance(value, type) else type(value)
                if defined.__module__ == name and hasattr(value, "__dict__"):
                    owners[f"{name}.{key}"] = value
        self.before = [(name, owner, members(owner)) for name, owner in owners.items()]

    def names(self) -> list[str]:
        """Such as lit.TestRunner.applySubstitutions."""
        changed = [f"lit_config.{name}" for name in self.settings if getattr(self.lit_config, name, False)]
        changed += [f"lit_config.shell.{name}" for name in SHELL_SETTINGS if getattr(self.lit_config, name, False)]
        bash = getattr(self.lit_config, "bashPath", None)
        if bash is not None and bash != sys.modules["lit.util"].which("bash"):
            changed.append("lit_config.shell.bashPath")
        if inherited() != self.inherited:
            changed.append("umask or limits")
        for name, owner, before in self.before:
            now = members(owner)
            for key in before.keys() | now.keys():
                if list(map(id, before.get(key, ()))) != list(map(id, now.get(key, ()))):
                    changed.append(f"{name}.{key}")
        return sorted(changed)
