"""Writing files whole or not at all."""

import os
import re
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


@contextmanager
def atomic(path: str | os.PathLike[str], contested: bool = False) -> Iterator[Path]:
    """Yield a scratch path that is renamed to `path` if the block ends without an error.

    The next writer takes over whatever a killed one left. If several may write at once, say so,
    and each gets a scratch file of its own.
    """
    final = Path(path)
    scratch = final.with_name(f".{uuid.uuid4().hex if contested else final.name}.partial")
    try:
        yield scratch
        # Without this, a power cut could leave the new name on an empty file.
        with scratch.open("rb+") as file:
            os.fsync(file.fileno())
        scratch.replace(final)
    except OSError as error:
        if error.errno and error.filename is None:  # a failed write does not name its file
            error.filename = os.fspath(final)
        raise
    finally:
        scratch.unlink(missing_ok=True)


def write_text(path: str | os.PathLike[str], text: str) -> None:
    with atomic(path) as scratch:
        scratch.write_bytes(text.encode())


def as_text(cell: object) -> object:
    """A CSV cell that no spreadsheet will run as a formula. Numbers stay as they are."""
    risky = isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@"))
    return f"'{cell}" if risky and not re.fullmatch(r"[+-]\d+(\.\d+)?", str(cell)) else cell
