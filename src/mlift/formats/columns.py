"""Which columns of an edge list hold what, and whether its first row is titles."""

import re
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mlift.formats import numbers
from mlift.formats.numbers import Row
from mlift.formats.sheets import Sheet
from mlift.formats.text import Text

_ENDS = [
    *[("source", "target"), ("from", "to"), ("src", "dst"), ("fromnodeid", "tonodeid")],
    *[("u", "v"), ("i", "j"), ("row", "column"), ("row", "col")],
    *((f"{word}{a}", f"{word}{b}") for word in ("node", "vertex", "id") for a, b in ("12", "ab")),
]
_WEIGHTS = ("weight", "w", "value", "coupling", "bias", "cost")


class Layout(NamedTuple):
    after: int  # the line above the first edge
    width: int
    source: int = 0
    target: int = 1
    weight: int | None = None


def find_layout(sheet: Sheet) -> Layout:
    if not sheet.sample:
        return Layout(sheet.text.last_line, 2)
    first, *others = sheet.sample
    vertices = {cell for row in others for cell in row.cells[:2]}
    could_be_titles = not any(
        cell in vertices or numbers.looks_numeric(cell) for cell in first.cells[:2]
    )
    if could_be_titles and (titled := _by_titles(sheet.text, first, others)):
        return titled
    width = len(first.cells)
    if width not in (2, 3):
        raise sheet.text.error(first.line, "expected two vertices and perhaps a weight on each row")
    if width == 3:
        is_header = could_be_titles and not numbers.looks_numeric(first.cells[2])
    else:
        is_header = could_be_titles and bool(others) and _all_numeric(others, [0, 1])
    return Layout(first.line - (not is_header), width, weight=2 if width == 3 else None)


def _by_titles(text: Text, first: Row, others: list[Row]) -> Layout | None:
    """The layout that well-known column titles give, in any order."""
    titles = [re.sub(r"[\W_]", "", cell).lower() for cell in first.cells]
    ends = next(([*map(titles.index, pair)] for pair in _ENDS if {*pair} <= {*titles}), None)
    if ends is None and len(titles) == 2 and titles[1] == "weight":
        raise text.error(first.line, "expected two columns of vertices before the weights")
    if ends is None or any(map(numbers.looks_numeric, first.cells)):
        return None
    # Among node3, node4 and so on, node1 is a vertex.
    alike = re.compile(re.sub(r"\d+", r"\\d+", re.escape(first.cells[ends[0]])))
    if len(titles) == 2 and any(alike.fullmatch(row.cells[0]) for row in others):
        return None
    rest = [column for column in range(len(titles)) if column not in ends]
    named = [column for column in rest if titles[column] in _WEIGHTS]
    # One number is enough, so that a faulty weight is refused instead of hiding its whole column.
    numeric = [column for column in rest if any(_all_numeric([row], [column]) for row in others)]
    if not named and len(numeric) > 1:
        raise text.error(first.line, "several columns could hold the weights: call one `weight`")
    return Layout(first.line, len(titles), ends[0], ends[1], next(iter(named or numeric), None))


def _all_numeric(rows: list[Row], columns: list[int]) -> bool:
    return all(
        c < len(r.cells) and numbers.looks_numeric(r.cells[c]) for r in rows for c in columns
    )


def check_first_row(sheet: Sheet, ends: NDArray) -> None:
    """Two names that never come up again may be an edge, or titles that we do not know."""
    line, cells = sheet.sample[0]
    counts = np.bincount(ends)
    if (
        len(cells) == 2
        and counts[:2].max() == 1 < counts.max()
        and not _all_numeric([sheet.sample[0]], [0, 1])
    ):
        cause = "this row could be column titles or an edge: start the file with source, target"
        raise sheet.text.error(line, cause)
