"""From the measurements to the data of Figures 7, 8 and 9, and to the areas and Bethe's limit."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from mlift.analysis.intervals import (
    Estimate,
    mean_interval,
    positive_mean_interval,
    student_interval,
)
from mlift.analysis.power_law import fit_power_law
from mlift.cavity.factorized import factorized_curve
from mlift.cavity.population import BATCHES
from mlift.studies.cavity import columns
from mlift.studies.cavity import fit_columns as fitted
from mlift.studies.cavity.curves import area_draws, is_physical, on_ring, threshold_width
from mlift.studies.rows import AnyRow, joined, named_interval, pick

REFERENCE_ENERGIES = {
    "1-RSB (Mézard and Parisi)": -1.2717,
    "factorised (Mézard and Parisi)": -1.2723,
    "extrapolated (Boettcher)": -1.2719,
    "tensor networks (Liu et al.)": -1.2720,
}
_OUTCOMES = ["lower", "same", "higher", "unsettled"]
_LEADING = ["blocks", "start", "y", "phi", "phi_error", "energy", "complexity"]


def overlap_tables(measured: columns.Overlap) -> fitted.Overlap:
    return {"figure7": pd.DataFrame(_figure7(measured))}


def escape_tables(measured: columns.Escape) -> fitted.Escape:
    kicks = list(_kicks(measured))
    path = [{"series": "trajectory"} | row for row in measured["trajectory"].to_dict("records")]
    return {"figure8": pd.DataFrame(kicks + path), "kicks": pd.DataFrame(kicks)}


def complexity_tables(populations: pd.DataFrame) -> fitted.Complexity:
    curves = populations[populations["figure"] == 9].drop(columns="figure")
    curves = curves[_LEADING + [column for column in curves if column not in _LEADING]]
    areas = pd.DataFrame(_areas(curves))
    drawn = _figure9(curves)
    fields = drawn[drawn["series"] != "reference"].drop(columns="name")
    return {"figure9": drawn, "fields": fields, "complexity": curves, "areas": areas}


def cover_tables(covers: pd.DataFrame) -> fitted.Covers:
    gaps = covers.pivot(index="instance", columns="layers", values="excess").abs()
    law = fit_power_law(gaps.columns.to_numpy(), gaps.to_numpy(), 0)
    row = joined(
        {"fewest_layers": gaps.columns[0], "most_layers": gaps.columns[-1]},
        named_interval("exponent", law.exponent),
        named_interval("misfit", law.misfit),
        {"exponential_misfit": law.exponential_misfit},
    )
    return {
        "free_energies": pd.DataFrame(_free_energies(covers)),
        "power_law": pd.DataFrame([row]),
    }


def _areas(curves: pd.DataFrame) -> Iterator[fitted.AreaRatio]:
    for kernel in ("ring", "wrapped-ring"):
        own = on_ring(kernel, curves[curves["start"] == "integer"])
        draws = {blocks: area_draws(rows) for blocks, rows in own.groupby("blocks")}
        for previous, blocks in zip([1, *draws], draws, strict=False):
            yield joined(
                {"kernel": kernel, "blocks": blocks, "previous_blocks": previous},
                named_interval("over_one_block", _ratio(draws[blocks], draws[1])),
                named_interval("over_previous", _ratio(draws[blocks], draws[previous])),
            )


def _ratio(numerators: NDArray, denominators: NDArray) -> Estimate:
    with np.errstate(divide="ignore", invalid="ignore"):
        draws = numerators / denominators
        return student_interval(draws[0], draws[1:].std(), BATCHES)


def _free_energies(covers: pd.DataFrame) -> Iterator[fitted.Distance]:
    for layers, rows in covers.groupby("layers"):
        distance = positive_mean_interval(rows["excess"].abs().to_numpy())
        yield joined({"layers": layers}, named_interval("distance_from_bethe", distance))


def _lifetime(rate: float) -> float:
    """The iterations in which ‖δ‖ changes by a factor e, whether it decays or grows."""
    return 1 / abs(np.log(rate))


def _figure7(measured: columns.Overlap) -> Iterator[AnyRow]:
    overlaps, spins, traces = measured["populations"], measured["spins"], measured["traces"]
    for kind, column in [("", "overlap"), ("signed ", "signed_overlap")]:
        for (blocks, width), rows in spins.groupby(["blocks", "width"]):
            labels = {"panel": "a", "series": f"{kind}spins", "blocks": blocks, "width": width}
            yield labels | mean_interval(rows[column])._asdict()
        for row in overlaps.to_dict("records"):
            labels = {"panel": "a", "series": f"{kind}cavity"} | pick(row, ["blocks", "width"])
            yield labels | {"value": row[column]}
    for blocks, rows in overlaps.groupby("blocks"):
        for series, column in [("threshold", "contraction"), ("mean gain", "mean_contraction")]:
            labels = {"panel": "a", "series": series, "blocks": blocks}
            yield labels | {"width": threshold_width(rows, column)}
    first = traces["norm"].iloc[0]
    for row in traces.itertuples():
        labels = {"panel": "b", "width": row.width, "iteration": row.iteration}
        yield labels | {"series": "measured", "value": row.norm}
        yield labels | {"series": "predicted", "value": first * row.predicted**row.iteration}
    rates = measured["rates"][measured["rates"]["instance"] == 0]
    for row in rates.itertuples():
        for series in ("measured", "predicted"):
            rate = getattr(row, series)
            yield {
                "panel": "c",
                "series": series,
                "width": row.width,
                "value": _lifetime(rate),
                "rate": rate,
            }
    yield {"panel": "c", "series": "threshold", "width": rates["critical_width"].iloc[0]}


def _kicks(escape: columns.Escape) -> Iterator[AnyRow]:
    trials = escape["trials"]
    counts = {"states": trials["instance"].nunique(), "instances": escape["instances"]}
    for dynamics in ("unlifted", "lifted"):
        rows = trials[trials["dynamics"] == dynamics]
        for outcome in _OUTCOMES:
            shares = (rows["outcome"] == outcome).groupby(rows["instance"]).mean()
            estimate = mean_interval(shares) if len(shares) > 1 else (shares.mean(), 0.0, 1.0)
            share = dict(zip(["value", "low", "high"], np.clip(estimate, 0, 1), strict=True))
            yield {"series": "outcome", "dynamics": dynamics, "outcome": outcome} | share | counts


def _figure9(curves: pd.DataFrame) -> pd.DataFrame:
    ys = np.linspace(0.005, 1.02 * curves["y"].max(), 100)
    exact = pd.DataFrame({"series": "exact", "y": y} | factorized_curve(y)._asdict() for y in ys)
    references = [
        {"series": "reference", "name": name, "energy": energy}
        for name, energy in REFERENCE_ENERGIES.items()
    ]
    shown = [*_LEADING, "energy_error", "complexity_error", "synchronised", "kernel"]
    measured = curves[shown].astype({"synchronised": float}).assign(series="population")
    parts = [*(rows for _, rows in measured.groupby(["blocks", "start", "kernel"])), exact]
    marked = [rows.assign(physical=is_physical(rows).astype(float)) for rows in parts]
    return pd.concat([*marked, pd.DataFrame(references)], ignore_index=True)
