"""The candidates that build on earlier states: merging, reheating and descent."""

import itertools
import math
from abc import abstractmethod
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mlift.compiled.threads import in_threads
from mlift.dynamics.descent import descent
from mlift.reducing.rules import step_cost
from mlift.solving.budget import Budget
from mlift.solving.candidate import WORK_WORTH_A_THREAD, Candidate, Rounds, Turn
from mlift.solving.merging import PARENTS, merge
from mlift.solving.method import Method, Outcome, Ring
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
    def _step(self) -> None: ...

    def _end_turn(self) -> float:
        """Returns the energy by which it is judged."""
        return self._record.energy

    def spend(self, work: float) -> None:
        end = self.spent + work
        while True:
            self._step()
            self._step_work = self._charge()
            is_over = self._record.is_enough or self._budget.out_of_time
            if is_over or self.spent + self.least_work > end:
                break
        self.turns.append(Turn(self.spent, np.array([self._end_turn()])))

    def lead(self, allowed: float) -> bool:
        if self.least_work > allowed:
            return False
        self.spend(self.spent if 3 * self.spent <= allowed else allowed)
        return True


class Descent(Stepping):
    """On a huge formula, moves along plateaus gain faster than a short anneal does."""

    borrows = True

    def __init__(self, record: Record, budget: Budget, options: Options) -> None:
        """It makes the greedy pass at once. That also shows how fast this machine is."""
        super().__init__("greedy", record, budget, options)
        model, cost = record.model, step_cost(record.model)
        self._sweeps = descent(model, options.seed, record.first_guess, lambda: budget.out_of_time)
        record.begin_with(next(self._sweeps), GREEDY)
        budget.slowness = max(budget.charge(self.title, 2 * cost) / (2 * cost), 1)
        self._state, self._has_ended = record.state, False
        self._step_work = budget.slowness * cost / 4

    @property
    def least_work(self) -> float:
        return math.inf if self._has_ended else self._step_work

    @property
    def gains_fast(self) -> bool:
        """Whether its last turn closed a tenth of the gap to the lowest conceivable energy."""
        gaps = [turn.elite[0] - self._record.model.floor for turn in self.turns[-2:]]
        return not self._has_ended and (len(gaps) < 2 or gaps[1] < 0.9 * gaps[0])

    def _step(self) -> None:
        self._budget.tally(step_cost(self._record.model) / 4)
        state = next(self._sweeps, self._state)
        self._state, self._has_ended = state, state is self._state

    def _end_turn(self) -> float:
        """Scoring a state takes half as long as a sweep, so only the last one is offered."""
        self._record.refine(self._state, GREEDY)
        return self._record.energy


