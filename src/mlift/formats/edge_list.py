"""Edge lists: two vertices and perhaps a weight on each row. SNAP's files are of this kind."""

import contextlib
import itertools
import re
from array import array
from collections import defaultdict
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mlift.errors import InputError
from mlift.formats import edges, numbers, p_lines, remarks
from mlift.formats.columns import Layout, find_layout
from mlift.formats.sheets import Sheet
from mlift.formats.text import Text
from mlift.problems.terms import Terms

_LONGEST_TIDY_NAME = 40  # bytes; every name is padded to the longest
_NAMED_C = re.compile(r'^[ \t"]*[cC]', re.MULTILINE)
_NOT_PLAIN_NUMBER = re.compile(r'[\s,;"][0+]\d')


class Edges(NamedTuple):
    names: list[str]  # in the order in which they first appear
    ends: NDArray[np.int64]  # two for each edge
    weights: NDArray[np.float64]
    lines: NDArray[np.int64]


def read_edge_list(text: Text, kind: str) -> Terms:
    sheet = Sheet(text)
    p_lines.refuse_header_below(text, 0)
    layout = find_layout(sheet)
    terms, lines = _numbered(sheet, layout) or _named(sheet, layout, kind)
    merged = edges.distinct(text, terms, lines, kind)
    if promised := promised_edges(text):
        edges.check_count(text, promised, lines, "edges", merged=promised)  # more may follow
    return merged


def promised_edges(text: Text) -> int:
    """The count in SNAP's comment `# Nodes: 5242 Edges: 28980`, or 0."""
    promise = re.search(r"# *nodes: *\d+ +edges: *([0-9]{1,15})", text.content[:5000], re.I)
    return int(promise[1]) if promise else 0


def _numbered(sheet: Sheet, layout: Layout) -> tuple[Terms, NDArray] | None:
    """The fast way, for vertices that are integers and are spelt as such."""
    rows = [row for row in sheet.sample if row.line > layout.after]
    in_order = layout[1:] in [(2, 0, 1, None), (3, 0, 1, 2)]
    plain = all(re.fullmatch("0|[1-9][0-9]*", cell) for row in rows for cell in row.cells[:2])
    if not (rows and in_order and plain):
        return None
    # Here a line that starts with c is no comment, but an edge from a vertex of that name.
    blocks = (block for _, block in sheet.text.blocks(rows[0].line) if "c" in block or "C" in block)
    if not any(map(_NAMED_C.search, blocks)) and not _NOT_PLAIN_NUMBER.search(sheet.text.content):
        with contextlib.suppress(InputError):  # a name may yet turn up, and any fault will again
            table = numbers.read_table(
                sheet.text, layout.after, "i j weight"[: 3 if layout.width == 2 else None]
            )
            return edges.terms_by_id(sheet.text, table), table.lines
    return None


def _tidy_edges(sheet: Sheet, layout: Layout) -> Edges | None:
    """Many rows at a time, or None if any needs a closer look."""
    parts = []
    for lines, cells in sheet.full_rows(layout.after, layout.width):
        if cells is None:
            return None
        ends = [""] * (2 * len(lines))
        ends[::2], ends[1::2] = (cells[c :: layout.width] for c in (layout.source, layout.target))
        names = list(map(str.encode, map(str.strip, ends)))
        weights: NDArray | None = np.ones(len(lines))
        if layout.weight is not None:
            column = cells[layout.weight :: layout.width]
            column = [c.replace(",", ".") for c in column] if sheet.delimiter == ";" else column
            weights = numbers.plain_numbers(column)
        longest = max(map(len, names), default=1)
        if weights is None or not all(names) or longest > _LONGEST_TIDY_NAME:
            return None
        parts.append((np.array(names, f"S{-(-longest // 8) * 8}"), weights, lines))
    if not parts:
        return None
    spelt, all_weights, all_lines = map(np.concatenate, zip(*parts, strict=True))
    parts.clear()
    return Edges(*_number_names(spelt), all_weights, all_lines)


def _number_names(spelt: NDArray[np.bytes_]) -> tuple[list[str], NDArray[np.int64]]:
    """Eight bytes at a time, since a dict of a million names misses the cache at every look-up."""
    from pandas import factorize  # slow to import, and no other format needs it

    first, *others = spelt.view(np.uint64).reshape(-1, spelt.itemsize // 8).T
    codes = factorize(first)[0]
    for word in others:
        codes = factorize(codes << 32 | factorize(word)[0])[0]
    is_new = np.diff(np.maximum.accumulate(codes), prepend=-1) > 0
    return [name.decode() for name in spelt[is_new].tolist()], codes


def _edges_row_by_row(sheet: Sheet, layout: Layout) -> Edges:
    names: dict[str, int] = defaultdict(itertools.count().__next__)
    ends, weights, lines = array("q"), array("d"), array("q")
    _, width, source, target, weight = layout
    needed = max(source, target, weight or 0) + 1
    for line, cells in sheet.rows(layout.after):
        if not needed <= len(cells) <= width or not cells[source] or not cells[target]:
            found = numbers.shortened(sheet.delimiter.join(cells))
            cause = f"expected {width} cells as in the first row, found {found}"
            raise sheet.text.error(line, cause)
        ends.extend((names[cells[source]], names[cells[target]]))
        weights.append(1.0 if weight is None else sheet.number(line, cells[weight]))
        lines.append(line)
    return Edges(list(names), *map(np.asarray, (ends, weights, lines)))


def _named(sheet: Sheet, layout: Layout, kind: str) -> tuple[Terms, NDArray]:
    names, ends, weights, lines = _tidy_edges(sheet, layout) or _edges_row_by_row(sheet, layout)
    has_titles = not len(lines) or lines[0] != sheet.sample[0].line
    if not has_titles:
        remarks.refuse_other_columns(sheet, kind)
    if not has_titles or sheet.delimiter == " ":
        remarks.refuse_remarks(sheet, names, ends.reshape(-1, 2), lines)
    return edges.named_terms(sheet.text, names, ends, weights), lines
