"""From the bytes of a file, however it was saved, to numbered lines of text."""

import codecs
import gzip
import io
import os
import re
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from mlift.errors import InputError

MAX_BYTES = 2**31  # after unpacking
_CHUNK_CHARACTERS = 2**20
_MARKS = [  # UTF-32 first: its little-endian mark starts like that of UTF-16
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
]
_OTHER_FILES = {
    b"PK\x03\x04": "a zip archive or a spreadsheet: unpack it, or save it as CSV",
    b"\xd0\xcf\x11\xe0": "an Office document: save it as CSV",
    b"\xfd7zXZ": "packed with xz: unpack it, or use gzip",
    b"BZh91AY": "packed with bzip2: unpack it, or use gzip",
}


@dataclass(frozen=True)
class Text:
    """A decoded file whose lines all end in a plain newline."""

    name: str
    content: str
    guessed_encoding: bool = False  # it was not Unicode, and was read as Windows-1252

    def error(self, line: int | None, cause: str) -> InputError:
        place = self.name if line is None else f"{self.name}, line {line}"
        return InputError(f"{place}: {cause}")

    @property
    def last_line(self) -> int:
        return self.content.rstrip().count("\n") + 1

    def chunks(self, after: int = 0) -> Iterator[tuple[int, list[str]]]:
        """The lines after line `after`, many at a time, with the number of the first."""
        start, number = 0, 1
        while start < len(self.content):
            stop = self.content.find("\n", start + _CHUNK_CHARACTERS)
            stop = len(self.content) - 1 if stop < 0 else stop
            lines = self.content[start:stop].split("\n")
            skipped = max(after + 1 - number, 0)
            if skipped < len(lines):
                yield number + skipped, lines[skipped:]
            start, number = stop + 1, number + len(lines)

    def lines(self, after: int = 0) -> Iterator[tuple[int, str]]:
        for first, lines in self.chunks(after):
            yield from enumerate(lines, first)


def read_text(path: str | os.PathLike[str], encoding: str | None = None) -> Text:
    name = os.fspath(path)
    try:
        with Path(name).open("rb") as file:
            data = _read_limited(name, file, os.fstat(file.fileno()).st_size > MAX_BYTES)
    except OSError as error:
        raise InputError(f"{name}: {error.strerror}") from None
    return decode(name, data, encoding)


def decode(name: str, data: bytes, encoding: str | None = None) -> Text:
    """A byte-order mark decides the encoding; else `encoding` does; else UTF-8 is tried first."""
    if data.startswith(b"\x1f\x8b"):
        data = _gunzip(name, data)
    for magic, what in _OTHER_FILES.items():
        if data.startswith(magic):
            raise InputError(f"{name}: this is {what}")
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
    text = Text(name, content if content.endswith("\n") else content + "\n", guessed)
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


def _gunzip(name: str, data: bytes) -> bytes:
    try:
        # Measure before keeping anything, so that a file over the limit takes no memory.
        with gzip.open(io.BytesIO(data)) as file:
            too_large = file.seek(MAX_BYTES + 1) > MAX_BYTES
            file.seek(0)
            return _read_limited(name, file, too_large)
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"{name}: the gzip data is damaged or cut short ({error})") from None


def _read_limited(name: str, file: io.BufferedIOBase, too_large: bool) -> bytes:
    """Pipes have no size to check beforehand, so the limit is also applied while reading."""
    data = io.BytesIO()
    while not too_large and (block := file.read(2**24)):
        too_large = data.tell() + data.write(block) > MAX_BYTES
    if too_large:
        raise InputError(f"{name}: more than the limit of {MAX_BYTES:,} bytes of text")
    return data.getvalue()
