"""Every solver, lifted and unlifted, on every kind of problem and its awkward cases."""

import itertools
import math

import networkx as nx
import numpy as np
import pytest

import mlift
from mlift.benchmarks import kinds
from mlift.problems.constraints import MostProbable, Satisfiability
from mlift.solving.candidate import Rounds
from mlift.solving.catalogue import method_for
from mlift.solving.method import Ring, unwatched

SOLVERS = {
    **dict.fromkeys(["maxcut", "ising", "qubo"], ("sa", "quench", "pt", "tabu", "bp")),
    **dict.fromkeys(["mis", "clique"], ("sa", "swap", "weighting", "bp")),
    "sat": ("sa", "quench", "walk", "weighting", "bp"),
    "coloring": ("sa", "quench", "tabu", "bp"),
    "map": ("sa", "quench", "trees", "bp"),
}
FRUSTRATED = [(0, 1, 1), (1, 2, 2), (0, 2, 3), (2, 3, -1), (3, 3, 1), (1, 4, -2)]
# Each case is its labels and its weighted pairs. Every kind reads them in its own way.
CASES = {
    "empty": ([], []),
    "one variable": ([0], []),
    "fields only": ([0, 1], [(0, 0, 2), (1, 1, -3)]),
    "two, positive": ([0, 1], [(0, 1, 1)]),
    "two, negative": ([0, 1], [(0, 1, -1)]),
    "isolated vertices": (range(6), [(1, 2, 1), (2, 4, -1)]),
    "zero weights": (range(3), [(0, 1, 0), (1, 2, 0)]),
    "frustrated": (range(5), FRUSTRATED),
    "tiny weights": (range(5), [(a, b, w * 1e-200) for a, b, w in FRUSTRATED]),
    "subnormal weights": (range(5), [(a, b, w * 5e-324) for a, b, w in FRUSTRATED]),
    "huge weights": (range(5), [(a, b, w * 1e150) for a, b, w in FRUSTRATED]),
    "whole weights beyond 32 bits": (range(5), [(a, b, w * 2**40 + 1) for a, b, w in FRUSTRATED]),
    "odd labels": (["=x", ("a", 1), -7, "", frozenset()], FRUSTRATED),
}


def posed(kind, labels, terms):
    """The problem, the values of a variable, and the objective: None if infeasible, lowest best."""
    size, edges = len(labels), {(a, b) for a, b, _ in terms if a != b}
    if kind == "sat":
        clauses = [[a + 1, (b + 1) * (1 if w > 0 else -1)] for a, b, w in terms] + [
            [-a - 1] for a, *_ in terms
        ]
        weights = np.array([abs(w) for *_, w in terms] * 2, float)
        starts, literals = (
            np.cumsum([0, *map(len, clauses)]),
            np.array([k for c in clauses for k in c], int),
        )

        def violated(x):
            return math.fsum(
                w
                for w, c in zip(weights, clauses, strict=True)
                if all(x[abs(k) - 1] != (k > 0) for k in c)
            )

        return Satisfiability(size, starts, literals, weights), (0, 1), violated
    if kind == "map":
        scopes = [np.unique([a, b]) for a, b, _ in terms]
        tables = [
            np.resize([abs(w) ** 0.1, 0, 1, 0.5, 2 if w > 0 else 0.1], 3 ** len(s))
            for (*_, w), s in zip(terms, scopes, strict=True)
        ]

        def product(x):
            return -math.prod(
                t.reshape([3] * len(s))[tuple(np.take(x, s))]
                for t, s in zip(tables, scopes, strict=True)
            )

        return MostProbable(np.full(size, 3), scopes, tables), (0, 1, 2), product

    graph = nx.Graph()
    graph.add_nodes_from(labels)
    graph.add_weighted_edges_from((labels[a], labels[b], w) for a, b, w in terms)
    apart = set(itertools.combinations(range(size), 2)) - edges
    objectives = {
        "maxcut": lambda s: -math.fsum(w for a, b, w in terms if s[a] != s[b]),
        "ising": lambda s: -math.fsum(w * s[a] * (s[b] if a != b else 1) for a, b, w in terms),
        "qubo": lambda x: math.fsum(w * x[a] * x[b] for a, b, w in terms),
        "mis": lambda x: None if any(x[a] and x[b] for a, b in edges) else -sum(x),
        "clique": lambda x: None if any(x[a] and x[b] for a, b in apart) else -sum(x),
        "coloring": lambda c: sum(c[a] == c[b] for a, b in edges),
    }
    problem = mlift.read(graph, kind, colors=2 if kind == "coloring" else None)
    return problem, (-1, 1) if kind in ("maxcut", "ising") else (0, 1), objectives[kind]


