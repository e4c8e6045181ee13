import itertools

import networkx as nx
import numpy as np
import oracle
import pytest

import mlift
from mlift.dynamics.factors import colours
from mlift.dynamics.factors.heat_bath import HeatBath
from mlift.lifting.lift import unlifted
from mlift.problems.constraints import Colouring
from mlift.problems.graph import Graph

KITE = Colouring(range(4), Graph(4, [(0, 1), (1, 2), (0, 2), (2, 3)]), 3).model


def ends(bath, betas, lanes, count):
    states = []
    for first in range(0, count, lanes):
        runs = [bath.start(seed) for seed in range(first, first + lanes)]
        bath.sweep_together(runs, np.array(betas, float), None)
        states += [run.state.astype(int) for run in runs]
    return np.array(states)


def test_runs_side_by_side_follow_boltzmann_and_are_independent():
    samples = ends(HeatBath(unlifted(KITE)), [0.9] * 30, colours.LANES, 8000)
    energies = np.array([KITE.energy(x) for x in itertools.product(range(3), repeat=4)])
    oracle.assert_follows(np.ravel_multi_index(samples.T, [3] * 4), np.exp(-0.9 * energies))
    oracle.assert_follows(3 * samples[::2, 0] + samples[1::2, 0], np.ones(9))


@pytest.mark.parametrize("lanes", [1, 5])
def test_replicas_follow_boltzmann_with_their_attraction(lanes):
    edge = Colouring(range(3), Graph(3, [(0, 1), (1, 2)]), 2).model
    samples = ends(HeatBath(unlifted(edge, 3), attraction=0.4), [0.7] * 60, lanes, 6000)
    states = np.array(list(itertools.product(range(2), repeat=9))).reshape(-1, 3, 3)
    conflicts = np.array([sum(map(edge.energy, state)) for state in states])
    pairs = (states == np.roll(states, 1, axis=1)).sum(axis=(1, 2))
    weights = np.exp(0.4 * pairs - 0.7 * conflicts)
    oracle.assert_follows(np.ravel_multi_index(samples.T, [2] * 9), weights)


@pytest.mark.parametrize("betas", [[0.5, 2], [400, 400], [np.inf, np.inf]])
def test_a_lift_with_long_rows_has_the_law_of_the_general_sweep(betas):
    """Here every colour has conflicts, so the cold weights underflow."""
    problem = mlift.read(nx.gnm_random_graph(24, 200, seed=1), "coloring", colors=3)
    bath = HeatBath(mlift.lift(problem, 3, width=2, seed=1))
    slow = [bath.start(seed) for seed in range(10_000, 11_200)]
    for run in slow:
        bath.sweep_generally(run, np.array(betas, float))
    fast = ends(bath, betas, colours.LANES, 1200)
    for statistic in (lambda x: problem.model.energy(x[:24]), lambda x: sum(x[:24] == x[48:])):
        oracle.assert_same_law(list(map(statistic, fast)), [statistic(run.state) for run in slow])


@pytest.mark.parametrize(("leaves", "fits"), [(127, True), (128, False)])
def test_a_count_never_overflows_its_field(leaves, fits):
    star = mlift.read(nx.star_graph(leaves), "coloring", colors=9)
    assert colours.fits(unlifted(star.model)) == fits
    assert mlift.solve(star, seed=0).objective == 0
