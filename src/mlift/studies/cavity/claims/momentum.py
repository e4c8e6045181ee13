"""What drift does to the differences δ between blocks."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from mlift.analysis.claims import Claim, agrees, exceeds, over_fillings
from mlift.analysis.intervals import mean_interval, median_interval
from mlift.studies.cavity.claims.synchronisation import RATE_TOLERANCE
from mlift.studies.cavity.contraction import DAMPING
from mlift.studies.cavity.perturbations import DAMPINGS

AN_EFFECT = 1 + RATE_TOLERANCE  # the least ratio of two rates or forces that we count as one


def at_stable_states(perturbations: pd.DataFrame) -> Claim:
    """The appendix takes no damping, and drift then leaves the size of each mode alone. The main
    text allows any, so each of ours fills that gap, and the claim shows the one that suits it."""
    gains = {
        one: median_interval(perturbations[f"acceleration_{one}"].dropna()) for one in DAMPINGS
    }
    best = max(gains, key=lambda damping: np.nan_to_num(gains[damping].value))
    return Claim(
        "cavity.momentum_accelerates",
        gains[best],
        over_fillings(*(exceeds(gain, AN_EFFECT) for gain in gains.values())),
        {"states": len(perturbations), "damping": best, "bound": AN_EFFECT},
    )


def at_the_paramagnet(drifts: pd.DataFrame) -> Iterator[Claim]:
    ratio = mean_interval(drifts["fitted_momentum"] / drifts["predicted_momentum"])
    verdict = agrees(ratio, 1, RATE_TOLERANCE, RATE_TOLERANCE)
    yield Claim("cavity.momentum", ratio, verdict, reading="printed")
    for case, name, damping in [
        ("", "undamped", 0.0),
        ("damped_", "damped", DAMPING),
        ("ferromagnet_", "ferromagnet", DAMPING),
    ]:
        still, drifting = drifts[f"{case}still_rate"], drifts[f"{case}drifting_rate"]
        speed = mean_interval(np.log(drifting) / np.log(still))
        yield Claim(
            f"cavity.momentum_accelerates.{name}",
            speed,
            exceeds(speed, AN_EFFECT),
            {"drift": drifts["drift"].iloc[0], "damping": damping, "bound": AN_EFFECT},
            "control",
        ).unless_comparable((still < 1).all(), "no_decay")
