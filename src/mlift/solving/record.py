"""The best state of a search, and how often it was found."""

import math
from typing import Any

from numpy.typing import NDArray

from mlift.solving.method import Method, Outcome


class Record:
    def __init__(self, base: Method, goal: float | None) -> None:
        self.resolution, self.goal = base.model.resolution, goal
        self.enough = max(base.model.floor, -math.inf if goal is None else goal) + self.resolution
        self.state = base.trivial()
        self.energy = float(base.model.energy(self.state))
        self.found_with: dict[str, Any] = base.settings() | {"sweeps": 0}
        self.hits = self.runs = self.rounds_with_hits = 0

    def reaches(self, energy: float | None) -> bool:
        return energy is not None and self.energy <= energy + self.resolution

    @property
    def is_enough(self) -> bool:
        return self.energy <= self.enough

    def refine(self, state: NDArray, energy: float, found_with: dict[str, Any]) -> None:
        """Take in a state that was made from the record. It is a new run only if it is better."""
        if energy < self.energy - self.resolution:
            self.found_with, self.runs = found_with, self.runs + 1
            self.hits = self.rounds_with_hits = 1
        if energy <= self.energy:
            self.state, self.energy = state, energy

    def keep(self, outcome: Outcome, method: Method, sweeps: int) -> bool:
        """Take in one batch. Returns whether it reached the best energy so far."""
        lowest = float(outcome.energies.min())
        improved = lowest < self.energy - self.resolution
        if improved:
            self.hits = self.rounds_with_hits = 0
        if lowest < self.energy or (lowest == self.energy and self.hits == 0):
            self.state, self.energy = outcome.best, lowest
            if self.hits == 0:
                self.found_with = method.settings() | {"sweeps": sweeps}
        hits = int((outcome.energies <= self.energy + self.resolution).sum())
        self.hits += hits
        self.runs += len(outcome.energies)
        return hits > 0
