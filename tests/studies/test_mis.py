import numpy as np
import pandas as pd
import pytest

from mlift.studies.mis.claims import PAPER, mis_claims
from mlift.studies.mis.curves import Curves


def runs_with(exponents, scatter, lengths):
    """Densities that follow the fitted law, each algorithm with the next of the exponents."""
    rng = np.random.default_rng(1)
    unused = dict.fromkeys(["lowest_potential", "highest_potential", "width", "gamma", "tuned_at"])
    return pd.DataFrame(
        unused
        | {"algorithm": name, "layers": layers, "replicas": replicas, "edges": "", "runs": 1}
        | {"instance": instance, "sweeps": 500 << step}
        | {"density": 0.065 - 0.008 * 2 ** (-step / exponent) + rng.normal(0, scatter)}
        for (name, (*_, layers, replicas)), exponent in zip(PAPER.items(), exponents, strict=True)
        for instance in range(10)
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
    curves = Curves(runs, {"seed": 1, "size": 5000, "degree": 100, "algorithms": list(PAPER)})
    assert (curves.sharing_p > 0.1) == (verdict != "differs")
    verdicts = {claim.id: claim.verdict for claim in mis_claims(curves, (5000, 100))}
    assert verdicts["mis.shared_exponent"] == verdict
