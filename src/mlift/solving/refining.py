"""The candidates that build on earlier states: merging, reheating and descent."""

import itertools
import math
from abc import abstractmethod
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mlift.compiled.threads import in_threads
from mlift.dynamics.descent import descent
from mlift.reducing.rules import step_cost
from mlift.solving.budget import Budget
from mlift.solving.candidate import WORK_WORTH_A_THREAD, Candidate, Rounds, Turn
from mlift.solving.merging import PARENTS, merge
from mlift.solving.method import Ring
from mlift.solving.options import Options
from mlift.solving.record import Record

GREEDY = {"solver": "greedy", **Ring(1).settings(), "sweeps": 0}
_PARENT_SWEEPS = 300
_DEPTHS = (0.2, 0.35, 0.5)  # how much of the annealing schedule a reheating leaves out
_SHORT_DEPTH = 0.6  # the same, where there is only time for a few sweeps
_REHEATING_SWEEPS = (50, 1000)


class Stepping(Candidate):
    """A turn is any number of steps."""

    _step_work: float  # of the last step, or a guess

    @property
    def least_work(self) -> float:
        return self._step_work

    @abstractmethod
    def _step(self) -> float:
        """Returns its estimated work."""

    def _end_turn(self) -> float:
        """Returns the energy by which it is judged."""
        return self._record.energy

    def spend(self, work: float) -> None:
        end = self.spent + work
        while True:
            self._step_work = self._charge(self._step())
            is_over = self._record.is_enough or self._budget.out_of_time
            if is_over or self.spent + self.least_work > end:
                break
        self.turns.append(Turn(self.spent, np.array([self._end_turn()])))

    def lead(self, allowed: float) -> bool:
        if self.least_work > allowed:
            return False
        self.spend(self.spent if 3 * self.spent <= allowed else allowed)
        return True

    def _offer(self, state: NDArray, found_with: dict[str, Any]) -> None:
        self._record.refine(state, float(self._record.model.energy(state)), found_with)


class Descent(Stepping):
    """On a huge formula, moves along plateaus gain faster than a short anneal does."""

    borrows = True

    def __init__(self, sweeps: Iterator[NDArray], *shared: Any) -> None:
        """`sweeps` is the descent that has led to the record."""
        super().__init__("greedy", *shared)
        self._sweeps: Iterator[NDArray] | None = sweeps
        self._start = self._state = self._record.state
        self._step_work = self._budget.slowness * step_cost(self._record.model) / 4

    @property
    def least_work(self) -> float:
        return self._step_work if self._sweeps or self._has_new_start else math.inf

    @property
    def gains_fast(self) -> bool:
        """Whether its last turn closed a tenth of the gap to the lowest conceivable energy."""
        gaps = [turn.elite[0] - self._record.model.floor for turn in self.turns[-2:]]
        return self._sweeps is not None and (len(gaps) < 2 or gaps[1] < 0.9 * gaps[0])

    @property
    def _has_new_start(self) -> bool:
        return self._start is not self._record.state

    def _step(self) -> float:
        record = self._record
        if self._has_new_start:
            self._start = self._state = record.state
            self._sweeps = descent(record.model, next(self._seeds), record.state)
            next(self._sweeps)
        if self._sweeps and (state := next(self._sweeps, None)) is not None:
            self._state = state
        else:
            self._sweeps = None
        return step_cost(record.model) / 4

    def _end_turn(self) -> float:
        """Scoring a state takes half as long as a sweep, so only the last one is offered."""
        self._offer(self._state, GREEDY)
        self._start = self._record.state
        return self._record.energy


