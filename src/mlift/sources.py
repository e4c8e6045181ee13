"""Digests of source code, so that results and compiled kernels expire when their code changes."""

import ast
import hashlib
from functools import cache
from pathlib import Path

_PACKAGE = Path(__file__).parent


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
    names = []
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom) and node.module:
            names += [node.module, *(f"{node.module}.{alias.name}" for alias in node.names)]
    ours = (name.split(".")[1:] for name in names if name.startswith("mlift."))
    paths = [_PACKAGE.joinpath(*parts) for parts in ours]
    files = [*(path.with_suffix(".py") for path in paths), *(p / "__init__.py" for p in paths)]
    return frozenset(file for file in files if file.is_file())
