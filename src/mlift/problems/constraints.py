"""Satisfiability, colouring and MAP inference, as factor graphs."""

import math
from collections.abc import Hashable, Sequence

import numpy as np
from numpy.typing import NDArray

from mlift.errors import InputError, require_count
from mlift.problems.factors import MAX_DOMAIN, Clauses, Inequalities, Tables
from mlift.problems.graph import Graph
from mlift.problems.problem import Problem, exact_sum

_LOG_RANGE = 700  # of a double


class Satisfiability(Problem):
    """Clause c has the literals[starts[c] : starts[c + 1]], which count variables from 1.

    A hard clause has an infinite weight, and costs more than all the soft ones together.
    """

    kind = "sat"

    def __init__(
        self, variables: int, starts: NDArray, literals: NDArray, weights: NDArray
    ) -> None:
        self.labels, self._hard = range(1, variables + 1), np.isinf(weights)
        soft_weight = weights[~self._hard].sum()
        hard_weight = soft_weight + 1 if soft_weight < 2**52 else 2 * soft_weight
        self.convention = "minimise the number of violated clauses; 1 is true"
        if (weights != 1).any():
            self.convention = "minimise the weight of the violated clauses; 1 is true"
            self.convention += f"; a hard clause weighs {hard_weight:.15g}" * bool(self._hard.any())

        clause_of = np.repeat(np.arange(len(weights)), np.diff(starts))
        keys = np.sort((clause_of * variables + np.abs(literals) - 1) * 2 + (literals > 0))
        keys = keys[np.diff(keys, prepend=-1) != 0]
        clause_of, members = np.divmod(keys // 2, max(variables, 1))
        needed = np.ones(len(weights), bool)
        needed[clause_of[np.diff(keys // 2, prepend=-1) == 0]] = False  # x or not x always holds
        lengths = np.bincount(clause_of, minlength=len(weights))[needed]
        self._hard, kept = self._hard[needed], needed[clause_of]
        self.model = Clauses(
            domains=np.full(variables, 2),
            starts=np.concatenate([[0], np.cumsum(lengths)]),
            members=members[kept],
            codes=keys[kept] % 2,
            data=np.where(self._hard, hard_weight, weights[needed]),
        )

    def objective(self, values: NDArray) -> float:
        return exact_sum(self.model.costs(values))

    def details(self, values: NDArray) -> dict[str, float]:
        violated = int(np.count_nonzero(self.model.costs(values)[self._hard]))
        return {"violated_hard_clauses": violated} if self._hard.any() else {}


class Colouring(Problem):
    kind = "coloring"

    def __init__(self, labels: Sequence[Hashable], graph: Graph, colors: int) -> None:
        require_count("colors", colors)
        self.labels, members = labels, graph.edges.ravel()
        self.convention = f"minimise the edges whose ends share a colour, from 0 to {colors - 1}"
        # One colour more than the largest degree always suffices.
        useful = min(colors, np.bincount(members).max(initial=0) + 1, MAX_DOMAIN)
        starts = np.arange(0, len(members) + 1, 2)
        self.model = Inequalities(
            np.full(graph.size, useful), starts, members, np.zeros_like(members), np.empty(0)
        )

    def objective(self, values: NDArray) -> float:
        return exact_sum(self.model.costs(values))


class MostProbable(Problem):
    """Each table lists a factor's values, with the last variable of its scope changing fastest.

    The cost of an entry is −ln of its ratio to the largest. A zero costs more than all other
    entries can together, so any possible state beats every impossible one.
    """

    kind = "map"

    def __init__(self, domains: NDArray, scopes: list[NDArray], tables: list[NDArray]) -> None:
        self.labels = range(len(domains))
        self._entries = np.concatenate([np.empty(0), *tables])
        sizes = np.array([len(table) for table in tables], np.int64)
        offsets, possible = np.cumsum(sizes) - sizes, self._entries > 0
        logs = np.log(np.where(possible, self._entries, np.nan))
        tops = np.nan_to_num(np.fmax.reduceat(logs, offsets))
        costs = np.repeat(tops, sizes) - logs
        self._worst_possible = float(np.nansum(np.fmax.reduceat(costs, offsets)))
        self.offset, self.scale = float(tops.sum()), -1.0
        self._as_log = max(self.offset, self._worst_possible - self.offset) > _LOG_RANGE
        self.convention = "maximise the product of the factors; values count from 0"
        if self._as_log:
            self.convention += "; the objective is its natural log, as it would not fit a double"

        strides = [np.cumprod([1, *domains[scope][:0:-1]])[::-1][: len(scope)] for scope in scopes]
        self.model = Tables(
            domains=domains,
            starts=np.cumsum([0, *map(len, scopes)]),
            members=np.concatenate([np.empty(0), *scopes]),
            codes=np.concatenate([np.empty(0), *strides]),
            data=np.where(possible, costs, self._worst_possible + 1),
        )

    def objective(self, values: NDArray) -> float:
        return self._from_log(self._log_product(values))

    def details(self, values: NDArray) -> dict[str, float]:
        zeros = np.count_nonzero(self._entries[self.model.entries(values)] == 0)
        return {"log_product": self._log_product(values), "zero_factors": int(zeros)}

    def objective_at(self, energy: float) -> float:
        possible = energy < self._worst_possible + 0.5
        return self._from_log(super().objective_at(energy) if possible else -math.inf)

    def energy_at(self, objective: float) -> float:
        if not self._as_log and objective <= 0:
            raise InputError(f"a product of factors to aim for must be above 0, not {objective}")
        energy = super().energy_at(objective if self._as_log else math.log(objective))
        return min(energy + 1e-9, self._worst_possible + 0.5)

    def _log_product(self, values: NDArray) -> float:
        entries = self._entries[self.model.entries(values)]
        return math.fsum(np.log(entries)) if entries.all() else -math.inf

    def _from_log(self, log_product: float) -> float:
        return log_product if self._as_log else math.exp(log_product)
