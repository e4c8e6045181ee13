"""The data of Figure 4 and Table I, and their claims."""

from typing import Any, NamedTuple

import pandas as pd

from mlift.analysis.claims import Claim, Verdict, claims_table
from mlift.analysis.intervals import Estimate
from mlift.seeds import derive_seed
from mlift.studies.ground_states import with_ground_energy
from mlift.studies.ott.estimates import compare_layers
from mlift.studies.rows import Row
from mlift.studies.steps import Settings


class Published(NamedTuple):
    size: int
    unlifted: float
    lifted: float
    layers: int
    speed_up: float


PAPER = {
    ("rrg", "quench"): Published(90, 9.49e6, 2.57e6, 8, 3.69),
    ("rrg", "sa"): Published(600, 1.32e9, 6.22e8, 3, 2.13),
    ("sk", "quench"): Published(220, 2.22e10, 4.34e9, 5, 5.11),
    ("sk", "sa"): Published(350, 2.47e10, 1.37e10, 8, 1.81),
    ("tile", "quench"): Published(100, 4.6e7, 2.45e7, 6, 1.88),
    ("tile", "sa"): Published(400, 1.47e11, 1.2e11, 2, 1.22),
}
_FAMILIES = {"rrg": "3-regular", "sk": "Sherrington–Kirkpatrick", "tile": "tile-planted"}
_SOLVERS = {"quench": "a quench", "sa": "annealing", "sa_cold": "annealing to a tuned, colder end"}


def summarise(
    settings: Settings, runs: pd.DataFrame, ground_states: pd.DataFrame
) -> dict[str, Any]:
    table = with_ground_energy(runs, ground_states)
    table["successes"] = table["hits"].where(table["lowest"] <= table["ground"], 0)
    points, sizes, headlines = [], [], []
    for (family, solver), case in table.groupby(["family", "solver"]):
        published = PAPER[family, solver.removesuffix("_cold")]
        shown = published.size if published.size in case["size"].array else case["size"].max()
        for size, rows in case.groupby("size"):
            labels = {"family": family, "solver": solver, "size": size}
            by_layers, overall = compare_layers(rows, derive_seed(settings["seed"], labels))
            marks = {"in_table": size == shown, "best_layers": overall["optimal_layers"]}
            points += [labels | row | marks for row in by_layers]
            sizes.append(labels | overall)
            if size == shown:
                paper = {f"paper_{key}": value for key, value in published._asdict().items()}
                headlines.append(labels | overall | paper)
    return {
        "figure4": pd.DataFrame(points),
        "table1": pd.DataFrame(headlines),
        "speed_ups": pd.DataFrame(sizes),
        "claims": claims_table(map(_claim, headlines)),
    }


def speed_up_verdict(gain: Estimate, paper: float) -> Verdict:
    """Differs if the interval lies below the paper's speed-up; reproduced if it reaches that
    speed-up and lies above 1."""
    if gain.high < paper:
        return "differs"
    return "reproduced" if gain.low > 1 else "inconclusive"


def _claim(row: Row) -> Claim:
    gain = Estimate(row["speed_up"], row["speed_up_low"], row["speed_up_high"])
    statement = (
        f"The lift lowers the operations to target of {_SOLVERS[row['solver']]} on "
        f"{_FAMILIES[row['family']]} instances. Measured: the speed-up of the best lift "
        f"(M = {row['best_layers']}) at N = {row['size']}."
    )
    if pd.isna(gain.value):
        statement += " Too few runs reached the ground state to give a number."
    return Claim(
        f"ott.{row['family']}.{row['solver']}",
        statement,
        str(row["paper_speed_up"]),
        gain,
        speed_up_verdict(gain, row["paper_speed_up"]),
    ).unless_comparable(row["size"] == row["paper_size"], f"The paper has N = {row['paper_size']}.")
