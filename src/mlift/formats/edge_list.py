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
    ("source", "target"),
    ("from", "to"),
    ("src", "dst"),
    ("fromnodeid", "tonodeid"),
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
    titles = [re.sub(r"[\W_]", "", cell).lower() for cell in first.cells]
    for source, target in _ENDS:
        if source in titles and target in titles:
            ends = titles.index(source), titles.index(target)
            rest = [column for column in range(len(titles)) if column not in ends]
            named = [column for column in rest if titles[column] in _WEIGHTS]
            if named or not rest or (len(rest) == 1 and _all_numeric(others, rest)):
                return Layout(first.line, len(titles), *ends, next(iter(named or rest), None))
            raise sheet.text.error(
                first.line, "call the column of weights `weight`, or remove the others"
            )
    width = len(first.cells)
    if width not in (2, 3):
        raise sheet.text.error(first.line, "expected two vertices and perhaps a weight on each row")
    if width == 3:
        is_header = not numbers.looks_numeric(first.cells[2]) and not _all_numeric([first], [0, 1])
    else:
        is_header = (
            bool(others)
            and _all_numeric(others, [0, 1])
            and not any(map(numbers.looks_numeric, first.cells))
        )
    if is_header and any(cell in row.cells[:2] for cell in first.cells[:2] for row in others):
        is_header = False  # these are vertices, so it is an edge with a faulty weight
    return Layout(
        first.line if is_header else first.line - 1, width, weight=2 if width == 3 else None
    )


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
    labels: list = list(names)
    if all(re.fullmatch("0|[1-9][0-9]{0,17}", name) for name in names):
        labels = [int(name) for name in names]
    return Terms(labels, np.asarray(ends).reshape(-1, 2), np.asarray(weights)), np.asarray(lines)
