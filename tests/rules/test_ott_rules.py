import numpy as np
import pandas as pd
import pytest
from detectors import assert_detects, published, shares

from mlift.studies.ott import claims
from mlift.studies.ott.cells import run_operations
from mlift.studies.ott.fits import fit
from mlift.studies.ott.paper import PAPER

PAPERS = PAPER["sk", "quench"]
RUNS = published("ott")["runs"].query("family == 'sk' and solver == 'quench' and lift == 0")
RUNS = RUNS[RUNS["layers"].isin([1, 3, 5, 12]) & (RUNS["size"] > 60)]


def runs_costing(costs, rng):
    """Quenches on SK, with each instance as hard as it is in our run. `costs` is by size and M."""
    for (size, layers), rows in RUNS.groupby(["size", "layers"]):
        cost = costs[size][layers]
        hits = RUNS[RUNS["size"] == size].eval("hits * (lowest <= ground) / runs")
        ease = (
            (hits / hits.groupby(RUNS["layers"]).transform("mean")).groupby(RUNS["instance"]).mean()
        )
        picks = np.random.default_rng([size, rng.bit_generator.seed_seq.entropy]).choice(
            ease, len(rows)
        )
        chances = -np.expm1(np.log(0.01) * run_operations(rows) / cost) * picks
        found = rng.binomial(rows["runs"], chances.clip(upper=1))
        yield rows.assign(hits=found, lowest=rows["ground"], score=np.log(cost))


def judged(costs):
    def judge(rng):
        runs = pd.concat(runs_costing(costs, rng))
        fits = fit({"runs": runs, "readings": pd.DataFrame(), "parameters": {"seed": 0}})
        yield from (c for c in claims.judge({}, {"ott": fits}) if c.id.startswith("ott.sk"))
        headlines = [row | {"readout": "quenched"} for row in fits["table1"].to_dict("records")]
        yield claims.finite_optimum(headlines, fits["against_layers"])
        yield claims._growth(*fits["growth"].to_dict("records"))

    return shares(judge, trials=10)


@pytest.mark.slow
def test_the_rules_on_costs():
    unlifted, lifted = PAPERS.unlifted, PAPERS.lifted
    true = {
        120: {1: 2e8, 3: 1e8, 5: 1.3e8, 12: 2e8},
        220: {1: unlifted, 3: 1.3 * lifted, 5: lifted, 12: 1.3 * lifted},
    }
    # The baseline is too dear. The speed-up is too small, the same at both sizes, and best on
    # three layers; and more layers cost no more.
    savings = {1: 1, 3: 3.5, 5: 2.5, 12: 3.5}
    false = {
        size: {layers: cost / saving for layers, saving in savings.items()}
        for size, cost in [(120, 3e8), (220, 2.4 * unlifted)]
    }
    assert_detects(judged(true), judged(false))
