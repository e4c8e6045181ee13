"""`mlift reproduce`: what it shows, and how it picks up after a kill."""

import errno
import fcntl
import json
import os
import pty
import re
import shutil
import signal
import socket
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest
from project import Project, differing
from typer.testing import CliRunner

from mlift.cli import reproducing
from mlift.cli.app import app
from mlift.errors import InputError
from mlift.pipeline import hooks, owners
from mlift.pipeline.estimate import Job
from mlift.pipeline.forecast import Forecast
from mlift.studies.costs import Cost


@pytest.mark.slow
def test_a_run_ends_with_its_verdicts_and_one_offline_page(project):
    (project.results / "tables" / "claims.csv").unlink()
    output = project.reproduce()
    assert len(output.splitlines()) < 25
    assert re.search(r"^quench +\d+ inconclusive\b", output, re.MULTILINE)
    assert output.strip().endswith(str(project.results / "index.html"))
    page = (project.results / "index.html").read_text()
    assert re.findall(r"<figcaption>Figure (\d)", page) == list("12345789")
    assert "quench.exponent" in page
    assert "<td>mlift, pooled" in page
    assert not re.search(r'src="(?!data:)', page)
    links = re.findall(r'href="([^#].*?)"', page)
    assert {"tables/figure2.csv", "figures/figure2.pdf"} < set(links)
    assert len(links) == 2 * page.count("<img")
    assert all((project.results / link).is_file() for link in links)
    assert "Building DAG" not in output
    assert "Building DAG" in project.reproduce("--verbose")


@pytest.mark.slow
def test_a_terminal_gets_a_bar_for_each_study(project):
    for name in ("claims_mis", "claims_ott"):
        (project.results / "tables" / f"{name}.csv").unlink()
    ours, theirs = pty.openpty()
    with project.start_reproducing(stdout=theirs, TERM="xterm"), os.fdopen(ours, "rb", 0) as screen:
        os.close(theirs)
        shown = b""
        while b"index.html" not in shown:
            shown += screen.read(4096)
    text = re.sub(r"\x1b\[[\d;?]*\w", "", shown.decode())
    assert all(re.search(rf"{study} +━+ +1/1 +done", text) for study in ("ott", "mis"))


@pytest.mark.slow
def test_a_second_run_is_refused_and_a_killed_one_is_finished(project, finished):
    for path in [*project.results.glob("*/mis*"), *project.results.glob("figures/figure5.*")]:
        if path.is_file():
            path.unlink()
    with project.start_reproducing() as first:
        assert "to run" in first.stdout.readline()
        os.killpg(first.pid, signal.SIGSTOP)
        assert "another run is at work" in project.reproduce(succeeds=False)
        os.killpg(first.pid, signal.SIGKILL)
    assert "Picking up where it stopped" in project.reproduce()
    assert differing(project.outputs(), finished.outputs()) == []


@pytest.fixture
def killed(tmp_path, monkeypatch):
    """Leaves a lock and the record of a dead run, and gives the step that would release it."""
    monkeypatch.chdir(tmp_path)
    lock, record = tmp_path / ".snakemake/locks/0.input.lock", tmp_path / ".snakemake/mlift/runs/a"

    def release(**entry):
        for path in (lock, record):
            path.parent.mkdir(parents=True, exist_ok=True)
        lock.touch()
        record.write_text(json.dumps({"host": socket.gethostname(), "executor": "local"} | entry))
        owners._release_dead_locks([record] if entry else [])
        return not lock.exists()

    return release


@pytest.mark.parametrize(
    ("entry", "cause"),
    [({}, "left no record"), ({"host": "node7"}, "on node7"), ({"executor": "lsf"}, "jobs on lsf")],
)
def test_a_lock_stays_unless_its_owner_is_provably_gone(killed, entry, cause):
    with pytest.raises(InputError, match=cause):
        killed(**entry)


def test_a_lock_stays_while_slurm_has_jobs_in_the_folder(killed, tmp_path, monkeypatch):
    squeue = tmp_path / "squeue"
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(InputError, match="squeue cannot say"):
        killed(executor="slurm")
    squeue.write_text(f"#!/bin/sh\necho '11 /elsewhere'\necho '12 {tmp_path}'")
    squeue.chmod(0o755)
    with pytest.raises(InputError, match=r"scancel 12$"):
        killed(executor="slurm")
    squeue.write_text("#!/bin/sh\necho '11 /elsewhere'")
    assert killed(executor="slurm")


