"""A cell is a point with a value for each setting of its grid."""

from typing import Any

from mlift.studies.rows import Row, combinations, pick

POINT_KEYS = ["ensemble", "family", "size", "degree", "solver", "layers"]
GRID_KEYS = ["width", "drift", "sweeps", "cold_factor"]


def cells_of(point: Row) -> list[Row]:
    return combinations(pick(point, POINT_KEYS), pick(point["grid"], GRID_KEYS))


def run_operations(cell: Any) -> Any:
    """d·N·M·T, for a cell or for a table of them."""
    return 1.0 * cell["degree"] * cell["size"] * cell["layers"] * cell["sweeps"]
