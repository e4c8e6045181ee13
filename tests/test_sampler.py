import unittest

import dimod
import dimod.testing
import numpy as np
import pytest
from dwave.samplers import SimulatedAnnealingSampler
from oracle import assert_same_law

from mlift import InputError, MLayerSampler


class _Lifted(MLayerSampler):
    def sample(self, bqm, **options):
        return super().sample(bqm, layers=3, num_sweeps=20, **options)


@dimod.testing.load_sampler_bqm_tests(MLayerSampler)
@dimod.testing.load_sampler_bqm_tests(_Lifted)
class TestWithDimodsOwnSuite(unittest.TestCase):
    def test_api(self):
        dimod.testing.assert_sampler_api(MLayerSampler())


def model(vartype):
    return dimod.generators.gnp_random_bqm(
        ["b", 3, ("a", 1), *range(10, 17)],
        0.6,
        vartype,
        random_state=0,
        bias_generator=np.random.default_rng(0).standard_normal,
    )


@pytest.mark.parametrize("layers", [1, 4])
@pytest.mark.parametrize("vartype", ["SPIN", "BINARY"])
def test_it_finds_the_ground_state(vartype, layers):
    bqm = model(vartype)
    samples = MLayerSampler().sample(bqm, num_reads=70, num_sweeps=100, seed=1, layers=layers)
    assert len(samples) == 70
    assert samples.first.energy == pytest.approx(dimod.ExactSolver().sample(bqm).first.energy)
    dimod.testing.assert_sampleset_energies(samples, bqm)


@pytest.mark.parametrize("vartype", ["SPIN", "BINARY"])
def test_given_temperatures_mean_what_they_do_in_dwave_samplers(vartype):
    options = {"num_reads": 3000, "num_sweeps": 30, "beta_range": (0.1, 0.6), "seed": 1}
    ours, theirs = (
        s().sample(model(vartype), **options) for s in (MLayerSampler, SimulatedAnnealingSampler)
    )
    assert_same_law(ours.record.energy, theirs.record.energy)


@pytest.mark.parametrize("layers", [1, 2])
def test_runs_start_from_the_initial_states(layers):
    bqm = dimod.BQM.from_qubo({("x", "x"): 1, ("y", "y"): 1, ("x", "y"): -2, ("z", "z"): -1})
    starts = [{"z": 1, "y": v, "x": v} for v in (1, 0, 0, 1)]
    samples = MLayerSampler().sample(bqm, initial_states=starts, beta_range=(99, 99), layers=layers)
    assert [dict(sample) for sample in samples.samples(sorted_by=None)] == starts


def test_the_drawn_seed_is_reported_and_repeats_the_reads():
    first = MLayerSampler().sample(model("SPIN"), num_reads=9, beta_range=(0.1, 0.1))
    assert (
        MLayerSampler().sample(
            model("SPIN"), num_reads=9, beta_range=(0.1, 0.1), seed=first.info["seed"]
        )
        == first
    )


def test_unknown_and_impossible_options_are_not_accepted_silently():
    with pytest.warns(dimod.exceptions.SamplerUnknownArgWarning):
        MLayerSampler().sample(model("SPIN"), num_sweps=3)
    with pytest.raises(InputError, match="beta_range"):
        MLayerSampler().sample(model("SPIN"), beta_range=(0, 1))
