"""One state from several: contract what they agree on, and search the rest.

After Houdayer and Martin (1999). What is left is often so small that it reduces to nothing.
"""

import contextlib
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from mlift.problems.factors import Clauses, Inequalities, Monomials, Tables
from mlift.problems.graph import Graph
from mlift.reducing.clusters import components, sorted_by_component
from mlift.reducing.fixing import contracted
from mlift.reducing.rules import reductions, step_cost
from mlift.seeds import derive_seed
from mlift.solving.budget import Budget
from mlift.solving.catalogue import PORTFOLIOS, methods_for
from mlift.solving.method import OutOfTime

PARENTS = 8
_SWEEPS = 100
_WORK_FOR_SMALL_GAINS = 4e6
_SHRUNK = 0.9  # the runs on a problem that is this much smaller are merged in their turn


def merge(model: Graph, parents: Sequence[NDArray], seed: int, budget: Budget) -> NDArray:
    """Never worse than a parent. A tie goes to the new state, and then to the earlier parent."""
    budget.tally(step_cost(model))
    if len(parents) > 1 and (labels := components(model)).any():
        parents = sorted_by_component(model, labels, parents)
    # Two colourings name their colours differently.
    if len(parents) > 1 and not isinstance(model, Inequalities):
        with contextlib.suppress(OutOfTime):
            rest = contracted(model, np.array(parents))
            for rest in reductions(rest, _WORK_FOR_SMALL_GAINS):  # noqa: B020
                budget.watcher(step_cost(rest.model))(1)
            found = _search(rest.model, rest.model.size < _SHRUNK * model.size, seed, budget)
            parents = [rest.restore(found), *parents]
    return min(parents, key=model.energy)


def _search(model: Graph, merges: bool, seed: int, budget: Budget) -> NDArray:
    if not model.size:
        return model.blank()
    # On clauses and tables, the second method of the portfolio is the better in a short run.
    method = methods_for(model, PORTFOLIOS)[isinstance(model, Clauses | Tables)](model, seed)
    # Scoring a whole batch on a polynomial would cost more than the merge gains.
    runs = 2 if isinstance(model, Monomials) else method.batch_runs
    budget.tally(4 * step_cost(model))
    outcome = budget.run(method, _SWEEPS, seed, runs)
    if not merges or runs < PARENTS:
        return outcome.best
    return merge(model, outcome.lowest(PARENTS), derive_seed(seed, "again"), budget)
