"""From a path to the bytes of a file, however it was packed."""

import bz2
import gzip
import io
import lzma
import os
import re
import zipfile
import zlib
from collections.abc import Callable
from pathlib import Path, PurePath
from typing import Any, NamedTuple

from mlift.errors import InputError

MAX_BYTES = 2**31  # after unpacking
SUFFIXES = (".gz", ".xz", ".bz2", ".zip")
_MOST_LAYERS = 3  # of packing: a download may be a zip that holds a gzipped file
_STREAMS: dict[str, tuple[bytes, Callable]] = {
    "gzip": (rb"\x1f\x8b", gzip.open),
    "xz": (rb"\xfd7zXZ\0", lzma.open),
    "bzip2": (rb"BZh[1-9](1AY&SY|\x17rE8)", bz2.open),
}
# RuntimeError is for a zip with a password, or packed by a method that Python lacks.
_DAMAGE = (
    OSError,
    EOFError,
    ValueError,
    RuntimeError,
    zlib.error,
    lzma.LZMAError,
    zipfile.BadZipFile,
)


class Unpacked(NamedTuple):
    data: bytes
    suffix: str  # in lower case, of the file inside


def read_bytes(path: str | os.PathLike[str]) -> bytes:
    name = os.fspath(path)
    try:
        with Path(name).open("rb") as file:
            return _read_limited(name, file, os.fstat(file.fileno()).st_size > MAX_BYTES)
    except OSError as error:
        raise InputError(f"{name}: {error.strerror}") from None


def without_packing(name: str) -> str:
    while name.lower().endswith(SUFFIXES):
        name = name.rpartition(".")[0]
    return name


def evidence_beside(model: str | os.PathLike[str]) -> str | None:
    """The evidence of model.uai.xz is model.uai.xz.evid, model.uai.evid or model.evid."""
    plain = without_packing(os.fspath(model))
    stems = [os.fspath(model), plain, plain.removesuffix(".uai")]
    names = (f"{stem}.evid{suffix}" for stem in stems for suffix in ("", *SUFFIXES))
    return next((name for name in names if os.access(name, os.F_OK)), None)


def unpack(name: str, data: bytes) -> Unpacked:
    """NumPy's archives stay packed."""
    inner, method = name, ""
    try:
        for _ in range(_MOST_LAYERS):
            method = next(
                (key for key, (magic, _) in _STREAMS.items() if re.match(magic, data)), ""
            )
            if method:
                with _STREAMS[method][1](io.BytesIO(data)) as file:
                    data = _inflate(name, file)
            elif data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
                method = "zip"
                with zipfile.ZipFile(io.BytesIO(data)) as archive:
                    if (member := _only_member(name, archive)) is None:
                        return Unpacked(data, ".npz")
                    with archive.open(member) as file:
                        inner, data = member.filename, _read_limited(name, file, False)
    except InputError:
        raise
    except _DAMAGE as error:
        cause = f"the {method} data is damaged, cut short or locked ({ascii(str(error))[1:-1]})"
        raise InputError(f"{name}: {cause}") from None
    return Unpacked(data, PurePath(without_packing(inner).lower()).suffix)


def _only_member(name: str, archive: zipfile.ZipFile) -> zipfile.ZipInfo | None:
    """None for an archive of arrays. What macOS adds to an archive does not count."""
    members = [
        member
        for member in archive.infolist()
        if not member.is_dir() and not re.search(r"__MACOSX/|\.DS_Store$", member.filename)
    ]
    names = [member.filename for member in members]
    if {"[Content_Types].xml", "mimetype"} & {*names}:
        raise InputError(f"{name}: this is a workbook or another Office file: save it as CSV")
    _check_size(name, sum(member.file_size for member in members) > MAX_BYTES)
    if len(names) > 1 and all(inner.endswith(".npy") for inner in names):
        return None
    if len(names) != 1:
        shown = ", ".join(map(ascii, names[:3])) + ", ..." * (len(names) > 3)
        raise InputError(
            f"{name}: this zip archive holds {len(names)} files ({shown}): unpack it, and name one"
        )
    return members[0]


def _inflate(name: str, file: Any) -> bytes:
    """A large file is measured before it is kept, so one over the limit takes little memory."""
    start = file.read(min(MAX_BYTES // 8, 2**28) + 1)
    if not file.peek(1):
        return start
    _check_size(name, file.seek(MAX_BYTES + 1) > MAX_BYTES)
    file.seek(0)
    return _read_limited(name, file, False)


def _read_limited(name: str, file: Any, too_large: bool) -> bytes:
    """Pipes have no size to check beforehand, so the limit is also applied while reading."""
    data = io.BytesIO()
    while not too_large and (block := file.read(2**24)):
        too_large = data.tell() + data.write(block) > MAX_BYTES
    _check_size(name, too_large)
    return data.getvalue()


def _check_size(name: str, too_large: bool) -> None:
    if too_large:
        raise InputError(f"{name}: more than the limit of {MAX_BYTES:,} bytes, once unpacked")
