"""Notices what a suite's own code changes in lit. runline's copy of lit's rules does not hold for such a suite."""

from __future__ import annotations

import sys
from types import FunctionType, ModuleType

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

RULES = ("BooleanExpression", "ShCommands", "ShUtil", "Test", "TestRunner", "discovery", "util", "worker")
FORMATS = ("formats", "formats.base", "formats.googletest", "formats.shtest")


def members(owner: Any) -> dict[str, tuple[object, ...]]:
    """Each is compared by identity, and a function also by what can be changed inside it."""
    return {
        name: (value, value.__code__, value.__defaults__) if isinstance(value, FunctionType) else (value,)
        for name, value in vars(owner).items()
        if not isinstance(value, ModuleType) and name not in ("__slotnames__", "__warningregistry__", "__annotations__")
    }


class Patches:
    def __init__(self) -> None:
        """To be made before any configuration is read."""
        owners: dict[str, Any] = {}
        for name in [f"lit.{part}" for part in RULES + FORMATS]:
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
        changed = []
        for name, owner, before in self.before:
            now = members(owner)
            for key in before.keys() | now.keys():
                if list(map(id, before.get(key, ()))) != list(map(id, now.get(key, ()))):
                    changed.append(f"{name}.{key}")
        return sorted(changed)
