"""A run that fails says why. Slurm is played by a few shell scripts here."""

import itertools
import logging
import os
import re

import pytest
from project import Project
from snakemake_interface_logger_plugins.common import LogEvent

from mlift.cli.failures import explain
from mlift.cli.progress import LogHandler

SLURM = (
    *("--profile", "slurm", "--slurm-no-account", "--slurm-status-command", "sacct"),
    *("--slurm-init-seconds-before-status-checks", "1", "--seconds-between-status-checks", "1"),
)
# One job on its own, and one of a group.
TARGETS = (
    "results/smoke/runs/cavity/populations/figure_7.h5",
    "results/smoke/runs/cavity/overlap.h5",
)


@pytest.fixture
def on_slurm(tmp_path):
    project, programs = Project.create(tmp_path / "project"), tmp_path / "bin"
    programs.mkdir()

    def run(*arguments, **scripts):
        project.replay("results/smoke/instances/cavity/overlap.h5")
        scripts = {
            "sinfo": "echo 'test*'",
            "sacct": "",
            "sacctmgr": "",
            "scancel": "",
            "scontrol": "",
            "squeue": "",
            "sshare": "",
        } | scripts
        for name, script in scripts.items():
            (programs / name).write_text(f"#!/bin/sh\n{script}\n")
            (programs / name).chmod(0o755)
        path = f"{programs}{os.pathsep}{os.environ['PATH']}"
        return project.reproduce(*TARGETS, *SLURM, *arguments, succeeds=False, PATH=path)

    return run


@pytest.mark.slow
def test_a_refusal_is_shown_for_single_and_grouped_jobs_and_a_retry_asks_for_more(
    on_slurm, tmp_path
):
    refuse = f'echo "$@" >> {tmp_path}/calls; echo "error: Invalid qos specification" >&2; exit 1'
    output = on_slurm("--keep-going", sbatch=refuse)
    for failed in ("A job of cavity_populations", r"A group of jobs of \w+, \w+"):
        assert len(re.findall(rf"{failed} failed.\n.*Invalid qos specification", output)) == 3
    calls = (tmp_path / "calls").read_text()
    asked = re.findall(r"rule_cavity_populations.* -t (\d+) .*--mem (\d+)", calls)
    (minutes, megabytes), *retries = (tuple(map(int, pair)) for pair in asked)
    assert (minutes, megabytes) == (3, pytest.approx(850, abs=20))
    assert retries == [(2 * minutes, 2 * megabytes), (3 * minutes, 3 * megabytes)]
    first, *retries = map(int, re.findall(r"group_spins.*--mem (\d+)", calls))
    assert retries == [2 * first, 3 * first]


def job_error(number, rule, reason=None):
    fields = {"jobid": number, "rule_name": rule, "rule_msg": reason, "log": []}
    return {"event": LogEvent.JOB_ERROR} | fields


def refused_group(number, rule):
    members = [job_error(number, rule), job_error(number + 1, rule)]
    group = {"job_error_info": members, "aux_logs": []}
    ours, snakemakes = {"group_reason": f"no {rule}"}, {"event": LogEvent.GROUP_ERROR}
    return [group | ours, group | snakemakes, members[0]]


def shown(messages, capsys):
    handler = LogHandler(None, None)
    for message in messages:
        handler.handle(logging.makeLogRecord({"levelno": logging.ERROR} | message))
    return capsys.readouterr().err


def interleavings(first, second):
    """Every order in which the messages of two threads can arrive."""
    places = range(len(first) + len(second))
    for chosen in itertools.combinations(places, len(first)):
        threads = [iter(second), iter(first)]
        yield [next(threads[i in chosen]) | {"thread": int(i in chosen)} for i in places]


KILLED = {"msg": "RuleException:\nCalledProcessError: Command died with <Signals.SIGKILL: 9>."}
FAILURES = {
    "A group of jobs of a failed.\n  no a\n": refused_group(1, "a"),
    "A group of jobs of b failed.\n  no b\n": refused_group(3, "b"),
    "A job of c failed.\n  no c\n": [job_error(5, "c", "no c")],
    "A job of d failed.\n  It was killed from outside, as happens when memory runs out.\n": [
        KILLED,
        job_error(6, "d"),
    ],
    "RuleException:\nOSError in e\n": [{"msg": "RuleException:\nOSError in e"}],
}


def test_failures_at_the_same_time_each_keep_their_own_reason(capsys):
    for one, other in itertools.combinations(FAILURES, 2):
        for messages in interleavings(FAILURES[one], FAILURES[other]):
            assert shown(messages, capsys) in (one + other, other + one), messages


def test_each_attempt_is_shown_once_though_snakemake_repeats_the_last(capsys):
    starts = [{"event": LogEvent.JOB_INFO, "jobid": n, "levelno": logging.INFO} for n in (1, 2)]
    attempt, repeat = [*starts, *refused_group(1, "a")], refused_group(1, "a")[1:]
    assert shown(attempt * 3 + repeat, capsys) == "A group of jobs of a failed.\n  no a\n" * 3


def test_a_group_is_shown_once_where_snakemake_gives_its_error_no_fields(capsys):
    """As 9.20 does."""
    ours, _, member = refused_group(1, "a")
    output = shown([ours, {"msg": "Error in group a"}, member], capsys)
    assert output == "A group of jobs of a failed.\n  no a\n"


@pytest.mark.slow
def test_kills_for_time_and_memory_are_named_with_the_clusters_log(on_slurm):
    output = on_slurm(
        *("--retries", "0", "--keep-going"),
        sbatch='case "$*" in *rule_cavity*) echo 11;; *) echo 12;; esac',
        sacct="""case "$*" in *--name*) echo '11|TIMEOUT'; echo '12|OUT_OF_MEMORY';; esac""",
    )
    assert re.search(r"cavity_populations failed.\n  It was killed at its time limit", output)
    assert re.search(r"A group of jobs .* failed.\n  It ran out of memory", output)
    assert len(re.findall(r"The cluster's log: .*/1[12]\.log", output)) == 2


def test_a_kill_that_only_the_clusters_log_tells_of_is_named(tmp_path):
    (log := tmp_path / "7.log").write_text("error: Detected 1 oom_kill event in StepId=7.0.")
    first, *_ = explain({"missing.log": "ott_runs"}, "SLURM status is: 'FAILED'", "", [str(log)])
    assert re.match("It ran out of memory.*ott_runs:mem_mb", first)


@pytest.mark.slow
def test_a_failed_job_shows_its_own_error_and_its_log(tmp_path):
    project = Project.create(tmp_path)
    project.edit(
        "workflow/scripts/schematic.py", "    store.save", "    open('nothing')\n    store.save"
    )
    output = project.reproduce("figure1", succeeds=False)
    assert output.count("No such file or directory: 'nothing'") == 1
    assert "Its log: results/smoke/logs/measurements/quench/schematic.log" in output
    assert "Traceback" not in output
    assert len(output.splitlines()) < 10


@pytest.mark.slow
def test_a_home_that_cannot_be_written_is_no_obstacle(tmp_path, monkeypatch):
    monkeypatch.delenv("XDG_CACHE_HOME", raising=False)
    project = Project.create(tmp_path)
    home = {"HOME": str(tmp_path / "Snakefile" / "home")}  # not even root can write under a file
    assert "Traceback" not in project.reproduce("results/smoke/instances/mis/report.h5", **home)
    plain = project.snakemake(
        "--profile", "workflow/profiles/slurm", "--dry-run", "figure1", **home
    )
    assert "Job stats" in plain
