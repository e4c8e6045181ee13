"""How differences between blocks push BP out of a state: Figure 8."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from mlift.analysis.claims import Claim, exceeds, over_fillings
from mlift.analysis.intervals import Estimate, mean_interval, median_interval, share_interval
from mlift.studies.cavity.claims.momentum import AN_EFFECT
from mlift.studies.cavity.perturbations import FORCING_CASES

_NOTABLE_SHARE = 0.01
_UNKNOWN = Estimate(np.nan, np.nan, np.nan)


def of_forcing(perturbations: pd.DataFrame) -> Iterator[Claim]:
    """The paper only implies this comparison. We take medians, because the sum has no bound in
    the rare states where δ grows."""
    columns = [f"forcing_{ring}_{start}" for ring, start in FORCING_CASES]
    ratios = [median_interval(perturbations[column].dropna()) for column in columns]
    yield Claim(
        "cavity.forcing",
        max(ratios, key=lambda ratio: np.nan_to_num(ratio.value)),
        over_fillings(*(exceeds(ratio, AN_EFFECT) for ratio in ratios)),
        {"states": len(perturbations), "bound": AN_EFFECT},
        "control",
    )
    ratio = median_interval(perturbations["first_forcing"].dropna())
    yield Claim("cavity.forcing.equal_spread", ratio, exceeds(ratio, AN_EFFECT), kind="control")


def of_escapes(trials: pd.DataFrame, perturbations: pd.DataFrame) -> Iterator[Claim]:
    """Kicks of one state tend to end alike, so the units are states."""
    lower = (trials["outcome"] == "lower").groupby([trials["dynamics"], trials["instance"]]).mean()
    states, share, gain = trials["instance"].nunique(), _UNKNOWN, _UNKNOWN
    if states > 1:
        share = mean_interval(lower["lifted"])
        gain = mean_interval(lower["lifted"] - lower["unlifted"])
    numbers = {"states": states, "bound": _NOTABLE_SHARE}
    claim = Claim("cavity.destabilises", share, exceeds(share, _NOTABLE_SHARE), numbers)
    yield claim.unless_comparable(share.low != share.high, "no_scatter")
    claim = Claim("cavity.destabilises.unlifted", gain, exceeds(gain, _NOTABLE_SHARE), numbers)
    yield claim.unless_comparable(gain.low != gain.high, "no_scatter")
    share = share_interval(int(perturbations["destabilised"].sum()), len(perturbations))
    yield Claim(
        "cavity.destabilises.linear",
        share,
        exceeds(share, _NOTABLE_SHARE),
        numbers | {"states": len(perturbations)},
        "control",
    )
