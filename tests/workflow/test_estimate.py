"""`mlift estimate`, and what jobs ask of a cluster."""

import json
import re
import shlex

import pytest
import yaml
from project import ROOT, Project, output_of

from mlift.pipeline.estimate import Job, totals, wall_seconds
from mlift.studies.costs import Cost

FIGURES = {"jobs", "core_hours", "longest_job_minutes", "critical_path_minutes", "memory_mb"}
TILES = {"family": "tile", "solver": "quench", "sizes": [100], "layers": [1, 2, 3, 5, 8, 12]}
LARGE = {
    "ott": {"instances": 1000, "cases": [TILES | {"sweeps": [5, 80], "operations": 5e12}]},
    "custom": {"effort": 600, "families": [{"family": "rrg", "sizes": [100], "instances": 150}]},
    "mis": {"size": 50_000, "instances": 50, "algorithms": {"sa": {"longest_sweeps": 8_192_000}}},
}
REQUESTS = """
import json, sys
from mlift.cli.reproducing import run_workflow
from mlift.pipeline.estimate import wall_seconds
from mlift.pipeline.hooks import LAUNCH, jobs_left
run_workflow("quick", sys.argv[1:], verbose=False, only_plans=True)
dag = LAUNCH.workflow.dag
print(json.dumps([
    [job.rule.name, job.resources.runtime, job.resources.mem_mb, job.params.cost]
    for job in dag.jobs if "runtime" in job.rule.resources
]))
"""


def estimate(project, *arguments):
    process = project.launch("mlift", "estimate", *arguments)
    return output_of(process, succeeds=True)


def test_a_schedule_has_its_known_length():
    """One job of 10 s feeds six of 60 s, which feed one of 5 s."""
    jobs = {0: Job("a", "", Cost(10, 300))}
    jobs |= {number: Job("b", "", Cost(60, 100, 2), [0]) for number in range(1, 7)}
    jobs[7] = Job("b", "", Cost(5, at_most=True), range(1, 7))
    assert [wall_seconds(jobs, cores) for cores in (1, 2, 4, 100)] == [375, 195, 135, 75]
    assert totals(jobs) == {
        "jobs": 8,
        "core_hours": 375 / 3600,
        "longest_job_minutes": 1,
        "critical_path_minutes": 75 / 60,
        "memory_mb": 300,
        "disk_mb": 12,
        "upper_bound": True,
    }
    assert totals(jobs, "b")["critical_path_minutes"] == 65 / 60


def test_only_what_is_left_is_counted(project):
    (project.results / "figures" / "figure5.png").unlink()
    left = json.loads(estimate(project, "--preset", "smoke", "--json"))
    assert (left["jobs"], list(left["studies"])) == (1, ["mis"])
    assert set(left) & set(left["studies"]["mis"]) > FIGURES


@pytest.mark.slow
def test_the_paper_preset_is_priced_without_a_result_and_has_a_short_critical_path(tmp_path):
    project = Project.create(tmp_path)
    table = estimate(project, "--preset", "paper")
    assert not (tmp_path / "results").exists()
    jobs = dict(re.findall(r"^(\w+) +([\d,]+) ", table, re.M))
    assert list(jobs) == ["quench", "ott", "mis", "cavity", "all"]
    assert all(int(count.replace(",", "")) >= 40 for count in jobs.values())
    assert re.search(r"^ott +\d+ +≤", table, re.M)
    assert "The rates were taken on" in table
    assert int(re.search(r"^all .* (\d+) min +[\d.]+ .B", table, re.M)[1]) <= 20


def test_a_run_that_cannot_be_cut_short_enough_is_named(tmp_path):
    longer = "mis={algorithms: {lifted_pt: {longest_sweeps: 4096000}}}"
    table = estimate(Project.create(tmp_path), "mis", "--config", longer)
    assert re.search(
        r"job_minutes \(10\) in:\n  runs/mis/report/algorithm_lifted_pt-\S+: \d+ min", table
    )


@pytest.mark.slow
def test_large_runs_have_many_jobs_and_each_asks_for_more_than_it_should_need(tmp_path):
    project = Project.create(tmp_path)
    (tmp_path / "large.yaml").write_text(yaml.safe_dump(LARGE))
    (tmp_path / "asked.py").write_text(REQUESTS)
    output = output_of(project.launch("asked", *LARGE, "--configfile", "large.yaml"), True)
    jobs = json.loads(output.splitlines()[-1])
    for _, minutes, megabytes, cost in jobs:
        assert 60 * minutes > 3 * max(cost["seconds"], cost["longest_run"])
        assert megabytes > 2 * cost["megabytes"]
    for study in LARGE:
        runs = [cost for rule, *_, cost in jobs if rule == f"{study}_runs"]
        assert len(runs) >= 500
        assert all(cost["seconds"] <= max(1.5 * 600, 1.1 * cost["longest_run"]) for cost in runs)
    assert sum(rule == "custom_trials" for rule, *_ in jobs) > 100


@pytest.mark.slow
def test_the_manuals_larger_run_is_priced_submitted_and_extended(tmp_path):
    project, manual = Project.create(tmp_path), (ROOT / "docs" / "workflow.md").read_text()
    recipe = re.search(r"## Settle an open claim.*?```sh\n(.*?)```", manual, re.S)[1]
    price, submit, extend = (shlex.split(line, comments=True) for line in recipe.splitlines())
    priced = json.loads(estimate(project, *price[2:], "--json"))["jobs"]
    planned = [
        int(re.search(r"([\d,]+) jobs to run", output)[1].replace(",", ""))
        for command in (submit, extend)
        for output in [output_of(project.launch(*command, "--dry-run", "--quiet"), True)]
    ]
    assert priced == planned[0] < planned[1]
