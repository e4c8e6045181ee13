"""Successive halving: drop hopeless settings early, by a rule that depends only on the results."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

Cell = TypeVar("Cell")
FINALISTS = 2


def best_by_halving(
    cells: Sequence[Cell], score: Callable[[list[Cell], int], Sequence[Any]]
) -> list[Cell]:
    """Keep the best third of the cells, round by round, and return the last two, best first.

    `score(cells, round)` gives a sortable score for each cell, lowest best. It should measure
    more precisely in each round. Equal scores keep the given order.
    """
    alive, round_number = list(cells), 0
    while True:
        scores = score(alive, round_number)
        alive = [alive[index] for index in sorted(range(len(alive)), key=scores.__getitem__)]
        if len(alive) <= FINALISTS:
            return alive
        alive, round_number = alive[: max(FINALISTS, -(-len(alive) // 3))], round_number + 1
