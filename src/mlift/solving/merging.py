"""One state from several: contract what they agree on, and search the rest.

After Houdayer and Martin (1999). What is left is often so small that it reduces to nothing.
"""

import contextlib
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mlift.compiled.threads import Watcher
from mlift.problems.factors import Clauses, Inequalities, Monomials, Tables
from mlift.problems.graph import Graph
from mlift.reducing.clusters import components
from mlift.reducing.fixing import contracted
from mlift.reducing.rules import reductions, step_cost
from mlift.seeds import derive_seed
from mlift.solving.catalogue import PORTFOLIOS, methods_for
from mlift.solving.method import OutOfTime

PARENTS = 8
_SWEEPS = 100
_WORK_FOR_SMALL_GAINS = 4e6
_SHRUNK = 0.9  # the runs on a problem that is this much smaller are merged in their turn


class Merged(NamedTuple):
    state: NDArray
    work: float  # in estimated nanoseconds


def merge(model: Graph, parents: Sequence[NDArray], seed: int, watcher: Watcher) -> Merged:
    """Never worse than a parent. A tie goes to the new state, and then to the earlier parent."""
    children, work = [], step_cost(model)
    if len(parents) > 1 and (labels := components(model)).any():
        parents = sorted_by_component(model, labels, parents)
    # Two colourings name their colours differently.
    if len(parents) > 1 and not isinstance(model, Inequalities):
        with contextlib.suppress(OutOfTime):
            rest = contracted(model, np.array(parents))
            for rest in reductions(rest, _WORK_FOR_SMALL_GAINS):  # noqa: B020
                work += step_cost(rest.model)
                watcher(0)
            found = Merged(rest.model.blank(), 0)
            if rest.model.size:
                found = _search(rest.model, rest.model.size < _SHRUNK * model.size, seed, watcher)
            children, work = [rest.restore(found.state)], work + found.work
    return Merged(min([*children, *parents], key=model.energy), work)


def _search(model: Graph, merges: bool, seed: int, watcher: Watcher) -> Merged:
    # On clauses and tables, the second method of the portfolio is the better in a short run.
    second = isinstance(model, Clauses | Tables)
    method = methods_for(model, PORTFOLIOS)[second](model, seed)
    # Scoring a whole batch on a polynomial would cost more than the merge gains.
    runs = 2 if isinstance(model, Monomials) else method.batch_runs
    outcome = method.run(_SWEEPS, seed, runs, watcher)
    work = 4 * step_cost(model) + _SWEEPS * method.sweep_cost
    if not merges or runs < PARENTS:
        return Merged(outcome.best, work)
    merged = merge(model, outcome.lowest(PARENTS), derive_seed(seed, "again"), watcher)
    return Merged(merged.state, work + merged.work)


def sorted_by_component(model: Graph, labels: NDArray, states: Sequence[NDArray]) -> list[NDArray]:
    """Deal the states' components out again, so that the first has the best of each."""
    energies = [np.bincount(labels, model.shares(state)) for state in states]
    stacked, everywhere = np.array(states), np.arange(model.size)
    return [stacked[ranks[labels], everywhere] for ranks in np.argsort(energies, 0, kind="stable")]
