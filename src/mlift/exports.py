"""A package's public names, each imported on first use.

That keeps Numba and SciPy out of the many workflow jobs that do not need them.
"""

from collections.abc import Callable
from importlib import import_module
from typing import Any


def on_first_use(package: str, homes: dict[str, str]) -> tuple[Callable, Callable]:
    """The package's `__getattr__` and `__dir__`. `homes` says where under mlift each name is."""

    def find(name: str) -> Any:
        if name not in homes:
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        module, _, attribute = f"mlift.{homes[name]}".rpartition(".")
        return getattr(import_module(module), attribute)

    return find, lambda: list(homes)
