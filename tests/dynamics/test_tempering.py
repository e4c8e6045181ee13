import numpy as np
import pytest

import mlift
from mlift.dynamics.spins.engine import Engine, spins_of
from mlift.dynamics.spins.tempering import Ladders


def test_a_swap_is_accepted_by_the_lifted_energy_with_its_fields():
    problem = mlift.Ising(4, [(0, 1), (1, 2), (2, 3), (0, 2)], [1, -2, 1, 1], [1, 0, -2, 0])
    lift = mlift.lift(problem, 3, wiring="symmetric", seed=0)
    engine, couplings = Engine(lift, 64, "lanes"), lift.to_sparse().toarray()
    chances, swaps = [], []
    for seed in range(200):
        ladders = Ladders(lift, engine, np.array([0.1, 0.3]), seed)
        spins = np.array([spins_of(ladders.batch.state, lane).ravel() for lane in range(64)])
        energies = -((spins @ couplings) * spins).sum(1) / 2 - spins @ np.tile(problem.fields, 3)
        hot, cold = ladders.lanes.T.copy()
        ladders.step(sweeps=0)
        chances += [*np.minimum(np.exp(0.2 * (energies[cold] - energies[hot])), 1)]
        swaps += [*(ladders.lanes[:, 0] == cold)]
    chances, swaps = np.array(chances), np.array(swaps)
    assert swaps[chances == 1].all()
    assert swaps[chances < 1].mean() == pytest.approx(chances[chances < 1].mean(), abs=0.025)
