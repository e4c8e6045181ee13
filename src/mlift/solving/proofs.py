"""What may be claimed of an answer, judged on the user's own problem.

The reductions and the search work in doubles. Beside a weight of 10¹², they cannot see one of 10⁻⁵,
so what they take for an optimum may not be one.
"""

import math
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mlift.problems.factors import Clauses, FactorGraph, Monomials, Tables
from mlift.problems.graph import WeightedGraph
from mlift.problems.ising import Ising
from mlift.problems.problem import Problem
from mlift.reducing.rules import reduced

PROVEN, UP_TO_ROUNDING = "proven optimal", "solved up to rounding"
_EPSILON = 2.0**-52
_NEGLIGIBLE = 1e-9  # of a target, of the smallest weight and of 1


def rounding_of(weights: NDArray[np.float64]) -> float:
    """How far rounding can move a sum of these weights. It is 0 if every such sum is exact."""
    total = 8 * float(np.abs(weights).sum())  # a model may count a weight several times
    unit = math.ldexp(1, max(math.frexp(total)[1] - 53, -1074))
    return _EPSILON * total * (1 + math.sqrt(len(weights)) / 8) * bool((weights % unit).any())


class Judge:
    def __init__(self, problem: Problem, target: float | None) -> None:
        self._problem, self._target = problem, target

    @cached_property
    def _weights(self) -> NDArray[np.float64]:
        weights = np.abs(self._problem.weights)
        return weights[weights > 0]

    @cached_property
    def _rounding(self) -> float:
        return rounding_of(self._weights)

    def loss(self, state: NDArray) -> float:
        return self.loss_of(self._problem.values(state))

    def loss_of(self, values: NDArray) -> float:
        """The user's objective, exactly, with the sign that makes lower better."""
        objective = self._problem.objective(values)
        return objective if self._problem.scale > 0 else -objective

    def reaches(self, state: NDArray) -> bool:
        """A sum of 0.1 and 0.2 reaches 0.3, but rounding excuses nothing that could matter."""
        problem, target = self._problem, self._target
        if target is None or problem.breach(problem.values(state)):
            return False
        if isinstance(problem.model, Tables):
            slack = _NEGLIGIBLE * abs(target)
        else:
            scales = [1, self._weights.min(initial=1), abs(target) or 1]
            slack = min(self._rounding, _NEGLIGIBLE * min(scales))
        goal = target if problem.scale > 0 else -target
        loss = self.loss(state)
        return loss <= goal or loss - goal <= slack

    def of_optimum(self, state: NDArray) -> str:
        """What to say of a state than which, in doubles, none is better."""
        problem = self._problem
        if problem.breach(problem.values(state)):
            # A hard constraint outweighs all the others by 1.
            return problem.if_infeasible if self._rounding < 0.5 else UP_TO_ROUNDING
        # A product is compared through its logarithm, which is as precise as the product itself.
        sure = isinstance(problem.model, Tables) or not self._rounding
        sure = sure or self._violates_nothing(state) or self._is_on_a_grid()
        return PROVEN if sure or self._wins_by_a_margin(state) else UP_TO_ROUNDING

    def _violates_nothing(self, state: NDArray) -> bool:
        model = self._problem.model
        if isinstance(model, FactorGraph):
            return not model.costs(state.astype(np.int64)).any()
        as_given = isinstance(model, Ising) and self._problem.kind != "qubo"
        return as_given and bool((_satisfied(model, state) | (_terms(model) == 0)).all())

    def _is_on_a_grid(self) -> bool:
        """If all weights are multiples of one step, objectives tie or differ by that at least."""
        decimal = 10.0 ** min(math.ceil(math.log10(2 * self._rounding)), 308)
        for step in (decimal, self._weights.min()):
            if step >= 2 * self._rounding:
                # A weight may be off its step by its rounding, but by nothing that could matter.
                slack = np.minimum(2 * _EPSILON * self._weights, _NEGLIGIBLE)
                if (np.abs(self._weights - step * np.rint(self._weights / step)) <= slack).all():
                    return True
        return False

    def _wins_by_a_margin(self, state: NDArray) -> bool:
        """Move every weight against the state, by more than rounding. Is it still the best?"""
        model = self._problem.model
        terms, satisfied = _terms(model), _satisfied(model, state)
        sizes = np.abs(terms) + np.where(satisfied, -2, 2) * self._rounding
        if (sizes[terms != 0] <= 0).any() or self._weights.min() <= 2 * self._rounding:
            return False
        rest = reduced(_with_terms(model, np.sign(terms) * sizes))
        if rest.model.size:
            return False
        best = rest.restore(rest.model.blank())
        return bool((_satisfied(model, best) == satisfied)[terms != 0].all())


def _terms(model: Any) -> NDArray[np.float64]:
    if isinstance(model, Ising):
        return np.append(model.couplings, model.fields)
    if isinstance(model, Monomials):
        return model.coefficients
    return model.data if isinstance(model, FactorGraph) else model.weights


def _satisfied(model: Any, state: NDArray) -> NDArray[np.bool_]:
    """For each term, whether the state has its better value."""
    if isinstance(model, Ising):
        return _terms(model) * np.append(state[model.edges].prod(axis=1), state) > 0
    return (
        model.costs(state.astype(np.int64)) == 0
        if isinstance(model, Clauses | Monomials)
        else state
    )


def _with_terms(model: Any, terms: NDArray[np.float64]) -> Any:
    if isinstance(model, Ising):
        return Ising(model.size, model.edges, *np.split(terms, [len(model.edges)]))
    if isinstance(model, Clauses):
        return Clauses(model.domains, model.starts, model.members, model.codes, terms)
    if isinstance(model, Monomials):
        return model.with_coefficients(terms)
    return WeightedGraph(model.size, model.edges, terms)


def is_at_its_floor(model: Any, energy: float) -> bool:
    """Whether an energy is as low as any can be, as far as doubles can tell."""
    return energy <= model.floor + rounding_of(_terms(model))
