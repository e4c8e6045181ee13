"""Rows of numbers, as programs write them and as spreadsheets save them."""

import csv
import itertools
import math
import re
import warnings
from collections.abc import Container, Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mlift.formats.text import Text
from mlift.problems.graph import TOO_PRECISE

_COMMENT = re.compile(r'[\s"]*(#|%|//|[cC]([\s,;"]|$))')
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", re.ASCII)
_THOUSANDS_OR_DECIMAL = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")
_THOUSANDS_POINT = re.compile(r';[ "]*([+-]?[1-9]\d{0,2}(\.\d{3})+(,\d+)?)(?=[ "]*[;\n])')
_DECIMAL_COMMA = re.compile(r';[ "]*[+-]?\d+,\d+[ "]*[;\n]')
_COMMENT_LINES = re.compile(rb"\n[#%].*")
_LONG_INTEGER = re.compile(r"(?<![\w.])(\d{16,300})(\.0*)?(?![\w.])", re.ASCII)
_MOST_NOTED_TITLES = 3
_MOST_TITLES = 1000  # or else a long list of named edges would be searched to its end for a header
_ENDLESS = 10**18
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


def check_thousands_points(text: Text) -> None:
    """Where semicolons part the cells, 1.200 may be twelve hundred."""
    if ";" not in text.content or not (point := _THOUSANDS_POINT.search(text.content)):
        return
    line, cell = text.content.count("\n", 0, point.end()) + 1, point[1]
    if _DECIMAL_COMMA.search(text.content) or "," in cell:
        cause = f"among decimal commas, {cell} could be in thousands or not: remove the point"
        raise text.error(line, cause)
    text.note(f"took the point in {cell} (line {line}) as a decimal point")


def long_integers(text: Text) -> Iterator[tuple[int, int]]:
    """The line and the size of each distinct integer that a double might round."""
    seen, line, place = set(), 1, 0
    for found in _LONG_INTEGER.finditer(text.content):
        if found[1] not in seen:
            seen.add(found[1])
            line, place = line + text.content.count("\n", place, found.start()), found.start()
            yield line, int(found[1])


def refuse_rounded(text: Text, weights: NDArray[np.float64]) -> None:
    large = set(np.abs(weights[np.abs(weights) >= 2**53]).tolist())
    for line, number in long_integers(text) if large else ():
        # A format may count an entry twice.
        if number != float(number) and {float(number), 2 * float(number)} & large:
            raise text.error(line, f"the weight {number} {TOO_PRECISE}")


def numeric_header(text: Text, layout: str, lengths: Container[int], after: int = 0) -> Row:
    """The first row that starts with a number. Any above it are titles."""
    for titles, header in enumerate(rows(text, after)):
        if looks_numeric(header.cells[0]) or titles > _MOST_TITLES:
            break
    else:
        raise text.error(text.last_line, f"the file ends before its header, '{layout}'")
    if titles > _MOST_TITLES or len(header.cells) not in lengths:
        raise text.error(header.line, f"expected the header '{layout}'")
    note_titles_above(text, header.line, after)
    return header


def note_titles_above(text: Text, line: int, after: int = 0) -> None:
    titles = list(itertools.takewhile(lambda row: row.line < line, rows(text, after)))
    for row in titles[:_MOST_NOTED_TITLES]:
        note_title(text, row)
    if len(titles) > _MOST_NOTED_TITLES:
        text.note(f"skipped all further lines above line {line} as titles")


def note_title(text: Text, row: Row) -> None:
    text.note(f"skipped line {row.line} as a title: {shortened(' '.join(row.cells))}")


def read_table(
    text: Text, after: int, layout: str, last_is_optional: bool = False, tag: str = ""
) -> Table:
    """All rows after line `after`. `layout` names the columns, as in "i j weight".

    Each row starts with `tag`, if there is one. Rows of words above the first are titles.
    """
    names = layout.split()
    for row in itertools.islice(rows(text, after), 3):
        if sum(map(looks_numeric, row.cells)) > (len(row.cells) - bool(tag)) // 2:
            names = (
                names[:-1]
                if last_is_optional and len(row.cells) - bool(tag) < len(names)
                else names
            )
            note_titles_above(text, row.line, after)
            after = row.line - 1
            break
        if any(map(looks_numeric, row.cells[:2])):
            break
    values, numbers = [np.empty((0, len(names)))], [np.empty(0, np.int64)]
    for start, lines in text.chunks(after):
        chunk = _clean_chunk(start, lines, len(names), tag) or _untidy_chunk(
            text, start, lines, names, tag
        )
        values.append(chunk.values)
        numbers.append(chunk.lines)
    return Table(np.concatenate(values), np.concatenate(numbers))


def read_stream(text: Text, after: int, infinite: str = "") -> Table:
    """All numbers after line `after`, however they are spread over lines.

    The word `infinite`, if given, stands for infinity.
    """
    values, numbers = [np.empty(0)], [np.empty(0, np.int64)]
    for start, block in text.blocks(after):
        chunk = _clean_stream(start, block, infinite) or _untidy_stream(
            text, start, block, infinite
        )
        values.append(chunk.values)
        numbers.append(chunk.lines)
    return Table(np.concatenate(values), np.concatenate(numbers))


