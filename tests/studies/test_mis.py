import numpy as np
import pandas as pd
import pytest

from mlift.studies.mis.claims import PAPER, mis_claims
from mlift.studies.mis.curves import Curves

SETTINGS = {"seed": 1, "size": 5000, "degree": 100, "algorithms": list(PAPER)}


def runs_with(exponents, scatter, lengths, instances=10):
    """Densities that follow the fitted law, each algorithm with the next of the exponents."""
    rng = np.random.default_rng(1)
    unused = dict.fromkeys(["lowest_potential", "highest_potential", "width", "gamma", "tuned_at"])
    return pd.DataFrame(
        unused
        | {"algorithm": name, "layers": layers, "replicas": replicas, "edges": "", "runs": 1}
        | {"instance": instance, "sweeps": 500 << step}
        | {"density": 0.065 - 0.008 * 2 ** (-step / exponent) + rng.normal(0, scatter)}
        for (name, (*_, layers, replicas)), exponent in zip(PAPER.items(), exponents, strict=True)
        for instance in range(instances)
        for step in range(lengths)
    )


@pytest.mark.parametrize(
    ("last_exponent", "scatter", "lengths", "verdict"),
    [(3.5, 5e-5, 12, "reproduced"), (4.5, 5e-5, 12, "differs"), (4.5, 5e-4, 6, "inconclusive")],
)
def test_an_exponent_is_shared_only_by_data_that_could_refuse_it(
    last_exponent, scatter, lengths, verdict
):
    runs = runs_with([3.5] * 5 + [last_exponent], scatter, lengths)
    curves = Curves(runs, SETTINGS)
    assert (curves.sharing_p > 0.1) == (verdict != "differs")
    verdicts = {claim.id: claim.verdict for claim in mis_claims(curves, (5000, 100))}
    assert verdicts["mis.shared_exponent"] == verdict


@pytest.mark.parametrize(("instances", "verdict"), [(5, "inconclusive"), (6, "differs")])
def test_too_few_instances_for_a_bootstrap_decide_nothing(instances, verdict):
    curves = Curves(runs_with([3.5] * 6, 2e-5, 12, instances), SETTINGS)
    claim = next(claim for claim in mis_claims(curves, (5000, 100)) if claim.id == "mis.lifted_pt")
    assert claim.estimate.high < PAPER["lifted_pt"].threshold - PAPER["lifted_pt"].error
    assert claim.verdict == verdict
