"""Local update rules on a lift, in a folder for each kind of model.

The first release had one flat folder. Its module names still import, as the modules that they were.
"""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

_SPINS = ["bonds", "engine", "lanes", "packed", "runs", "schedules", "sweeps", "tempering"]
_MOVED = (
    {name: f"dynamics.spins.{name}" for name in _SPINS}
    | {name: f"compiled.{name}" for name in ("noise", "simd")}
    | {"tally": "compiled.counters"}
    | {"hardcore": "dynamics.sets.hardcore", "hardcore_events": "dynamics.sets.events"}
    | {"heat_bath": "dynamics.factors.heat_bath"}
)


class _FirstNames:
    """A finder and loader for the import system."""

    def find_spec(self: Any, name: str, *_: object) -> ModuleSpec | None:
        package, _dot, module = name.rpartition(".")
        return ModuleSpec(name, self) if package == __name__ and module in _MOVED else None

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(
            f"mlift.{_MOVED[module.__name__.rpartition('.')[2]]}"
        )


sys.meta_path.append(_FirstNames())