def test_without_flock_a_lock_goes_once_its_process_has(killed, monkeypatch):
    def unsupported(*_):
        raise OSError(errno.ENOSYS, "Function not implemented")

    monkeypatch.setattr(fcntl, "flock", unsupported)
    started = psutil.Process().create_time()
    assert not killed(pid=os.getpid(), started=started)
    assert killed(pid=os.getpid(), started=started - 1000)  # another process now has that id
    with pytest.raises(InputError, match=r"may be alive.*--unlock"):
        killed(executor="local")  # as an earlier release recorded it
    shutil.rmtree(".snakemake/locks")
    owners._release_dead_locks([Path(".snakemake/mlift/runs/a")])
    assert not Path(".snakemake/mlift/runs/a").exists()


@pytest.fixture
def asked(tmp_path, monkeypatch):
    """What Snakemake is asked to do by a command line."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(os, "environ", dict(os.environ))
    monkeypatch.setattr(reproducing, "LAUNCH", hooks.Launch())
    seen = []
    monkeypatch.setattr("snakemake.cli.args_to_api", lambda a, _: not seen.append(a))
    for seed, name in enumerate("ab"):
        Path(f"{name}.yaml").write_text(f"seed: {seed}")

    def ask(line):
        result = CliRunner().invoke(app, ["reproduce", "--preset", "smoke", *line.split()])
        assert result.exit_code == 0, result.output
        return seen.pop()

    return ask


@pytest.mark.parametrize("flag", ["-j 1", "-j1", "--jobs=1", "-c1", "--cores 1", "--core 1"])
def test_every_spelling_of_the_cores_is_honoured(asked, flag):
    assert asked(flag).cores == 1


@pytest.mark.parametrize(
    "line",
    [
        "--configfiles a.yaml b.yaml -- figure1",
        "figure1 --configfile a.yaml b.yaml",
        "--configfile a.yaml --configfile b.yaml figure1",
        "--configfiles=a.yaml --config seed=3 --configf b.yaml figure1",
        "--configfile=a.yaml --configfile=b.yaml --config seed=3 -- figure1",
    ],
)
def test_every_spelling_of_config_files_lays_them_over_the_preset(asked, line):
    arguments = asked(line)
    preset, *own = arguments.configfile
    assert preset.name == "smoke.yaml"
    assert [path.read_text() for path in own] == ["seed: 0\n", "seed: 1\n"]
    assert list(arguments.targets) == ["figure1"]


def test_a_profile_keeps_its_cores_and_its_config_file(asked):
    Path("mine").mkdir()
    Path("mine/config.yaml").write_text("jobs: 1\nconfigfile: b.yaml")
    arguments = asked("--profile mine")
    assert (arguments.cores, arguments.configfile[1].read_text()) == (1, "seed: 1\n")


def test_a_lock_waits_for_a_job_that_outlived_its_run(killed):
    with subprocess.Popen(["sleep", "1"], env=os.environ | {"MLIFT_RUN": "a"}) as job:
        time.sleep(0.1)
        assert killed(executor="local")
        assert job.poll() == 0


@pytest.mark.parametrize("flag", ["--profile", "--workflow-profile"])
def test_our_profile_is_found_by_name(flag, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("slurm", "workflow/profiles/slurm"):
        found = reproducing._with_our_profiles([f"{flag}={name}", "all"])
        assert found == [flag, str(reproducing.workflow_root() / "workflow/profiles/slurm"), "all"]
    with pytest.raises(InputError, match="no such profile"):
        reproducing._with_our_profiles([flag, "slrum"])


def test_the_workflows_own_snakefile_builds_all(tmp_path):
    Project.create(tmp_path)
    command = [sys.executable, "-m", "snakemake", "-s", "workflow/Snakefile", "--dry-run"]
    stats = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True).stdout
    assert {"all", "figure2", "figure9", "claims"} <= set(stats.split())


def test_a_job_runs_on_a_system_without_resource(tmp_path):
    code = "import sys; sys.modules['resource'] = None\nfrom mlift.artifacts.steps import step\n"
    subprocess.run([sys.executable, "-c", code + "with step('log', '{}'): pass"], cwd=tmp_path)
    assert "costs:" in (tmp_path / "log").read_text()


def test_the_time_left_goes_by_the_estimates_and_by_the_jobs_that_have_ended():
    forecast = Forecast({n: Job("ab"[n // 4], "", Cost(1000)) for n in range(6)})
    for number in (0, 1):
        forecast.start(number, 100)
    assert forecast.seconds_left(200) == (6000 - 200) / 2
    for number in (0, 1):
        forecast.finish(number, 600)  # in half of their estimate, which says nothing of study b
    assert forecast.seconds_left(600, "a") == pytest.approx(500, rel=0.02)
    assert forecast.seconds_left(600) == pytest.approx(1500, rel=0.02)
    assert (forecast.counts("a"), forecast.share_done()) == ((2, 4), 1 / 3)
