"""The lifts of the independent-set study, at the tuned widths."""

from collections.abc import Iterator
from typing import Any

from mlift.lifting import mixing
from mlift.lifting.lift import Lift, draw_lift, unlifted
from mlift.problems.graph import Graph
from mlift.seeds import derive_seed
from mlift.studies.rows import Row
from mlift.studies.steps import Settings


def lift_for(graph: Graph, cell: Row, seed: int) -> Lift:
    if cell["algorithm"] == "rsa":
        return unlifted(graph, cell["layers"])
    return draw_lift(graph, mixing.ring(cell["layers"], cell["width"]), seed)


def draw(
    settings: Settings, graphs: list[Graph], tuned: dict[str, Any]
) -> Iterator[tuple[Row, Lift]]:
    for point in settings["points"]:
        cell = tuned[point["algorithm"]]["choice"]
        seed = derive_seed(settings["seed"], "mis", point)
        yield point | cell | {"seed": seed}, lift_for(graphs[point["instance"]], cell, seed)
