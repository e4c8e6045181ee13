"""What small differences between blocks do to a stable fixed point of BP."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from mlift import portable
from mlift.cavity.propagation import MixedBP
from mlift.cavity.stability import Linearisation
from mlift.lifting.mixing import ring_matrix
from mlift.studies.cavity.contraction import centred, growth_rate
from mlift.studies.rows import Row
from mlift.studies.steps import Settings

NUDGE_COLUMNS = [
    "forcing",
    "first_forcing",
    "uniform_forcing",
    "uniform_first_forcing",
    "destabilised",
]
_PAPERS_RING = (10, 0.8, 1.5)  # that of its complexity, which mixes less than the kicks' ring
_RETURNED = 1e-2  # of the nudge: the forcing is quadratic, so the rest adds little


def nudge(settings: Settings, base: MixedBP, state: NDArray, seed: int) -> Iterator[Row]:
    """One row if the state is stable without a lift, and else none."""
    theory, damping = Linearisation(base.problem, base.beta, state), base.damping
    if np.abs(damping + (1 - damping) * theory.eigenvalues).max() >= 1:
        return
    blocks, rng = settings["blocks"], np.random.default_rng(seed)
    ring = ring_matrix(blocks, settings["width"], settings["drift"])
    start = centred(portable.normal(rng, (len(state), blocks)))
    row: Row = {}
    for name, kernel in [("", ring), ("uniform_", np.full_like(ring, 1 / blocks))]:
        pushes = list(_pushes(theory, kernel, start, damping, settings["iterations"]))
        row |= {f"{name}forcing": sum(pushes), f"{name}first_forcing": pushes[0]}

    def grows(kernel: NDArray) -> bool:
        """By the multipliers, and then in iterations of the full map."""
        if np.abs(theory.modes(kernel, damping).multipliers).max() <= 1:
            return False
        lifted = MixedBP(base.problem, base.beta, kernel, damping)
        deltas = centred(portable.normal(rng, lifted.shape))
        return growth_rate(lifted.step, state, deltas, settings["iterations"]) > 1

    yield row | {"destabilised": grows(ring) or grows(ring_matrix(*_PAPERS_RING))}


def _pushes(
    theory: Linearisation, kernel: NDArray, start: NDArray, damping: float, most: int
) -> Iterator[float]:
    """‖ξ‖ at each step, while δ follows its linear equation."""
    deltas = start
    for _ in range(most):
        yield float(np.linalg.norm(theory.forcing(kernel, deltas, damping)))
        deltas = damping * deltas + (1 - damping) * theory.operator @ deltas @ kernel.T
        if not _RETURNED < np.linalg.norm(deltas) / np.linalg.norm(start) < 1 / _RETURNED:
            return
