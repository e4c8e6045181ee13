"""What `solve` claims, held against enumeration in exact arithmetic."""

import itertools
import json
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from typer.testing import CliRunner

import mlift
from mlift.cli.app import app
from mlift.problems.constraints import MostProbable, Satisfiability
from mlift.solving import portfolio

SIZE = 7
SEEDS = st.integers(0, 2**32)
STATES = list(itertools.product([0, 1], repeat=SIZE))


@pytest.fixture(autouse=True, scope="module")
def little_effort():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(portfolio, "DEFAULT_WORK", 2e7)
        yield


def uneven(rng, count):
    """Small weights beside, or on top of, very large ones."""
    small = rng.choice([1e-7, 1e-3, 1, 1]) * rng.choice(
        [rng.random(count), rng.integers(1, 9, count)]
    )
    large = rng.choice([0, 1e6, 1e12, 1e16, 1e19]) * rng.integers(3, size=count)
    return np.where(large > 0, large + small * rng.integers(2), small)


def some_pairs(rng):
    pairs = list(itertools.combinations(range(SIZE), 2))
    return [pair for pair in pairs if rng.random() < 0.5] or pairs[:1]


def quadratic(kind, rng):
    pairs = some_pairs(rng) + [(i, i) for i in range(SIZE)]
    terms = dict(zip(pairs, uneven(rng, len(pairs)) * rng.choice([-1, 1], len(pairs)), strict=True))

    def loss(x):
        s = [2 * value - 1 for value in x] if kind == "ising" else x
        return sum(Fraction(w) * s[i] * (s[j] if i != j else 1) for (i, j), w in terms.items())

    return mlift.read(terms, kind), loss


def heavy_set(rng):
    graph, weights = nx.empty_graph(SIZE), uneven(rng, SIZE)
    graph.add_edges_from(some_pairs(rng))

    def loss(x):
        clash = any(x[i] and x[j] for i, j in graph.edges)
        return None if clash else -sum(map(Fraction, weights[np.array(x, bool)]))

    return mlift.read(graph, "mis", vertex_weights=dict(enumerate(weights))), loss


def formula(rng):
    clauses = [
        (rng.choice(SIZE, length, replace=False) + 1) * rng.choice([-1, 1], length)
        for length in rng.integers(1, 4, rng.integers(3, 20))
    ]
    hard = rng.random(len(clauses)) < rng.choice([0, 0.3, 0.9])
    weights = np.where(hard, np.inf, uneven(rng, len(clauses)))

    def loss(x):
        broken = weights[[all(x[abs(one) - 1] != (one > 0) for one in c) for c in clauses]]
        return None if np.isinf(broken).any() else sum(map(Fraction, broken))

    starts = np.cumsum([0, *map(len, clauses)])
    return Satisfiability(SIZE, starts, np.concatenate(clauses), weights), loss


def product(rng):
    scopes = [np.array(pair) for pair in some_pairs(rng)]
    tables = [rng.random(4) * (rng.random(4) > 0.3) for _ in scopes]

    def loss(x):
        entries = [Fraction(t[2 * x[i] + x[j]]) for (i, j), t in zip(scopes, tables, strict=True)]
        return -np.prod(entries) or None

    return MostProbable(np.full(SIZE, 2), scopes, tables), loss


FAMILIES = {
    "ising": lambda rng: quadratic("ising", rng),
    "qubo": lambda rng: quadratic("qubo", rng),
    "mis": heavy_set,
    "sat": formula,
    "map": product,
}


def loss_of(result, loss):
    return loss([int(result.solution[label] > 0) for label in sorted(result.solution)])


@pytest.mark.parametrize("family", FAMILIES)
@settings(max_examples=150)
@given(SEEDS)
def test_only_an_optimum_is_called_one(family, seed):
    problem, loss = FAMILIES[family](np.random.default_rng(seed))
    possible = [value for value in map(loss, STATES) if value is not None]
    result = mlift.solve(problem, seed=0)
    found = loss_of(result, loss)
    assert result.feasible == (found is not None)
    if result.stopped == "proven optimal":
        # Decimals that tie need not do so as doubles.
        assert abs(found - min(possible)) <= 1e-14 * np.abs(
            problem.weights[problem.weights != 0]
        ).min(initial=1)
    elif result.stopped == problem.if_infeasible:
        assert not possible
    else:
        assert result.stopped == "solved up to rounding"
        assert family != "map"


@pytest.mark.parametrize("family", ["ising", "qubo", "mis", "sat"])
@settings(max_examples=40)
@given(SEEDS, st.sampled_from([None, "sa"]))
def test_only_a_target_that_is_reached_is_called_so(family, seed, solver):
    problem, loss = FAMILIES[family](np.random.default_rng(seed))
    best = min((value for value in map(loss, STATES) if value is not None), default=10**30)
    aim = float(best) - 1e-4 * (seed % 2)
    sweeps = 20 if solver else None
    result = mlift.solve(problem, target=aim * np.sign(problem.scale), solver=solver, sweeps=sweeps)
    if result.stopped == "target reached":
        assert float(loss_of(result, loss)) <= aim + 1e-9


@pytest.mark.parametrize(
    "weights", [[0.1, 0.2, 0.7], [np.pi], np.random.default_rng(0).normal(size=999)]
)
def test_ordinary_real_weights_still_get_their_proof(weights):
    graph = nx.ladder_graph(300)
    nx.set_edge_attributes(graph, dict(zip(graph.edges, itertools.cycle(weights))), "weight")
    graph.add_edge(0, 2, weight=weights[0])
    assert mlift.solve(graph, "maxcut", seed=0).stopped == "proven optimal"


def test_a_sum_of_decimals_reaches_its_target():
    assert (
        mlift.solve({(0, 0): 0.1, (1, 1): 0.7}, "qubo", maximize=True, target=0.8).stopped
        == "target reached"
    )


def test_a_heavy_soft_clause_is_not_hard():
    """Obeying the unit clause of weight 10 would break three others of that weight."""
    clauses = [[1], *([-1, v] for v in (2, 3, 4)), *([-1, -v] for v in (2, 3, 4)), [5, 6]]
    clauses += [[a, -b] for a in range(2, 21) for b in range(2, 21) if a != b]
    weights = np.full(len(clauses), 10.0)
    weights[7] = 1
    problem = Satisfiability(
        20, np.cumsum([0, *map(len, clauses)]), np.concatenate(clauses), weights
    )
    result = mlift.solve(problem, seed=0)
    assert (result.objective, result.feasible, problem.model.hard_cost) == (10, True, np.inf)


def test_an_infeasible_answer_says_so_first(tmp_path):
    (path := tmp_path / "clash.wcnf").write_text("h 1 0\nh -1 0\n4 2 0\n")
    summary, as_json = (
        CliRunner()
        .invoke(app, ["solve", str(path), "--problem", "sat", "--target", "99", *flag])
        .stdout
        for flag in ([], ["--json"])
    )
    assert summary.startswith("infeasible  this answer violates 1 hard clause\n")
    assert next(iter(json.loads(as_json).items())) == (
        "infeasible",
        "this answer violates 1 hard clause",
    )
    assert json.loads(as_json)["stopped"] == "the hard clauses cannot all hold"
