"""On other processors, every HDF5 file of the smoke preset matches the same manifest."""

import os
import re
import shlex
import subprocess
import sys

import pytest
from project import Project

from mlift.verifying.manifests import manifests_of

NO_VECTORS = {
    "NUMBA_CPU_NAME": "generic",
    "NUMBA_CPU_FEATURES": "",
    "NPY_DISABLE_CPU_FEATURES": "X86_V3 X86_V4",
    "OPENBLAS_CORETYPE": "Nehalem",
    "GLIBC_TUNABLES": "glibc.cpu.hwcaps=-AVX2,-FMA,-AVX",
}
REPLAY = """
import platform, runpy, sys
from numba.core.registry import cpu_target
print(platform.machine(), cpu_target.target_context.codegen().magic_tuple()[1])
for script in sys.argv[1:]:
    runpy.run_path(script, run_name="__main__")
"""
HALVES = pytest.mark.parametrize("studies", ["quench ott cavity", "mis beyond scaling"])


def made_again(folder, studies, python, environment):
    """What the other processor calls itself, and what it says of the files that it made.

    Snakemake plans the jobs here, and keeps their scripts. One process on the other processor then
    runs them all again, because under an emulator every start takes long.
    """
    project, studies = Project.create(folder), studies.split()
    # All that leads to an HDF5 file, and so no figure or table.
    files = [name for study in studies for name in manifests_of("smoke")[study]["files"]]
    project.snakemake(*(f"results/smoke/{name}" for name in files), "-c1", "--skip-script-cleanup")
    for path in project.results.rglob("*.h5"):
        path.unlink()
    scripts = sorted(folder.glob(".snakemake/scripts/*.py"), key=os.path.getmtime)
    paths = os.pathsep.join([project.environment["PYTHONPATH"], environment.pop("PYTHONPATH", "")])
    environment = os.environ | project.environment | environment | {"PYTHONPATH": paths}

    def run(*arguments):
        done = subprocess.run(
            [*python, *arguments], cwd=folder, env=environment, capture_output=True, text=True
        )
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    processor, verdict = run("-c", REPLAY, *scripts), run("-m", "mlift", "verify", "--preset=smoke")
    print(processor, verdict)
    for study in studies:
        (line,) = [line.split() for line in verdict.splitlines() if line.startswith(study)]
        assert line[1] == line[3], verdict
    return processor


@HALVES
def test_without_vector_instructions(studies, tmp_path):
    project, manifests = Project.create(tmp_path), manifests_of("smoke")
    files = [name for study in studies.split() for name in manifests[study]["files"]]
    project.replay(*(f"results/smoke/{name}" for name in files), **NO_VECTORS)
    verdict = project.verify()
    for study in studies.split():
        assert re.search(rf"^{study} +(\d+) of \1 files agree$", verdict, re.MULTILINE)
    probe = [sys.executable, "-c", REPLAY]
    assert b"generic" in subprocess.check_output(probe, env=os.environ | NO_VECTORS)


@HALVES
def test_on_arm(studies, tmp_path):
    python, packages = shlex.split(os.environ["ARM_PYTHON"]), os.environ["ARM_PACKAGES"]
    assert "aarch64" in made_again(tmp_path, studies, python, {"PYTHONPATH": packages})
