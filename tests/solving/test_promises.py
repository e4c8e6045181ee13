"""What a search promises whatever it finds: its limits, its claims, and its start."""

import itertools
import json
import signal
import subprocess
import sys
import threading
import tracemalloc

import networkx as nx
import numpy as np
import pytest

import mlift
from mlift.benchmarks import kinds
from mlift.cli.output import as_json
from mlift.dynamics.descent import descent
from mlift.formats.solutions import read_solution
from mlift.problems.generators import random_regular
from mlift.solving import portfolio
from mlift.solving.options import Options
from mlift.solving.solve import solve_problem

GLASS = mlift.read(random_regular(80, 3, seed=0), "ising")


@pytest.mark.parametrize("threads", [1, 2])
def test_ctrl_c_keeps_what_the_run_in_progress_has(threads):
    def interrupt(*_):
        if not sent:
            sent.append(signal.pthread_kill(threading.main_thread().ident, signal.SIGINT))

    sent, before = [], signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt) as caught:
            solve_problem(GLASS, Options(0, threads, sweeps=10**8), interrupt)
        assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    finally:
        signal.signal(signal.SIGINT, before)
    result = caught.value.result
    assert (result.stopped, result.settings["solver"]) == ("interrupted", "sa")
    assert result.objective <= mlift.solve(GLASS, sweeps=50, seed=0).objective + 2


def test_a_lift_that_cannot_be_drawn_in_time_is_left_out_with_a_note():
    result = mlift.solve(GLASS, layers=2048, seconds=0.05, seed=0)
    assert result.notes == ["no lift ran: drawing 2048 layers would take all the time"]


@pytest.mark.parametrize("solver", ["sa", "quench"])
@pytest.mark.parametrize("problem", [GLASS, kinds.random_formula(np.random.default_rng(0), 80, 6)])
def test_a_very_long_run_does_not_store_its_schedule(problem, solver):
    mlift.solve(problem, solver=solver, sweeps=2, seed=0)
    tracemalloc.start()
    try:
        mlift.solve(problem, solver=solver, sweeps=10**8, seconds=0.05, seed=0, threads=1)
        assert tracemalloc.get_traced_memory()[1] < 2e8
    finally:
        tracemalloc.stop()


def test_a_round_that_reaches_its_target_says_so():
    assert mlift.solve(GLASS, sweeps=50, target=-50, seed=0).stopped == "target reached"


@pytest.mark.parametrize("power", [48, 50, 52])
def test_nearly_equal_weights_are_no_grid(power):
    graph = nx.Graph([(0, 1, {"weight": 2**power + 2}), (0, 2, {"weight": 2**power})])
    graph.add_edge(1, 2, weight=2**power + 1)
    result = mlift.solve(graph, "maxcut", seed=1)
    assert result.objective == 2 ** (power + 1) + 3 or result.stopped != "proven optimal"


STARTS = {
    "lattice": lambda rng: kinds.gaussian_lattice(rng, (20, 20)),
    "set": lambda rng: kinds.sparse_set(rng, 600),
    "formula": lambda rng: kinds.random_formula(rng, 300, 6),
    "colouring": lambda rng: kinds.dense_colouring(rng, 80, 9),
    "tables": lambda rng: kinds.grid_of_tables(rng, 12),
}


@pytest.mark.parametrize("name", STARTS)
@pytest.mark.parametrize("options", [{"seconds": 1e-9}, {"sweeps": 1, "runs": 1}])
def test_the_result_is_never_worse_than_the_start(name, options, monkeypatch):
    monkeypatch.setattr(portfolio, "DEFAULT_WORK", 1e8)
    problem = STARTS[name](np.random.default_rng(0))
    good = mlift.solve(problem, seed=0)
    loss = lambda result: result.objective * np.sign(problem.scale)  # noqa: E731
    assert loss(mlift.solve(problem, initial=good.solution, seed=1, **options)) <= loss(good)
    assert loss(mlift.solve(problem, seed=1, sweeps=1, runs=1)) > loss(good)


def test_a_start_that_is_not_the_best_is_improved():
    assert mlift.solve(GLASS, initial=[1] * 80, target=-90, seed=0).objective <= -90


