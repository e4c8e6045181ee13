"""Rows of numbers, as programs write them and as spreadsheets save them."""

import csv
import math
import re
import warnings
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mlift.formats.text import Text

COMMENT_MARKS = ("#", "%", "//")
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", re.ASCII)
_THOUSANDS_OR_DECIMAL = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")
_NOT_FINITE = re.compile(r"[+-]?(nan|inf|infinity)", re.IGNORECASE)
_TYPOGRAPHY = str.maketrans({"−": "-", "–": "-", "\u200b": None})


class Row(NamedTuple):
    line: int
    cells: list[str]


class Table(NamedTuple):
    values: NDArray[np.float64]  # [row, column]
    lines: NDArray[np.int64]  # the line that each row came from


def split_cells(line: str) -> list[str]:
    """The cells of a row of numbers or keywords, whichever way they are separated."""
    line = line.partition("#")[0].translate(_TYPOGRAPHY).strip()
    if ";" in line:  # the separator of locales that write decimal commas
        line = line.replace(",", ".").replace(";", " ")
    elif '"' in line and re.search(r'",|,"', line) and len(line) < csv.field_size_limit():
        line = " ".join(next(csv.reader([line], skipinitialspace=True)))
    elif "," in line and len(re.sub(r"\s*,\s*", ",", line).split()) == 1:
        line = line.replace(",", " ")
    cells = (cell.strip(",") for cell in line.replace('"', " ").replace("'", " ").split())
    return [cell for cell in cells if cell]


def rows(text: Text, after: int = 0) -> Iterator[Row]:
    """The lines after line `after` that hold something other than a comment."""
    for number, line in text.lines(after):
        if cells := _content_of(line):
            yield Row(number, cells)


def looks_numeric(cell: str) -> bool:
    cell = cell.translate(_TYPOGRAPHY).replace(",", ".")
    return bool(_NUMBER.fullmatch(cell) or _NOT_FINITE.fullmatch(cell))


def parse_number(text: Text, line: int, cell: str) -> float:
    if _THOUSANDS_OR_DECIMAL.fullmatch(cell):
        raise text.error(line, f"the comma in {cell!r} could mark thousands or decimals: remove it")
    if not looks_numeric(cell):
        raise text.error(line, f"expected a number, found {shortened(cell)}")
    value = float(cell.translate(_TYPOGRAPHY).replace(",", "."))
    if not math.isfinite(value):
        raise text.error(line, f"{shortened(cell)} is not a finite number")
    return value


def parse_count(text: Text, line: int, cell: str, what: str, limit: int) -> int:
    value = parse_number(text, line, cell)
    if value < 0 or value != int(value):
        raise text.error(line, f"the number of {what} must be a whole number ≥ 0, not {cell}")
    if value > limit:
        raise text.error(line, f"{cell} {what} are more than the limit of {limit:,}")
    return int(value)


def read_table(text: Text, after: int, layout: str) -> Table:
    """All rows after line `after`. `layout` names the columns, as in "i j weight".

    A first row with no number in it is taken for column titles.
    """
    columns = len(layout.split())
    first = next(rows(text, after), None)
    if first and not any(map(looks_numeric, first.cells)):
        after = first.line
    values, numbers = [np.empty((0, columns))], [np.empty(0, np.int64)]
    for start, lines in text.chunks(after):
        chunk = _clean_chunk(start, lines, columns) or _untidy_chunk(text, start, lines, layout)
        values.append(chunk.values)
        numbers.append(chunk.lines)
    return Table(np.concatenate(values), np.concatenate(numbers))


def shortened(cell: str) -> str:
    """A cell as it can be shown in a message: quoted, escaped and short."""
    return repr(cell if len(cell) <= 40 else cell[:37] + "...")


def _content_of(line: str) -> list[str]:
    return [] if line.lstrip(' \t"').startswith(COMMENT_MARKS) else split_cells(line)


def _clean_chunk(start: int, lines: list[str], columns: int) -> Table | None:
    """NumPy's parser is twenty times as fast, but takes only tidy lines."""
    kept = np.flatnonzero([bool(line) and not line.isspace() for line in lines])
    if len(kept) == 0:
        return None
    sample = lines[kept[0]]
    delimiter = next((mark for mark in ";," if mark in sample), None)
    if delimiter == ";":
        lines = "\n".join(lines).replace(",", ".").split("\n")
    try:
        with warnings.catch_warnings(action="ignore"):
            values = np.loadtxt(lines, delimiter=delimiter, comments=None, quotechar='"', ndmin=2)
    except ValueError:
        return None
    tidy = values.shape == (len(kept), columns) and np.isfinite(values).all()
    return Table(values, start + kept) if tidy else None


def _untidy_chunk(text: Text, start: int, lines: list[str], layout: str) -> Table:
    columns = len(layout.split())
    values, numbers = [], []
    for number, line in enumerate(lines, start):
        if cells := _content_of(line):
            if len(cells) != columns:
                raise text.error(number, f"expected '{layout}', found {shortened(line.strip())}")
            values.append([parse_number(text, number, cell) for cell in cells])
            numbers.append(number)
    return Table(np.reshape(values, (-1, columns)), np.array(numbers, np.int64))
