"""The tables of a user's experiment: costs and speed-ups, their growth, and residual energies."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from mlift.analysis.claims import exceeds, falls_below
from mlift.analysis.intervals import Estimate, mean_interval, positive_mean_interval
from mlift.analysis.ott import speed_up
from mlift.artifacts.declarations import declarations_of
from mlift.seeds import derive_seed
from mlift.studies.custom.fit_columns import Fitted, Residual, Scaling, Target
from mlift.studies.custom.growth import Stage, growth_of
from mlift.studies.custom.varied import with_varied
from mlift.studies.ott.estimates import compare_layers, counts_of
from mlift.studies.ott.fit_columns import Overall
from mlift.studies.rows import AnyRow, interval_in, named_interval, pick

_SELDOM = 10  # runs
_DECOUPLED = "the chosen kernel hardly mixes its layers, so it is no lift"
_UNSURE = (
    "on {} of {} instances, fewer than ten runs reached the target, so it may not be the optimum "
    "and the costs may be too low"
)
_FAR_APART = 8  # a factor between two lengths of run
_MAY_BE_STUCK = (
    "the scans chose {unlifted_sweeps} sweeps with no lift and {best_sweeps} with it, so check "
    "with more values in sweeps that neither has stopped at a poor setting"
)
_ABOUT = ["name", "file", "problem", "variables", "given_optimum", "best_found"]
_SHOWN = ["best_layers", "speed_up", "speed_up_low", "speed_up_high"]


def fit(measured: Any) -> Fitted:
    """Each kernel and wiring is held against no lift, and against the first in the config."""
    settings, points, verdicts, residuals = measured["parameters"], [], [], list[Any]()
    stages: dict[tuple, list[Stage]] = {}
    for about in measured["problems"].to_dict("records"):
        runs, descents, grounds = (
            measured[name][measured[name]["ensemble"] == about["ensemble"]]
            for name in ("runs", "residuals", "ground_states")
        )
        seed, first = derive_seed(settings["seed"], "custom", about["ensemble"]), None
        target = _target(about, grounds)
        unsure = _UNSURE.format(target["seldom_reached"], len(grounds))
        for kernel, wiring in settings["lifts"]:
            lift, rows = {"kernel": kernel, "wiring": wiring}, _of_lift(runs, kernel, wiring)
            by_layers, overall, _, costs, _ = compare_layers(rows, seed)
            best, first = rows[rows["layers"] == overall["best_layers"]], first or costs
            warnings = {_DECOUPLED: best["decoupled"].any(), unsure: target["seldom_reached"]}
            lengths = sorted([overall["unlifted_sweeps"], overall["best_sweeps"]])
            warnings[_MAY_BE_STUCK.format(**overall)] = lengths[1] >= _FAR_APART * lengths[0]
            notes = ". ".join(filter(None, [about["notes"], *filter(warnings.get, warnings)]))
            series = pick(about, ["ensemble", "name", "size"]) | lift
            further = {"variables": about["variables"], **target}
            own = [{**series, **row, **pick(overall, _SHOWN), **further} for row in by_layers]
            points += own
            verdicts.append(
                pick(about, _ABOUT)
                | {"lift": _verdict(overall), **overall, "notes": notes}
                | {"solver": rows["solver"].iloc[0], **lift}
                | named_interval("against_first", speed_up(first, costs, seed))
                | {**series, **target}
            )
            lowered = _residuals(_of_lift(descents, kernel, wiring), about)
            residuals += [{**series, **row, **further} for row in lowered]
            variant = settings["problems"][about["ensemble"]].get("variant")
            stages.setdefault((about["name"], variant, kernel, wiring), []).append(
                Stage(verdicts[-1], own, counts_of(rows[rows["layers"] == 1]), counts_of(best))
            )
    laws = [row for own in stages.values() for row in growth_of(own)]
    tables = {
        "custom_ott": pd.DataFrame(points),
        "speed_ups": pd.DataFrame(verdicts),
        "custom_scaling": _table(laws, Scaling),
        "custom_residuals": _table(residuals, Residual),
    }
    return with_varied(tables, settings["problems"])


def _table(rows: list[Any], kind: type) -> pd.DataFrame:
    """One with no rows still has its columns."""
    return pd.DataFrame(rows, columns=["ensemble", *declarations_of(kind)])


def _of_lift(rows: pd.DataFrame, kernel: str, wiring: str) -> pd.DataFrame:
    return rows[(rows["layers"] == 1) | (rows["kernel"] == kernel) & (rows["wiring"] == wiring)]


def _target(about: AnyRow, grounds: pd.DataFrame) -> Target:
    if about["is_given"]:
        return {"target": "given", "seldom_reached": 0}
    searched = grounds[grounds["known_by"] == "search"]
    return {
        "target": "search" if len(searched) else grounds["known_by"].min(),
        "seldom_reached": int((searched["hits"] < _SELDOM).sum()),
    }


def _verdict(overall: Overall) -> str:
    gain = Estimate(*interval_in(overall, "speed_up"))
    if exceeds(gain, 1) == "reproduced":
        return "helps"
    return "hurts" if falls_below(gain, 1) == "reproduced" else "unclear"


def _residuals(descents: pd.DataFrame, about: AnyRow) -> Iterator[AnyRow]:
    """One layer comes first, and has every budget that a lift has."""
    unit, unlifted = about["scale"] / about["variables"], dict[int, Any]()
    for (layers, budget), rows in descents.groupby(["layers", "budget"]):
        above = unit * (rows["mean_energy"] - rows["ground"]).to_numpy().clip(min=0)
        gains = unlifted.setdefault(budget, above) - above
        yield (
            pick(rows.iloc[0], ["solver", "layers", "budget", "sweeps", "work"])
            | named_interval("residual", positive_mean_interval(above))
            | named_interval("gain", mean_interval(gains) if layers > 1 else [np.nan] * 3)
        )


FITS = {"custom": fit}
