"""`mlift reproduce`: Snakemake on the workflow that came with the package."""

import os
import sys
from argparse import Namespace
from pathlib import Path

from snakemake import cli as snakemake
from snakemake_interface_logger_plugins.registry import LoggerPluginRegistry

from mlift.cli import hooks, progress
from mlift.cli.config_files import clean_copy
from mlift.cli.owners import this_run
from mlift.errors import InputError, require_choice
from mlift.studies.steps import ERRORS_ARE_SHOWN

PRESETS = {"smoke": "smoke.yaml", "quick": "config.yaml", "paper": "paper.yaml"}
_PROFILE_FLAGS = ("--profile", "--workflow-profile")
# With one of these, Snakemake answers a question or tidies up, and runs no job.
_OTHER_MODES = (
    "dryrun touch unlock report reporter lint dag rulegraph filegraph d3dag summary "
    "detailed_summary list_ archive containerize cleanup_ delete_ generate_unit_tests "
    "print_compilation conda_create_envs_only conda_cleanup_envs container_cleanup_images"
)


def workflow_root() -> Path:
    """Inside the package in a wheel, and above it in a checkout."""
    package = Path(__file__).parents[1]
    return package / "bundled" if (package / "bundled").is_dir() else package.parents[1]


def run_workflow(
    preset: str, cores: str | None, config_files: list[str], further: list[str], verbose: bool
) -> None:
    """Snakemake runs in this process, so that signals and the exit status are its own."""
    require_choice("--preset", preset, PRESETS)
    LoggerPluginRegistry().register_plugin("snakemake_logger_plugin_mlift", progress)
    root, further = workflow_root(), _with_our_profiles(further)
    asked = snakemake.get_argument_parser().parse_args(further)
    runs_jobs = not _asks_for_another_mode(asked)
    ours = ["--configfile", str(root / "config" / PRESETS[preset]), *map(clean_copy, config_files)]
    if cores or not _leaves_cores_to_a_profile(asked):
        ours += ["--cores", cores or "all"]
    if runs_jobs and not (verbose or asked.logger or asked.quiet is not None):
        ours += ["--logger", "mlift"]
        os.environ[ERRORS_ARE_SHOWN] = "1"
    ours += ["--rerun-incomplete"] * (not asked.ignore_incomplete)
    this_run().resumes = runs_jobs and not asked.nolock
    hooks.redo_files_of_unknown_origin()
    try:
        # --snakefile comes last, since it takes one value and so cannot swallow a target.
        snakemake.main([*ours, "--snakefile", str(root / "Snakefile"), *further])
    except SystemExit as end:
        if end.code or not runs_jobs:
            raise
    if results := this_run().results:
        from mlift.cli.ending import conclude

        print(conclude(results), file=sys.stderr)


def _asks_for_another_mode(asked: Namespace) -> bool:
    modes = _OTHER_MODES.split()
    families = tuple(mode for mode in modes if mode.endswith("_"))
    return any(
        value for key, value in vars(asked).items() if key in modes or key.startswith(families)
    )


def _leaves_cores_to_a_profile(asked: Namespace) -> bool:
    """On a cluster, --cores would cap each job's threads at the count of this machine."""
    profiles = [name for name in [*(asked.profile or []), asked.workflow_profile] if name]
    found = [name for name in profiles if snakemake.get_profile_dir(str(name))]
    settings = snakemake.get_argument_parser(profiles=found).parse_args([]) if found else asked
    executor = asked.executor or settings.executor
    return bool(settings.cores) or executor not in (None, "local", "dryrun", "touch")


def _with_our_profiles(arguments: list[str]) -> list[str]:
    """A profile that Snakemake would not find by its name may be one of ours."""
    words = [
        part
        for word in arguments
        for part in (word.split("=", 1) if word.startswith(_PROFILE_FLAGS) else [word])
    ]
    for place, (flag, name) in enumerate(zip(words, words[1:], strict=False), 1):  # noqa: RUF007
        if flag not in _PROFILE_FLAGS or name == "none":
            continue
        local = Path(name).exists() or (flag != "--profile" and Path("profiles", name).exists())
        if local or (flag == "--profile" and snakemake.get_profile_dir(name)):
            continue
        ours = workflow_root() / "workflow" / "profiles" / name.removeprefix("workflow/profiles/")
        if not ours.is_dir():
            raise InputError(f"{flag} {name}: there is no such profile. The one built in is slurm")
        words[place] = str(ours)
    return words
