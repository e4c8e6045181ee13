"""Exact moves of many variables at once, for tables whose zeros stop single ones."""

import contextlib
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from mlift.compiled.threads import Watcher, in_chunks
from mlift.dynamics.factors.buckets import Buckets
from mlift.problems.factors import Tables
from mlift.solving.method import Method, OutOfTime

_ENTRIES, _MOST_ENTRIES_IN_ALL = 256, 2**24
# These were set on generated pedigrees. They are in units of a typical table's range of costs.
_FIRST_BIAS, _LAST_BIAS, _COOLING_SHARE = 0.3, 0.02, 0.9
_PENALTY, _RISE, _REMEMBERED = 2.0, 3.0, 0.95


class Trees(Method):
    """A sweep freezes random variables until the others form a tree of small tables, and gives
    these their best values. Each value has a random bias, which fades as the run goes on. A zero
    costs only a penalty, which grows while its table keeps hitting one."""

    name, first_sweeps, extra_sweeps = "trees", 8, 1
    runs_on_lifts = False

    def __init__(self, model: Tables, seed: int) -> None:
        super().__init__(model, seed)
        self._domain = int(model.domains.max(initial=1))
        room = _MOST_ENTRIES_IN_ALL // max(model.size, 1)
        self._limit = max(min(max(_ENTRIES, self._domain**2), room), self._domain, 4)
        self._zeros = np.floor(model.data / model.hard_cost + 1e-9)  # a sum of tables has several
        self._soft = model.data - self._zeros * (model.hard_cost if self._zeros.any() else 0)
        ranges = np.maximum.reduceat(self._soft, model.offsets)
        ranges = ranges[ranges > model.resolution]
        self._unit = float(np.median(ranges)) if len(ranges) else 1.0

    def _buckets(self) -> Buckets:
        return Buckets(self.model.domains, self.model.starts, self.model.members, self._limit)

    @cached_property
    def sweep_cost(self) -> float:
        buckets = self._buckets()
        buckets.plan(seed=0)
        return 1e5 + 300.0 * len(self.model.members) + 12.0 * buckets.entries()

    def _one_run(self, sweeps: int, seed: int, watcher: Watcher) -> NDArray:
        model, buckets, rng = self.model, self._buckets(), np.random.default_rng(seed)
        sizes = np.diff(model.offsets, append=len(model.data))
        state, gained = rng.integers(model.domains).astype(np.uint16), np.zeros(len(sizes))
        best, lowest = state.copy(), np.inf
        with contextlib.suppress(OutOfTime):
            for done, count in in_chunks(sweeps, self.sweep_cost, watcher):
                times = np.arange(done + 1, done + count + 1) / sweeps
                for bias in np.interp(times, [0, _COOLING_SHARE], [_FIRST_BIAS, _LAST_BIAS]):
                    penalties = self._unit * (_PENALTY + gained)
                    costs = self._soft + self._zeros * penalties.repeat(sizes)
                    biases = rng.gumbel(0, self._unit * bias, (model.size, self._domain))
                    buckets.plan(seed=int(rng.integers(2**63)))
                    buckets.minimise(costs, state, biases)
                    entries = model.entries(state)
                    gained = _REMEMBERED * gained + _RISE * self._zeros[entries]
                    if (energy := model.data[entries].sum()) < lowest:
                        best, lowest = state.copy(), energy
                if lowest <= self.goal:
                    break
        return best
