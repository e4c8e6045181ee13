"""Making a round of runs: how many, on which threads, and what it costs."""

import contextlib
import itertools

import numpy as np

from mlift.seeds import derive_seed
from mlift.solving.budget import Budget
from mlift.solving.method import Method, Outcome
from mlift.solving.options import Options
from mlift.solving.record import Record
from mlift.threads import in_threads

# Work is in estimated nanoseconds on one core.
HARD_AFTER = 2e8  # a problem that has taken this much has shown itself hard
_WORK_WORTH_A_THREAD = 2e7


class Rounds:
    def __init__(self, record: Record, options: Options, budget: Budget) -> None:
        self.record, self.options, self.budget = record, options, budget
        self._labels = itertools.count()
        self._work_per_second: dict[Method, float] = {}

    @property
    def finished(self) -> bool:
        return self.record.is_enough or self.budget.out_of_time

    @property
    def remaining(self) -> float:
        return self.budget.remaining(1e9)

    def remaining_for(self, method: Method) -> float:
        """Under a time limit, this goes by how fast the method has been."""
        return self.budget.remaining(self._work_per_second.get(method, 1e9))

    def threads_for(self, work: float) -> int:
        return self.options.threads if work >= _WORK_WORTH_A_THREAD else 1

    def runs_of(self, method: Method, sweeps: int) -> int:
        if self.options.runs is not None:
            return self.options.runs
        if self.options.sweeps is None and sweeps * method.sweep_cost < _WORK_WORTH_A_THREAD:
            return method.batch_runs
        # Only under a time limit, and only in long rounds, may the machine shape the search.
        long = self.budget.seconds is not None and self.budget.spent >= HARD_AFTER
        return method.batch_runs * (self.options.threads if long else 2)

    def cost_of(self, method: Method, sweeps: int) -> float:
        return sweeps * -(-self.runs_of(method, sweeps) // method.batch_runs) * method.sweep_cost

    def sweeps_for(self, method: Method, work: float) -> float:
        """The length of a round that costs `work`."""
        alone = int(max(work / method.sweep_cost, 1))
        return work * alone / self.cost_of(method, alone)

    def run(self, method: Method, sweeps: int, runs: int | None = None) -> Outcome:
        """Make the runs and keep the best. Only a search that merges them gets their states."""
        runs = runs or self.runs_of(method, sweeps)
        if self.options.sweeps is None and sweeps > method.longest:
            sweeps, runs = int(method.longest), runs * round(sweeps / method.longest)
        label = next(self._labels)

        def run_batch(first: int) -> Outcome:
            count = min(runs - first, method.batch_runs)
            watcher = self.budget.watcher(method.cost_of(count))
            return method.run(sweeps, derive_seed(self.options.seed, label, first), count, watcher)

        started, energies, states, hit = self.budget.elapsed, [], [], False
        firsts = range(0, runs, method.batch_runs)
        with contextlib.closing(in_threads(run_batch, firsts, self.options.threads)) as outcomes:
            for outcome in outcomes:
                energies.append(outcome.energies)
                if outcome.state_of and self.options.leaves_the_choice:
                    states.append(outcome.state_of)
                hit |= self.record.keep(outcome, method, sweeps)
                if self.finished:
                    break
        self.record.rounds_with_hits += hit
        work = sweeps * sum(method.cost_of(len(batch)) for batch in energies)
        self.budget.spend(method.title, work)
        self._work_per_second[method] = work / max(self.budget.elapsed - started, 1e-6)

        def state_of(run: int) -> np.ndarray:
            return states[run // method.batch_runs](run % method.batch_runs)

        return Outcome(np.concatenate(energies), self.record.state, state_of)
