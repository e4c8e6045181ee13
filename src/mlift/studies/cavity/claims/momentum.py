"""What drift does to the differences δ between blocks."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from mlift.analysis.claims import Claim, agrees, exceeds, over_readings
from mlift.analysis.intervals import mean_interval, median_interval
from mlift.studies.cavity.claims.synchronisation import RATE_TOLERANCE
from mlift.studies.cavity.contraction import DAMPING
from mlift.studies.cavity.perturbations import DAMPINGS

_FASTER = 1 + RATE_TOLERANCE


def at_stable_states(perturbations: pd.DataFrame) -> Claim:
    """The paper gives no damping, so the claim shows the one that suits it best."""
    gains = {
        one: median_interval(perturbations[f"acceleration_{one}"].dropna()) for one in DAMPINGS
    }
    best = max(gains, key=lambda damping: np.nan_to_num(gains[damping].value))
    return Claim(
        "cavity.momentum_accelerates",
        "Drift acts as momentum, and speeds up the synchronisation of the blocks. Measured: the "
        f"decay rate of δ with drift over that without, in the median of {len(perturbations)} "
        f"stable states of a glass, at the best of three dampings ({best}). It should pass "
        f"{_FASTER}.",
        "> 1",
        gains[best],
        over_readings(*(exceeds(gain, _FASTER) for gain in gains.values())),
    )


def at_the_paramagnet(drifts: pd.DataFrame) -> Iterator[Claim]:
    ratio = mean_interval(drifts["fitted_momentum"] / drifts["predicted_momentum"])
    yield Claim(
        "cavity.momentum",
        "Under drift a joint mode obeys a heavy-ball recurrence with momentum |νφ|². Measured: the "
        "momentum fitted to iterations of mixed BP, over the predicted one.",
        "1",
        ratio,
        agrees(ratio, 1, RATE_TOLERANCE, RATE_TOLERANCE),
        "check",
        "printed",
    )
    for case, name, setting in [
        ("", "undamped", "of a glass, with no damping"),
        ("damped_", "damped", f"of a glass, with damping {DAMPING}"),
        ("ferromagnet_", "ferromagnet", f"of a ferromagnet, with damping {DAMPING}"),
    ]:
        still, drifting = drifts[f"{case}still_rate"], drifts[f"{case}drifting_rate"]
        speed = mean_interval(np.log(drifting) / np.log(still))
        yield Claim(
            f"cavity.momentum_accelerates.{name}",
            f"Drift speeds up synchronisation at the paramagnetic state {setting}. Measured: the "
            f"decay rate of δ with a drift of {drifts['drift'].iloc[0]:g} over that without, which "
            f"should pass {_FASTER}.",
            "> 1",
            speed,
            exceeds(speed, _FASTER),
            "control",
        ).unless_comparable((still < 1).all(), "But δ does not decay at this width.")
