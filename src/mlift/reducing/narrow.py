"""Narrow parts of a model, solved exactly by eliminating one variable after another."""

import numpy as np

from mlift.dynamics.factors.buckets import Buckets
from mlift.problems.factors import FactorGraph, Tables
from mlift.problems.graph import Graph
from mlift.reducing.clusters import components
from mlift.reducing.fixing import fixed
from mlift.reducing.reduction import Reduction
from mlift.reducing.tabulating import scopes_of, tabulated

_MOST_ENTRIES = 2**14  # of one table
_MOST_ENTRIES_IN_ALL = 2**25
_MOST_MEMBERS = 2 * 10**6
_SMALL_TABLE = 64


def solve_narrow_components(model: Graph) -> Reduction | None:
    limit = max(min(_MOST_ENTRIES, _MOST_ENTRIES_IN_ALL // max(model.size, 1)), _SMALL_TABLE)
    no_first_step = not isinstance(model, FactorGraph) and model.degree_bound >= np.log2(limit)
    if no_first_step or len((scopes := scopes_of(model))[2]) > _MOST_MEMBERS:
        return None
    whole = Buckets(*scopes, limit)
    staying = whole.plan()
    if not whole.finishes_a_component():
        return None
    labels = components(model)
    wide = np.isin(labels, labels[staying])
    narrow = fixed(model, ~wide, model.blank())
    narrow = narrow.then(tabulated(narrow.model))
    buckets = Buckets(*scopes_of(narrow.model), limit)
    if buckets.plan().any():
        return None
    state = narrow.model.blank()
    buckets.minimise(narrow.model.data, state)
    return fixed(model, wide, narrow.restore(state))


def eliminate_into_small_tables(model: Tables) -> Reduction | None:
    if len(model.members) > _MOST_MEMBERS or (model.domains == 1).any():
        return None
    buckets = Buckets(*scopes_of(model), _SMALL_TABLE)
    if (kept := buckets.plan()).all():
        return None
    buckets.eliminate(model.data, model.blank())

    def undo(state: np.ndarray) -> np.ndarray:
        whole = np.zeros(len(kept), np.uint16)
        whole[kept] = state
        buckets.choose(whole)
        return whole

    return Reduction(Tables.of(model.domains[kept], *buckets.remainder(), model.hard_cost), (undo,))
