"""A copy of the source and the workflow that a test may run and edit."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[1]


class Project:
    def __init__(self, folder):
        self.folder = folder
        self.results = folder / "results" / "smoke"

    @classmethod
    def create(cls, folder):
        for name in ("src", "workflow", "config"):
            shutil.copytree(ROOT / name, folder / name)
        for name in ("Snakefile", "environment.yml"):
            shutil.copy2(ROOT / name, folder)
        return cls(folder)

    def copy(self, folder):
        return Project(shutil.copytree(self.folder, folder))

    def _launch(self, *command, stdout=subprocess.PIPE, **environment):
        return subprocess.Popen(
            [sys.executable, "-m", *command],
            cwd=self.folder,
            env=os.environ | {"PYTHONPATH": str(self.folder / "src")} | environment,
            stdout=stdout,
            stderr=subprocess.STDOUT,
            text=True,
            start_new_session=True,
        )

    def start(self, *arguments):
        return self._launch("snakemake", *arguments, "--configfile", "config/smoke.yaml")

    def start_reproducing(self, *arguments, **options):
        return self._launch("mlift", "reproduce", *arguments, "--preset", "smoke", **options)

    def snakemake(self, *arguments, succeeds=True):
        return output_of(self.start(*arguments), succeeds)

    def reproduce(self, *arguments, succeeds=True):
        return output_of(self.start_reproducing(*arguments), succeeds)

    def planned(self, *arguments):
        """The rules that a run would execute, but for those that only collect files."""
        output = self.snakemake(*arguments, "--dry-run")
        return set(
            re.findall(r"^rule (\w+):\n(?:    input:.*\n)?    output:", output, re.MULTILINE)
        )

    def edit(self, name, old, new):
        path = self.folder / name
        assert old in path.read_text()
        path.write_text(path.read_text().replace(old, new, 1))

    def outputs(self):
        files = (path for path in self.results.rglob("*") if path.is_file())
        names = (path.relative_to(self.results) for path in files)
        return {str(n): (self.results / n).read_bytes() for n in names if n.parts[0] != "logs"}


def output_of(process, succeeds):
    output, _ = process.communicate()
    assert (process.returncode == 0) == succeeds, output
    return output


def differing(first, second):
    return sorted(name for name in first | second if first.get(name) != second.get(name))
