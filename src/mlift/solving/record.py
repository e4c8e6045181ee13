"""The best state of a search, and how often it was found."""

from typing import Any

from mlift.solving.method import Method, Outcome


class Record:
    def __init__(self, base: Method) -> None:
        self.resolution = base.model.resolution
        self.state = base.trivial()
        self.energy = float(base.model.energy(self.state))
        self.found_with: dict[str, Any] = base.settings() | {"sweeps": 0}
        self.hits = self.runs = self.rounds_with_hits = 0

    def reaches(self, energy: float | None) -> bool:
        return energy is not None and self.energy <= energy + self.resolution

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
