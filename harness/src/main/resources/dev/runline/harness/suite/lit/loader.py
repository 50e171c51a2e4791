"""Starts runline's Python modules. They live in a jar, so each comes as two arguments: its name and its text."""

import sys

# -c puts the working folder on the module path, where a user's json.py would be imported.
sys.path[:] = filter(None, sys.path)
SOURCES = dict(zip(sys.argv[1::2], sys.argv[2::2]))
del sys.argv[1:]

from importlib.machinery import ModuleSpec
from types import ModuleType


class Finder:
    def find_spec(self, name: str, path: object = None, target: object = None) -> object:
        return ModuleSpec(name, self) if name in SOURCES else None  # type: ignore[arg-type]

    def create_module(self, spec: object) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        exec(compile(SOURCES[module.__name__], module.__name__ + ".py", "exec"), vars(module))


sys.meta_path.insert(0, Finder())  # type: ignore[arg-type]
__import__("runline_bridge").main()
