"""From the bytes of a file, however it was saved, to numbered lines of text."""

import codecs
import os
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace

from mlift.errors import InputError
from mlift.formats.packing import Unpacked, read_bytes, unpack
from mlift.problems.notes import Notes

_CHUNK_CHARACTERS = 2**20
_MARKS = [  # UTF-32 first: its little-endian mark starts like that of UTF-16
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
]


class CutShortError(InputError):
    """The file fits its format as far as it goes."""


class DoubtfulRowError(InputError):
    """The file fits its format, but for a row that may be a remark or that contradicts another."""


@dataclass(frozen=True)
class Text:
    """A decoded file whose lines all end in a plain newline."""

    name: str
    content: str
    guessed_encoding: bool = False  # it was not Unicode, and was read as Windows-1252
    suffix: str = ""
    notes: Notes = field(default_factory=Notes)

    def error(
        self, line: int | None, cause: str, kind: type[InputError] = InputError
    ) -> InputError:
        place = self.name if line is None else f"{self.name}, line {line}"
        return kind(f"{place}: {cause}")

    def cut_short(self, cause: str) -> InputError:
        return self.error(self.last_line, f"the file is cut short: {cause}", CutShortError)

    @property
    def is_spreadsheet(self) -> bool:
        return self.suffix in (".csv", ".tsv")

    @property
    def last_line(self) -> int:
        return self.content.rstrip().count("\n") + 1

    def note(self, note: str) -> None:
        self.notes.add(note)

    def with_content(self, content: str) -> "Text":
        """The same file, notes included, with some lines changed."""
        return replace(self, content=content)

    def without_lines_to(self, line: int) -> "Text":
        return self.with_content("\n" * line + self.content.split("\n", line)[-1])

    def opening(self, lines: int) -> "Text | None":
        """So many lines from the first that starts with a digit, if the file goes on after them."""
        pattern = re.compile(rf'^[ \t"]*\d.*\n(?:.*\n){{{lines}}}', re.MULTILINE)
        found = pattern.search(self.content, endpos=_CHUNK_CHARACTERS)
        return self.with_content(self.content[: found.end()]) if found else None

    def check_names(self, names: Iterable[str]) -> None:
        """Any code page gives the same problem, but not the same names."""
        if self.guessed_encoding and (name := next((n for n in names if not n.isascii()), "")):
            line = self.content.count("\n", 0, max(self.content.find(name), 0)) + 1
            raise self.error(
                line,
                f"the file is not UTF-8, and the name {name[:40]!r} depends on its code page: "
                "save it as UTF-8, or give the encoding, as in --encoding cp1252",
            )

    def blocks(self, after: int = 0) -> Iterator[tuple[int, str]]:
        """The text after line `after`, many lines at a time, with the number of the first."""
        start, number = 0, after + 1
        for _ in range(after):
            start = self.content.find("\n", start) + 1 or len(self.content)
        while start < len(self.content):
            stop = self.content.find("\n", start + _CHUNK_CHARACTERS)
            stop = len(self.content) - 1 if stop < 0 else stop
            yield number, self.content[start:stop]
            start, number = stop + 1, number + self.content.count("\n", start, stop) + 1

    def chunks(self, after: int = 0) -> Iterator[tuple[int, list[str]]]:
        """The same, split into lines."""
        return ((number, block.split("\n")) for number, block in self.blocks(after))

    def lines(self, after: int = 0) -> Iterator[tuple[int, str]]:
        for first, lines in self.chunks(after):
            yield from enumerate(lines, first)


def read_text(path: str | os.PathLike[str], encoding: str | None = None) -> Text:
    return decode(os.fspath(path), unpack(os.fspath(path), read_bytes(path)), encoding)


def decode(name: str, file: Unpacked, encoding: str | None = None) -> Text:
    """A byte-order mark decides the encoding; else `encoding` does; else UTF-8 is tried first."""
    data = file.data
    encoding, guessed = _marked_encoding(data) or encoding, False
    try:
        content = data.decode(encoding or "utf-8")
    except LookupError:
        raise InputError(f"{encoding!r} is not the name of a text encoding") from None
    except UnicodeDecodeError as error:
        if encoding:
            line = data[: error.start].decode(encoding, "ignore").count("\n") + 1
            cause = f"the text is damaged or cut short: it is not valid {encoding.upper()}"
            raise InputError(f"{name}, line {line}: {cause}") from None
        content, guessed = data.decode("cp1252", "replace"), True
    content = re.sub(r"\r+\n|\r", "\n", content) if "\r" in content else content
    content = content.replace("\ufeff", "").rstrip("\x1a")  # joined files; DOS's end mark
    text = Text(name, content if content.endswith("\n") else content + "\n", guessed, file.suffix)
    if (position := content.find("\0")) >= 0:
        raise text.error(content.count("\n", 0, position) + 1, "binary data, where text should be")
    return text


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows by the zero half of most characters.
    even, odd = data[:2000:2], data[1:2000:2]
    for zeros, others, encoding in [(odd, even, "utf-16-le"), (even, odd, "utf-16-be")]:
        if 2 * zeros.count(0) > len(zeros) and 4 * others.count(0) < len(others):
            return encoding
    return None
