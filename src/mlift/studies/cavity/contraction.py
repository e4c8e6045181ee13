"""How differences between blocks grow or decay under mixed BP, measured and predicted.

The base state is the paramagnetic fixed point h = 0 below the glass transition. It is unstable,
ρ(WK) > 1, which is what a threshold needs: at a stable state any kernel contracts.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from mlift.cavity.propagation import MixedBP
from mlift.cavity.stability import Linearisation
from mlift.lifting.mixing import ring_matrix
from mlift.problems.ising import Ising
from mlift.seeds import derive_seed
from mlift.studies.steps import Settings

_SMALL = 1e-5  # linear, yet far above rounding
_TRACE_ITERATIONS = 80


def measure(settings: Settings, problems: list[Ising]) -> dict[str, Any]:
    rates, traces, drifts = [], [], []
    for instance, problem in enumerate(problems):
        theory = Linearisation(problem, settings["beta"], np.zeros(2 * len(problem.edges)))
        rng = np.random.default_rng(derive_seed(settings["seed"], "contraction", instance))
        start = centred(rng.normal(size=(2 * len(problem.edges), settings["blocks"])))
        critical = theory.critical_width(settings["blocks"])
        for width in settings["widths"]:
            bp = MixedBP(problem, settings["beta"], ring_matrix(settings["blocks"], width))
            predicted = np.abs(theory.modes(bp.kernel).multipliers).max()
            row = {"instance": instance, "width": width, "predicted": predicted}
            measured = growth_rate(bp, 0.0, start, settings["iterations"])
            rates.append(row | {"measured": measured, "critical_width": critical})
            if instance == 0:
                traces += [row | point for point in _trace(bp, start)]
        drifts.append({"instance": instance} | _under_drift(settings, problem, theory, start))
    tables = {"rates": rates, "traces": traces, "drifts": drifts}
    return {name: pd.DataFrame(rows) for name, rows in tables.items()}


def centred(messages: NDArray) -> NDArray[np.float64]:
    """δ: the messages less their mean over blocks."""
    return messages - messages.mean(axis=1, keepdims=True)


def growth_rate(bp: MixedBP, base: NDArray | float, start: NDArray, iterations: int) -> float:
    """The factor by which the full map multiplies ‖δ‖ per step, over the second half of a run in
    which δ is kept small by rescaling."""
    deltas, logs = start / np.linalg.norm(start), []
    for _ in range(iterations):
        deltas = centred(bp.step(base + _SMALL * deltas)) / _SMALL
        size = max(float(np.linalg.norm(deltas)), 1e-300)
        deltas /= size
        logs.append(np.log(size))
    return float(np.exp(np.mean(logs[iterations // 2 :])))


def _trace(bp: MixedBP, start: NDArray) -> Iterator[dict[str, float]]:
    messages = 100 * _SMALL * start / np.linalg.norm(start)
    for iteration in range(_TRACE_ITERATIONS + 1):
        yield {"iteration": iteration, "norm": float(np.linalg.norm(centred(messages)))}
        messages = bp.step(messages)


def _under_drift(
    settings: Settings, problem: Ising, theory: Linearisation, start: NDArray
) -> dict[str, float]:
    """On the widest ring, wrapped, so that the drift changes nothing but its position."""
    blocks, width = settings["blocks"], settings["widths"][-1]
    still, drifting = (
        MixedBP(problem, settings["beta"], ring_matrix(blocks, width, drift, wrapped=True))
        for drift in (0.0, settings["drift"])
    )
    rates = [growth_rate(bp, 0.0, start, settings["iterations"]) for bp in (still, drifting)]

    # Start in one joint mode, and regress each step of the full map on the two before it.
    values, vectors = np.linalg.eig(theory.operator.toarray())
    leading, wave = np.abs(values).argmax(), np.exp(2j * np.pi * np.arange(blocks) / blocks)
    history = [100 * _SMALL * np.outer(vectors[:, leading], wave).real]
    for _ in range(6):
        history.append(drifting.step(history[-1]))
    before = np.column_stack([np.ravel(history[1:-1]), np.ravel(history[:-2])])
    fitted = np.linalg.lstsq(before, np.ravel(history[2:]))[0]
    return {
        "width": width,
        "drift": settings["drift"],
        "still_rate": rates[0],
        "drifting_rate": rates[1],
        "fitted_momentum": -fitted[1],
        "predicted_momentum": abs(values[leading] * (drifting.kernel @ wave)[0]) ** 2,
    }
