"""How differences between blocks push BP out of a state: Figure 8."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from mlift.analysis.claims import Claim, exceeds, over_readings
from mlift.analysis.intervals import Estimate, mean_interval, median_interval, share_interval
from mlift.studies.cavity.perturbations import FORCING_CASES

_NOTABLE_SHARE = 0.01
_UNKNOWN = Estimate(np.nan, np.nan, np.nan)


def of_forcing(perturbations: pd.DataFrame) -> Iterator[Claim]:
    """Medians, because the sum has no bound in the rare states where δ grows."""
    columns = [f"forcing_{ring}_{start}" for ring, start in FORCING_CASES]
    ratios = [median_interval(perturbations[column].dropna()) for column in columns]
    yield Claim(
        "cavity.forcing",
        "A ring pushes the mean of the blocks harder than uniform mixing does. Measured: the "
        "forcing ‖ξ‖, summed while a small δ decays, for a ring over uniform mixing. This is the "
        f"median of {len(perturbations)} stable states, for the best of two rings and two "
        "shapes of δ.",
        "> 1",
        max(ratios, key=lambda ratio: np.nan_to_num(ratio.value)),
        over_readings(*(exceeds(ratio, 1) for ratio in ratios)),
    )
    ratio = median_interval(perturbations["first_forcing"].dropna())
    yield Claim(
        "cavity.forcing.equal_spread",
        "A ring pushes harder than uniform mixing even at equal δ. Measured: the median ratio of "
        "their forcings in the first step.",
        "> 1",
        ratio,
        exceeds(ratio, 1),
        "control",
    )


def of_escapes(trials: pd.DataFrame, perturbations: pd.DataFrame) -> Iterator[Claim]:
    """Kicks of one state tend to end alike, so the units are states."""
    lower = (trials["outcome"] == "lower").groupby([trials["dynamics"], trials["instance"]]).mean()
    states, share, gain = trials["instance"].nunique(), _UNKNOWN, _UNKNOWN
    if states > 1:
        share = mean_interval(lower["lifted"])
        gain = mean_interval(lower["lifted"] - lower["unlifted"])
    varied = "No two states ended differently, which leaves no interval."
    yield Claim(
        "cavity.destabilises",
        "A finite fluctuation between the layers can carry BP out of a metastable state, and into "
        f"a lower one. Measured: the share of such kicks that end lower, in {states} metastable "
        f"states, which should pass {_NOTABLE_SHARE}.",
        "> 0",
        share,
        exceeds(share, _NOTABLE_SHARE),
    ).unless_comparable(share.low != share.high, varied)
    yield Claim(
        "cavity.destabilises.unlifted",
        "A kicked lift escapes more often than BP with no lift does, after a kick of the same "
        "size. Measured: the difference between their shares of kicks that end lower.",
        "not given",
        gain,
        exceeds(gain, 0),
        "control",
    ).unless_comparable(gain.low != gain.high, varied)
    share = share_interval(int(perturbations["destabilised"].sum()), len(perturbations))
    yield Claim(
        "cavity.destabilises.linear",
        "A lift can make a stable state of BP linearly unstable. Measured: the share of "
        f"{len(perturbations)} stable states in which a small difference between blocks grows, "
        f"which should pass {_NOTABLE_SHARE}.",
        "not given",
        share,
        exceeds(share, _NOTABLE_SHARE),
        "control",
    )
