import inspect
import unittest

import dimod
import dimod.testing
import numpy as np
import pytest
from dwave.samplers import SimulatedAnnealingSampler
from oracle import all_states, assert_follows, assert_same_law, state_numbers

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
    again = MLayerSampler().sample(model("SPIN"), (0.1, 0.1), 9, seed=first.info["seed"])
    assert again == first


@pytest.mark.parametrize("sampler", [MLayerSampler, SimulatedAnnealingSampler])
class TestSideBySideWithDwaveSamplers:
    def test_positional_arguments(self, sampler):
        samples = sampler().sample(model("SPIN"), (0.1, 2), 7, 20, 2, "linear", 5)
        assert len(samples) == 7
        assert list(samples.info["beta_range"]) == [0.1, 2]
        assert samples.info["beta_schedule_type"] == "linear"

    @pytest.mark.parametrize("integer", [np.int32, np.uint32, np.int64])
    def test_numpy_seeds(self, sampler, integer):
        first, second = (
            sampler().sample(model("SPIN"), (0.1, 0.1), 9, seed=s) for s in (integer(5), 5)
        )
        assert (first.record == second.record).all()

    def test_timing(self, sampler):
        timing = sampler().sample(model("SPIN")).info["timing"]
        assert set(timing) == {"preprocessing_ns", "sampling_ns", "postprocessing_ns"}
        assert min(timing.values()) >= 0

    def test_a_range_must_agree_with_a_custom_schedule(self, sampler):
        custom = {"beta_schedule_type": "custom", "beta_schedule": [0.1, 0.5, 2]}
        assert len(sampler().sample(model("SPIN"), (0.1, 2), 3, **custom)) == 3
        with pytest.raises(ValueError, match="beta_range"):
            sampler().sample(model("SPIN"), (0.1, 3), **custom)

    def test_a_random_order_reaches_boltzmanns_law(self, sampler):
        bqm = dimod.generators.ran_r(1, 5, seed=1)
        samples = sampler().sample(bqm, (0.3, 0.3), 4000, 60, seed=1, randomize_order=True)
        energies = bqm.energies((all_states(5), samples.variables))
        assert_follows(state_numbers(samples.record.sample), np.exp(-0.3 * energies))


def test_the_arguments_come_in_the_order_of_dwave_samplers():
    ours, theirs = (
        list(inspect.signature(s.sample).parameters)
        for s in (MLayerSampler, SimulatedAnnealingSampler)
    )
    assert ours[: len(theirs) - 1] == theirs[:-1]


def test_unknown_and_impossible_options_are_not_accepted_silently():
    with pytest.warns(dimod.exceptions.SamplerUnknownArgWarning):
        MLayerSampler().sample(model("SPIN"), num_sweps=3)
    with pytest.raises(InputError, match="beta_range"):
        MLayerSampler().sample(model("SPIN"), beta_range=(0, 1))
