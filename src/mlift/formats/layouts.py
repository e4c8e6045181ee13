"""Telling a table with no keyword by its shape: a list of edges, with or without counts above it,
lists of neighbours, or a matrix."""

import itertools
import re

import numpy as np

from mlift.formats import numbers
from mlift.formats.columns import titled_ends
from mlift.formats.matrix import column_names
from mlift.formats.sheets import Sheet
from mlift.formats.text import Text
from mlift.problems.terms import GRAPH_KINDS

_SAMPLED_ROWS = 200


def formats_that_fit(text: Text, kind: str, spreadsheet: bool) -> dict[str, str]:
    """Each with what choosing it would mean."""
    sheet = Sheet(text)
    if sheet.sample and _is_matrix(sheet):
        return {"matrix": ""}
    if sheet.sample and _could_be_a_small_matrix(sheet, kind):
        return {"edges": "a list of edges", "matrix": "a square matrix under a row of names"}
    opening = [row.cells for row in itertools.islice(numbers.rows(text), _SAMPLED_ROWS)]
    rows = [cells for cells in opening if all(map(numbers.looks_numeric, cells))]
    has_names = not rows or len(rows) < len(sheet.sample) - 2
    indexed = not has_names and not sheet.sample[0].cells[0]
    if has_names or indexed or (spreadsheet and column_names(sheet)[0]):
        return {"edges": ""}

    first, counted = rows[0], "biqmac" if kind == "qubo" else "rudy"
    if [len(cells) for cells in rows[:3]] == [1, 2, 3]:
        return {"orlib": ""}
    count = len(rows) if len(opening) < _SAMPLED_ROWS else _filled_lines(text)
    titled = any(map(titled_ends, [*sheet.titles, sheet.sample[0]]))
    has_header = not titled and _could_be_header(first, rows[1:], count)
    widths = {len(cells) for cells in rows[1:-1] or rows[1:]}  # the last row may be cut short
    if len(first) == 2 and widths == {3}:
        if has_header and 2 * int(first[1]) == 3 * int(first[0]) == 3 * (count - 1):
            return {counted: "a list of weighted edges", "metis": "lists of three neighbours"}
        return {counted: ""}
    if has_header and widths - {2, 3} and int(first[0]) >= count - 1:
        mostly_triples = sum(len(cells) == 3 for cells in rows) > 0.7 * len(rows)
        return {counted if mostly_triples else "metis": ""}
    if len(first) == 2 and 3 in widths:
        return {counted: ""}
    if has_header and not spreadsheet and (len(first) == 3 or count == 1):
        return {counted: ""}

    candidates = {"edges": "a list of edges"}
    if kind == "ising" and len(first) == 3:
        candidates = {"edges": "H = -sum J s s", "coo": "E = +sum w s s", "chook": "the same"}
    counts_the_rest = not titled and _counts_the_rest(first, rows[1:], count, spreadsheet)
    if (has_header and not spreadsheet) or counts_the_rest:
        candidates[counted] = "a first line 'vertices edges'"
    if count == len(first) and widths <= {count}:
        candidates["matrix"] = "a square matrix"
    if (
        (spreadsheet or sheet.titles)
        and not titled
        and len(candidates) == 1
        and _starts_with_row_numbers(rows)
    ):
        raise text.error(
            None,
            "its first column could be vertices or the rows' numbers: pass --format edges for "
            "vertices, or else put titles such as id, source, target above the columns",
        )
    return candidates


def _filled_lines(text: Text) -> int:
    return text.content.count("\n") - text.content.count("\n\n")


def _is_matrix(sheet: Sheet) -> bool:
    """Whether it is named on both sides, or too wide for a list of edges."""
    names, rows_are_named = column_names(sheet)
    if not sheet.sample[0].cells[0]:  # an empty corner, above the rows' names or pandas' index
        known = {name.lower() for name in names or []}
        starts = {row.cells[0].lower() for row in sheet.sample[1:]}
        named = starts <= known or not all(map(str.isdecimal, starts & known))
        return named or (len(known) > 3 and not titled_ends(sheet.sample[0]))
    if names and titled_ends(sheet.sample[0]) and not rows_are_named:
        return False
    body = [cell for row in sheet.sample[1:3] for cell in row.cells[rows_are_named:] if cell]
    width = len(sheet.sample[0].cells if names is None else names)
    fits = len(sheet.sample) <= width + 1 and all(map(numbers.looks_numeric, body))
    return fits and (
        rows_are_named or (width > 3 and max(len(r.cells) for r in sheet.sample[-2:]) > 3)
    )


def _could_be_a_small_matrix(sheet: Sheet, kind: str) -> bool:
    """Two or three rows of as many numbers, under their names, are as well a list of edges."""
    first, *body = sheet.sample
    cells = [cell for row in body for cell in row.cells[not first.cells[0] :]]
    width = len(first.cells) - (not first.cells[0])
    square = (
        len(body) == width and len(cells) == width**2 and all(map(numbers.looks_numeric, cells))
    )
    if not square or titled_ends(first):
        return False
    values = np.reshape([sheet.number(first.line, cell) for cell in cells], (width, width))
    if kind != "qubo" and ((values != values.T) & (values != 0) & (values.T != 0)).any():
        return False
    if kind in GRAPH_KINDS and values.diagonal().any():
        return False
    if not numbers.looks_numeric(first.cells[0]):
        return True
    if all(map(str.isdecimal, first.cells)) and not any(map(str.isdecimal, cells)):
        return True
    return first.cells == ["0", "1", "2"][:width] and sheet.text.suffix in (".csv", ".tsv")


def _starts_with_row_numbers(rows: list[list[str]]) -> bool:
    """Whether three columns count 0, 1, 2 down the first, and are no path or ring."""
    counting = [cells[0] for cells in rows] == list(map(str, range(len(rows))))
    path = all(cells[1] == str(place) for place, cells in enumerate(rows[:-1], 1) if cells[1:])
    return counting and len(rows) > 2 and {len(cells) for cells in rows} == {3} and not path


def _counts_the_rest(first: list[str], rows: list[list[str]], count: int, exactly: bool) -> bool:
    """Whether the first row can be `vertices edges` above vertices that count from 0, or from 1."""
    ends = [cell for cells in rows for cell in cells[:2]]
    if len(first) != 2 or not ends or not all(re.fullmatch("[0-9]{1,18}", c) for c in first + ends):
        return False
    (size, edges), vertices = map(int, first), list(map(int, ends))
    in_range = max(vertices) < size + (min(vertices) > 0)
    return in_range and (count - 1 in (edges, 2 * edges) or (edges >= count and not exactly))


def _could_be_header(first: list[str], rows: list[list[str]], count: int) -> bool:
    """Whether the first row can be `vertices edges`, for a file that may also be cut short."""
    if not all(re.fullmatch("[0-9]{1,18}", cell) for cell in first):
        return False
    vertices = [float(cell) for cells in rows for cell in cells[:2] if re.fullmatch("[0-9]+", cell)]
    in_range = all(1 <= vertex <= int(first[0]) for vertex in vertices)
    return len(first) > 1 and in_range and 2 * int(first[1]) + 3 >= count
