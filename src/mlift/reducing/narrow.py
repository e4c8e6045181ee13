"""Narrow parts of a model, solved exactly by eliminating one variable after another."""

import numpy as np

from mlift.dynamics.factors.buckets import Buckets
from mlift.problems.factors import Tables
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
    scopes = scopes_of(model)
    if len(scopes[2]) > _MOST_MEMBERS:
        return None
    limit = _limit(model, _MOST_ENTRIES)
    labels = components(model)
    wide = np.isin(labels, labels[Buckets(*scopes, limit).plan()])
    if wide.all():
        return None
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


def _limit(model: Graph, entries: int) -> int:
    return max(min(entries, _MOST_ENTRIES_IN_ALL // model.size), _SMALL_TABLE)
