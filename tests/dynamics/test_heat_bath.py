import itertools

import numpy as np
import oracle
import pytest

import mlift
from mlift.dynamics.factors.heat_bath import HeatBath
from mlift.dynamics.spins.engine import Engine, spins_of
from mlift.dynamics.spins.tempering import LADDERS, RUNGS, Ladders
from mlift.problems.constraints import Colouring, MostProbable, Satisfiability
from mlift.problems.graph import Graph

RNG = np.random.default_rng(0)
PROBLEMS = {
    "clauses": Satisfiability(
        4,
        np.array([0, 3, 5, 9, 10]),
        np.array([1, -2, 3, -1, 4, 2, -3, -4, 1, -3]),
        np.array([1, 2, 1, 0.5]),
    ),
    "colouring": Colouring(range(4), Graph(4, [(0, 1), (1, 2), (0, 2), (2, 3)]), 3),
    "tables": MostProbable(
        np.array([2, 3, 4]),
        [np.array([2, 0, 1]), np.array([1]), np.array([0, 2])],
        [RNG.random(n) for n in (24, 3, 8)],
    ),
}


def plain_run(lift, betas, rng):
    """Evaluate each factor afresh, on the values that the visited variable reads for it."""
    graph, (readers, sources) = lift.problem, lift.problem.pairs
    state = rng.integers(graph.domains, size=(lift.layers, graph.size))
    for beta in betas:
        for site in rng.permutation(state.size):
            layer, variable = divmod(site, graph.size)
            costs = np.zeros(graph.domains[variable])
            for position in np.flatnonzero(graph.members == variable):
                seen = np.zeros(graph.size, int)
                for edge in np.flatnonzero(readers == position):
                    other = graph.members[sources[edge]]
                    seen[other] = state[lift.permutations[edge, layer], other]
                for seen[variable] in range(len(costs)):
                    costs[seen[variable]] += graph.costs(seen)[graph.factor_of[position]]
            weights = np.exp(-min(beta, 1e9) * (costs - costs.min()).round(12))
            state[layer, variable] = rng.choice(len(costs), p=weights / weights.sum())
    return state


def fast_run(bath, betas, seed):
    run = bath.start(seed)
    bath.sweep(run, np.array(betas, float))
    return run.state.reshape(bath.layers, -1).astype(int)


@pytest.mark.parametrize("name", PROBLEMS)
def test_unlifted_runs_follow_boltzmann(name):
    graph = PROBLEMS[name].model
    bath = HeatBath(mlift.lift(PROBLEMS[name], 1))
    energies = np.array([graph.energy(x) for x in itertools.product(*map(range, graph.domains))])
    samples = [fast_run(bath, [0.9] * 30, seed)[0] for seed in range(6000)]
    oracle.assert_follows(
        np.ravel_multi_index(np.transpose(samples), graph.domains), np.exp(-0.9 * energies)
    )


@pytest.mark.parametrize("betas", [[1, 3], [np.inf, np.inf]])
@pytest.mark.parametrize("name", PROBLEMS)
def test_lifted_runs_match_the_plain_implementation(name, betas):
    lift, rng = mlift.lift(PROBLEMS[name], 2, width=3, seed=2), np.random.default_rng(0)
    bath = HeatBath(lift)
    fast = [fast_run(bath, betas, seed) for seed in range(4000)]
    slow = [plain_run(lift, betas, rng) for _ in range(700)]
    for statistic in (
        lambda x: sum(map(lift.problem.energy, x)),
        lambda x: (x[0] == x[1]).sum(),
        np.sum,
    ):
        oracle.assert_same_law(list(map(statistic, fast)), list(map(statistic, slow)))


def test_each_ordered_pair_of_a_factor_has_its_own_permutation():
    lift = mlift.lift(PROBLEMS["clauses"], 12, kernel="uniform", seed=0)
    assert (
        len(np.unique(lift.permutations, axis=0)) == len(lift.permutations) == 3 * 2 + 2 * 1 + 4 * 3
    )
    matrix = mlift.lift(PROBLEMS["colouring"], 4, wiring="symmetric", seed=0).to_sparse()
    assert (matrix != matrix.T).nnz == 0


@pytest.mark.parametrize(("size", "layers"), [(6, 1), (3, 2)], ids=["unlifted", "symmetric"])
def test_every_rung_of_ising_tempering_follows_boltzmann(size, layers):
    problem = oracle.random_problem(size, 9, [-1.5, 0.7, 2], seed=1)
    lift, betas = (
        mlift.lift(problem, layers, width=5, wiring="symmetric", seed=3),
        np.geomspace(0.1, 0.7, RUNGS),
    )
    ladders, samples = Ladders(lift, Engine(lift, 64, "lanes"), betas, seed=0), []
    for _ in range(700):
        for _ in range(12):
            ladders.step()
        samples += [
            [spins_of(ladders.batch.state, lane).ravel() for lane in ladders.lanes[n, ::5]]
            for n in range(LADDERS)
        ]
    states, matrix = oracle.all_states(6), lift.to_sparse().toarray()
    energies = -0.5 * ((states @ matrix) * states).sum(axis=1) - states @ np.tile(
        problem.fields, layers
    )
    assert (ladders.lanes != np.arange(64).reshape(LADDERS, RUNGS)).mean() > 0.5
    for beta, numbers in zip(betas[::5], oracle.state_numbers(samples).T, strict=True):
        oracle.assert_follows(numbers, np.exp(-beta * energies))
