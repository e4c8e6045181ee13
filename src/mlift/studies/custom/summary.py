"""OTT against M for each of the user's files, the best settings, and the speed-up."""

from typing import Any

import pandas as pd

from mlift.analysis.claims import exceeds, falls_below
from mlift.analysis.intervals import Estimate
from mlift.seeds import derive_seed
from mlift.studies.custom.instances import read_entry
from mlift.studies.ott.estimates import compare_layers
from mlift.studies.rows import interval_in, pick
from mlift.studies.steps import Settings


def summarise(
    settings: Settings, runs: pd.DataFrame, ground_states: pd.DataFrame
) -> dict[str, Any]:
    """The target is the given optimum, or the best that any run found if that is better.

    Each file is read again, since only its problem can turn an energy into the user's objective.
    """
    lowest = ground_states.groupby("ensemble")["energy"].min()
    points, verdicts = [], []
    for name, entry in settings["problems"].items():
        problem, rows = read_entry(entry), runs[runs["ensemble"] == name]
        given, tolerance = entry["optimum"], problem.model.resolution
        target = lowest[name] if given is None else min(lowest[name], problem.energy_at(given))
        seed = derive_seed(settings["seed"], "custom", name)
        by_layers, overall, _ = compare_layers(rows.assign(ground=target + tolerance), seed)
        points += [{"name": name} | row for row in by_layers]
        verdicts.append(
            {
                "name": name,
                **pick(entry, ["file", "problem"]),
                "variables": len(problem.labels),
                "given_optimum": float("nan") if given is None else given,
                "best_found": problem.objective_at(lowest[name]),
                "lift": _verdict(overall),
                **overall,
                "notes": ". ".join(problem.notes),
                "solver": rows["solver"].iloc[0],
            }
        )
    speed_ups = pd.DataFrame(verdicts)
    shown = speed_ups[["name", "best_layers", "speed_up", "speed_up_low", "speed_up_high"]]
    return {"custom_ott": pd.DataFrame(points).merge(shown), "speed_ups": speed_ups}


def _verdict(overall: dict[str, Any]) -> str:
    gain = Estimate(*interval_in(overall, "speed_up"))
    if exceeds(gain, 1) == "reproduced":
        return "helps"
    return "hurts" if falls_below(gain, 1) == "reproduced" else "unclear"
