"""Any split gives the same numbers, and a larger request keeps the work that is done."""

import shutil

import pytest
import yaml
from project import Project, differing

from mlift.studies.registry import STUDIES, WITH_CLAIMS

QUENCHES = {"family": "rrg", "solver": "quench", "sizes": [20], "sweeps": [4], "operations": 1e5}


def request(instances, layers):
    """A small one of each kind of step. The last of `layers` is the one that is added."""
    family = {"family": "rrg", "sizes": [12], "instances": instances, "solver": "quench"}
    grid = {"sweeps": [4], "widths": [1], "effort": 1e-4, "successes": 2, "layers": layers}
    return {
        "quench": {"instances": instances, "scan": {"instances": 2}}
        | {"figure2": {"layers": [*layers, 4]}, "figure3": {"layers": [2, 4, 6]}},
        "ott": {"instances": instances, "cases": [QUENCHES | {"layers": layers}]},
        "custom": grid | {"families": [family], "kernels": ["ring", "uniform"]},
        "cavity": {"overlap": {"instances": instances, "blocks": layers[1:]}},
        "beyond": {"landscape": {"instances": instances, "layers": layers, "size": 4}},
    }


def measurements(*parts):
    return [f"results/smoke/measurements/{part}.h5" for part in parts]


@pytest.mark.slow
@pytest.mark.long
def test_the_finest_split_gives_the_same_measurements(finished, tmp_path):
    project = Project.create(tmp_path)
    parts = [part for name in WITH_CLAIMS for part in STUDIES[name].parts]
    jobs = project.replay(*measurements(*parts), "--config", "job_minutes=1e-5")
    assert len(jobs) > 600
    shared = {job.split("/")[1] for job in jobs if job.startswith("trials/")}
    assert shared == {"ott", "mis", "scaling"}
    assert any(job.startswith("runs/mis/") and job.endswith("@160-0.h5") for job in jobs)
    for stage in ("references", "tuning", "lifts", "runs"):  # whose files have other names
        shutil.rmtree(project.results / stage)
    verdict = project.verify()
    assert "differs" not in verdict
    for name in ("quench/one_size", "ott", "mis", "cavity/escape"):
        file = f"measurements/{name}.h5"
        assert project.outputs()[file] == finished.outputs()[file]


@pytest.mark.slow
@pytest.mark.long
def test_more_instances_and_layers_keep_the_runs_and_end_like_a_fresh_folder(tmp_path):
    parts = ["quench/one_size", "ott", "custom", "cavity/overlap", "beyond/landscape"]
    arguments = [*measurements(*parts), "--configfile", "my.yaml"]
    grown, fresh = (Project.create(tmp_path / name) for name in ("grown", "fresh"))

    def run(project, instances, layers):
        (project.folder / "my.yaml").write_text(yaml.safe_dump(request(instances, layers)))
        return [job for job in project.replay(*arguments) if job.startswith(("runs/", "lifts/"))]

    first, second = run(grown, 40, [1, 2]), run(grown, 50, [1, 2, 3])
    assert {job.split("/")[1] for job in first} == {part.partition("/")[0] for part in parts}
    # Cheap points that have no instances share a job, which the new one joins.
    assert set(first) & set(second) == {"runs/cavity/populations/figure_7.h5"}
    run(fresh, 50, [1, 2, 3])
    expected = fresh.outputs()
    assert differing({name: grown.outputs().get(name) for name in expected}, expected) == []


@pytest.mark.slow
def test_a_longer_run_keeps_the_long_anneals(tmp_path):
    project = Project.create(tmp_path)

    def anneals(longest):
        config = f"mis={{algorithms: {{sa: {{longest_sweeps: {longest}}}}}}}"
        jobs = project.replay(*measurements("mis"), "--config", "job_minutes=1e-5", config)
        return {job.partition("@")[2] for job in jobs if "runs/mis/report/algorithm_sa-" in job}

    first, second = anneals(1280), anneals(2560)
    assert {"1280-0.h5", "640-1.h5"} < first
    assert {"2560-0.h5", "1280-1.h5"} < second
    assert not first & second
