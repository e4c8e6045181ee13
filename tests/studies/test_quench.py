import numpy as np
import pandas as pd
import pytest
from statements import statement

from mlift.lifting.lift import Lift
from mlift.problems.ising import Ising
from mlift.studies.quench.claims import settling, widths
from mlift.studies.quench.measurements import Measurements
from mlift.studies.quench.points import POINT_KEYS
from mlift.studies.quench.runs import moving_share


def test_only_the_spins_that_chase_each_other_count_as_moving():
    """Two spins read each other round a loop through all layers, and the other three settle."""
    problem = Ising(5, [(0, 1), (2, 3), (3, 4), (2, 4)], [1, 1, 1, 1])
    permutations = np.tile(np.arange(40, dtype=np.uint16), (8, 1))
    permutations[0] = np.roll(permutations[0], 1)
    lift, spins = Lift(problem, permutations), np.ones((40, 5), np.int8)
    assert moving_share(lift, spins, seed=0) == 0
    spins[:20, :2] = -1  # two domain walls, which run round the loop
    assert moving_share(lift, spins, seed=0) == 2 / 5


def point(layers, drift):
    return dict.fromkeys(POINT_KEYS, 1) | {
        "layers": layers,
        "drift": drift,
        "tuned": False,
        "drifts": [drift],
    }


def measurements(rows):
    return Measurements(pd.DataFrame(rows).assign(energy=1, ground=0, best=True, width=1), seed=0)


@pytest.mark.parametrize(("unsettled", "verdict"), [(1, "inconclusive"), (8, "differs")])
def test_many_runs_that_oscillate_on_one_lift_count_once(unsettled, verdict):
    data = measurements(
        point(5, 1.5) | {"instance": lift, "capped": float(lift < unsettled), "moving": 0.04}
        for lift in range(100)
    )
    claim = settling.unsettled_lifts(data, [point(5, 1.5)], settling.PAPER_CAP)
    assert (claim.estimate.value, claim.verdict) == (unsettled / 100, verdict)
    assert f"On {unsettled} of those lifts, fewer than 10%" in statement("quench", claim)


def test_the_effect_of_drift_on_time_counts_every_number_of_layers():
    sweeps = {(1, 0): 3, (5, 0): 80, (10, 0): 10, (1, 1.5): 3, (5, 1.5): 10, (10, 1.5): 20}
    data = measurements(
        point(*key) | {"instance": instance, "sweeps": value * (1 + instance)}
        for key, value in sweeps.items()
        for instance in range(3)
    )
    lines = ([point(layers, drift) for layers in (1, 5, 10)] for drift in (0, 1.5))
    claim = settling.drift_saves_time(data, *lines, settling.PAPER_CAP)
    assert claim.estimate.value == pytest.approx(2)


def widths_with(energies):
    """Three instances of 50 spins, whose ground state is at −60."""
    rows = [
        point(5, 1.5)
        | {"size": 50, "instance": instance, "width": width, "ground": -60}
        | {"energy": energy + instance * width / 100, "best": width == 2, "best_inner": width == 2}
        for width, energy in zip([1, 2, 4], energies, strict=True)
        for instance in range(3)
    ]
    own = point(5, 1.5) | {"size": 50, "widths": [1, 2, 4]}
    return Measurements(pd.DataFrame(rows), seed=0), own


def test_the_residual_energy_is_per_spin_and_above_the_ground_state():
    data, own = widths_with([-50, -55, -50])
    assert data.per_instance(own, "residual") == pytest.approx([0.1, 0.1004, 0.1008])


@pytest.mark.parametrize(
    ("energies", "verdict"),
    [([-50, -55, -52], "reproduced"), ([-50, -55, -58], "differs"), ([-58, -55, -50], "differs")],
)
def test_an_optimal_width_must_beat_both_ends(energies, verdict):
    assert widths.beats_both_ends(*widths_with(energies), "").verdict == verdict
