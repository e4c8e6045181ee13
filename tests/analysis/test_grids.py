import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mlift.analysis.grids import climb, ends_reached
from mlift.studies.rows import combinations

GRID = {"sweeps": [10, 20, 40], "width": [0.5, 1.0], "drift": [0.0, 1.5], "gamma": [0.3]}


def search(best, refusal=lambda cell, key: ""):
    tried = []

    def distance(cell):
        logs = [math.log(cell[key] / best[key]) ** 2 for key in ("sweeps", "width")]
        return sum(logs) + (cell["drift"] - best["drift"]) ** 2

    def best_of(cells):
        tried.extend(cells)
        return min(cells, key=distance)

    return climb(GRID, combinations({}, GRID), best_of, refusal), tried


@given(st.floats(2, 1000), st.floats(0.05, 10))
def test_a_grid_grows_until_its_best_lies_inside(sweeps, width):
    (cell, edges), tried = search({"sweeps": sweeps, "width": width, "drift": 1.5})
    assert edges == ""
    assert cell["sweeps"] / 1.6 < sweeps < cell["sweeps"] * 1.6
    assert cell["width"] / 1.6 < width < cell["width"] * 1.6
    for key in ("sweeps", "width", "drift"):
        line = [other[key] for other in tried if other | {key: cell[key]} == cell]
        assert min(line) < cell[key] < max(line)
    assert all(isinstance(other["sweeps"], int) and other["gamma"] == 0.3 for other in tried)


@pytest.mark.parametrize(
    ("best", "edge"),
    [
        ({"sweeps": 0.1}, "lower sweeps: no such value"),
        ({"drift": -1}, "lower drift: no such value"),
        ({"width": 0.01}, "lower width: too narrow"),
        ({"sweeps": 1e9}, "higher sweeps: the search ended"),
    ],
)
def test_an_edge_is_reported_with_its_reason(best, edge):
    (cell, edges), _ = search(
        {"sweeps": 20, "width": 1, "drift": 1.5} | best,
        lambda cell, key: "too narrow" if cell["width"] < 0.2 else "",
    )
    assert edge in edges
    assert cell["width"] >= 0.2


def test_a_grid_that_does_not_grow_names_the_ends_that_its_best_cell_lies_on():
    grid = {"width": [1, 2, 4], "drift": [0], "sweeps": [5, 10]}
    assert ends_reached(grid, {"width": 2, "drift": 0, "sweeps": 10}) == "higher sweeps: not tried"
    assert ends_reached(grid, {"width": 1, "drift": 0, "sweeps": 7}) == "lower width: not tried"
