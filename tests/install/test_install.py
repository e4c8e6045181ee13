"""The committed project, installed as users do. MLIFT_PYTHON names another interpreter to try."""

import json
import os
import subprocess
import sys
import tomllib

import pytest
from project import ROOT

SAMPLING = """
import dimod, mlift
bqm = dimod.BQM({"a": 1}, {("a", "b"): 2}, 0.5, "SPIN")
assert mlift.MLayerSampler().sample(bqm).first.energy == mlift.solve(bqm).objective == -2.5
"""


def lower_bounds():
    """The oldest release that each requirement allows, those of the users' extras included."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    extras = project["optional-dependencies"]
    wanted = project["dependencies"] + extras["dimod"] + extras["cluster"]
    return [requirement.split(",")[0].replace(">=", "==") for requirement in wanted]


@pytest.mark.parametrize("source", ["wheel", "git", "lower bounds"])
def test_an_installed_copy_solves_and_reproduces(source, tmp_path):
    folder = tmp_path / "a folder"
    folder.mkdir()
    (folder / "triangle").write_text("3 3\n1 2 1\n2 3 2\n1 3 4\n")

    def run(*command, **environment):
        done = subprocess.run(
            command, cwd=folder, env=os.environ | environment, capture_output=True, text=True
        )
        assert done.returncode == 0, done.stderr
        return done.stdout

    run(os.environ.get("MLIFT_PYTHON", sys.executable), "-m", "venv", "env")
    pip, mlift = [folder / "env/bin/python", "-m", "pip"], folder / "env/bin/mlift"
    package = f"git+{ROOT.as_uri()}"
    if source == "wheel":
        run(*pip, "wheel", "--no-deps", package)
        (package,) = folder.glob("mlift-*.whl")
    if source == "lower bounds":
        run(*pip, "install", *lower_bounds())
    run(*pip, "install", package, *["--constraint", ROOT / "constraints.txt"] * (source == "wheel"))
    assert "--problem" in run(mlift, "solve", "--help", COLUMNS="200")

    # A cache below a file cannot be written, even by root.
    solved = run(
        mlift, "solve", "triangle", "--problem", "maxcut", "--json", MLIFT_CACHE_DIR="triangle/x"
    )
    assert json.loads(solved)["objective"] == 6
    run(mlift, "reproduce", "--preset", "smoke", "--cores", "2")
    assert (folder / "results/smoke/tables/claims.csv").is_file()
    assert (folder / "results/smoke/index.html").is_file()
    if source != "lower bounds":
        assert "matches its manifest" in run(mlift, "verify", "--preset", "smoke")
        assert "All agree" in run(mlift, "verify", "--preset", "paper", "--minutes", "0.5")
        run(mlift, "reproduce", "published")
        assert (folder / "results/published/figures/figure9.png").is_file()
    if source == "lower bounds":
        # Without --cores a dry run plans for one. tests/cluster checks the threads of a real run.
        planned = run(mlift, "reproduce", "--profile", "slurm", "--dry-run", "--cores", "8")
        assert "threads: 4" in planned
        assert "--slurm-status-command" in run(folder / "env/bin/snakemake", "--help")
        run(folder / "env/bin/python", "-c", SAMPLING)
        run(mlift, "reproduce", "beyond", "--preset", "smoke", "--cores", "2")
    assert not list((folder / "env").rglob("*.nbi"))  # nothing is compiled into the package
