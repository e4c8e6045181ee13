"""Problems that are Ising models in other words."""

from collections.abc import Hashable, Sequence

import numpy as np
from numpy.typing import NDArray

from mlift.problems.ising import Ising
from mlift.problems.problem import Problem, exact_sum


class MaxCut(Problem):
    """With J = −w, the weight of a cut is (Σ w − H) / 2."""

    kind = "maxcut"
    convention = "maximise the total weight of the edges between side +1 and side -1"
    scale = -0.5

    def __init__(self, labels: Sequence[Hashable], edges: NDArray, weights: NDArray) -> None:
        joining = edges[:, 0] != edges[:, 1]  # a loop is never cut
        self.labels = labels
        self.model = Ising(len(labels), edges[joining], -weights[joining])
        self.offset = -float(self.model.couplings.sum()) / 2

    def objective(self, values: NDArray[np.int8]) -> float:
        low, high = self.model.edges.T
        return exact_sum(-self.model.couplings[values[low] != values[high]])


class SpinGlass(Problem):
    kind = "ising"
    convention = "minimise H = -sum J s s - sum h s over s = +1 or -1"

    def __init__(self, labels: Sequence[Hashable], model: Ising) -> None:
        self.labels, self.model = labels, model

    def objective(self, values: NDArray[np.int8]) -> float:
        low, high = self.model.edges.T
        bonds = self.model.couplings * (values[low] * values[high])
        return exact_sum(-np.concatenate([bonds, self.model.fields * values]))
