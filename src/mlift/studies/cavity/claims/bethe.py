"""The limit of many layers."""

import pandas as pd

from mlift.analysis.claims import Claim, lies_within
from mlift.analysis.power_law import fit_power_law

_EXPONENT_TOLERANCE = 0.2


def bethe_limit(covers: pd.DataFrame) -> Claim:
    gaps = covers.pivot(index="instance", columns="layers", values="excess").abs()
    exponent = fit_power_law(gaps.columns.to_numpy(), gaps.to_numpy(), 0).exponent
    return Claim(
        "cavity.bethe_limit",
        "The free energy of a lift tends to the Bethe free energy as 1/M. Measured: the exponent "
        "of their distance, "
        f"from exact sums over M = {gaps.columns[0]} to {gaps.columns[-1]}, which should be within "
        f"{_EXPONENT_TOLERANCE} of −1.",
        "-1",
        exponent,
        lies_within(exponent, -1 - _EXPONENT_TOLERANCE, -1 + _EXPONENT_TOLERANCE),
        reading="printed",
    )
