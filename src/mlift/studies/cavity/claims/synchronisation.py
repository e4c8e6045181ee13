"""When the blocks come to agree: Figure 7."""

from collections.abc import Callable, Iterator

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from mlift.analysis.claims import Claim, agrees, all_of, exceeds, falls_below, lies_within
from mlift.analysis.intervals import Estimate, jackknife_interval, mean_interval
from mlift.studies.cavity.curves import crossing, half_way, threshold_width

PAPER_BLOCK_SIZE = 30
RATE_TOLERANCE = 0.02
_ALIKE_WIDTHS = (0.75, 1.25)
_OVERLAP_MISS = 0.1
_NO_SHRINKAGE = 0.9
_HALF_WAY = "Measured: the width at which the spins' overlap has risen half way, over"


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

    def mean_miss(self, name: str, says: str) -> Claim:
        misses = {
            blocks: jackknife_interval(self._misses(blocks), lambda means: np.abs(means).mean())
            for blocks in self._theory
        }
        worst = max(misses, key=lambda blocks: misses[blocks].value)
        return Claim(
            name,
            f"{says} Measured: the distance between theory and spins, averaged over the widths, at "
            f"the worst B ({worst}). It should be below {_OVERLAP_MISS}.",
            "0",
            misses[worst],
            all_of(*(falls_below(miss, _OVERLAP_MISS) for miss in misses.values())),
            "control",
        )

    def largest_miss(self, name: str, says: str) -> Claim:
        misses = {
            (blocks, width): mean_interval(column)
            for blocks, rows in self._theory.items()
            for width, column in zip(rows["width"], self._misses(blocks).T, strict=True)
        }
        worst = max(misses, key=lambda point: abs(misses[point].value))
        return Claim(
            name,
            f"{says} Measured: the spins' overlap less the theory's where they differ most, at "
            f"B = {worst[0]} and width {worst[1]:g}. It should be within {_OVERLAP_MISS} of 0.",
            "0",
            misses[worst],
            lies_within(misses[worst], -_OVERLAP_MISS, _OVERLAP_MISS),
            "control",
        )

    def rise(self, name: str, statement: str, predicted: Callable[[pd.DataFrame], float]) -> Claim:
        def ratio(blocks: int) -> Estimate:
            rows = self._theory[blocks]
            widths, critical = rows["width"].to_numpy(), predicted(rows)
            return jackknife_interval(self._spins[blocks], lambda q: half_way(widths, q) / critical)

        ratios = {blocks: ratio(blocks) for blocks in self._theory}
        worst = max(ratios, key=lambda blocks: np.nan_to_num(abs(ratios[blocks].value - 1)))
        verdicts = (lies_within(ratio, *_ALIKE_WIDTHS) for ratio in ratios.values())
        each = ", ".join(f"{one.value:.2f} at B = {blocks}" for blocks, one in ratios.items())
        statement = f"{statement}, at the worst B. It should be within 25% of 1, and is {each}."
        return Claim(name, statement, "1", ratios[worst], all_of(*verdicts), "control")


def of_overlaps(populations: pd.DataFrame, spins: pd.DataFrame) -> Iterator[Claim]:
    as_published = (spins["block_size"] == PAPER_BLOCK_SIZE).all()
    for claim in _of_overlaps(populations, spins):
        yield claim.unless_comparable(as_published, f"The paper has L = {PAPER_BLOCK_SIZE}.")


def _of_overlaps(populations: pd.DataFrame, spins: pd.DataFrame) -> Iterator[Claim]:
    signed, absolute = (
        Overlaps(populations, spins, name) for name in ("signed_overlap", "overlap")
    )
    yield signed.mean_miss(
        "cavity.overlap.values", "Cavity theory gives the overlap between the layers of spins."
    )._replace(kind="paper", reading="authors")
    yield signed.largest_miss(
        "cavity.overlap.largest_miss", "Cavity theory gives that overlap at every single width."
    )._replace(reading="authors")
    yield absolute.mean_miss(
        "cavity.overlap.absolute",
        "Cavity theory gives the absolute overlap between blocks, which the caption defines.",
    )._replace(reading="printed")
    yield signed.rise(
        "cavity.overlap",
        f"Cavity theory gives the width at which spins synchronise. {_HALF_WAY} the same for the "
        "theory",
        lambda rows: half_way(rows["width"].to_numpy(), rows["signed_overlap"].to_numpy()),
    )._replace(reading="authors")
    yield signed.rise(
        "cavity.threshold",
        f"Spins synchronise at the contraction threshold. {_HALF_WAY} that threshold",
        lambda rows: threshold_width(rows, "contraction"),
    )._replace(kind="paper", reading="authors")
    yield signed.rise(
        "cavity.threshold.mean_gain",
        f"Spins synchronise at the threshold whose gain is not reweighted. {_HALF_WAY} that "
        "threshold",
        lambda rows: threshold_width(rows, "mean_contraction"),
    )


def contraction_check(rates: pd.DataFrame) -> Claim:
    ratios = [
        crossing(rows["width"].to_numpy(), -np.log(rows["measured"].to_numpy()), 0)
        / rows["critical_width"].iloc[0]
        for _, rows in rates.groupby("instance")
    ]
    ratio = mean_interval(ratios)
    return Claim(
        "cavity.contraction",
        "Blocks synchronise beyond the width where ρ(WK)·σ₂(Q) = 1. Measured: the width "
        "where ‖δ‖ stops growing under mixed BP, over the predicted one.",
        "1",
        ratio,
        agrees(ratio, 1, RATE_TOLERANCE, 2 * RATE_TOLERANCE),
        "check",
        "printed",
    )


def symmetric_wiring(covers: pd.DataFrame) -> Claim:
    kept = mean_interval(covers["rate"] / covers["unmixed_rate"])
    annealed = (covers["annealed_rate"] / covers["unmixed_rate"]).mean()
    return Claim(
        "cavity.symmetric_wiring",
        "A symmetric wiring does not shrink the differences δ between layers. Measured: the "
        "factor on ‖δ‖ per step of BP on such "
        f"a lift, over that with no mixing, which should pass {_NO_SHRINKAGE}. Annealed mixing by "
        f"the same ring gives {annealed:.2f}.",
        "1",
        kept,
        exceeds(kept, _NO_SHRINKAGE),
        reading="printed",
    )
