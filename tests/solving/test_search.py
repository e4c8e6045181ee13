import dataclasses

import networkx as nx
import numpy as np
import pytest

import mlift
from mlift.analysis.elimination import exact_ground_state
from mlift.problems.constraints import MostProbable, Satisfiability
from mlift.problems.generators import random_regular
from mlift.solving import portfolio


def timeless(result):
    return dataclasses.replace(result, seconds=0)


@pytest.mark.parametrize("options", [{}, {"sweeps": 50, "runs": 1100, "layers": 3}])
def test_a_seed_gives_the_same_result_on_any_number_of_threads(options, monkeypatch):
    monkeypatch.setattr(portfolio, "DEFAULT_WORK", 6e8)
    problem = random_regular(1000, 3, seed=0)
    first = mlift.solve(problem, threads=1, **options)
    assert timeless(mlift.solve(problem, seed=first.seed, threads=3, **options)) == timeless(first)


@pytest.mark.parametrize("solver", ["sa", "pt", "bp"])
def test_solvers_reach_an_exact_ground_state(solver):
    problem = random_regular(80, 3, seed=1)
    exact = problem.energy(exact_ground_state(problem))
    result = mlift.solve(problem, solver=solver, target=exact, seed=0)
    assert (result.objective, result.stopped) == (exact, "target reached")


def test_pilots_compare_lifts_with_one_layer_and_take_a_lift_that_wins():
    result = mlift.solve(random_regular(1000, 3, seed=0), solver="quench", seed=0)
    assert result.settings["pilots"][0]["layers"] == 1
    assert result.settings["layers"] > 1


@pytest.mark.filterwarnings("ignore:this kernel gives no lift")
def test_a_lift_that_locks_into_bad_states_is_never_the_answer():
    problem = mlift.read(nx.gnm_random_graph(300, 6000, seed=0), "maxcut")
    ring = {"layers": 3, "drift": 1, "width": 0.5}
    locked = mlift.anneal(
        mlift.lift(problem, seed=0, **ring), np.linspace(0.1, 1, 200), runs=64, seed=0
    )
    plain = mlift.solve(problem, layers=1, sweeps=200, seed=0).objective
    assert problem.objective_at(locked.energies.min()) < 0.95 * plain
    assert mlift.solve(problem, sweeps=200, seed=0, **ring).objective > 0.997 * plain


def test_a_time_limit_ends_a_search_for_an_impossible_target():
    result = mlift.solve(random_regular(200, 3, seed=0), target=-1e6, seconds=0.2, sweeps=10**7)
    assert result.stopped == "time limit"
    assert result.objective < -200


def test_a_product_beyond_a_double_is_reported_as_its_logarithm():
    problem = MostProbable(
        np.full(9, 2), [np.array([i]) for i in range(9)], [np.array([1e-90, 1e-80])] * 9
    )
    result = mlift.solve(problem, seed=0)
    assert result.objective == pytest.approx(-720 * np.log(10))
    assert "natural log" in result.convention


@pytest.mark.parametrize(
    "options",
    [
        {"sweeps": 0},
        {"seconds": -1},
        {"width": 0},
        {"layers": 2.5},
        {"seed": -1},
        {"solver": "x"},
        {"target": np.nan},
    ],
)
def test_bad_options_are_refused_by_name(options):
    with pytest.raises(mlift.InputError, match=next(iter(options))):
        mlift.solve(random_regular(10, 3, seed=0), **options)


def test_without_a_lift_a_long_clause_never_lists_its_pairs():
    literals = np.arange(1, 100_001)
    starts = np.array([0, 100_000, *range(100_001, 200_001)])
    problem = Satisfiability(100_000, starts, np.append(literals, -literals), np.ones(100_001))
    assert mlift.solve(problem, sweeps=3, runs=1, seed=0).objective == 1
    assert "pairs" not in vars(problem.model)
    with pytest.raises(mlift.InputError, match=r"2 layers give .* directed edges"):
        mlift.solve(problem, layers=2)


def test_a_first_guess_that_no_run_reaches_counts_as_one():
    needle = np.append(1.0, np.linspace(0.01, 0.5, 2**14 - 1))
    problem = MostProbable(np.full(14, 2), [np.arange(14)], [needle])
    result = mlift.solve(problem, solver="quench", sweeps=5, runs=2, seed=0)
    assert (result.objective, result.hits, result.runs) == (1, 1, 3)
