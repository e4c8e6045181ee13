"""Edge lists: two vertices and perhaps a weight on each row. SNAP's files are of this kind."""

import contextlib
import math
import re
from array import array
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mlift.errors import InputError
from mlift.formats import edges, numbers
from mlift.formats.numbers import Row
from mlift.formats.sheets import Sheet
from mlift.formats.text import Text
from mlift.problems.terms import Terms

_ENDS = [
    *[("source", "target"), ("from", "to"), ("src", "dst"), ("fromnodeid", "tonodeid")],
    *[("u", "v"), ("i", "j"), ("row", "column"), ("row", "col")],
    *((f"{word}{a}", f"{word}{b}") for word in ("node", "vertex", "id") for a, b in ("12", "ab")),
]
_WEIGHTS = ("weight", "w", "value", "coupling", "bias", "cost")
_NOT_PLAIN_NUMBER = re.compile(r"(?<![\d.eE+-])(0\d|\+\d)")


class Layout(NamedTuple):
    after: int  # the line above the first edge
    width: int
    source: int = 0
    target: int = 1
    weight: int | None = None


def read_edge_list(text: Text, kind: str) -> Terms:
    sheet = Sheet(text)
    layout = _layout(sheet)
    terms, lines = _numbered(sheet, layout) or _named(sheet, layout)
    merged = edges.distinct(text, terms, lines)
    if promised := promised_edges(text):
        edges.check_count(text, promised, lines, "edges", merged=promised)  # more may follow
    return merged


def promised_edges(text: Text) -> int:
    """The count in SNAP's comment `# Nodes: 5242 Edges: 28980`, or 0."""
    promise = re.search(r"# *nodes: *\d+ +edges: *([0-9]{1,15})", text.content[:5000], re.I)
    return int(promise[1]) if promise else 0


def _layout(sheet: Sheet) -> Layout:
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
    numeric = [column for column in rest if others and _all_numeric(others, [column])]
    if not named and len(numeric) > 1:
        raise text.error(first.line, "several columns could hold the weights: call one `weight`")
    return Layout(first.line, len(titles), ends[0], ends[1], next(iter(named or numeric), None))


def _all_numeric(rows: list[Row], columns: list[int]) -> bool:
    return all(
        c < len(r.cells) and numbers.looks_numeric(r.cells[c]) for r in rows for c in columns
    )


def _numbered(sheet: Sheet, layout: Layout) -> tuple[Terms, NDArray] | None:
    """The fast way, for vertices that are whole numbers and are spelt as such."""
    rows = [row for row in sheet.sample if row.line > layout.after]
    in_order = layout[1:] in [(2, 0, 1, None), (3, 0, 1, 2)]
    plain = all(re.fullmatch("0|[1-9][0-9]*", cell) for row in rows for cell in row.cells[:2])
    if rows and in_order and plain and not _NOT_PLAIN_NUMBER.search(sheet.text.content):
        with contextlib.suppress(InputError):  # a name may yet turn up, and any fault will again
            table = numbers.read_table(
                sheet.text, layout.after, "i j weight"[: 3 if layout.width == 2 else None]
            )
            return edges.terms_by_id(sheet.text, table), table.lines
    return None


def _check_first_row(sheet: Sheet, ends: NDArray) -> None:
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


def _named(sheet: Sheet, layout: Layout) -> tuple[Terms, NDArray]:
    names: dict[str, int] = {}
    ends, weights, lines = array("q"), array("d"), array("q")
    _, width, source, target, weight = layout
    needed = max(source, target, weight or 0) + 1
    for line, cells in sheet.rows(layout.after):
        if not needed <= len(cells) <= width or not cells[source] or not cells[target]:
            found = numbers.shortened(sheet.delimiter.join(cells))
            raise sheet.text.error(
                line, f"expected {width} cells as in the first row, found {found}"
            )
        ends.append(names.setdefault(cells[source], len(names)))
        ends.append(names.setdefault(cells[target], len(names)))
        lines.append(line)
        try:
            value = 1.0 if weight is None else float(cells[weight])
        except ValueError:
            value = math.nan
        weights.append(value if math.isfinite(value) else sheet.number(line, cells[weight or 0]))
    sheet.check_names(names)
    if lines and lines[0] == sheet.sample[0].line:
        _check_first_row(sheet, np.asarray(ends))
    labels: list = list(names)
    if all(re.fullmatch("0|[1-9][0-9]{0,17}", name) for name in names):
        labels = [int(name) for name in names]
    return Terms(labels, np.asarray(ends).reshape(-1, 2), np.asarray(weights)), np.asarray(lines)
