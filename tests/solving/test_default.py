"""What `solve` does when it is left the choice: it reduces, merges, and shares out its work."""

import dataclasses

import dimod
import models
import networkx as nx
import numpy as np
import pytest

import mlift
from mlift.analysis.elimination import exact_ground_state
from mlift.benchmarks import kinds
from mlift.problems.constraints import Satisfiability
from mlift.reducing import products, rules
from mlift.reducing.clusters import components, sorted_by_component
from mlift.solving import merging, portfolio
from mlift.solving.budget import Budget
from mlift.solving.options import Options
from mlift.solving.solve import Interrupted, solve_problem


@pytest.mark.parametrize("kind", models.KINDS)
def test_a_merge_is_never_worse_than_its_parents_and_often_better(kind):
    gains = []
    for seed in range(12):
        rng = np.random.default_rng(seed)
        model = kind(rng)
        parents = list(rng.choice(models.states_of(model), rng.integers(2, 8)))
        child = merging.merge(model, parents, seed, Budget(None, lambda _: None))
        gains.append(min(map(model.energy, parents)) - model.energy(child))
    assert min(gains) >= 0
    assert max(gains) > 0 or kind is models.colouring


@pytest.mark.parametrize("kind", models.KINDS)
def test_sorting_by_component_puts_the_best_of_each_first(kind):
    for seed in range(8):
        model = kind(np.random.default_rng(seed))
        first = sorted_by_component(model, components(model), models.states_of(model))[0]
        assert model.energy(first) == pytest.approx(models.optimum(model))


def test_merging_takes_the_lead_on_a_lattice_and_finds_its_ground_state(monkeypatch):
    """Tabu search beats annealing here, and must not keep the time for that."""
    monkeypatch.setattr(portfolio, "DEFAULT_WORK", 1e9)
    problem = kinds.gaussian_lattice(np.random.default_rng(0), (7, 150)).model
    result = mlift.solve(problem, seed=0)
    assert result.objective == pytest.approx(problem.energy(exact_ground_state(problem)))
    assert result.settings["shares"]["merging"] > 4 * result.settings["shares"].get("tabu", 0)


@pytest.mark.parametrize("nested", [False, True])
def test_products_are_put_back_in_place_of_their_variables(nested):
    rng = np.random.default_rng(0)
    problem = kinds.products_qubo(rng, 7)
    if nested:
        terms = {tuple(rng.choice(7, 5, replace=False).tolist()): rng.normal() for _ in range(9)}
        problem = mlift.read(dimod.make_quadratic(terms, 100, "BINARY"), "qubo")
    polynomial = products.as_polynomial(problem.model)
    assert polynomial.model.size == 7
    states = models.states_of(polynomial.model)
    own = np.array([polynomial.model.energy(state) for state in states])
    whole = np.array([problem.model.energy(polynomial.restore(state)) for state in states])
    assert whole - whole[0] == pytest.approx(own - own[0])
    assert not products.has_products(kinds.dense_qubo(rng, 50).model)


def test_the_default_finds_a_sequence_of_least_autocorrelation(monkeypatch):
    monkeypatch.setattr(portfolio, "DEFAULT_WORK", 2e8)
    spins = 1 - 2 * (np.arange(2**15)[:, None] >> np.arange(16) & 1)
    least = sum((spins[:, k:] * spins[:, :-k]).sum(axis=1) ** 2 for k in range(1, 16)).min()
    assert mlift.solve(kinds.products_qubo(np.random.default_rng(0), 16), seed=0).objective == least


def test_a_problem_that_reduces_to_nothing_is_proven():
    result = mlift.solve(nx.cycle_graph(1001), "maxcut", seed=0)
    assert (result.objective, result.stopped) == (1000, "proven optimal")
    assert result.settings["reduced_to"]["variables"] == 0
    assert mlift.solve(nx.cycle_graph(1001), "maxcut", target=1000).stopped == "target reached"
    assert mlift.solve(nx.cycle_graph(1001), "maxcut", target=1001).stopped == "proven optimal"


def test_a_named_solver_runs_alone_on_the_problem_as_it_stands():
    settings = mlift.solve(nx.cycle_graph(101), "mis", solver="weighting", target=50).settings
    assert (settings["reduced_to"], settings["shares"]) == (None, {"weighting": 1})


@pytest.mark.parametrize(
    ("last", "violated", "stopped"),
    [
        ([[1]], 0, "proven optimal"),
        ([[1], [-2]], 1, "best found repeatedly"),
        ([[1], [-1, 21, 22], [-1, 21, -22], [-1, -21, 22], [-1, -21, -22]], 1, "the hard clauses"),
    ],
)
def test_hard_units_prove_an_optimum_only_if_it_is_feasible(last, violated, stopped):
    """Twenty variables imply each other, which makes them too wide to be solved exactly."""
    clauses = [[a, -b] for a in range(1, 21) for b in range(1, 21) if a != b] + [*last, [-5]]
    weights = np.append(np.full(len(clauses) - 1, np.inf), 1)
    starts = np.cumsum([0, *map(len, clauses)])
    result = mlift.solve(Satisfiability(22, starts, np.concatenate(clauses), weights), seed=0)
    assert result.details == {"violated_hard_clauses": violated}
    assert result.stopped.startswith(stopped)


HARD = {
    "torus": lambda rng: kinds.torus(rng, (30, 40)),
    "sparse": lambda rng: kinds.sparse_cut(rng, 1500),
    "set": lambda rng: kinds.hidden_set(rng, 25),
    "cover": lambda rng: kinds.set_cover(rng, 500, 200),
    "pedigree": lambda rng: kinds.pedigree(rng, 15, 6),
}


@pytest.mark.parametrize("name", HARD)
def test_threads_change_nothing_and_a_target_is_met_through_reductions(name, monkeypatch):
    monkeypatch.setattr(portfolio, "DEFAULT_WORK", 2.5e8)
    problem = HARD[name](np.random.default_rng(0))
    one, three = (mlift.solve(problem, seed=1, threads=threads) for threads in (1, 3))
    assert dataclasses.replace(one, seconds=0) == dataclasses.replace(three, seconds=0)
    aimed = mlift.solve(problem, seed=1, target=one.objective, threads=1)
    assert aimed.stopped == "target reached"
    assert problem.energy_at(aimed.objective) <= problem.energy_at(one.objective) + 1e-6


@pytest.mark.parametrize(
    ("problem", "solver"),
    [
        (lambda rng: kinds.random_formula(rng, 1500, 4.1), "walk"),
        (lambda rng: kinds.dense_colouring(rng, 200, 25), "tabu"),
    ],
)
def test_a_focused_method_solves_what_annealing_does_not(problem, solver):
    result = mlift.solve(problem(np.random.default_rng(0)), seed=0)
    assert (result.objective, result.settings["solver"]) == (0, solver)


@pytest.mark.parametrize("where", ["reducing", "merging"])
def test_ctrl_c_gives_an_answer_to_the_original_problem(where, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    if where == "reducing":
        monkeypatch.setattr(rules.narrow, "solve_narrow_components", interrupt)
    else:
        monkeypatch.setattr(merging, "contracted", interrupt)
    problem = kinds.sparse_cut(np.random.default_rng(0), 1500)
    with pytest.raises(Interrupted) as caught:
        solve_problem(problem, Options(seed=0, threads=2))
    result = caught.value.result
    assert result.settings["reduced_to"]["variables"] < 1300
    assert result.objective == problem.objective(np.array(list(result.solution.values()))) > 0
