"""The best state of a search, and how often it was found."""

import math
from collections import deque
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mlift.problems.graph import Graph
from mlift.solving.method import Outcome
from mlift.solving.proofs import is_at_its_floor

_RUNNERS_UP, _CONFIRMING_ROUNDS, _CONFIRMING_HITS = 7, 3, 20
_MOST_TIES = 8  # of a batch, that are told apart exactly


class Record:
    """Energies within the model's resolution are told apart by `loss`, which is exact and slow.
    A state that seems to reach the `goal` must also pass `confirms`."""

    def __init__(
        self,
        model: Graph,
        goal: float | None,
        loss: Callable[[NDArray], float],
        confirms: Callable[[NDArray], bool],
    ) -> None:
        self.model, self._loss, self._confirms = model, loss, confirms
        self.resolution, self._goal = model.resolution, -math.inf if goal is None else goal
        self._floor = model.floor
        self.enough = max(self._floor, self._goal)
        self.found_with: dict[str, Any] = {}
        self.hits = self.runs = self.rounds_with_hits = 0
        self.lines_with_hits = 0  # of merged runs, which have no run in common
        self.first_guess: NDArray | None = None  # the greedy state, or the user's
        self.runners_up = deque[NDArray](maxlen=_RUNNERS_UP)  # the best of the latest rounds
        self._take(model.blank(), float(model.energy(model.blank())))

    def _take(self, state: NDArray, energy: float) -> None:
        self.state, self.energy, self._own_loss = state, energy, math.nan
        self.reaches_goal = energy <= self._goal + self.resolution and self._confirms(state)
        self.is_enough = self.reaches_goal or (
            energy <= self._floor + self.resolution
            and is_at_its_floor(self.model, self.model.energy(state))
        )

    def _offer(self, state: NDArray, energy: float) -> bool:
        """Take a state unless it is worse."""
        if energy > self.energy + self.resolution:
            return False
        loss = math.nan
        if self.resolution and energy >= self.energy - self.resolution:
            if np.array_equal(state, self.state):
                return True
            if math.isnan(self._own_loss):
                self._own_loss = self._loss(self.state)
            if (loss := self._loss(state)) > self._own_loss:
                return False
        self._take(state, energy)
        self._own_loss = loss
        return True

    @property
    def is_confirmed(self) -> bool:
        by_runs = self.rounds_with_hits >= _CONFIRMING_ROUNDS and self.hits >= _CONFIRMING_HITS
        return by_runs or self.lines_with_hits >= _CONFIRMING_ROUNDS

    def is_below(self, energy: float) -> bool:
        return bool(self.energy < energy - self.resolution)

    def refine(self, state: NDArray, found_with: dict[str, Any], energy: Any = None) -> None:
        """Take in a state that comes from no new run, and so confirms nothing."""
        energy = float(self.model.energy(state) if energy is None else energy)
        if energy < self.energy - self.resolution:
            self.found_with, self.runs = found_with, max(self.runs, 1)
            self.hits, self.rounds_with_hits, self.lines_with_hits = 1, 1, 0
        self._offer(state, energy)

    def begin_with(self, state: NDArray, found_with: dict[str, Any]) -> None:
        self.refine(state, found_with)
        self.found_with = self.found_with or found_with  # also if the blank state was no worse
        self.first_guess = self.state

    def keep(self, outcome: Outcome, found_with: dict[str, Any]) -> bool:
        """Take in one batch. Returns whether it reached the best energy so far."""
        lowest = float(outcome.energies.min())
        improved = lowest < self.energy - self.resolution
        if improved:
            self.hits = self.rounds_with_hits = self.lines_with_hits = 0
        is_close = lowest <= self.energy + self.resolution
        if is_close and (self.resolution or lowest < self.energy or self.hits == 0):
            ties = np.count_nonzero(outcome.energies <= lowest + self.resolution)
            states = (
                outcome.lowest(min(int(ties), _MOST_TIES)) if self.resolution else [outcome.best]
            )
            taken = [self._offer(state, lowest) for state in states]
            if any(taken) and self.hits == 0:
                self.found_with = found_with
        hits = int((outcome.energies <= self.energy + self.resolution).sum())
        self.hits += hits
        self.runs += len(outcome.energies)
        return hits > 0
