"""Any model as tables of costs or other factors, for the methods that need nothing else."""

import numpy as np
from numpy.typing import NDArray

from mlift.dynamics.sets.hardcore import project
from mlift.problems.factors import Clauses, FactorGraph, Inequalities, Monomials, Tables
from mlift.problems.graph import Graph
from mlift.problems.ising import Ising
from mlift.reducing.reduction import Reduction

_EQUAL = np.array([1.0, 0.0, 0.0, 1.0])


def scopes_of(model: Graph) -> tuple[NDArray, NDArray, NDArray]:
    """The domains, starts and members of `tabulated(model)`, which cost far less to find."""
    if isinstance(model, FactorGraph):
        return model.domains, model.starts, model.members
    ends = model.edges.size
    starts = np.append(np.arange(0, ends, 2), np.arange(ends, ends + model.size + 1))
    return np.full(model.size, 2), starts, np.append(model.edges, np.arange(model.size))


def tabulated(model: Graph) -> Reduction:
    """Of a graph, the tables also allow sets that are not independent, which are never best."""
    scopes = scopes_of(model)
    if isinstance(model, Tables):
        return Reduction(model)
    if isinstance(model, Inequalities):
        table = np.eye(model.domains.max(initial=1)).ravel()
        return Reduction(Tables.of(*scopes, np.tile(table, len(model.arities))))
    if isinstance(model, Clauses):
        tables = Tables.of(*scopes, np.zeros((2**model.arities).sum()), model.hard_cost)
        tables.data[tables.offsets + tables.summed(tables.codes * (1 - model.codes))] = model.data
        return Reduction(tables)
    if isinstance(model, Monomials):
        sizes = 2**model.arities
        terms = np.arange(len(sizes)).repeat(sizes)
        ones = np.bitwise_count(np.arange(len(terms)) - (np.cumsum(sizes) - sizes)[terms])
        return Reduction(Tables.of(*scopes, model.costs_at(model.arities[terms] - ones, terms)))
    if isinstance(model, Ising):
        pairs = np.outer(model.couplings, 2 - 4 * _EQUAL)
        data = np.append(pairs, np.outer(model.fields, [2, -2])).clip(min=0)
        return Reduction(Tables.of(*scopes, data), (lambda bits: 2 * bits.astype(np.int8) - 1,))
    clash = [0, 0, 0, 2 * model.weights.max(initial=1)]
    data = np.append(np.tile(clash, len(model.edges)), np.outer(model.weights, [1, 0]))
    return Reduction(Tables.of(*scopes, data), (lambda bits: bits.astype(bool),))


def as_factors(model: Graph) -> Reduction:
    """A factor graph stays as it is. Spins become tables, and a set problem clauses."""
    if isinstance(model, FactorGraph):
        return Reduction(model)
    if isinstance(model, Ising):
        return tabulated(model)
    # One end of each edge must be out, and each vertex would like to be in.
    literals = np.repeat([0, 1], [model.edges.size, model.size])
    costs = np.append(np.full(len(model.edges), 100 * model.weights.max(initial=1)), model.weights)
    clauses = Clauses(*scopes_of(model), literals, costs)
    return Reduction(clauses, (lambda bits: project(model, [bits[None] > 0]),))
