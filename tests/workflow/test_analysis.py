"""Measure once, and analyse in seconds."""

import re
import shutil

import pandas as pd
import pytest
from described import undescribed_in
from project import differing

import mlift

AFTER_A_FIT = re.compile(
    r".*_(fits|verdicts|claims|summary|tables?)|figure\d|table1|claims"
    r"|wirings|schedules|windows|variants|kicks|fields"
)


@pytest.mark.slow
def test_rewording_a_claim_reruns_only_the_tables_of_its_words(project):
    project.edit(
        "src/mlift/studies/mis/wording.py", "The threshold density", "The limiting density"
    )
    output = project.snakemake("--cores", "2")
    ran = set(re.findall(r"^(?:local)?rule (\w+):", output, re.MULTILINE))
    assert ran == {"mis_claims", "mis_summary", "claims", "all"}
    claims = pd.read_csv(project.results / "tables" / "claims.csv").set_index("id")
    assert claims["statement"]["mis.sa"].startswith("The limiting density of annealing is 0.0651")
    assert "matches" in project.verify()


def test_changing_fits_or_their_columns_reruns_no_simulation(project):
    package = project.folder / "src" / "mlift"
    shared = ["claims", "intervals", "ott", "power_law", "threshold"]
    own = ["fits", "fit_columns", "tables", "curves", "estimates", "measurements", "paper"]
    paths = [package / "analysis" / f"{name}.py" for name in shared]
    for path in paths + [path for name in own for path in package.glob(f"studies/*/{name}.py")]:
        path.write_text(path.read_text() + "EDITED = True\n")
    planned = project.planned()
    assert {"ott_fits", "mis_fits", "quench_all_sizes_fits", "cavity_complexity_fits"} < planned
    assert {rule for rule in planned if not AFTER_A_FIT.fullmatch(rule)} == {"schematic"}  # a copy


def test_rewording_a_column_renews_its_description_and_reruns_no_simulation(project):
    project.edit(
        "src/mlift/studies/mis/columns.py", "The mean share of all", "The mean part of all"
    )
    assert project.planned("mis_fits") == {"mis_measurements", "mis_fits"}


def keep_only(results, *stages):
    for path in results.iterdir():
        if path.is_dir() and path.name not in stages:
            shutil.rmtree(path)


@pytest.mark.slow
def test_the_measurements_alone_give_the_same_fits_verdicts_and_figures(project, finished):
    keep_only(project.results, "measurements", "provenance")
    project.replay()
    project.snakemake("--cores", "2")  # which renews the page
    simulated = ("instances", "references", "tuning", "lifts", "runs", "ground_states")
    expected = {n: data for n, data in finished.outputs().items() if not n.startswith(simulated)}
    assert differing(project.outputs(), expected) == []


def test_deleted_runs_come_back_only_when_they_are_needed(project):
    for stage in ("runs", "lifts"):
        shutil.rmtree(project.results / stage)
    (project.results / "measurements" / "cavity" / "escape.h5").unlink()
    assert project.planned() == {"cavity_escape", "cavity_escape_measurements"}


def test_every_dataset_of_measurements_and_fits_has_a_description(finished):
    assert undescribed_in(finished.results, at_least=18) == []


def test_the_scans_trials_and_choices_are_among_the_measurements(finished):
    measured = mlift.load(finished.results / "measurements" / "ott.h5")
    scans = [mlift.load(path) for path in finished.results.glob("runs/ott/scan/*.h5")]
    assert len(measured["trials"]) == sum(len(scan["table"]) for scan in scans) > 0
    assert len(measured["choices"]) == sum(len(scan["choices"]) for scan in scans)
    assert "lowest" in measured["choices"].attrs["description"]["score"]
    assert measured["runs"].attrs["unit"]["sweeps"] == "sweeps"
