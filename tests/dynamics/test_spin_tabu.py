import itertools

import numpy as np
import oracle
import pytest

import mlift
from mlift.benchmarks import kinds
from mlift.dynamics.spins.tabu import Tabu
from mlift.lifting.lift import unlifted


def test_its_fields_and_energies_are_those_of_a_recount():
    problem = oracle.random_problem(30, 70, [-2, 0.3, 1], seed=0)
    tabu = Tabu(unlifted(problem))
    run = tabu.start(np.random.default_rng(0))
    for count in (1, 50, 777):
        tabu.move(run, count, -np.inf)
        chains = run.chains
        assert chains.signs * chains.felt == pytest.approx(problem.flip_costs(chains.state))
        assert chains.energy[0] == pytest.approx(problem.energy(chains.state))
        assert run.keeper.energy[0] == pytest.approx(problem.energy(run.keeper.best))


def test_it_finds_the_shortest_tour_behind_its_penalties():
    problem = kinds.assignment_qubo(np.random.default_rng(0), places=8)
    tours = (
        np.eye(8, dtype=np.int8)[[0, *rest]].ravel() for rest in itertools.permutations(range(1, 8))
    )
    shortest = min(map(problem.objective, tours))
    assert mlift.solve(problem, solver="tabu", sweeps=300, runs=1, seed=0).objective == shortest


def test_it_carries_slack_bits_along_where_annealing_freezes():
    problem = kinds.budget_qubo(np.random.default_rng(0), items=20, periods=3)
    found = [mlift.solve(problem, solver="tabu", sweeps=2000, runs=1, seed=s) for s in range(3)]
    assert len({result.objective for result in found}) == 1
    assert found[0].objective < mlift.solve(problem, solver="sa", sweeps=2000, seed=0).objective