class Merging(Stepping):
    """Short runs are merged a few at a time, and so are their children, in ever higher generations.

    The record takes no part. Each family starts afresh, so those that meet in a high
    generation differ in clusters too large for any run to turn. That is how more time keeps paying.
    """

    share = 1 / 4

    def __init__(self, annealer: Rounds, *shared: Any) -> None:
        super().__init__("merging", *shared)
        self._method, self._generations = annealer.method, [list[NDArray]()]
        self._found_with = self._method.settings() | {"sweeps": _PARENT_SWEEPS}
        self._found_with |= {"refined_by": "merging"}
        batches, self._lowest = max(PARENTS / self._method.batch_runs, 1), math.inf
        self._batch_work = (_PARENT_SWEEPS + self._method.extra_sweeps) * self._method.sweep_cost
        self._step_work = self._budget.slowness * (batches * self._batch_work + self._merge_guess())

    @property
    def least_work(self) -> float:
        """It waits until the search has cost as much as one step, since an easy one ends sooner."""
        return self._step_work if self._budget.spent >= self._step_work else math.inf

    def _merge_guess(self) -> float:
        return 2 * PARENTS * step_cost(self._record.model)

    def _end_turn(self) -> float:
        return self._lowest

    def _step(self) -> float:
        model, runs, work = self._record.model, self._generations[0], 0.0
        # Without a time limit, the machine must not shape the search.
        groups = self._options.threads if self._budget.is_timed else 1 + bool(self.turns)
        groups = groups if self._merge_guess() >= WORK_WORTH_A_THREAD / 4 else 1
        watcher, count = self._budget.watcher(0), self._method.batch_runs
        while len(runs) < groups * PARENTS and not (runs and self._budget.out_of_time):
            outcome = self._method.run(_PARENT_SWEEPS, next(self._seeds), count, watcher)
            runs += outcome.lowest(min(count, PARENTS**2))
            work += self._batch_work
        families = [
            (runs[PARENTS * n : PARENTS * (n + 1)], next(self._seeds)) for n in range(groups)
        ]
        del runs[: groups * PARENTS]
        families = [family for family in families if family[0]]
        for child in in_threads(
            lambda f: merge(model, *f, watcher), families, self._options.threads
        ):
            work += child.work + self._add(child.state, 1)
        return work

    def _add(self, state: NDArray, generation: int) -> float:
        """From the second generation on, a state also meets the best of the older ones."""
        record, work, watcher = self._record, 0.0, self._budget.watcher(0)
        self._generations += [[] for _ in range(generation + 1 - len(self._generations))]
        own, *older = self._generations[generation:]
        own.append(state)
        energy = record.model.energy(state)
        is_full = len(own) == PARENTS
        if is_full or generation > 1 or not older:
            parents = own if is_full else [*itertools.chain(*older[::-1]), *own][-PARENTS:]
            state, work = merge(record.model, parents, next(self._seeds), watcher)
        self._lowest = min(self._lowest, float(record.model.energy(state)))
        self._offer(state, self._found_with)
        record.lines_with_hits += generation == 2 and not record.is_below(energy)
        if is_full:
            own.clear()
            work += self._add(state, generation + 1)
        return work


class Reheats(Stepping):
    """Runs from the record at a moderate temperature, merged with it.

    Independent runs on a random graph differ nearly everywhere. Runs that were reheated from one
    state differ in small clusters, and so merge better.
    """

    share = least_share = 1 / 8
    borrows = True

    def __init__(self, annealer: Rounds, record: Record, budget: Budget, options: Options) -> None:
        super().__init__("reheating", record, budget, options)
        self._annealer, self._method = annealer, annealer.method
        self._sweep_cost = self._method.cost_of(self._method.fewest_runs)
        self._depths = itertools.cycle(_DEPTHS)
        self._sweep_work = budget.slowness * self._sweep_cost
        merging = 2 * min(self._method.fewest_runs + 1, PARENTS) * step_cost(record.model)
        self._step_work = _REHEATING_SWEEPS[0] * self._sweep_work + budget.slowness * merging

    def _step(self) -> float:
        record, watcher = self._record, self._budget.watcher(0)
        sweeps = int(np.clip(self._annealer.sweeps // 16, *_REHEATING_SWEEPS))
        runs, work, found_with = self._reheat(next(self._depths), sweeps)
        # What the other methods last found may be better in places.
        for others in [runs, [record.runners_up.pop()]] if record.runners_up else [runs]:
            merged = merge(record.model, [*others, record.state], next(self._seeds), watcher)
            self._offer(merged.state, found_with)
            work += merged.work
        return work

    def lead(self, allowed: float) -> bool:
        if super().lead(allowed):
            return True
        extra = self._method.extra_sweeps
        if (sweeps := int(allowed / self._sweep_work) - extra) < 2:
            return False
        sweeps = sweeps if self.turns or not self._budget.is_timed else 2  # to learn the speed
        self._sweep_work = self._charge(self._reheat(_SHORT_DEPTH, sweeps)[1]) / (sweeps + extra)
        self.turns.append(Turn(self.spent, np.array([self._end_turn()])))
        return True

    def _reheat(self, depth: float, sweeps: int) -> tuple[list[NDArray], float, dict[str, Any]]:
        method, watcher = self._method, self._budget.watcher(self._sweep_cost)
        found_with = method.settings() | {"sweeps": sweeps, "refined_by": "reheating"}
        runs = method.reheated(self._record.state, depth).run(
            sweeps, next(self._seeds), method.fewest_runs, watcher
        )
        self._record.refine(runs.best, float(runs.energies.min()), found_with)
        work = (sweeps + method.extra_sweeps) * self._sweep_cost
        return runs.lowest(2 * PARENTS - 1), work, found_with
