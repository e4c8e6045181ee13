"""The study's algorithms, as settings of one hard-core gas.

One replica anneals and several temper. The layers form a ring without drift, except in replicated
annealing, where they do not mix and attract each other instead.
"""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from mlift.dynamics.hardcore import HardCore
from mlift.lifting.lift import Lift
from mlift.studies.rows import Row

_SWEEPS_PER_CALL = 2**14


def best_sets(lift: Lift, cell: Row, lengths: Sequence[int], seed: int) -> Iterator[NDArray]:
    """The checked independent set that each number of sweeps gives.

    Annealing makes a new run for each length. Tempering goes on, and keeps its best so far.
    """
    gas = HardCore(lift, seed, cell["replicas"], cell["gamma"])
    low, high = cell["lowest_potential"], cell["highest_potential"]
    by_consensus = cell["algorithm"] != "rsa"
    if cell["replicas"] > 1:
        best = np.zeros(lift.problem.size, bool)
        for sweeps in np.diff(lengths, prepend=0).tolist():
            gas.temper(np.linspace(low, high, cell["replicas"]), sweeps)
            best = max(best, gas.best_set(by_consensus), key=np.count_nonzero)
            yield best
        return
    for sweeps in lengths:
        run = gas.restarted(seed ^ sweeps)
        for done in range(0, sweeps, _SWEEPS_PER_CALL):
            times = np.arange(done + 1, min(done + _SWEEPS_PER_CALL, sweeps) + 1)
            run.anneal(low + (high - low) * times / sweeps)
        yield run.best_set(by_consensus)
