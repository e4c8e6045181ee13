"""What the paper says of operations to target."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from mlift.analysis.claims import Claim, Verdict, exceeds, lies_within
from mlift.analysis.intervals import Estimate
from mlift.studies.rows import Row, interval_in


class Published(NamedTuple):
    size: int
    unlifted: float
    lifted: float
    layers: int
    speed_up: float


PAPER = {
    ("rrg", "quench"): Published(90, 9.49e6, 2.57e6, 8, 3.69),
    ("rrg", "sa"): Published(600, 1.32e9, 6.22e8, 3, 2.13),
    ("sk", "quench"): Published(220, 2.22e10, 4.34e9, 5, 5.11),
    ("sk", "sa"): Published(350, 2.47e10, 1.37e10, 8, 1.81),
    ("tile", "quench"): Published(100, 4.6e7, 2.45e7, 6, 1.88),
    ("tile", "sa"): Published(400, 1.47e11, 1.2e11, 2, 1.22),
}
COST_FACTOR = 2
_FAMILIES = {"rrg": "3-regular", "sk": "Sherrington–Kirkpatrick", "tile": "tile-planted"}
_SOLVERS = {"quench": "a quench", "sa": "annealing", "sa_cold": "annealing with both ends tuned"}

# For each family and solver, and each of its sizes: the best M in the data and in each resample.
BestLayers = dict[tuple[str, str], dict[int, NDArray[np.float64]]]


def ott_claims(headlines: list[Row], best_layers: BestLayers) -> Iterator[Claim]:
    for row in headlines:
        claims = [_speed_up(row)] if row["solver"] == "sa_cold" else [_speed_up(row), _cost(row)]
        for claim in claims:
            yield claim.unless_comparable(
                row["size"] == row["paper_size"], f"The paper has N = {row['paper_size']}."
            )
    as_published = all(
        published.size in best_layers.get(case, {}) for case, published in PAPER.items()
    )
    yield _growth(best_layers).unless_comparable(as_published, "The paper has larger sizes.")


def speed_up_verdict(gain: Estimate, paper: float) -> Verdict:
    """Differs if the interval lies below the paper's speed-up; reproduced if it reaches that
    speed-up and lies above 1."""
    if gain.high < paper:
        return "differs"
    return "reproduced" if gain.low > 1 else "inconclusive"


def _speed_up(row: Row) -> Claim:
    gain, paper = Estimate(*interval_in(row, "speed_up")), row["paper_speed_up"]
    statement = (
        f"The lift lowers the operations to target of {_SOLVERS[row['solver']]} on "
        f"{_FAMILIES[row['family']]} instances. Measured: the speed-up of the best lift "
        f"(M = {row['best_layers']}) at N = {row['size']}."
    )
    if pd.isna(gain.value):
        statement += " Too few runs reached the ground state to give a number."
    if gain.low > paper:
        statement += " Our gain is clearly larger than the paper's."
    return Claim(
        f"ott.{row['family']}.{row['solver']}",
        statement,
        str(paper),
        gain,
        speed_up_verdict(gain, paper),
        "control" if row["solver"] == "sa_cold" else "paper",
    )


def _cost(row: Row) -> Claim:
    ratio = Estimate(*np.divide(interval_in(row, "pooled_unlifted"), row["paper_unlifted"]))
    return Claim(
        f"ott.{row['family']}.{row['solver']}.cost",
        f"Without a lift, {_SOLVERS[row['solver']]} on {_FAMILIES[row['family']]} instances takes "
        f"{row['paper_unlifted']:.3g} operations, to within a factor of {COST_FACTOR}. "
        "Measured: our pooled cost over that.",
        "1",
        ratio,
        lies_within(ratio, 1 / COST_FACTOR, COST_FACTOR),
    )


def _growth(best_layers: BestLayers) -> Claim:
    """Each of the paper's cases counts once, between the extreme sizes that give it a best M."""
    logs = []
    for case in PAPER.keys() & best_layers.keys():
        known = [best for _, best in sorted(best_layers[case].items()) if np.isfinite(best).all()]
        if len(known) > 1:
            logs.append((case, np.log(known[-1] / known[0])))
    growth = Estimate(np.nan, np.nan, np.nan)
    if logs:
        factors = np.exp(np.mean([values for _, values in sorted(logs)], axis=0))
        growth = Estimate(factors[0], *np.quantile(factors[1:], [0.025, 0.975]))
    return Claim(
        "ott.best_layers",
        "The best number of layers grows with N. Measured: its factor from the smallest size to "
        f"the largest, as the geometric mean over {len(logs)} pairs of problem and solver.",
        "> 1",
        growth,
        exceeds(growth, 1),
    )
