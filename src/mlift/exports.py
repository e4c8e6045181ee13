"""A package's public names, each imported on first use.

That keeps Numba and SciPy out of the many workflow jobs that do not need them.
"""

import sys
from collections.abc import Callable
from importlib import import_module
from importlib.util import find_spec
from typing import Any


def on_first_use(
    package: str, homes: dict[str, str], needs: dict[str, str] | None = None
) -> tuple[Callable, Callable]:
    """The package's `__getattr__` and `__dir__`.

    `homes` says where under mlift each name is, as "module" or "module:attribute". A name that
    `needs` another package is listed only if that is installed.
    """

    def find(name: str) -> Any:
        if name not in homes:
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        module, _, attribute = homes[name].partition(":")
        found = import_module(f"mlift.{module}")
        return getattr(found, attribute) if attribute else found

    def listed() -> list[str]:
        missing = {name for name, other in (needs or {}).items() if not find_spec(other)}
        special = [name for name in vars(sys.modules[package]) if name.startswith("__")]
        return [*special, *homes.keys() - missing]

    return find, listed
