"""What the search needs to know about a way of solving, whatever the kind of problem."""

from typing import Any, NamedTuple, Protocol, Self

import numpy as np
from numpy.typing import NDArray

from mlift.threads import Watcher


class Ring(NamedTuple):
    """A directed lift on a Gaussian ring."""

    layers: int
    width: float = 1.5
    drift: float = 0.0

    def settings(self) -> dict[str, Any]:
        return self._asdict() if self.layers > 1 else {"layers": 1, "width": None, "drift": None}


UNLIFTED = Ring(1)


class Outcome(NamedTuple):
    energies: NDArray[np.float64]  # of each run, on the base problem
    best: NDArray  # the state of the lowest one


class OutOfTime(Exception):
    """Raised by a watcher. The method skips to its end, and reports what it has."""


class Method(Protocol):
    """One update rule on one lift."""

    ring: Ring
    candidates: tuple[Ring, ...]  # the lifts worth a pilot run
    batch_runs: int
    resolution: float  # energies closer than this are equal
    floor: float  # no energy is lower

    @property
    def sweep_cost(self) -> float:
        """A fixed estimate of the nanoseconds that one sweep of one batch takes."""

    @property
    def longest(self) -> float:
        """Beyond this many sweeps, more runs serve better than longer ones."""

    def settings(self) -> dict[str, Any]: ...

    def lifted(self, ring: Ring, seed: int) -> Self: ...

    def trivial(self) -> Outcome:
        """A valid answer that takes no search."""

    def run(self, sweeps: int, seed: int, runs: int, watcher: Watcher) -> Outcome:
        """One batch of up to `batch_runs` runs."""
