"""Delimited text with names in it: CSV, TSV, or cells between spaces."""

import csv
import itertools
import re
from collections.abc import Iterable, Iterator

import numpy as np
from numpy.typing import NDArray

from mlift.formats import numbers
from mlift.formats.numbers import Row
from mlift.formats.text import Text

# "# note" is a comment, but "#1" may be the name of a vertex.
_COMMENT = re.compile(r"\s*[#%]+(\s|$)")
_DECIMAL_COMMA_AFTER_SPACES = re.compile(r"([^,\s]+ +){2}[-+]?\d+,\d+")
_SAMPLED_LINES = 200


class Sheet:
    """The rows of a file, with trimmed cells, after any titles above them."""

    def __init__(self, text: Text) -> None:
        self.text = text
        lines = (line for _, line in text.lines() if line.strip() and not _COMMENT.match(line))
        sample = list(itertools.islice(lines, _SAMPLED_LINES))
        unmarked = [line for line in sample if line[0] != "#"] or sample
        self.delimiter, self._comment = _delimiter_of(unmarked), _COMMENT
        last = numbers.split_cells(unmarked[-1]) if unmarked else []
        if last and all(map(numbers.looks_numeric, last)):
            # Among numbers "#note" is a comment too, unless it has the cells of a spreadsheet.
            word = rf"[^\W\d]{{2}}[^\n{self.delimiter.strip(' ')}]*$"
            self._comment = re.compile(rf"\s*[#%]+(\s|$|{word})")
        self.sample = list(itertools.islice(self.rows(), _SAMPLED_LINES))
        self.titles: list[Row] = []
        while len(self.sample) > 1 and self._is_title(self.sample[0]):
            self.titles.append(self.sample.pop(0))

    def note_titles(self, above: int) -> None:
        for row in self.titles:
            if row.line < above:
                numbers.note_title(self.text, row)

    def rows(self, after: int = 0, trim: bool = True) -> Iterator[Row]:
        """The rows that are not blank. `trim` drops the empty cells at the end of each."""
        lines: Iterable[str] = itertools.chain.from_iterable(
            lines for _, lines in self.text.chunks(after)
        )
        if "#" in self.text.content or "%" in self.text.content:
            lines = ("" if self._comment.match(line) else line for line in lines)
        if self.delimiter == " ":
            lines = (line.replace("\t", " ").replace("\xa0", " ").strip() for line in lines)
        reader = csv.reader(
            (f"{line}\n" for line in lines), delimiter=self.delimiter, skipinitialspace=True
        )
        try:
            for raw in reader:
                cells = [cell.strip() for cell in raw]
                while trim and cells and not cells[-1]:
                    cells.pop()
                if any(cells):
                    yield Row(after + reader.line_num, cells)
        except csv.Error as error:
            raise self.text.error(
                after + reader.line_num, f"a quote is not closed ({error})"
            ) from None

    def full_rows(self, after: int, width: int) -> Iterator[tuple[NDArray, list[str] | None]]:
        """Chunks of rows, fast: their lines, and their cells end to end. The cells are None unless
        each line that is not empty is one row of `width` cells."""
        for start, lines in self.text.chunks(after):
            kept, block = start + np.flatnonzero(list(map(bool, lines))), "\n".join(lines)
            block = self._without_needless_quotes(block) if '"' in block else block
            full = list(filter(None, block.split("\n")))
            marked = ("#" in block or "%" in block) and any(map(self._comment.match, full))
            if marked or (self.delimiter == " " and ("\t" in block or "\xa0" in block)):
                yield kept, None
            elif '"' in block:
                yield kept, self._quoted_cells(full, width)
            elif set(map(str.count, full, itertools.repeat(self.delimiter))) - {width - 1}:
                yield kept, None
            else:
                yield kept, self.delimiter.join(full).split(self.delimiter) if full else []

    def _without_needless_quotes(self, block: str) -> str:
        """R and spreadsheets may quote every name, and splitting is much faster than parsing."""
        parts = block.split('"')
        quoted, mark = "".join(parts[1::2]), self.delimiter
        opening = block.count(f'{mark}"') + f"\n{block}".count('\n"')
        needed = mark in quoted or "\n" in quoted or '""' in block or "#" in quoted or "%" in quoted
        return block if needed or len(parts) != 2 * opening + 1 else "".join(parts)

    def _quoted_cells(self, lines: list[str], width: int) -> list[str] | None:
        try:
            rows = list(
                csv.reader(lines, delimiter=self.delimiter, skipinitialspace=True, strict=True)
            )
        except csv.Error:
            return None
        tidy = len(rows) == len(lines) and set(map(len, rows)) == {width}
        return list(itertools.chain.from_iterable(rows)) if tidy else None

    def number(self, line: int, cell: str) -> float:
        return numbers.parse_number(
            self.text, line, cell.replace(",", ".") if self.delimiter == ";" else cell
        )

    def _is_title(self, row: Row) -> bool:
        """Words that do not fill the columns below, and that name nothing in them."""
        if len(row.cells) == 1:
            return not numbers.looks_numeric(row.cells[0])
        below = self.sample[1:]
        if all(map(numbers.looks_numeric, row.cells)) or not row.cells[0]:
            return False
        if any(other.cells[0] in row.cells for other in below):
            return False
        widths = [len(other.cells) for other in below]
        if self.delimiter == " ":
            return len(row.cells) not in widths
        return len(row.cells) < min(widths)


def _delimiter_of(lines: list[str]) -> str:
    """The mark that splits most lines, so that one in a name or a title does not decide."""
    unquoted = [re.sub(r'"[^"]*"', "x", line).strip(" ") for line in lines]
    splits = {mark: sum(mark in line.strip() for line in unquoted) for mark in ";\t,"}
    splits[","] -= sum(bool(_DECIMAL_COMMA_AFTER_SPACES.fullmatch(line)) for line in unquoted)
    best = max(splits, key=splits.__getitem__)
    rows = sum(len(line.split()) > 1 or best in line for line in unquoted)
    return best if 2 * splits[best] >= rows and splits[best] else " "
