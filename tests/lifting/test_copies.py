import math
import subprocess
import sys
import warnings

import dimod
import pytest
from project import ROOT

import mlift
from mlift.lifting import mixing
from mlift.lifting.copies import CopiesWarning, commonest_share, ring_is_decoupled
from mlift.problems.generators import random_regular

PROBLEM = random_regular(20, 3, seed=0)


@pytest.mark.parametrize("width", [0.4, 0.5, 0.7])
def test_the_commonest_share_of_two_layers_has_its_closed_form(width):
    odds, log_q = math.exp(1 / width**2), mixing.ring(2, width)
    gumbel = odds * (odds - 1 - math.log(odds)) / (odds - 1) ** 2
    assert commonest_share(log_q) == pytest.approx(gumbel, abs=0.012)
    assert commonest_share(log_q, "exact") == pytest.approx(odds / (1 + odds), abs=0.012)


@pytest.mark.parametrize(
    ("ring", "copies"),
    [
        ((1, 0.1, 0), False),
        ((2, 0.5, 1.5), True),  # the identity
        ((3, 0.5, 1.5), True),  # one shift
        ((2, 1.5, 0), False),
        ((20, 0.1, 1.5), False),  # two shifts
        ((20, 0.1, 0, 2), False),  # each block mixes its own layers
        ((300, 0.1, 0), True),
    ],
)
def test_which_rings_decouple_the_layers(ring, copies):
    assert ring_is_decoupled(*ring) == copies


@pytest.mark.parametrize(
    "ask",
    [
        lambda ring: mlift.lift(PROBLEM, **ring),
        lambda ring: mlift.solve(PROBLEM, sweeps=5, **ring),
        lambda ring: mlift.MLayerSampler().sample(dimod.generators.ran_r(1, 6), **ring),
    ],
)
def test_a_user_who_asks_for_copies_is_warned(ask):
    with pytest.warns(CopiesWarning, match="one permutation takes 100% of the edges"):
        ask({"layers": 2, "width": 0.3, "drift": 1.5})
    with warnings.catch_warnings(action="error", category=CopiesWarning):
        ask({"layers": 2, "width": 1.5, "drift": 0.0})


def test_the_command_warns_in_one_line():
    command = "mlift solve config/examples/cubic80.txt --problem maxcut --sweeps 5 --layers 2"
    arguments = [sys.executable, "-m", *command.split(), "--width", "0.2"]
    done = subprocess.run(arguments, cwd=ROOT, capture_output=True, text=True, check=True)
    (line,) = (line for line in done.stderr.splitlines() if "Compiling" not in line)
    assert line.startswith("mlift: warning: this kernel gives no lift")
