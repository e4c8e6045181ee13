"""Searches that move only where a constraint is violated, and keep the best state that they pass.

They sample no law. On a lift, each site sees a constraint through its own permutations, and moves
by what it sees.
"""

from abc import ABC, abstractmethod
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mlift.lifting.lift import Lift


class FocusedRule(ABC):
    """Holds the tables of one lift. A run is a named tuple with a `keeper`."""

    @abstractmethod
    def __init__(self, lift: Lift) -> None: ...

    @staticmethod
    @abstractmethod
    def move_cost(model: Any) -> float:
        """A fixed estimate, in nanoseconds."""

    @abstractmethod
    def start(self, rng: np.random.Generator, state: NDArray | None = None) -> Any:
        """A run from the given values of all sites, or else from scratch."""

    @abstractmethod
    def move(self, run: Any, count: int, goal: float) -> bool:
        """Make `count` moves. Returns True, early, once the layers' mean energy reaches `goal` or
        nothing is left to gain."""


def degree_met(degrees: NDArray) -> float:
    """The mean degree at the end of an edge, which is where such a search moves."""
    return float((degrees.astype(float) ** 2).sum() / max(degrees.sum(), 1))
