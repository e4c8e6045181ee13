"""Digests of source code, so that results and compiled kernels expire when their code changes."""

import hashlib
import re
from functools import cache
from pathlib import Path

_PACKAGE = Path(__file__).parent
_IMPORT = re.compile(r"^ *(?:from|import) (mlift[\w.]*)(?: import (\([^)]*|.*))?", re.MULTILINE)


@cache
def source_digest(path: Path) -> str:
    """A digest of a Python file and of every mlift module that it imports, however indirectly."""
    found, pending = {path}, [path]
    while pending:
        new = _imported_files(pending.pop()) - found
        found |= new
        pending += new
    contents = sorted(file.read_text(encoding="utf-8") for file in found)
    return hashlib.sha256("\0".join(contents).encode()).hexdigest()[:16]


@cache
def _imported_files(path: Path) -> frozenset[Path]:
    """Every job does this at its start, so it searches the text, which is faster than parsing."""
    modules = []
    for module, names in _IMPORT.findall(path.read_text(encoding="utf-8")):
        modules += [module, *(f"{module}.{name}" for name in re.findall(r"\w+", names))]
    paths = [_PACKAGE.joinpath(*module.split(".")[1:]) for module in modules if "." in module]
    files = [*(path.with_suffix(".py") for path in paths), *(p / "__init__.py" for p in paths)]
    return frozenset(file for file in files if file.is_file())
