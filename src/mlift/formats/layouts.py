"""Telling the format of a table that has no keyword.

Every reader that could apply reads the whole file. If those that it fits give different problems,
it is refused. A reader also counts if it fits but for damage, or else a file that was cut short
would pass for a whole one in a format with no counts.
"""

import contextlib
import itertools
import re
from collections.abc import Callable, Iterator

import numpy as np

from mlift.errors import InputError
from mlift.formats import numbers
from mlift.formats.columns import find_layout, titled_ends
from mlift.formats.matrix import column_names, has_numbered_columns
from mlift.formats.sheets import Sheet
from mlift.formats.text import CutShortError, DoubtfulRowError, Text
from mlift.problems.problem import Problem
from mlift.problems.terms import GRAPH_KINDS

Reader = Callable[[Text, str], Problem]  # of a text, in the named format
Outcome = Problem | InputError

_UNDER_COUNTS = {
    "rudy": "a first line 'vertices edges'",
    "biqmac": "a first line 'variables entries', with couplers that count twice",
    "qubist": "a first line 'qubits entries', with D-Wave's signs and couplers that count once",
    "orlib": "a first line that counts the problems",
    "metis": "lists of neighbours",
}
_MEANINGS = {"edges": "a list of edges", **_UNDER_COUNTS, "matrix": "a square matrix"}
_MEANINGS["coo"] = "entries that add up"
_FOR_SPINS = {
    "edges": "H = -sum J s s",
    "rudy": "a first line 'spins couplings', with H = -sum J s s",
    "qubist": "the same first line, with E = +sum w s s",
    "coo": "E = +sum w s s",
}
TABLES = list(_MEANINGS)
_OPENING_LINES = 200


def read_table(text: Text, kind: str, formats: list[str], read: Reader) -> Problem:
    """`formats` are those of the `TABLES` that can hold this kind of problem."""
    sheet = Sheet(text)
    outcomes = {name: _attempt(sheet, name, read) for name in _to_try(sheet, formats)}
    rivals = _rivals(outcomes, sheet, kind)
    problems = [one for one in rivals.values() if isinstance(one, Problem)]
    if not problems:
        raise _likeliest_fault(rivals or outcomes, sheet)
    if len(problems) < len(rivals) or not all(_same(problems[0], one) for one in problems[1:]):
        meanings = _MEANINGS | (_FOR_SPINS if kind == "ising" else {})
        choices = ", or ".join(
            f"--format {name} for {meanings[name]}"
            + " (cut short)" * isinstance(one, CutShortError)
            for name, one in rivals.items()
        )
        raise text.error(None, f"it can be read in more than one way: pass {choices}")
    if list(rivals) == ["edges"] and _starts_with_row_numbers(sheet):
        raise text.error(
            None,
            "its first column could be vertices or the rows' numbers: pass --format edges for "
            "vertices, or else put titles such as id, source, target above the columns",
        )
    return problems[0]


def _to_try(sheet: Sheet, formats: list[str]) -> Iterator[str]:
    """Names above the columns, or beside the rows, rule out the formats that have none."""
    if not sheet.sample:
        yield "edges"
        return
    first, (column_titles, has_row_names) = sheet.sample[0], column_names(sheet)
    ruled_out = {
        "matrix": titled_ends(first) and not has_row_names,
        "coo": sheet.text.is_spreadsheet and column_titles and all(column_titles),
        "edges": not first.cells[0] and _is_named_on_both_sides(sheet),
    }
    yield from (name for name in formats if not ruled_out.get(name))


def _is_named_on_both_sides(sheet: Sheet) -> bool:
    """In words, since pandas numbers both sides of a list of three edges too."""
    names = {cell.lower() for cell in sheet.sample[0].cells}
    starts = {row.cells[0].lower() for row in sheet.sample[1:]}
    return column_names(sheet)[1] and not all(map(str.isdecimal, starts & names))


def _attempt(sheet: Sheet, name: str, read: Reader) -> Outcome:
    text = sheet.text
    try:
        if name == "coo":  # the same rows as a list of edges has, whatever the titles are
            text = text.without_lines_to(find_layout(sheet).after)
        # Under counts, a row that does not fit is a fault whatever follows. So a look at the
        # opening spares most files of other formats a whole reading. METIS has a look of its own.
        if name in {*_UNDER_COUNTS} - {"metis"} and (opening := text.opening(_OPENING_LINES)):
            with contextlib.suppress(CutShortError):
                read(opening, name)
        return read(text, name)
    except InputError as error:
        return error.with_traceback(None)  # which would keep its tables


