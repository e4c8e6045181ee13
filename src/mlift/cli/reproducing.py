"""`mlift reproduce`: Snakemake on the workflow that came with the package."""

import os
import sys
from pathlib import Path

from mlift.cli.config_files import clean_copy
from mlift.errors import require_choice

PRESETS = {"smoke": "smoke.yaml", "quick": "config.yaml", "paper": "paper.yaml"}


def workflow_root() -> Path:
    """Inside the package in a wheel, and above it in a checkout."""
    package = Path(__file__).parents[1]
    return package / "bundled" if (package / "bundled").is_dir() else package.parents[1]


def run_workflow(preset: str, cores: str, config_files: list[str], further: list[str]) -> None:
    """Become Snakemake, so that signals and the exit status are its own."""
    require_choice("--preset", preset, PRESETS)
    root = workflow_root()
    configs = [str(root / "config" / PRESETS[preset]), *map(clean_copy, config_files)]
    # --cores comes last, since it takes one value and so cannot swallow a target.
    ours = ["--snakefile", str(root / "Snakefile"), "--configfile", *configs, "--cores", cores]
    os.execv(sys.executable, [sys.executable, "-m", "snakemake", *ours, *further])
