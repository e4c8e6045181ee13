"""What shares the budget of a search: what a turn costs, how it is made, and how each went."""

import contextlib
import itertools
import math
from abc import ABC, abstractmethod
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mlift.compiled.threads import in_threads
from mlift.reducing.rules import step_cost
from mlift.seeds import derive_seed
from mlift.solving.budget import Budget
from mlift.solving.method import Method, Outcome
from mlift.solving.options import MAX_SWEEPS, Options
from mlift.solving.record import Record

WORK_WORTH_A_THREAD = 2e7
_WORK_WORTH_SHARING = 1e6  # of a batch, where a round has several anyway
HARD_AFTER = 2e8  # a problem that has taken this much work has shown itself hard
_MOST_WORK_SIDE_BY_SIDE = 2e9  # in rebuilds of the model. Each run needs memory of its own
_ELITE = 8  # turns are compared by the mean of this many best runs


class Turn(NamedTuple):
    work: float  # of all the candidate's turns up to the end of this one
    elite: NDArray[np.float64]

    def beats(self, other: "Turn", resolution: float) -> bool:
        """By more than the scatter of the two could explain."""
        scatter = (np.ptp(self.elite) + np.ptp(other.elite)) / 2
        return bool(other.elite.mean() - self.elite.mean() > max(scatter, resolution))


class Candidate(ABC):
    share, least_share = 1.0, 1 / 16  # of the leader's work
    goes_on = True  # from where it was, so that a short turn is of use too
    borrows = False  # it starts from the record, and so is judged by what it adds to that

    def __init__(self, title: str, record: Record, budget: Budget, options: Options) -> None:
        self.title, self._record, self._budget, self._options = title, record, budget, options
        self.spent, self.turns = 0.0, list[Turn]()
        self._seeds = (derive_seed(options.seed, title, n) for n in itertools.count())

    @property
    @abstractmethod
    def least_work(self) -> float:
        """A shorter turn would tell nothing new."""

    @abstractmethod
    def spend(self, work: float) -> None:
        """Make a turn of about this much work, or else the shortest."""

    @abstractmethod
    def lead(self, allowed: float) -> bool:
        """Make a turn twice as long as the last, or of all that is allowed if no further doubling
        would fit. Returns False if that is too little."""

    def turn_like(self, other: Turn) -> Turn:
        """Its turn that ended nearest to the same work."""
        return min(self.turns, key=lambda turn: abs(math.log(turn.work / other.work)))

    def _charge(self, estimate: float | None = None) -> float:
        work = self._budget.charge(self.title, estimate)
        self.spent += work
        return work


