"""The lifts of the independent-set study, at the tuned widths."""

from typing import Any

import pandas as pd

from mlift.lifting import mixing
from mlift.lifting.lift import Lift, draw_lift, unlifted
from mlift.problems.graph import Graph
from mlift.seeds import derive_seed
from mlift.studies.ensembles import compact
from mlift.studies.steps import Settings


def lift_for(graph: Graph, cell: dict[str, Any], seed: int) -> Lift:
    if cell["algorithm"] == "rsa":
        return unlifted(graph, cell["layers"])
    return draw_lift(graph, mixing.ring(cell["layers"], cell["width"]), seed)


def draw(settings: Settings, graphs: list[Graph], tuned: dict[str, Any]) -> dict[str, Any]:
    rows, permutations = [], []
    for point in settings["points"]:
        cell, seed = (
            tuned[point["algorithm"]]["choice"],
            derive_seed(settings["seed"], "mis", point),
        )
        permutations.append(compact(lift_for(graphs[point["instance"]], cell, seed).permutations))
        rows.append(point | cell | {"seed": seed})
    return {"table": pd.DataFrame(rows), "permutations": permutations}
