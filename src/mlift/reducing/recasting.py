"""A model of pairs of Boolean variables is an Ising problem, and sometimes asks for a set."""

import numpy as np
from numpy.typing import NDArray

from mlift.problems.factors import FactorGraph, Tables
from mlift.problems.ising import Ising
from mlift.reducing.reduction import Reduction
from mlift.reducing.sets import among
from mlift.reducing.tabulating import tabulated


def recast_pairs(model: FactorGraph) -> Reduction | None:
    """Hard constraints that make no set problem stay as they are: they would freeze the spins."""
    if (model.domains != 2).any() or (model.arities > 2).any():
        return None
    tables = tabulated(model).model
    if as_set := _as_set(tables):
        return as_set
    if np.isfinite(model.hard_cost):
        return None
    slopes, pairs, products = _polynomial(tables, np.ones(model.size, bool))
    fields = 2 * slopes + np.bincount(pairs.ravel(), products.repeat(2), model.size)
    spins = Ising(model.size, pairs, -products, -fields)
    return Reduction(spins, (lambda state: (state > 0).astype(np.uint16),), 0.25)


def recast_penalties(model: Ising) -> Reduction | None:
    """A set problem that was written with penalties has a field on nearly every spin."""
    if 2 * np.count_nonzero(model.fields) < model.size:
        return None
    low, high = model.edges.T
    if (model.couplings > 0).any() and (
        model.couplings * np.sign(model.fields[low]) * np.sign(model.fields[high]) > 0
    ).any():
        return None
    tables = tabulated(model)
    as_set = _as_set(tables.model)
    return tables.then(as_set) if as_set else None


def _polynomial(tables: Tables, ones: NDArray[np.bool_]) -> tuple[NDArray, NDArray, NDArray]:
    """The energy as Σ slope·x + Σ product·x·x′ over pairs. x = 1 means the value in `ones`."""
    zeros = (~ones).astype(np.int64)
    corners = tables.entries(zeros)
    steps = tables.codes * (1 - 2 * zeros[tables.members])
    rises = tables.data[corners[tables.factor_of] + steps] - tables.data[corners[tables.factor_of]]
    both = tables.starts[:-1][tables.arities == 2, None] + np.arange(2)
    corners = corners[tables.arities == 2]
    products = tables.data[corners + steps[both].sum(axis=1)] - tables.data[corners]
    slopes = np.bincount(tables.members, rises, tables.size)
    return slopes, tables.members[both], products - rises[both].sum(axis=1)


def _as_set(tables: Tables) -> Reduction | None:
    """Each pair must cost at least what one of its two variables gains. The value that means "in
    the set" is the same for all, or else the one that costs more on average."""
    everywhere = np.ones(tables.size, bool)
    slopes, pairs, products = _polynomial(tables, everywhere)
    dearer = 2 * slopes + np.bincount(pairs.ravel(), products.repeat(2), tables.size) > 0
    for ones in (everywhere, ~everywhere, dearer):
        slopes, pairs, products = _polynomial(tables, ones)
        pairs, products = pairs[products != 0], products[products != 0]
        if (products >= (-slopes)[pairs].min(axis=1).clip(min=0)).all():
            break
    else:
        return None
    kept = slopes < 0

    def undo(chosen: NDArray) -> NDArray:
        inside = np.zeros(len(kept), bool)
        inside[kept] = chosen
        return (inside == ones).astype(np.uint16)

    return among(kept, pairs, -slopes, undo)
