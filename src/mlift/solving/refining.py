"""Improving on a search's runs: merging them, and reheating the best state.

Independent runs on a random graph differ nearly everywhere. Runs that were reheated from one state
differ in small clusters, and so merge better.
"""

import itertools
from functools import cached_property

from numpy.typing import NDArray

from mlift.reducing.clusters import components
from mlift.reducing.rules import step_cost
from mlift.seeds import derive_seed
from mlift.solving.ising import Annealing
from mlift.solving.merging import PARENTS, sorted_by_component, tournament
from mlift.solving.method import Method, Outcome
from mlift.solving.rounds import HARD_AFTER, Rounds

_SMALL_SHARE = 1 / 8  # of the leader's work, until refining beats a longer round
_MOST_PARENTS, _MOST_PARENT_BYTES, _REHEATED_PARENTS = 256, 2e8, 15
_DEPTHS = (0.2, 0.35, 0.5)  # how much of the annealing schedule a reheating leaves out
_REHEATING_SWEEPS = (50, 1000)


class Refinement:
    def __init__(self, base: Method, rounds: Rounds) -> None:
        self._base, self._rounds, self._record = base, rounds, rounds.record
        self.share, self._credit = _SMALL_SHARE, 0.0
        self._work_per_parent = 2 * step_cost(base.model)
        self._turns, self._depths = itertools.count(), itertools.cycle(_DEPTHS)

    @cached_property
    def _components(self) -> NDArray:
        return components(self._base.model)

    def follow(self, method: Method, sweeps: int, outcome: Outcome, work: float) -> None:
        """Take a share of the work of a round, and spend it."""
        record, rounds = self._record, self._rounds
        unmatched = outcome.energies.min() > record.energy + record.resolution
        self.share = 1 if unmatched and "refined_by" in record.found_with else _SMALL_SHARE
        self._credit += self.share * work
        affordable = min(self._affordable() / self._work_per_parent, len(outcome.energies) + 1)
        count = int(min(affordable, _MOST_PARENTS, _MOST_PARENT_BYTES / max(method.model.size, 1)))
        if count >= min(PARENTS, len(outcome.energies) + 1):
            found_with = method.settings() | {"sweeps": sweeps, "refined_by": "merging"}
            self._work_per_parent = self._merge(outcome.lowest(count - 1), found_with) / count
        if isinstance(self._base, Annealing) and rounds.budget.spent >= HARD_AFTER:
            self._reheat(
                self._base, min(max(sweeps // 16, _REHEATING_SWEEPS[0]), _REHEATING_SWEEPS[1])
            )

    def _affordable(self) -> float:
        return 0 if self._rounds.finished else min(self._credit, self._rounds.remaining)

    def _reheat(self, base: Annealing, sweeps: int) -> None:
        work, found_with = sweeps * base.sweep_cost, base.settings() | {"sweeps": sweeps}
        while self._affordable() >= work + _REHEATED_PARENTS * self._work_per_parent:
            watcher = self._rounds.budget.watcher(base.sweep_cost)
            runs = base.reheated(
                self._record.state, next(self._depths), sweeps, self._seed(), watcher
            )
            self._spend("reheating", work)
            self._merge(runs.lowest(_REHEATED_PARENTS), found_with | {"refined_by": "reheating"})

    def _merge(self, states: list[NDArray], found_with: dict) -> float:
        model, rounds = self._base.model, self._rounds
        states = [*states, self._record.state]
        if self._components.any():
            states = sorted_by_component(model, self._components, states)
        watcher, threads = rounds.budget.watcher(0), rounds.threads_for(self._work_per_parent * 20)
        merged = tournament(model, states, self._seed(), watcher, threads)
        self._record.refine(merged.state, float(model.energy(merged.state)), found_with)
        self._spend(found_with["refined_by"], merged.work)
        return merged.work

    def _spend(self, purpose: str, work: float) -> None:
        self._credit -= work
        self._rounds.budget.spend(purpose, work)

    def _seed(self) -> int:
        return derive_seed(self._rounds.options.seed, "refining", next(self._turns))
