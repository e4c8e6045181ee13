"""Reductions of an Ising problem. A field counts as a bond to one more spin, which is always up."""

import numpy as np
from numpy.typing import NDArray

from mlift.problems.graph import renumbered
from mlift.problems.ising import Ising
from mlift.reducing.clusters import clusters, disjoint
from mlift.reducing.reduction import Reduction

_UP = np.ones(1, np.int8)


def _from_bonds(size: int, ends: NDArray, weights: NDArray) -> Ising:
    low, high = np.minimum(*ends.T), np.maximum(*ends.T)
    joins, holds = (low != high) & (high < size), (low != high) & (high == size)
    fields = np.bincount(low[holds], weights[holds], size)
    return Ising(size, ends[joins], weights[joins], fields)


def _contracted(model: Ising, labels: NDArray, signs: NDArray[np.int8]) -> Reduction:
    """Each spin is its sign times the spin of its cluster. The last cluster is always up."""
    ends, weights = model.as_bonds()
    between = labels[ends[:, 0]] != labels[ends[:, 1]]
    ends, weights = ends[between], weights[between]
    smaller = _from_bonds(labels[-1], labels[ends], weights * signs[ends[:, 0]] * signs[ends[:, 1]])
    return Reduction(smaller, (lambda spins: (np.append(spins, _UP)[labels] * signs)[:-1],))


def fixed(model: Ising, kept: NDArray[np.bool_], spins: NDArray[np.int8]) -> Reduction:
    labels = np.where(np.append(kept, False), np.append(renumbered(kept), 0), kept.sum())
    return _contracted(model, labels, np.append(np.where(kept, _UP, spins), _UP))


def tied_where_equal(model: Ising, states: NDArray[np.int8]) -> Reduction:
    """Contract each bond that all the states satisfy, or that all break."""
    ends, _ = model.as_bonds()
    differences = np.packbits(states != states[0], axis=0, bitorder="little")
    differences = np.pad(differences, [(0, 0), (0, 1)])
    alike = (differences[:, ends[:, 0]] == differences[:, ends[:, 1]]).all(axis=0)
    return _contracted(model, clusters(model.size + 1, ends[alike])[0], np.append(states[0], _UP))


def follow_strongest_bonds(model: Ising) -> Reduction | None:
    """A bond that is as strong as all others of a spin together can be taken as satisfied."""
    ends, weights = model.as_bonds()
    strengths = np.abs(weights)
    if 2 * strengths.max(initial=0) < strengths.min(initial=np.inf) * max(model.degree_bound, 1):
        return None
    totals = np.append(np.bincount(ends.ravel(), strengths.repeat(2), model.size + 1)[:-1], np.inf)
    bonds, sides = np.nonzero(2 * strengths[:, None] >= totals[ends])
    if len(bonds) == 0:
        return None
    # A spin with two equal bonds follows the first, so that no loop is closed.
    bonds = bonds[np.unique(ends[bonds, sides], return_index=True)[1]]
    labels, odd = clusters(model.size + 1, ends[bonds], weights[bonds] < 0)
    return _contracted(model, labels, np.where(odd, -_UP, _UP))


def eliminate_stars(model: Ising) -> Reduction | None:
    """At its best, a spin with bonds a, b and c adds −|a·s₁ + b·s₂ + c·s₃|. That is a constant and
    a coupling between each two of its neighbours."""
    if model.degree_bound > 3:
        return None
    ends, weights = model.as_bonds()
    size, degrees = model.size, np.bincount(ends.ravel(), minlength=model.size + 1)
    small = np.append(degrees[:-1] <= 3, False)
    if not small.any():
        return None
    bonds, sides = np.nonzero(small[ends])
    order = np.argsort(ends[bonds, sides], kind="stable")
    filled = np.arange(3) < degrees[small, None]
    around, held_by = np.full(filled.shape, size, np.int32), np.zeros(filled.shape)
    around[filled], held_by[filled] = ends[bonds, 1 - sides][order], weights[bonds][order]
    chosen = disjoint(np.column_stack([np.flatnonzero(small), around]), size + 1, claimed=1)
    centres, around, held_by = np.flatnonzero(small)[chosen], around[chosen], held_by[chosen]

    a, b, c = held_by.T
    p, q, r, t = np.abs([a + b + c, a + b - c, a - b + c, b + c - a])
    added = np.concatenate([(p - r) + (q - t), (p - q) + (r - t), (p - q) + (t - r)]) / 4
    kept = np.ones(size + 1, bool)
    kept[centres] = False
    staying = kept[ends].all(axis=1)
    ends = np.vstack([ends[staying], around[:, [0, 1]], around[:, [0, 2]], around[:, [1, 2]]])
    # Integer weights may turn into halves. Doubling keeps them integers, which run fastest.
    scale = 0.5 if model.resolution == 0 and (added != np.rint(added)).any() else 1.0
    weights = np.append(weights[staying], added) / scale

    def undo(spins: NDArray) -> NDArray:
        whole = np.ones(size + 1, np.int8)
        whole[kept] = np.append(spins, _UP)
        whole[centres] = np.where((held_by * whole[around]).sum(axis=1) < 0, -1, 1)
        return whole[:-1]

    smaller = _from_bonds(size - len(centres), renumbered(kept)[ends], weights)
    return Reduction(smaller, (undo,), scale)