def _clean_stream(start: int, block: str, infinite: str) -> Table | None:
    """Plain numbers between spaces, without a Python object for each."""
    data, endless = f"\n{block}".encode(), 0
    if "#" in block or "%" in block:
        data = _COMMENT_LINES.sub(b"\n", data)
    if infinite:
        endless = data.count(word := f"\n{infinite} ".encode())
        data = data.replace(word, b"\n%d " % _ENDLESS)
    if data.translate(None, b"0123456789+-.eE \t\n"):
        return None
    characters = np.frombuffer(data, np.uint8)
    blank = characters <= ord(" ")
    cells = np.flatnonzero(blank[:-1] & ~blank[1:])  # the place before each
    try:
        with warnings.catch_warnings(action="error"):
            values = _parsed(data, endless) if len(cells) else np.empty(0)
    except (ValueError, DeprecationWarning):
        return None
    if len(values) != len(cells) or np.count_nonzero(np.isinf(values)) != endless:
        return None
    firsts = np.searchsorted(cells, np.flatnonzero(characters == ord("\n")))
    lines = np.repeat(start + np.arange(len(firsts)), np.diff(firsts, append=len(cells)))
    return Table(values, lines)


def _parsed(data: bytes, endless: int) -> NDArray[np.float64]:
    """Integers parse several times as fast. One that is too large saturates, so from
    `_ENDLESS` up all become infinite, and the caller's count of those rejects any that are real."""
    is_real = any(mark in data for mark in (b".", b"e", b"E"))
    as_integers = not is_real and not _has_a_lone_sign(data)
    values = np.fromstring(data, np.int64 if as_integers else np.float64, sep=" ").astype(
        np.float64
    )
    if as_integers or endless:
        values[np.abs(values) >= _ENDLESS] = np.inf
    return values


def _has_a_lone_sign(data: bytes) -> bool:
    """The parser of integers would take it for 0, or join it to the next number."""
    return any(sign in data and re.search(rb"\%b(?![0-9])" % sign, data) for sign in (b"+", b"-"))


def _untidy_stream(text: Text, start: int, block: str, infinite: str) -> Table:
    values: list[float] = []
    lines: list[int] = []
    for line, content in enumerate(block.split("\n"), start):
        cells = _content_of(content)
        values += [
            math.inf if c.lower() == infinite else parse_number(text, line, c) for c in cells
        ]
        lines += [line] * len(cells)
    return Table(np.array(values), np.array(lines, np.int64))


def plain_numbers(cells: list[str]) -> NDArray[np.float64] | None:
    """The cells as finite numbers, or None if any needs a closer look."""
    try:
        values = np.array(cells, np.float64)
    except ValueError:
        return None
    return values if np.isfinite(values).all() else None


def shortened(cell: str) -> str:
    """A cell as it can be shown in a message: quoted, escaped and short."""
    return repr(cell if len(cell) <= 40 else cell[:37] + "...")


def is_comment(line: str) -> bool:
    return bool(_COMMENT.match(line))


def _content_of(line: str) -> list[str]:
    return [] if is_comment(line) else split_cells(line)


def _clean_chunk(start: int, lines: list[str], columns: int, tag: str) -> Table | None:
    """NumPy's parser is twenty times as fast, but takes only tidy lines."""
    kept = np.flatnonzero([bool(line) and not line.isspace() for line in lines])
    if len(kept) == 0:
        return None
    if tag:
        if not all(line[:1].lower() in (tag, "") for line in lines):
            return None
        lines = [line[2:] if line[1:2] in " \t,;" else "?" for line in lines]
    delimiter = next((mark for mark in ";," if mark in lines[kept[0]]), None)
    if delimiter == ";":
        lines = "\n".join(lines).replace(",", ".").split("\n")
    try:
        with warnings.catch_warnings(action="ignore"):
            values = np.loadtxt(lines, delimiter=delimiter, comments=None, quotechar='"', ndmin=2)
    except ValueError:
        return None
    tidy = values.shape == (len(kept), columns) and np.isfinite(values).all()
    return Table(values, start + kept) if tidy else None


def _untidy_chunk(text: Text, start: int, lines: list[str], names: list[str], tag: str) -> Table:
    values, numbers = [], []
    for number, line in enumerate(lines, start):
        if cells := _content_of(line):
            if len(cells) != len(names) + bool(tag) or (tag and cells.pop(0).lower() != tag):
                expected = " ".join([tag, *names]).strip()
                raise text.error(number, f"expected '{expected}', found {shortened(line.strip())}")
            values.append([parse_number(text, number, cell) for cell in cells])
            numbers.append(number)
    return Table(np.reshape(values, (-1, len(names))), np.array(numbers, np.int64))