class Rounds(Candidate):
    """Each turn is a round of new runs of one method."""

    def __init__(self, method: Method, record: Record, budget: Budget, options: Options) -> None:
        super().__init__(method.title, record, budget, options)
        self.method, self.sweeps, self.runs = method, 0.0, 0
        self.goes_on = method.resumes and not (options.sweeps or options.runs)
        method.goal, method.is_timed = record.enough, budget.is_timed
        method.start = record.first_guess if method.resumes and method.ring.layers == 1 else None
        self._pace = budget.slowness  # the work that it was charged, over the estimate

    @property
    def least_sweeps(self) -> float:
        if self.goes_on:  # on a large problem, a part of a sweep already shows how fast it gains
            cheap = min(self.method.first_sweeps, WORK_WORTH_A_THREAD / self.cost_of(1))
            return max(cheap, self.sweeps / 2)
        return self._options.sweeps or max(self.method.first_sweeps, 1.5 * self.sweeps)

    @property
    def least_work(self) -> float:
        return self.cost_of(self.least_sweeps)

    def cost_of(self, sweeps: float) -> float:
        return self._pace * self._estimate(sweeps, self._runs_of(sweeps))

    def sweeps_for(self, work: float) -> float:
        """About the length of the longest turn that costs no more than `work`."""
        sweeps = min(work / (self._pace * self._estimate(1, 1, extra=False)), MAX_SWEEPS)
        each = self._pace * self._estimate(1, self._runs_of(sweeps), extra=False)
        return min(work / each - self.method.extra_sweeps, self._options.sweeps or MAX_SWEEPS)

    def spend(self, work: float) -> None:
        self.take_turn(max(self.sweeps_for(work), self.least_sweeps))

    def lead(self, allowed: float) -> bool:
        options, least = self._options, self.least_sweeps
        sweeps = min(max(least, 2 * self.sweeps), MAX_SWEEPS)
        if not self.turns and self._budget.is_timed:  # its speed is still a guess
            sweeps = min(sweeps, self.sweeps_for(allowed / 3))
        elif 3 * self.cost_of(sweeps) > allowed:
            sweeps = self.sweeps_for(allowed)
        sweeps = options.sweeps or sweeps
        # A run from scratch that is no longer than the last is worth less than a reheating.
        fills_time = self._budget.is_timed and sweeps >= 1 and not options.is_automatic
        is_of_use = sweeps >= least or (self.goes_on and sweeps > 0) or fills_time
        if is_of_use or not self._record.found_with:
            self.take_turn(max(sweeps, min(least, 1)))
            return True
        return False

    def take_turn(self, sweeps: float, runs: int | None = None) -> None:
        method, record = self.method, self._record
        sweeps = self.sweeps = sweeps if self.goes_on else int(sweeps)
        runs = self.runs = runs or self._runs_of(sweeps)
        if not self._options.sweeps and sweeps > (longest := method.longest * method.ring.layers):
            sweeps, runs = int(longest), runs * round(sweeps / longest)
        seed, size = next(self._seeds), self._batch_size(runs)

        def run_batch(first: int) -> Outcome:
            return self._budget.run(
                method, sweeps, derive_seed(seed, first), min(runs - first, size)
            )

        found_with = method.settings() | {"sweeps": math.ceil(sweeps)}
        threads = self._options.threads if sweeps * method.sweep_cost >= _WORK_WORTH_SHARING else 1
        batches, best, hit = list[NDArray](), None, False
        with contextlib.closing(in_threads(run_batch, range(0, runs, size), threads)) as outcomes:
            for outcome in outcomes:
                if method.start is not None:
                    record.refine(outcome.best, found_with, outcome.energies.min())
                else:
                    hit |= record.keep(outcome, found_with)
                batches.append(outcome.energies)
                if best is None or outcome.energies.min() < best.energies.min():
                    best = outcome
                # At the deadline, all the batches that were under way return what they have.
                if record.is_enough or (self._budget.out_of_time and len(batches) % threads == 0):
                    break
        record.rounds_with_hits += hit
        energies = np.sort(np.concatenate(batches))
        estimate = self._estimate(sweeps, len(energies))
        self._pace = self._charge(estimate) / estimate
        self.turns.append(Turn(self.spent, energies[:_ELITE]))
        assert best is not None
        record.runners_up.append(best.best)
        method.start = best.best if self._should_resume() else None

    def _should_resume(self) -> bool:
        """From its best state, while that gains. An easy problem with no time limit needs new runs
        instead, since it ends once enough of them have confirmed its best."""
        if not self.goes_on or self.method.ring.layers > 1:
            return False
        *earlier, last = (turn.elite[0] for turn in self.turns[-3:])
        is_stale = len(earlier) == 2 and self.method.start is not None and last >= earlier[0]
        return not is_stale and (self._budget.is_timed or self._budget.spent >= HARD_AFTER)

    def _runs_of(self, sweeps: float) -> int:
        """Cheap rounds have full batches. Long ones put length first, and fill the threads."""
        method, options = self.method, self._options
        if options.runs is not None:
            return options.runs
        work, runs = sweeps * method.sweep_cost, method.batch_runs
        if options.sweeps is None and work >= HARD_AFTER / 4:
            runs = method.fewest_runs
        if not self._budget.is_timed:  # then the machine must not shape the search
            is_wide = options.sweeps or (self.turns and runs == method.batch_runs)
            return runs * (2 if is_wide else 1)
        room = max(int(_MOST_WORK_SIDE_BY_SIDE / step_cost(method.model)) // 2, 1)
        return runs * (min(options.threads, room) if work >= WORK_WORTH_A_THREAD else 1)

    def _batch_size(self, runs: int) -> int:
        """With a thread for each run, none has to wait for another."""
        is_free = self._budget.is_timed and self._options.runs is None
        is_spread = is_free and self.method.fewest_runs == 1 and runs <= self._options.threads
        return 1 if is_spread else self.method.batch_runs

    def _estimate(self, sweeps: float, runs: int, extra: bool = True) -> float:
        """Under a time limit, batches that run side by side count once."""
        method, size = self.method, self._batch_size(runs)
        batches = -(-runs // size)
        if self._budget.is_timed:
            batches = -(-batches // self._options.threads)
        each = method.cost_of(min(runs, size))
        return batches * (sweeps + method.extra_sweeps * extra) * each
