"""Which columns of an edge list hold what, and whether its first row is titles."""

import re
from typing import NamedTuple

from mlift.formats import numbers
from mlift.formats.numbers import Row
from mlift.formats.sheets import Sheet
from mlift.formats.text import Text
from mlift.problems.notes import listed

_ENDS = [
    *[("source", "target"), ("from", "to"), ("src", "dst"), ("fromnodeid", "tonodeid")],
    *[("u", "v"), ("i", "j"), ("row", "column"), ("row", "col")],
    *((f"{word}{a}", f"{word}{b}") for word in ("node", "vertex", "id") for a, b in ("12", "ab")),
]
_WEIGHTS = ("weight", "w", "value", "coupling", "bias", "cost", "weights", "edgeweight")
_SOMETHING_ELSE = re.compile(  # the last word of a title that holds numbers, but no weights
    r"|unnamed\W*\d*|(.*[\W_]|edge|row|link)?(u?id|index|idx|key|label|type|no|nr|year|date)"
    r"|.*stamp|time|ts|day|month|name|class|colou?r|number|row|edge|group|category|layer",
    re.IGNORECASE,
)


class Layout(NamedTuple):
    after: int  # the line above the first edge
    width: int
    source: int = 0
    target: int = 1
    weight: int | None = None


def is_weight_title(title: str) -> bool:
    return _plain(title) in _WEIGHTS


def _plain(title: str) -> str:
    return re.sub(r"[\W_]", "", title).lower()


def titled_ends(first: Row) -> list[int] | None:
    """The two columns that well-known titles mark as the vertices, in any order."""
    titles = list(map(_plain, first.cells))
    return next(([*map(titles.index, pair)] for pair in _ENDS if {*pair} <= {*titles}), None)


def find_layout(sheet: Sheet) -> Layout:
    if not sheet.sample:
        return Layout(sheet.text.last_line, 2)
    text, (first, *others) = sheet.text, sheet.sample
    if above := _titles_without_a_corner(sheet):
        first, others = above, sheet.sample
    sheet.note_titles(first.line)
    width, indexed = len(first.cells), not first.cells[0]  # pandas leaves its index untitled
    vertices = {cell for row in others for cell in row.cells[:2]}
    could_be_titles = indexed or not any(
        cell in vertices or numbers.looks_numeric(cell) for cell in first.cells[:2]
    )
    if could_be_titles and (ends := _known_ends(text, first, others)):
        return _titled(text, first, others, ends)
    if width == 3 and not any(first.cells[:2]):  # pandas, for a series whose keys are pairs
        return Layout(first.line, 3, weight=2)
    if width - indexed not in (2, 3):
        cause = (
            "expected two vertices and perhaps a weight on each row, or titles source and target"
        )
        raise text.error(first.line, cause)
    if width == 3:
        is_header = could_be_titles and not numbers.looks_numeric(first.cells[2])
    else:
        is_header = could_be_titles and bool(others) and _all_numeric(others, [0, 1])
    if indexed or is_header or _numbers_the_columns(text, first, others):
        ends = [int(indexed), indexed + 1]
        if width == 3 and not indexed and _plain(first.cells[0]) in ("id", "index", "unnamed0"):
            ends = [1, 2]
        text.note(
            f"took the {listed('column', [first.cells[end] for end in ends])} as the vertices"
        )
        return _titled(text, first, others, ends)
    if width == 3:
        text.note("took column 3 as the weight")
    return Layout(first.line - 1, width, weight=2 if width == 3 else None)


def _titles_without_a_corner(sheet: Sheet) -> Row | None:
    """R, and pandas between spaces, number the rows and give that column no title at all."""
    if not sheet.titles or not titled_ends(last := sheet.titles[-1]):
        return None
    starts = [row.cells[0] for row in sheet.sample]
    counting = any(starts == [str(n + first) for n in range(len(starts))] for first in (0, 1))
    is_path = all(
        row.cells[1:2] == [then] for row, then in zip(sheet.sample, starts[1:], strict=False)
    )
    if len(sheet.sample[0].cells) != len(last.cells) + 1 or not counting:
        return None
    if is_path and len(last.cells) == 2:
        raise sheet.text.error(last.line, "two titles stand above three columns: give each its own")
    return Row(last.line, ["", *last.cells])


def _numbers_the_columns(text: Text, first: Row, others: list[Row]) -> bool:
    """pandas calls unnamed columns 0, 1, 2. That is an edge too, unless no other is so spelt."""
    if first.cells != ["0", "1", "2"][: len(first.cells)] or not others:
        return False
    if not any(cell.isdecimal() for row in others for cell in row.cells[:2]):
        return True
    if text.is_spreadsheet:
        text.note(f"took line {first.line} as an edge; if it numbers the columns, delete it")
    return False


def _known_ends(text: Text, first: Row, others: list[Row]) -> list[int] | None:
    ends = titled_ends(first)
    if ends is None and len(first.cells) == 2 and _plain(first.cells[1]) == "weight":
        raise text.error(first.line, "expected two columns of vertices before the weights")
    if ends is None or any(map(numbers.looks_numeric, first.cells)):
        return None
    # Among node3, node4 and so on, node1 is a vertex.
    alike = re.compile(re.sub(r"\d+", r"\\d+", re.escape(first.cells[ends[0]])))
    if len(first.cells) == 2 and any(alike.fullmatch(row.cells[0]) for row in others):
        return None
    return ends


def _titled(text: Text, first: Row, others: list[Row], ends: list[int]) -> Layout:
    """A column is the weight if its title says so, or if it is the only one that could be."""
    rest = {c: _plain(title) for c, title in enumerate(first.cells) if c not in ends}
    candidates = [c for c in rest if rest[c] == "weight"] or [
        c for c in rest if rest[c] in _WEIGHTS
    ]
    # One number is enough, so that a faulty weight is refused instead of hiding its whole column.
    candidates = candidates or [
        column
        for column in rest
        if not _SOMETHING_ELSE.fullmatch(first.cells[column])
        and any(_all_numeric([r], [column]) for r in others)
    ]
    if len(candidates) > 1:
        choices = listed("column", [first.cells[column] for column in candidates])
        raise text.error(first.line, f"the {choices} could be the weights: call one `weight`")
    weight = next(iter(candidates), None)
    if weight is not None:
        text.note(f"took the {listed('column', [first.cells[weight]])} as the weight")
    if ignored := [first.cells[column] or column + 1 for column in rest if column != weight]:
        hint = "; every edge weighs 1, unless a column is called `weight`" * (weight is None)
        text.note(f"ignored the {listed('column', ignored)}{hint}")
    return Layout(first.line, len(first.cells), ends[0], ends[1], weight)


def _all_numeric(rows: list[Row], columns: list[int]) -> bool:
    return all(
        c < len(r.cells) and numbers.looks_numeric(r.cells[c]) for r in rows for c in columns
    )