class Merging(Stepping):
    """Short runs are merged a few at a time, and so are their children, in ever higher generations.

    The record takes no part. Each family starts afresh, so those that meet in a high
    generation differ in clusters too large for any run to turn. That is how more time keeps paying.
    """

    share = 1 / 4

    def __init__(self, method: Method, *shared: Any) -> None:
        super().__init__("merging", *shared)
        self._method, self._generations, self._lowest = method, [list[NDArray]()], math.inf
        self._found_with = method.settings() | {"sweeps": _PARENT_SWEEPS, "refined_by": "merging"}
        sweeps = max(PARENTS / method.batch_runs, 1) * (_PARENT_SWEEPS + method.extra_sweeps)
        self._merge_work = 2 * PARENTS * step_cost(method.model)
        self._step_work = self._budget.slowness * (sweeps * method.sweep_cost + self._merge_work)

    @property
    def least_work(self) -> float:
        """It waits until the search has cost as much as one step, since an easy one ends sooner."""
        return self._step_work if self._budget.spent >= self._step_work else math.inf

    def _end_turn(self) -> float:
        return self._lowest

    def _step(self) -> None:
        method, budget, threads = self._method, self._budget, self._options.threads
        # Without a time limit, the machine must not shape the search.
        groups = threads if budget.is_timed else 1 + bool(self.turns)
        wanted = PARENTS * (groups if self._merge_work >= WORK_WORTH_A_THREAD / 4 else 1)
        runs = self._generations[0]
        while len(runs) < wanted and not (runs and budget.out_of_time):
            outcome = budget.run(method, _PARENT_SWEEPS, next(self._seeds), method.batch_runs)
            runs += outcome.lowest(PARENTS**2)
        firsts = range(0, min(len(runs), wanted), PARENTS)
        families = [(runs[first : first + PARENTS], next(self._seeds)) for first in firsts]
        del runs[:wanted]
        for child in list(in_threads(lambda f: merge(method.model, *f, budget), families, threads)):
            self._add(child, 1)

    def _add(self, state: NDArray, generation: int) -> None:
        """From the second generation on, a state also meets the best of the older ones."""
        record = self._record
        self._generations += [[] for _ in range(generation + 1 - len(self._generations))]
        own, *older = self._generations[generation:]
        own.append(state)
        energy, is_full = record.model.energy(state), len(own) == PARENTS
        if is_full or generation > 1 or not older:
            parents = own if is_full else [*itertools.chain(*older[::-1]), *own][-PARENTS:]
            state = merge(record.model, parents, next(self._seeds), self._budget)
        self._lowest = min(self._lowest, float(record.model.energy(state)))
        record.refine(state, self._found_with)
        record.lines_with_hits += generation == 2 and not record.is_below(energy)
        if is_full:
            own.clear()
            self._add(state, generation + 1)


class Reheats(Stepping):
    """Runs from the record at a moderate temperature, merged with it.

    Independent runs on a random graph differ nearly everywhere. Runs that were reheated from one
    state differ in small clusters, and so merge better.
    """

    share = least_share = 1 / 8
    borrows = True

    def __init__(self, annealer: Rounds, *shared: Any) -> None:
        super().__init__("reheating", *shared)
        self._annealer, self._depths, method = annealer, itertools.cycle(_DEPTHS), annealer.method
        self._sweep_work = self._budget.slowness * method.cost_of(method.fewest_runs)
        merging = 2 * min(method.fewest_runs + 1, PARENTS) * step_cost(method.model)
        self._step_work = _REHEATING_SWEEPS[0] * self._sweep_work + self._budget.slowness * merging

    def _step(self) -> None:
        record, sweeps = self._record, int(np.clip(self._annealer.sweeps // 16, *_REHEATING_SWEEPS))
        runs, found_with = self._reheat(next(self._depths), sweeps)
        # What the other methods last found may be better in places.
        found = [[record.runners_up.pop()]] if record.runners_up else []
        for others in [runs.lowest(2 * PARENTS - 1), *found]:
            child = merge(record.model, [*others, record.state], next(self._seeds), self._budget)
            record.refine(child, found_with)

    def lead(self, allowed: float) -> bool:
        if super().lead(allowed):
            return True
        extra = self._annealer.method.extra_sweeps
        if (sweeps := int(allowed / self._sweep_work) - extra) < 2:
            return False
        sweeps = sweeps if self.turns or not self._budget.is_timed else 2  # to learn the speed
        self._reheat(_SHORT_DEPTH, sweeps)
        self._sweep_work = self._charge() / (sweeps + extra)
        self.turns.append(Turn(self.spent, np.array([self._end_turn()])))
        return True

    def _reheat(self, depth: float, sweeps: int) -> tuple[Outcome, dict[str, Any]]:
        method = self._annealer.method
        found_with = method.settings() | {"sweeps": sweeps, "refined_by": "reheating"}
        reheated = method.reheated(self._record.state, depth)
        runs = self._budget.run(reheated, sweeps, next(self._seeds), method.fewest_runs)
        self._record.refine(runs.best, found_with, runs.energies.min())
        return runs, found_with