def _rivals(outcomes: dict[str, Outcome], sheet: Sheet, kind: str) -> dict[str, Outcome]:
    """The readings that someone could have meant."""
    could_be_cut = [] if sheet.text.is_spreadsheet else ["rudy", "biqmac", "qubist"]
    live = {
        name
        for name, one in outcomes.items()
        if (isinstance(one, Problem) and (name not in _UNDER_COUNTS or len(one.labels)))
        or (isinstance(one, CutShortError) and name in could_be_cut)
        or (isinstance(one, DoubtfulRowError) and name == "edges")
    }
    rows = [row.cells for row in _numeric(sheet)]
    first_row = rows[0] if rows else []
    if live & {*_UNDER_COUNTS} and len(rows) > 1 and {*map(len, rows)} in ({2}, {3}):
        live |= {"edges"} & {*outcomes}  # even if it has stumbled over the titles
    if _has_known_titles(sheet) and ("edges" in live or len(first_row) > 2):
        live -= {*_UNDER_COUNTS}
    if first_row[2:] == ["0"] and live & {*_UNDER_COUNTS}:
        live -= {"edges"}  # some programs write `n m 0`, which as an edge would weigh nothing
    if {"matrix", "edges"} <= live:
        if _is_named_on_both_sides(sheet) or _has_fractions_for_vertices(sheet):
            live -= {"edges"}
        elif has_numbered_columns(sheet) and not _is_numbered_by_pandas(sheet, kind):
            live -= {"matrix"}
    if "edges" not in live:
        live -= {"coo"}
    return {name: one for name, one in outcomes.items() if name in live}


def _has_known_titles(sheet: Sheet) -> bool:
    return any(map(titled_ends, [*sheet.titles, *sheet.sample[:1]]))


def _is_numbered_by_pandas(sheet: Sheet, kind: str) -> bool:
    """Any other first row of whole numbers is an edge, if the rows below it can be edges too."""
    first, *body = (row.cells for row in sheet.sample)
    if not all(cell.isdecimal() for cells in body for cell in cells[:2]):
        return True
    has_loops = any(cells[place : place + 1] != ["0"] for place, cells in enumerate(body))
    counts_up = first == ["0", "1", "2"][: len(first)] and sheet.text.is_spreadsheet
    return counts_up and not (kind in GRAPH_KINDS and has_loops)


def _has_fractions_for_vertices(sheet: Sheet) -> bool:
    indexed = not sheet.sample[0].cells[0]
    ends = (cell for row in sheet.sample for cell in row.cells[indexed : indexed + 2])
    values = (float(c.replace(",", ".")) for c in ends if c.isascii() and numbers.looks_numeric(c))
    return any(value < 0 or value % 1 for value in values)


def _numeric(sheet: Sheet) -> list[numbers.Row]:
    opening = itertools.islice(numbers.rows(sheet.text), _OPENING_LINES)
    return [row for row in opening if all(map(numbers.looks_numeric, row.cells))]


def _same(first: Problem, second: Problem) -> bool:
    terms = [[one.offset, one.scale, *one.model.arrays().values()] for one in (first, second)]
    return list(first.labels) == list(second.labels) and all(map(np.array_equal, *terms))


def _likeliest_fault(outcomes: dict[str, Outcome], sheet: Sheet) -> InputError:
    """No reader fits, and the shape of the file only decides whose complaint is shown."""
    first, *widths = [len(row.cells) for row in _numeric(sheet)] or [0]
    likeliest = ["edges"]
    if widths[:2] == [2, 3] and first == 1:
        likeliest = ["orlib"]
    elif first == 2 and widths.count(3) > 0.7 * len(widths) - 2 and {*widths} != {2}:
        likeliest = ["rudy", "biqmac"]
    elif len({*widths}) > 1 and first < 5 and len(widths) >= len(sheet.sample) - 2:
        likeliest = ["metis"]
    elif sheet.sample and not _has_known_titles(sheet) and len(sheet.sample[0].cells) > 3:
        likeliest = ["matrix"]
    faults = {name: one for name, one in outcomes.items() if isinstance(one, InputError)}
    return faults[next(name for name in [*likeliest, "edges", "matrix", *faults] if name in faults)]


def _starts_with_row_numbers(sheet: Sheet) -> bool:
    """Whether three columns count 0, 1, 2 down the first, and are no path or ring."""
    if not (sheet.text.is_spreadsheet or sheet.titles) or not sheet.sample:
        return False
    rows = [row.cells for row in sheet.sample]
    counting = [cells[0] for cells in rows] == list(map(str, range(len(rows))))
    path = all(cells[1] == str(place) for place, cells in enumerate(rows[:-1], 1) if cells[1:])
    whole = all(len(cells) == 3 and re.fullmatch(r"\d+", cells[2]) for cells in rows)
    return counting and len(rows) > 2 and whole and not path and not _has_known_titles(sheet)
