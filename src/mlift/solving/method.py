"""What the search needs to know about a way of solving, whatever the kind of problem."""

import copy
import math
from abc import ABC, abstractmethod
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from mlift.lifting.lift import Lift
from mlift.threads import Watcher

POLISH_SWEEPS = 100  # the most that the final quench on the base problem may take


class Ring(NamedTuple):
    """A directed lift on a Gaussian ring."""

    layers: int
    width: float = 1.5
    drift: float = 0.0

    def settings(self) -> dict[str, Any]:
        return self._asdict() if self.layers > 1 else {"layers": 1, "width": None, "drift": None}


class Outcome(NamedTuple):
    energies: NDArray[np.float64]  # of each run, on the base problem
    best: NDArray  # the state of the lowest one


class OutOfTime(Exception):
    """Raised by a watcher. The method skips to its end, and reports what it has."""


class Method(ABC):
    """One update rule on one lift of `model`. It starts unlifted."""

    name: str
    candidates: tuple[Ring, ...]  # the lifts worth a pilot run
    batch_runs: int
    ring = Ring(1)
    floor = 0.0  # no energy is lower

    def __init__(self, model: Any, seed: int) -> None:
        self.model = model

    @property
    @abstractmethod
    def sweep_cost(self) -> float:
        """A fixed estimate of the nanoseconds that one sweep of one batch takes."""

    @property
    def longest(self) -> float:
        """Beyond this many sweeps, more runs serve better than longer ones."""
        return 32 * self.ring.layers if self.name == "quench" else math.inf

    def settings(self) -> dict[str, Any]:
        return {"solver": self.name, **self.ring.settings()}

    def on(self, lift: Lift, ring: Ring) -> Self:
        """The same rule and temperatures on a lift that was drawn from `ring`."""
        method = copy.copy(self)
        method.ring = ring
        method._wire(lift)
        return method

    @abstractmethod
    def _wire(self, lift: Lift) -> None: ...

    @abstractmethod
    def trivial(self) -> NDArray:
        """A valid state that takes no search."""

    @abstractmethod
    def run(self, sweeps: int, seed: int, runs: int, watcher: Watcher) -> Outcome:
        """One batch of up to `batch_runs` independent runs."""

    def _outcome_of(self, states: list[NDArray]) -> Outcome:
        energies = np.array([self.model.energy(state) for state in states], np.float64)
        return Outcome(energies, states[energies.argmin()])


def geometric(beta_range: tuple[float, float], count: int) -> NDArray[np.float64]:
    first, last = np.log(beta_range)
    return np.exp(np.linspace(first, last, count))


def unwatched(sweeps: float) -> None:
    """A watcher for runs that nobody waits on."""
