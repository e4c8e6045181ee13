"""Runs the smoke preset through the examples of docs/workflow.md."""

import os
import re
import shlex
import shutil
import subprocess
import sys

import yaml
from project import ROOT, outputs_in

MANUAL = (ROOT / "docs" / "workflow.md").read_text()


def through_storage(project, target):
    """What arrives in the storage, and a function that gives the rules which would run."""
    flags = shlex.split(re.search(r"--default-storage-provider fs .*", MANUAL)[0])
    project.reproduce(target, "--cores", "2", *flags)
    stored = outputs_in(project.folder / flags[-1] / "results" / "smoke")
    return stored, lambda *arguments: project.planned(*arguments, *flags)


def as_module(project, folder, target):
    """The outputs of another workflow that loads `project` from git, and a function to run it."""
    git = ["git", "-C", project.folder, "-c", "user.name=a", "-c", "user.email=a@example.org"]
    for command in [
        "init --quiet",
        "add workflow config environment.yml",
        "commit -qm a",
        "tag pinned",
    ]:
        subprocess.run([*git, *command.split()], check=True)
    preset = yaml.safe_load((project.folder / "config" / "smoke.yaml").read_text())
    for name in ("workflow", "config"):  # so that they can only come from git
        shutil.rmtree(project.folder / name)
    snakefile = re.search(r"```snakemake\n(.*?)```", MANUAL, re.DOTALL)[1]
    folder.mkdir()
    (folder / "Snakefile").write_text(
        snakefile.replace("/path/to/mlift", str(project.folder)).replace("@main", "@pinned")
    )
    (folder / "config.yaml").write_text(yaml.safe_dump({"mlift": preset}))

    def run(*arguments):
        command = [sys.executable, "-m", "snakemake", *arguments, "--cores", "2"]
        environment = os.environ | project.environment
        done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return done.stdout + done.stderr

    run(target)
    return outputs_in(folder / "results" / "smoke"), run
