"""`mlift reproduce`: Snakemake on the workflow that came with the package."""

import os
import shlex
import sys
from pathlib import Path

from mlift.errors import require_choice

PRESETS = {"smoke": "smoke.yaml", "quick": "config.yaml", "paper": "paper.yaml"}
_CONFIG_FLAGS = ("--configfile", "--configfiles")


def workflow_root() -> Path:
    """Inside the package in a wheel, and above it in a checkout."""
    package = Path(__file__).parents[1]
    return package / "bundled" if (package / "bundled").is_dir() else package.parents[1]


def snakemake_arguments(preset: str, cores: str, extra: list[str]) -> list[str]:
    require_choice("--preset", preset, PRESETS)
    root = workflow_root()
    preset_file = str(root / "config" / PRESETS[preset])
    arguments = [
        part
        for argument in extra
        for part in (argument.split("=", 1) if argument.startswith(_CONFIG_FLAGS) else [argument])
    ]
    # A second --configfile would replace the first, so the preset joins the user's, ahead of it.
    position = next((i for i, part in enumerate(arguments) if part in _CONFIG_FLAGS), None)
    if position is None:
        arguments = ["--configfile", preset_file, "--cores", cores, *arguments]
    else:
        arguments.insert(position + 1, preset_file)
        arguments = ["--cores", cores, *arguments]
    return ["--snakefile", str(root / "Snakefile"), *arguments]


def run_workflow(preset: str, cores: str, extra: list[str]) -> None:
    """Become Snakemake, so that signals and the exit status are its own."""
    command = [sys.executable, "-m", "snakemake", *snakemake_arguments(preset, cores, extra)]
    print(shlex.join(command), file=sys.stderr, flush=True)
    os.execv(sys.executable, command)
