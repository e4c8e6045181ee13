"""Population dynamics at each point of a job."""

from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from mlift import portable
from mlift.cavity.population import evolve
from mlift.lifting.mixing import ring_matrix, second_singular_value
from mlift.seeds import derive_seed
from mlift.studies.rows import Row, pick
from mlift.studies.steps import Settings
from mlift.threads import in_threads

_TOP_MEMBERS = 0.995


def run(settings: Settings, threads: int) -> dict[str, Any]:
    rows = in_threads(partial(run_point, settings["seed"]), settings["points"], threads)
    return {"table": pd.DataFrame(rows)}


def run_point(seed: int, point: Row) -> Row:
    kernel = ring_matrix(point["blocks"], point["width"], point["drift"])
    result, fields = evolve(
        point["y"],
        kernel,
        size=point["population"],
        seed=derive_seed(seed, "cavity", point),
        **pick(point, ["degree", "burn_in", "sweeps", "start"]),
    )
    return point | result._asdict() | _contraction(point["degree"], kernel, fields)


def _contraction(degree: int, kernel: NDArray, fields: NDArray) -> Row:
    """(d − 1)·α·σ₂(Q), the criterion at zero temperature.

    A field passes a small change on where |Qh| < |J|, and α is the share of a member's blocks that
    do. It is taken of the members at the 99.5% quantile, and as the mean.
    """
    shares = (np.abs(portable.matmul(fields, kernel.T)) < 1 - 1e-9).mean(axis=1)
    factor = (degree - 1) * second_singular_value(kernel)
    return {
        "contraction": factor * np.quantile(shares, _TOP_MEMBERS),
        "mean_contraction": factor * shares.mean(),
    }
