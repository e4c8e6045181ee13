"""The lifts of the quench study: every width for the scan, and the chosen ones for the report."""

import itertools
from typing import Any

import pandas as pd

from mlift.lifting import mixing
from mlift.lifting.lift import draw_lift
from mlift.seeds import derive_seed
from mlift.studies.ensembles import Ensembles, compact
from mlift.studies.quench.points import POINT_KEYS, rows_of
from mlift.studies.steps import Settings


def draw(settings: Settings, ensembles: Ensembles, scan: dict[str, Any] | None) -> dict[str, Any]:
    rows, permutations = [], []
    for point in settings["points"]:
        widths, marks = point["widths"], {}
        if scan:
            # The ground energies only shift the residual, so the choice does not need them.
            energies = rows_of(scan["table"], point).groupby("width")["energy"].mean()
            inner = energies.iloc[1:-1] if len(energies) > 2 else energies
            marks = {"best": energies.idxmin(), "best_inner": inner.idxmin()}
            widths = widths if point["report_all_widths"] else [marks["best"]]
        problems = ensembles[point["ensemble"]][: settings.get("instances")]
        for width in widths:
            log_q = mixing.ring(point["layers"], width, point["drift"], point["block_size"])
            for instance, lift in itertools.product(range(len(problems)), range(settings["lifts"])):
                row = {key: point[key] for key in POINT_KEYS}
                row |= {"width": width, "instance": instance, "lift": lift}
                seed = derive_seed(settings["seed"], "quench", settings["phase"], row)
                drawn = draw_lift(problems[instance], log_q, seed, row["wiring"], row["sampler"])
                permutations.append(compact(drawn.permutations))
                rows.append(row | {"seed": seed} | {k: width == w for k, w in marks.items()})
    return {"table": pd.DataFrame(rows), "permutations": permutations}
