"""Snakemake hands the interpreter's path to the shell without quotes."""

import os
import shlex
import sys
from pathlib import Path


def use_shell_safe_interpreter() -> None:
    """If its path has a space or the like, let this same interpreter be found by name instead."""
    if shlex.quote(sys.executable) != sys.executable:
        path = Path(sys.executable)
        os.environ["PATH"] = os.pathsep.join([str(path.parent), *os.get_exec_path()])
        sys.executable = path.name
