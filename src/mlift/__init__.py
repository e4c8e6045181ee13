"""The structured M-layer lift of Leleu, Reifenstein, Yamamura and Ganguli."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from mlift.api import lift, solve
    from mlift.dynamics.spins.runs import anneal, quench
    from mlift.errors import InputError
    from mlift.formats.reading import read
    from mlift.problems.ising import Ising
    from mlift.sampler import MLayerSampler as MLayerSampler

__all__ = ["InputError", "Ising", "anneal", "lift", "quench", "read", "solve"]

# Importing on first use keeps Numba out of the many workflow jobs that do not need it.
_HOMES = {
    "InputError": "errors",
    "Ising": "problems.ising",
    "MLayerSampler": "sampler",  # not in __all__, as it needs dimod
    "anneal": "dynamics.spins.runs",
    "lift": "api",
    "quench": "dynamics.spins.runs",
    "read": "formats.reading",
    "solve": "api",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'mlift' has no attribute {name!r}")
    return getattr(import_module(f"mlift.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return list(_HOMES)
