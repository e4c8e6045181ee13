"""Weighted pairs of variables, whatever they came from, and the problems that they can pose."""

from collections.abc import Hashable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mlift.problems.constraints import Colouring
from mlift.problems.graph import Graph
from mlift.problems.ising import Ising
from mlift.problems.problem import Problem
from mlift.problems.quadratic import MaxCut, Qubo, SpinGlass
from mlift.problems.sets import Clique, IndependentSet

GRAPH_KINDS = ("maxcut", "mis", "clique", "coloring")
PAIR_KINDS = (*GRAPH_KINDS, "ising", "qubo")


class Terms(NamedTuple):
    """A pair (i, i) is a field or a linear term, and a loop that graph problems ignore."""

    labels: Sequence[Hashable]
    pairs: NDArray[np.int64]
    weights: NDArray[np.float64]
    energy_sign: int = -1  # of Σ w·s·s in the Ising energy: the paper's H has −1
    qubo_formula: str = "sum q x x, each listed term once"


def pose(terms: Terms, kind: str, maximize: bool, colors: int) -> Problem:
    labels, pairs, weights = terms[:3]
    if kind == "maxcut":
        return MaxCut(labels, pairs, weights)
    if kind == "qubo":
        return Qubo(labels, pairs, weights, maximize, terms.qubo_formula)
    joining = pairs[:, 0] != pairs[:, 1]
    if kind == "ising":
        scale = -1.0 if maximize else 1.0
        couplings = -terms.energy_sign * scale * weights
        fields = np.bincount(pairs[~joining, 0], couplings[~joining], len(labels))
        model = Ising(len(labels), pairs[joining], couplings[joining], fields)
        if terms.energy_sign < 0:
            return SpinGlass(labels, model, scale)
        return SpinGlass(labels, model, scale, "E = +sum w s s + sum w s")
    graph = Graph(len(labels), pairs[joining])
    if kind == "coloring":
        return Colouring(labels, graph, colors)
    return (IndependentSet if kind == "mis" else Clique)(labels, graph)
