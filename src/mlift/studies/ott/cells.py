"""A cell is a point with a value for each setting of its grid."""

import itertools
from typing import Any

Row = dict[str, Any]
POINT_KEYS = ["ensemble", "family", "size", "degree", "solver", "layers"]
GRID_KEYS = ["width", "drift", "sweeps", "cold_factor"]


def cells_of(point: Row) -> list[Row]:
    fixed = {key: point[key] for key in POINT_KEYS}
    grid = itertools.product(*(point["grid"][key] for key in GRID_KEYS))
    return [fixed | dict(zip(GRID_KEYS, values, strict=True)) for values in grid]


def run_operations(cell: Any) -> Any:
    """d·N·M·T, for a cell or for a table of them."""
    return 1.0 * cell["degree"] * cell["size"] * cell["layers"] * cell["sweeps"]