@pytest.mark.parametrize("saved", ["best.csv", "best.json"])
def test_the_command_goes_on_from_what_it_saved(saved, tmp_path):
    names = ["=1+1", "007", "7", "Zürich", "a,b", *map("v{}".format, range(75))]
    rows = (f'"{names[i]}","{names[j]}"\n' for i, j in GLASS.model.edges)
    (tmp_path / "g.csv").write_text("source,target\n" + "".join(rows))

    def solve(*flags):
        command = [sys.executable, "-m", "mlift", "solve", "g.csv", "--problem", "maxcut", "--json"]
        return json.loads(subprocess.check_output([*command, *flags], cwd=tmp_path))

    first = solve("--sweeps", "500", "--output", saved)
    again = solve("--sweeps", "1", "--runs", "1", "--initial", saved, "--output", saved)
    assert (again["objective"], again["settings"]["solver"]) == (first["objective"], "initial")


def test_the_titles_of_a_start_say_which_column_is_which(tmp_path):
    (tmp_path / "start.csv").write_text("Value;Remark;Label\n1;ok;2\n-1;;1\n1;;0\n")
    assert read_solution(tmp_path / "start.csv", [0, 1, 2]) == {0: 1, 1: -1, 2: 1}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("label,value\n0,1\n1,1\n", "initial has no value for the variable 2"),
        ("0,1\n1,1\n2,1\n9,1\n", "names the variable '9', which the problem lacks"),
        ("0,1\n1,0\n2,1\n", r"the value 0, which is not \+1 or -1"),
        ("0,1\n0,-1\n", "line 2: '0' has two values"),
        ("0,1\n1,x\n", "line 2: expected a number"),
        ('{"0": "1", "1": "up", "2": "1"}', "initial "),
        ('{"solution": {"0": 1,', "the JSON is damaged or cut short"),
    ],
)
def test_a_bad_start_is_refused(content, message, tmp_path):
    (tmp_path / "start").write_text(content)
    with pytest.raises(mlift.InputError, match=message):
        mlift.solve(nx.path_graph(3), "maxcut", initial=tmp_path / "start")


def test_a_greedy_pass_that_is_late_leaves_out_the_last_variables(monkeypatch):
    monkeypatch.setattr("mlift.dynamics.descent._VARIABLES_AT_ONCE", 100)
    model, asked = kinds.random_formula(np.random.default_rng(0), 300).model, itertools.count()
    whole, (cut,) = next(descent(model, 0)), descent(model, 0, None, lambda: next(asked) >= 1)
    order = np.argsort(-np.bincount(model.members), kind="stable")
    assert np.array_equal(cut[order[:200]], whole[order[:200]])
    assert whole[order[200:]].any()
    assert not cut[order[200:]].any()


def test_lines_of_merged_runs_that_agree_end_a_search_with_no_limit():
    """No single run finds this lattice's best, so the runs alone would never confirm it."""
    lattice = kinds.gaussian_lattice(np.random.default_rng(0), (28, 28))
    first, second = (mlift.solve(lattice, seed=seed, threads=1) for seed in range(2))
    assert (first.stopped, first.objective) == ("best found repeatedly", second.objective)
    assert first.hits < 20


def test_a_descent_that_ends_at_once_leaves_the_time_to_annealing():
    glass = mlift.read(np.triu(np.random.default_rng(0).choice([-1, 1], (400, 400)), 1), "ising")
    stable = mlift.solve(glass, solver="quench", sweeps=100, runs=1, seed=0)
    assert mlift.solve(glass, initial=stable.solution, seconds=2, seed=0).settings["shares"]["sa"]


def test_ctrl_c_is_not_lost_while_the_answer_is_scored(monkeypatch):
    def interrupted(*_):
        signal.raise_signal(signal.SIGINT)
        return {}

    monkeypatch.setattr("mlift.solving.solve.Search._settings", interrupted)
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            mlift.solve(GLASS, sweeps=1)
    finally:
        signal.signal(signal.SIGINT, before)


def test_a_solution_with_tuples_for_labels_is_saved_and_read_again(tmp_path):
    result = mlift.solve(nx.grid_2d_graph(2, 3), "maxcut")
    (tmp_path / "best.json").write_text(as_json(result))
    assert read_solution(tmp_path / "best.json", [*result.solution], "utf-16") == result.solution
