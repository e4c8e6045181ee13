"""Reading a problem from a file."""

import os

from mlift.errors import require_choice
from mlift.formats.rudy import read_rudy
from mlift.formats.text import read_text
from mlift.problems.problem import Problem


def read(source: str | os.PathLike[str], problem: str, *, format: str | None = None) -> Problem:
    """Read a file as a problem of the given kind."""
    require_choice("problem", problem, ["maxcut"])
    require_choice("format", format or "rudy", ["rudy"])
    return read_rudy(read_text(source))
