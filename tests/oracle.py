"""Plain, slow and obviously right. The fast code is tested against this."""

import itertools
import math

import numpy as np
from scipy import stats

from mlift.problems.ising import Ising

SIGNIFICANCE = 1e-4  # seeds are fixed, so this only guards against unlucky ones


def all_states(size):
    return np.array(list(itertools.product([-1, 1], repeat=size)), np.int8).reshape(2**size, size)


def state_numbers(spins):
    """The row of `all_states` that each configuration is."""
    return (np.asarray(spins) > 0) @ (1 << np.arange(np.shape(spins)[-1])[::-1])


def energy(problem, spins):
    bonds = zip(problem.edges, problem.couplings, strict=True)
    return -sum(j * spins[a] * spins[b] for (a, b), j in bonds) - problem.fields @ spins


def lowest_energy(problem):
    return problem.energy(all_states(problem.size)).min()


def flip_chance(cost, beta, rule):
    if math.isinf(beta):
        return 0.5 if abs(cost) < 1e-12 else float(cost < 0)
    exponent = min(max(beta * cost, -700), 700)
    return 1 / (1 + math.exp(exponent)) if rule == "glauber" else min(1, math.exp(-exponent))


def run(lift, betas, rng, rule="glauber", stop_when_converged=False):
    """One run. Returns the spins as [layer, spin], and the sweeps made."""
    couplings = lift.to_sparse().toarray()
    fields = np.tile(lift.problem.fields, lift.layers)
    spins, sweeps = rng.choice([-1.0, 1.0], len(fields)), 0
    for beta in betas:
        improved, sweeps = False, sweeps + 1
        for site in rng.permutation(len(spins)):
            cost = 2 * spins[site] * (couplings[site] @ spins + fields[site])
            improved |= cost < -1e-12
            if rng.random() < flip_chance(cost, beta, rule):
                spins[site] *= -1
        if stop_when_converged and not improved:
            break
    return spins.reshape(lift.layers, -1), sweeps


def random_problem(size, edges, weights, seed, fields=True):
    rng = np.random.default_rng(seed)
    pairs = rng.permutation(list(itertools.combinations(range(size), 2)))[:edges]
    field_values = rng.choice([0, *weights], size) if fields else None
    return Ising(size, pairs, rng.choice(weights, len(pairs)), field_values)


def assert_follows(samples, probabilities):
    """A χ² test of integer samples against a law, with its rare outcomes pooled."""
    expected = np.asarray(probabilities) / np.sum(probabilities) * len(samples)
    counts = np.bincount(samples, minlength=len(expected))
    assert counts[expected == 0].sum() == 0
    order = np.argsort(expected)
    pooled = max(1, np.searchsorted(expected[order], 10))
    pooled = max(pooled, np.searchsorted(np.cumsum(expected[order]), 10) + 1)
    seen, wanted = ([x[order[:pooled]].sum(), *x[order[pooled:]]] for x in (counts, expected))
    assert len(wanted) > 1
    assert stats.chisquare(seen, wanted).pvalue > SIGNIFICANCE


def assert_same_law(first, second):
    first, second = np.round(first, 9), np.round(second, 9)
    assert stats.ks_2samp(first, second, method="asymp").pvalue > SIGNIFICANCE
    error = math.sqrt(np.var(first) / len(first) + np.var(second) / len(second))
    assert abs(np.mean(first) - np.mean(second)) <= 4 * error
