"""Improving on the record: merging it with a round's runs, and reheating it.

Independent runs on a random graph differ nearly everywhere. Runs that were reheated from one state
differ in small clusters, and so merge better.
"""

import itertools
from functools import cached_property
from typing import Any

from numpy.typing import NDArray

from mlift.problems.factors import Inequalities
from mlift.reducing.clusters import components
from mlift.reducing.rules import step_cost
from mlift.seeds import derive_seed
from mlift.solving.budget import Budget
from mlift.solving.candidate import HARD_AFTER, WORK_WORTH_A_THREAD, Candidate
from mlift.solving.merging import PARENTS, sorted_by_component, tournament
from mlift.solving.method import Method, Outcome, Reheating
from mlift.solving.options import Options
from mlift.solving.record import Record

_SMALL_SHARE = 1 / 8  # of the leader's work, until refining beats a longer round
_MOST_PARENTS, _MOST_PARENT_BYTES, _REHEATED_PARENTS = 256, 2e8, 15
_DEPTHS = (0.2, 0.35, 0.5)  # how much of the annealing schedule a reheating leaves out
_SHORT_DEPTH = 0.6  # the same, where there is only time for a few sweeps
_REHEATING_SWEEPS = (50, 1000)


class Refinement:
    def __init__(self, annealer: Method, record: Record, budget: Budget, options: Options) -> None:
        assert isinstance(annealer, Reheating)
        self._annealer, self._record = annealer, record
        self._budget, self._options = budget, options
        self.share, self._credit, self._sweeps = _SMALL_SHARE, 0.0, _REHEATING_SWEEPS[0]
        self._work_per_parent = 2 * budget.slowness * step_cost(record.model)
        self._work_per_sweep = budget.slowness * annealer.cost_of(annealer.fewest_runs)
        self._is_a_guess = budget.is_timed
        self._depths = itertools.cycle(_DEPTHS)
        self._seeds = (derive_seed(options.seed, "refining", n) for n in itertools.count())

    @cached_property
    def _components(self) -> NDArray:
        return components(self._record.model)

    @property
    def _affordable(self) -> float:
        return 0 if self._record.is_enough else min(self._credit, self._budget.remaining)

    def follow(self, leader: Candidate, outcome: Outcome) -> None:
        """Take a share of the work of the leader's last turn, and spend it."""
        record, works = self._record, [0, *(turn.work for turn in leader.turns)]
        is_ours = "refined_by" in record.found_with or record.found_with.get("solver") == "greedy"
        self.share = 1 if is_ours and record.is_below(outcome.energies.min()) else _SMALL_SHARE
        self._credit += self.share * (works[-1] - works[-2])
        found_with = leader.method.settings() | {"sweeps": int(leader.sweeps)}
        self._merge(outcome, _MOST_PARENTS, found_with | {"refined_by": "merging"}, "merging")
        if leader.method is self._annealer and self._budget.spent >= HARD_AFTER:
            least, most = _REHEATING_SWEEPS
            self._sweeps = int(min(max(leader.sweeps // 16, least), most))
            self._reheat_while_affordable()

    def spend(self, work: float) -> bool:
        """Use work that is too little for a longer run from scratch. Returns whether it could."""
        self._credit = work
        if self._reheat_while_affordable():
            return True
        sweeps = int(work / self._work_per_sweep) - self._annealer.extra_sweeps
        if sweeps < 2 or self._options.without == "reheating":
            return False
        self._reheat(_SHORT_DEPTH, 2 if self._is_a_guess else sweeps)
        return True

    def _reheat_while_affordable(self) -> bool:
        annealer, before = self._annealer, self._credit
        parents = min(annealer.fewest_runs, _REHEATED_PARENTS) + 1
        while self._options.without != "reheating" and self._affordable >= (
            self._sweeps * self._work_per_sweep + parents * self._work_per_parent
        ):
            runs, found_with = self._reheat(next(self._depths), self._sweeps)
            self._merge(runs, parents, found_with, "reheating")
        return self._credit < before

    def _reheat(self, depth: float, sweeps: int) -> tuple[Outcome, dict[str, Any]]:
        annealer, record = self._annealer, self._record
        found_with = annealer.settings() | {"sweeps": sweeps, "refined_by": "reheating"}
        watcher = self._budget.watcher(self._work_per_sweep)
        runs = annealer.reheated(record.state, depth, sweeps, next(self._seeds), watcher)
        record.refine(runs.best, float(runs.energies.min()), found_with)
        sweeps += annealer.extra_sweeps
        self._work_per_sweep = self._charge("reheating", sweeps * self._work_per_sweep) / sweeps
        self._is_a_guess = False
        return runs, found_with

    def _merge(self, runs: Outcome, most: int, found_with: dict[str, Any], purpose: str) -> None:
        """Merge the record with as many of the best runs as the credit allows."""
        record, model, at_hand = self._record, self._record.model, len(runs.energies) + 1
        most = min(most, at_hand, int(_MOST_PARENT_BYTES / max(model.size, 1)))
        count = int(min(self._affordable / self._work_per_parent, most))
        if count < min(PARENTS, at_hand) or self._options.without == "merging":
            return
        states = [*runs.lowest(count - 1), record.state]
        if self._components.any():
            states = sorted_by_component(model, self._components, states)
        elif isinstance(model, Inequalities):
            return
        threads = self._options.threads if 20 * self._work_per_parent >= WORK_WORTH_A_THREAD else 1
        merged = tournament(model, states, next(self._seeds), self._budget.watcher(0), threads)
        record.refine(merged.state, float(model.energy(merged.state)), found_with)
        self._work_per_parent = self._charge(purpose, merged.work) / count

    def _charge(self, purpose: str, estimate: float) -> float:
        work = self._budget.charge(purpose, estimate)
        self._credit -= work
        return work
