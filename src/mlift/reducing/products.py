"""A QUBO whose penalties hold some variables to products of others, as the polynomial that it was.

Rosenberg's penalty P·(3y − 2ay − 2by + ab) is 0 if y = ab, and at least P otherwise. A flip of a
then needs all its products to flip too. Unlike the other reductions, this one loses the optimum if
P is too small, so it serves only as one method among others.
"""

import itertools

import numpy as np
from numpy.typing import NDArray

from mlift.problems.factors import Monomials
from mlift.problems.ising import Ising
from mlift.reducing.reduction import Reduction

_LEEWAY = 0.25  # of P, by which the objective's own terms may change those of the penalty
_MOST_EDGES, _LEAST_SHARE = 300_000, 0.1


def has_products(model: Ising) -> bool:
    if not 0 < len(model.edges) <= _MOST_EDGES:
        return False
    found = _outermost(*_as_qubo(model))
    return len(found) >= _LEAST_SHARE * model.size


def as_polynomial(model: Ising) -> Reduction:
    """A product may be a factor of another, so they are removed from the outside in."""
    linear, pairs, weights = _as_qubo(model)
    terms = {frozenset([one]): weight for one, weight in enumerate(linear.tolist()) if weight}
    terms |= dict(zip(map(frozenset, pairs.tolist()), weights.tolist(), strict=True))
    rounds = list[NDArray]()
    while len(found := _outermost(linear, pairs, weights)):
        rounds.append(found)
        _substitute(terms, {y: {a, b} for y, a, b in found.tolist()})
        (ones, values), (pairs, weights) = _of_order(terms, 1), _of_order(terms, 2)
        linear = np.bincount(ones.ravel(), values, model.size)
    kept = np.ones(model.size, bool)
    kept[[y for found in rounds for y in found[:, 0]]] = False

    def undo(bits: NDArray) -> NDArray[np.int8]:
        whole = np.zeros(model.size, np.int8)
        whole[kept] = bits
        for products, firsts, seconds in (found.T for found in reversed(rounds)):
            whole[products] = whole[firsts] * whole[seconds]
        return 2 * whole - 1

    members = np.array([one for term in terms for one in sorted(term)], np.int64)
    starts, places = np.cumsum([0, *map(len, terms)]), np.cumsum(kept) - 1
    polynomial = Monomials(kept.sum(), starts, places[members], np.array([*terms.values()]), False)
    return Reduction(polynomial, (undo,))


def _as_qubo(model: Ising) -> tuple[NDArray, NDArray, NDArray]:
    """The linear terms, the pairs and their weights, with s = 2x − 1."""
    sums = np.bincount(model.edges.ravel(), model.couplings.repeat(2), model.size)
    return 2 * (sums - model.fields), model.edges, -4 * model.couplings


def _outermost(linear: NDArray, pairs: NDArray, weights: NDArray) -> NDArray[np.int64]:
    """Rows (y, a, b), where y has no other term that comes near those of its penalty."""
    ends, others, weights = pairs.ravel(), pairs[:, ::-1].ravel(), weights.repeat(2)
    penalties = linear[ends] / 3
    is_factor = (penalties > 0) & (np.abs(weights + 2 * penalties) <= 2 * _LEEWAY * penalties)
    is_large = np.abs(weights) > 2 * _LEEWAY * penalties
    counts = [np.bincount(ends[which], minlength=len(linear)) for which in (is_factor, is_large)]
    is_product = (counts[0] == 2) & (counts[1] == 2)
    rows = np.flatnonzero(is_factor & is_product[ends])
    rows = rows[np.argsort(ends[rows], kind="stable")]
    found = np.column_stack([ends[rows[::2]], others[rows].reshape(-1, 2)])
    return found[~is_product[found[:, 1:]].any(axis=1)]


def _substitute(terms: dict[frozenset, float], factors: dict[int, set]) -> None:
    for old in [*itertools.filterfalse(set(factors).isdisjoint, terms)]:
        new = frozenset().union(*(factors.get(one, (one,)) for one in old))
        if weight := terms.pop(old) + terms.pop(new, 0):
            terms[new] = weight


def _of_order(terms: dict[frozenset, float], order: int) -> tuple[NDArray, NDArray]:
    own = [term for term in terms if len(term) == order]
    members = np.fromiter(itertools.chain.from_iterable(own), np.int64)
    return members.reshape(-1, order), np.fromiter(map(terms.__getitem__, own), float)
