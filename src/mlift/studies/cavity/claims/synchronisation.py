"""When the blocks come to agree: Figure 7."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from mlift.analysis.claims import (
    Claim,
    agrees,
    all_of,
    exceeds,
    falls_below,
    lies_within,
    on_the_best_reading,
)
from mlift.analysis.intervals import Estimate, jackknife_interval, mean_interval
from mlift.studies.cavity.curves import crossing, half_way, threshold_width

PAPER_BLOCK_SIZE = 30
RATE_TOLERANCE = 0.02
_ALIKE_WIDTHS = (0.75, 1.25)
_OVERLAP_MISS = 0.1
_NO_SHRINKAGE = 0.9

Prediction = Callable[[pd.DataFrame], float]  # a width, from the theory's rows at one B


class Overlaps:
    """One kind of overlap, from the theory and from spins. A claim must hold at every B."""

    def __init__(self, populations: pd.DataFrame, spins: pd.DataFrame, column: str) -> None:
        self._theory, self._column = dict(iter(populations.groupby("blocks"))), column
        self._spins = {
            blocks: rows.pivot(index="instance", columns="width", values=column).to_numpy()
            for blocks, rows in spins.groupby("blocks")
        }

    def _misses(self, blocks: int) -> NDArray[np.float64]:
        """Indexed by [instance, width]."""
        return self._spins[blocks] - self._theory[blocks][self._column].to_numpy()

    def mean_miss(self, name: str) -> Claim:
        misses = {
            blocks: jackknife_interval(self._misses(blocks), lambda means: np.abs(means).mean())
            for blocks in self._theory
        }
        worst = max(misses, key=lambda blocks: misses[blocks].value)
        return Claim(
            name,
            misses[worst],
            all_of(*(falls_below(miss, _OVERLAP_MISS) for miss in misses.values())),
            {"blocks": worst, "bound": _OVERLAP_MISS},
            "control",
        )

    def largest_miss(self, name: str) -> Claim:
        misses = {
            (blocks, width): mean_interval(column)
            for blocks, rows in self._theory.items()
            for width, column in zip(rows["width"], self._misses(blocks).T, strict=True)
        }
        worst = max(misses, key=lambda point: abs(misses[point].value))
        return Claim(
            name,
            misses[worst],
            lies_within(misses[worst], -_OVERLAP_MISS, _OVERLAP_MISS),
            {"blocks": worst[0], "width": worst[1], "bound": _OVERLAP_MISS},
            "control",
        )

    def rise(self, name: str, predicted: Prediction) -> Claim:
        """That the overlap rises at the predicted width."""
        ratios = self._half_way_over(predicted)
        worst = max(ratios.values(), key=lambda ratio: np.nan_to_num(abs(ratio.value - 1)))
        verdicts = (lies_within(ratio, *_ALIKE_WIDTHS) for ratio in ratios.values())
        return Claim(name, worst, all_of(*verdicts), _each(ratios), "control")

    def has_risen(self, name: str, predicted: Prediction) -> Claim:
        """That it rises there or sooner, which is all that a sufficient criterion says."""
        ratios = self._half_way_over(predicted)
        worst = max(ratios.values(), key=lambda ratio: np.nan_to_num(ratio.value))
        verdicts = (falls_below(ratio, _ALIKE_WIDTHS[1]) for ratio in ratios.values())
        return Claim(name, worst, all_of(*verdicts), _each(ratios), reading="authors")

    def _half_way_over(self, predicted: Prediction) -> dict[int, Estimate]:
        def ratio(blocks: int) -> Estimate:
            rows = self._theory[blocks]
            widths, critical = rows["width"].to_numpy(), predicted(rows)
            return jackknife_interval(self._spins[blocks], lambda q: half_way(widths, q) / critical)

        return {blocks: ratio(blocks) for blocks in self._theory}


def _each(ratios: dict[int, Estimate]) -> dict[str, list]:
    return {"blocks": list(ratios), "ratios": [one.value for one in ratios.values()]}


def of_overlaps(populations: pd.DataFrame, spins: pd.DataFrame) -> Iterator[Claim]:
    as_published = (spins["block_size"] == PAPER_BLOCK_SIZE).all()
    for claim in _of_overlaps(populations, spins):
        yield claim.unless_comparable(
            as_published, "other_block_size", paper_block_size=PAPER_BLOCK_SIZE
        )


def _of_overlaps(populations: pd.DataFrame, spins: pd.DataFrame) -> Iterator[Claim]:
    signed, absolute = (
        Overlaps(populations, spins, name) for name in ("signed_overlap", "overlap")
    )
    printed = absolute.mean_miss("cavity.overlap.absolute")._replace(reading="printed")
    authors = signed.mean_miss("cavity.overlap.values")._replace(reading="authors")
    yield on_the_best_reading(authors.id, authors, printed)
    yield signed.largest_miss("cavity.overlap.largest_miss")._replace(reading="authors")
    yield printed
    yield signed.rise(
        "cavity.overlap",
        lambda rows: half_way(rows["width"].to_numpy(), rows["signed_overlap"].to_numpy()),
    )._replace(reading="authors")
    threshold = partial(threshold_width, criterion="contraction")
    yield signed.has_risen("cavity.threshold", threshold)
    yield signed.rise("cavity.threshold.sharp", threshold)._replace(reading="authors")
    yield signed.rise(
        "cavity.threshold.mean_gain", lambda rows: threshold_width(rows, "mean_contraction")
    )


def contraction(rates: pd.DataFrame) -> Claim:
    ratios = [
        crossing(rows["width"].to_numpy(), -np.log(rows["measured"].to_numpy()), 0)
        / rows["critical_width"].iloc[0]
        for _, rows in rates.groupby("instance")
    ]
    ratio = mean_interval(ratios)
    verdict = agrees(ratio, 1, RATE_TOLERANCE, 2 * RATE_TOLERANCE)
    return Claim("cavity.contraction", ratio, verdict, reading="printed")


def symmetric_wiring(covers: pd.DataFrame) -> Claim:
    kept = mean_interval(covers["rate"] / covers["unmixed_rate"])
    annealed = (covers["annealed_rate"] / covers["unmixed_rate"]).mean()
    return Claim(
        "cavity.symmetric_wiring",
        kept,
        exceeds(kept, _NO_SHRINKAGE),
        {"bound": _NO_SHRINKAGE, "annealed": annealed},
        reading="printed",
    )