@pytest.mark.parametrize("case", CASES)
@pytest.mark.parametrize("layers", [1, 3])
@pytest.mark.parametrize(
    ("kind", "solver"), [(k, s) for k, solvers in SOLVERS.items() for s in solvers]
)
def test_solvers_find_the_optimum(kind, solver, layers, case, monkeypatch):
    layers, take_turn = 1 if solver == "trees" else layers, Rounds.take_turn

    def only_as_asked(self, *arguments):
        """One layer runs beside a lift, and would hide whatever the lift gets wrong."""
        return take_turn(self, *arguments) if self.method.ring.layers == layers else None

    monkeypatch.setattr(Rounds, "take_turn", only_as_asked)
    labels, terms = CASES[case]
    problem, values, objective = posed(kind, list(labels), terms)
    result = mlift.solve(
        problem,
        solver=solver,
        layers=layers,
        sweeps=20,
        runs=24 if solver == "quench" else 6,
        seed=1,
        threads=1,
    )
    scores = map(objective, itertools.product(values, repeat=len(labels)))
    best = pytest.approx(min(score for score in scores if score is not None), rel=1e-12, abs=0)
    assert objective(list(result.solution.values())) == best
    assert result.objective * (-1 if problem.convention.startswith("max") else 1) == best
    assert set(result.solution.values()) <= set(values)
    if (kind, solver) != ("map", "quench"):  # there, only the first guess has some optima
        assert (result.settings["layers"], result.settings["sweeps"]) == (layers, 20)
    assert kind in ("sat", "map") or list(result.solution) == list(labels)


@pytest.mark.parametrize(
    ("kind", "solver"),
    [
        (k, s)
        for k in ("ising", "mis", "sat", "coloring", "map")
        for s in SOLVERS[k]
        if s != "trees"
    ],
)
def test_a_lifted_run_follows_the_wiring_of_its_lift(kind, solver):
    """With one seed, a method that ignored its lift would end alike on any."""
    rng, graph = np.random.default_rng(0), nx.gnm_random_graph(150, 500, seed=0)
    terms = [(a, b, int(rng.choice([-2, -1, 1]))) for a, b in graph.edges]
    problem, ends = posed(kind, list(graph), terms)[0], set()
    if kind == "sat":  # clauses of two literals are too easy
        problem = kinds.random_formula(rng, 150)
    if (kind, solver) == ("mis", "bp"):  # on a sparse graph it has one fixed point
        problem = kinds.hidden_set(rng, 15)
    for width, seed in [(0.7, 1), (1.5, 2), (4, 3)]:
        lift = mlift.lift(problem, 3, width=width, seed=seed)
        method = method_for(problem.model, solver, 0).on(lift, Ring(3, width))
        ends.add(method.run(4, 0, 1, unwatched).best.tobytes())
    assert len(ends) > 1


@pytest.mark.parametrize("case", CASES)
@pytest.mark.parametrize("kind", SOLVERS)
def test_no_options_are_needed(kind, case):
    labels, terms = CASES[case]
    problem, values, objective = posed(kind, list(labels), terms)
    scores = map(objective, itertools.product(values, repeat=len(labels)))
    found = objective(list(mlift.solve(problem, seed=0).solution.values()))
    assert found == pytest.approx(min(s for s in scores if s is not None), rel=1e-12, abs=0)
