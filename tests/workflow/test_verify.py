"""`mlift verify`, the manifests behind it, and the target `published`."""

import json
import random
import re
import shlex
import shutil

import h5py
import numpy as np
import pandas as pd
import pytest
from project import ROOT, Project, differing, output_of
from typer.testing import CliRunner

from mlift import InputError
from mlift.cli.app import app
from mlift.pipeline.presets import load_preset
from mlift.pipeline.published import PUBLISHED, published_studies
from mlift.studies.cavity import tables as cavity_tables
from mlift.studies.parts import module_of
from mlift.studies.registry import STUDIES, WITH_CLAIMS
from mlift.verifying import digests, manifests, published
from mlift.verifying.folders import compare
from mlift.verifying.pieces import pieces_in, planned, steps_of
from mlift.verifying.sampling import Sample

STEPS = {(study, name) for study in WITH_CLAIMS for name in steps_of(study)}


def verify(*arguments):
    result = CliRunner().invoke(app, ["verify", "--preset", "smoke", *arguments])
    if result.exception and not isinstance(result.exception, SystemExit):
        raise result.exception
    return result.exit_code, result.output


@pytest.fixture
def results(project, monkeypatch):
    monkeypatch.chdir(project.folder)
    return project.results


def change(path, dataset, function):
    with h5py.File(path, "r+") as file:
        file[dataset][0] = function(file[dataset][0])


def test_the_smoke_preset_matches_its_manifest(results):
    """If a change was meant to move a number, run `make manifests`."""
    status, output = verify()
    assert status == 0, output
    assert len(re.findall(r"^\w+ +(\d+) of \1 files agree$", output, re.MULTILINE)) == 4
    assert "beyond  is not built yet" in output


def test_one_changed_spin_is_found_and_named_with_the_versions_that_differ(results, monkeypatch):
    change(results / "ground_states/ott.h5", "states/4", lambda spin: -spin)
    (results / "runs/cavity/covers.h5").write_text("no HDF5")
    (results / "tuning/mis/sa.h5").unlink()
    here = manifests.versions()
    monkeypatch.setattr(manifests, "versions", lambda: here | {"numpy": "9.9"})
    status, output = verify()
    assert status == 1
    assert re.findall("differs: (.*)", output) == [
        "ground_states/ott.h5 (states/4)",
        "runs/cavity/covers.h5 (it cannot be read)",
    ]
    assert "not built yet: tuning/mis/sa.h5" in output
    assert "numpy 9.9, not 2." in output


@pytest.mark.parametrize(
    ("name", "dataset", "factor", "status"),
    [
        ("summaries/quench.h5", "figure3/value", 1 + 1e-8, 0),
        ("summaries/quench.h5", "figure3/value", 1 + 1e-5, 1),
        ("fits/quench/all_sizes.h5", "figure3/value", 1 + 1e-8, 0),
        ("fits/quench/all_sizes.h5", "figure3/value", 1 + 1e-5, 1),
        ("measurements/mis.h5", "runs/density", 1 + 1e-15, 1),
        ("runs/cavity/contraction.h5", "rates/predicted", 1 + 1e-8, 0),
        ("runs/cavity/contraction.h5", "rates/measured", 1 + 1e-15, 1),
    ],
)
def test_only_fits_and_eigenvalues_have_a_tolerance(results, name, dataset, factor, status):
    change(results / name, dataset, lambda value: value * factor)
    assert verify()[0] == status


@pytest.mark.parametrize("name", ["verdicts/mis.h5", "summaries/mis.h5"])
def test_a_verdict_has_no_tolerance(results, name):
    change(results / name, "claims/verdict", lambda _: "reproduced")
    assert f"{name} (claims/verdict)" in verify()[1]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("setting", "cause"),
    [("seed=7", "the seed 7, not 1"), ("cavity={covers: {instances: 2}}", "other settings")],
)
def test_a_folder_of_other_settings_does_not_pass(project, results, setting, cause):
    project.snakemake("results/smoke/instances/cavity/covers.h5", "-c1", "--config", setting)
    with pytest.raises(InputError, match=f"instances/cavity/covers.h5 was made with {cause}"):
        verify()


def test_each_changed_table_is_named_with_its_column(results):
    changes = {"drift": "layers", "table1": "speed_up", "figure5": "value", "claims_cavity": "low"}
    for name, column in changes.items():
        table = pd.read_csv(path := results / "tables" / f"{name}.csv")
        table.loc[0, column] = -99
        table.to_csv(path, index=False)
    status, output = verify()
    named = [f"tables/{name}.csv ({column})" for name, column in changes.items()]
    assert (status, re.findall("differs: (.*)", output)) == (1, named)


def test_a_file_with_a_flipped_bit_agrees_or_is_named(finished, tmp_path):
    name, manifest = "measurements/cavity/covers.h5", manifests.manifests_of("smoke")["cavity"]
    (path := tmp_path / name).parent.mkdir(parents=True)
    sound, rng, named = (finished.results / name).read_bytes(), random.Random(0), 0
    for _ in range(60):
        damaged = bytearray(sound)
        damaged[rng.randrange(len(sound))] ^= 1 << rng.randrange(8)
        path.write_bytes(damaged)
        named += name in compare(tmp_path, {"cavity": manifest})["cavity"].differing
    assert named  # the other bits are in padding or in descriptions


@pytest.fixture
def shipped(tmp_path, monkeypatch):
    """Copies of what we publish, which `verify` takes for the real ones."""
    monkeypatch.setattr(published, "PUBLISHED", shutil.copytree(PUBLISHED, tmp_path / "published"))
    manual = shutil.copytree(ROOT / "docs" / "results", tmp_path / "docs")
    monkeypatch.setattr(published, "MANUALS_TABLES", manual)
    return tmp_path


def differing_in_published(study):
    manifest = manifests.manifests_of("paper")[study]
    return published.compare_published(STUDIES[study], manifest, load_preset("paper")).differing


@pytest.mark.parametrize(
    ("name", "dataset"),
    [
        ("measurements/quench/one_size.h5", "runs/energy"),
        ("ground_states/quench.h5", "table/energy"),
        ("verdicts/quench.h5", "claims/measured"),
        ("measurements/mis.h5", "runs/density"),
    ],
)
def test_a_changed_number_in_a_shipped_file_is_named(shipped, name, dataset):
    change(shipped / "published" / name, dataset, lambda _: -99)
    study = re.search("quench|mis", name)[0]
    assert differing_in_published(study) == {f"published/{name}": [dataset]}


@pytest.mark.slow
def test_a_changed_fit_and_a_changed_table_of_the_manual_are_named(shipped, monkeypatch):
    (shipped / "docs" / "figure8.csv").write_text("junk")
    monkeypatch.setitem(cavity_tables.REFERENCE_ENERGIES, "extrapolated (Boettcher)", -99)
    assert list(differing_in_published("cavity")) == [
        "fits/cavity/complexity.h5, computed again",
        "docs/results/figure8.csv",
        "docs/results/figure9.csv",
    ]


def test_a_sample_of_the_paper_fails_if_a_shipped_file_does(shipped):
    shutil.rmtree(shipped / "published")
    status, output = verify("--preset", "paper", "--minutes", "1e-6", "--pieces", "1", "--seed=1")
    assert status == 1
    assert "differs: published/verdicts/ott.h5" in output
    assert "All agree" not in output


def break_populations(monkeypatch):
    step = steps_of("cavity")["populations"]

    def compute(*arguments):
        return {"populations": [step.compute(*arguments)["populations"][0] | {"spread": -1}]}

    monkeypatch.setitem(steps_of("cavity"), "populations", step._replace(compute=compute))


def solutions_wrong(study, change):
    """As if the manifest had been made from the changed files, so that only their sense is left."""

    def shipped(name):
        content = digests.load(PUBLISHED, name)
        change(name.partition("/")[0], content)
        return content

    check = module_of(study, "pieces").CHECK_SOLUTIONS
    return [
        one for _, wrong in check(planned(study, load_preset("paper")), shipped) for one in wrong
    ]


def test_a_ground_state_must_have_its_energy_and_no_run_may_pass_it():
    def change(kind, content):
        if kind == "ground_states":
            content["states"][3][:7] *= -1
        else:
            content["scan"].loc[0, "energy"] = -999

    assert solutions_wrong("quench", change) == ["the energy of rrg120 3", *["scan/ground"] * 2]


def test_a_set_must_be_independent_and_as_dense_as_its_row_says():
    def change(_, content):
        content["runs"] = content["runs"][:3]
        content["sets"][0, 0] = 255
        content["runs"].loc[1, "density"] = 0.07

    wrong = solutions_wrong("mis", change)
    assert wrong == [f"the set of lifted_pt at {sweeps} sweeps on 0" for sweeps in (125, 250)]


@pytest.mark.parametrize("study", published_studies())
def test_every_stored_column_is_in_some_piece(study):
    """The ground states, and what counts over all jobs, are apart."""
    for part in STUDIES[study].parts:
        content = digests.load(PUBLISHED, name := f"measurements/{part}.h5")
        steps = [step for step in steps_of(study).values() if name.startswith(step.files)]
        tables = {key: one for key, one in content.items() if isinstance(one, pd.DataFrame)}
        for key in tables.keys() - {"ground_states"}:
            marked = {k: one.assign(**{f"from_{k}": 1}) for k, one in tables.items()}
            found = [step.rows(content | marked) for step in steps]
            whole = [rows[rows[f"from_{key}"] == 1] for rows in found if f"from_{key}" in rows]
            assert sum(map(len, whole)) >= len(tables[key]), f"{name}/{key}"
            missing = set(tables[key]) - {column for rows in whole for column in rows}
            assert missing <= {"ground", "instances", "instance", "graph"}, f"{name}/{key}"


def test_a_digest_sees_any_value_but_not_the_order_or_the_last_digits_of_an_eigenvalue():
    rows = pd.DataFrame({"a": [1, 2], "b": ["x", ""], "predicted": [0.5, np.nan]})

    def same(other):
        return digests.same_rows(
            *(digests.digest_of_rows(t, STUDIES["cavity"]) for t in (rows, other))
        )

    assert same(rows.iloc[::-1, ::-1].astype({"a": float}).assign(unused=np.nan))
    assert same(rows.assign(predicted=[0.5 + 1e-9, np.nan]))
    for change in ({"a": [2, 1]}, {"b": ["x", "y"]}, {"predicted": [-0.5, np.nan]}, {"c": 0}):
        assert not same(rows.assign(**change))


def test_each_piece_has_a_name_by_which_it_can_be_checked(monkeypatch):
    names = [one.name for one in pieces_in(manifests.manifests_of("paper"))]
    assert len(set(names)) == len(names)
    assert all(shlex.quote(name) == name for name in names)
    with pytest.raises(InputError, match="pieces fit") as refusal:
        verify("--piece", "cavity populations")
    name = str(refusal.value).splitlines()[1].split()[0]
    assert verify("--piece", name)[0] == 0
    break_populations(monkeypatch)
    assert verify("--piece", name)[0] == 1


def test_nothing_to_compare_does_not_pass(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for _ in ("no folder", "an empty one"):
        with pytest.raises(InputError, match="nothing to compare"):
            verify()
        (tmp_path / "results" / "smoke").mkdir(parents=True, exist_ok=True)


@pytest.mark.parametrize(
    "flags",
    [
        "--minutes 0",
        "--minutes nan",
        "--seed 1",
        "--minutes 1 --pieces 0",
        "--preset a",
        "--piece nothing",
        "--piece a --minutes 1",
    ],
)
def test_bad_flags_are_refused(flags):
    with pytest.raises(InputError, match=flags.split()[-2]):
        verify(*flags.split())


@pytest.mark.slow
def test_every_piece_of_the_smoke_preset_follows_from_the_seed():
    sample = Sample(manifests.manifests_of("smoke"), seed=0, minutes=60)
    checked = list(sample.check(load_preset("smoke"), threads=2))
    assert [one.piece for one, agrees in checked if not agrees] == []
    assert len(checked) == len(sample.pieces)
    assert {one[:2] for one, _ in checked} == STEPS


@pytest.mark.slow
def test_a_sample_can_fail_at_every_step():
    sample = Sample(manifests.manifests_of("smoke"), seed=0, minutes=60)
    other = load_preset("smoke").model_copy(update={"seed": 2})
    failed = {one[:2] for one, agrees in sample.check(other, threads=2) if not agrees}
    assert failed == STEPS


def test_a_short_sample_has_every_step_and_says_how_to_repeat_it(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    status, output = verify("--minutes", "1e-6")
    assert status == 0
    assert set(re.findall(r"^(\w+) +(.*): checked 1 of", output, re.MULTILINE)) == STEPS
    flags = re.search("mlift verify --preset smoke (.*)", output)[1].split()
    assert verify(*flags)[1].splitlines()[1:] == output.splitlines()[1:]


def test_a_sample_names_the_pieces_that_differ(monkeypatch):
    break_populations(monkeypatch)
    status, output = verify("--minutes", "1e-6")
    assert status == 1
    assert re.findall(r"differs: (\w+/\w+)", output) == ["cavity/populations"]


@pytest.mark.slow
def test_renewing_ships_a_study_that_published_redraws_and_other_pages_quote(project):
    """Here the smoke preset plays the paper's part."""
    data = project.folder / "src" / "mlift" / "data"
    shutil.rmtree(data / "published", ignore_errors=True)
    shutil.copy(project.folder / "config/smoke.yaml", project.folder / "config/paper.yaml")
    shutil.rmtree(data / "manifests" / "paper", ignore_errors=True)

    def renew(*flags, succeeds=False):
        return output_of(project.launch("tools.renew", "paper", "mis", *flags), succeeds)

    assert "nothing is renewed" in renew("--dry-run")
    project.edit("results/smoke/logs/summaries/mis.log", '"numpy": "', '"numpy": "0')
    assert "other versions" in renew()
    assert not (data / "manifests" / "paper").exists()
    project.edit("results/smoke/logs/summaries/mis.log", '"numpy": "0', '"numpy": "')
    renew(succeeds=True)
    made, kept = (
        json.loads((data / f"manifests/{preset}/mis.json").read_text())
        for preset in ("paper", "smoke")
    )
    assert made["files"] == kept["files"]
    assert re.search(r"^numpy==[\d.]+$", (project.folder / "constraints.txt").read_text(), re.M)
    assert '<td class="inconclusive">inconclusive <small' not in project.page()

    assert project.reproduce("published").strip().endswith("results/published/index.html")
    redrawn = Project(project.folder, "published").outputs()
    assert {"figures/figure5.pdf", "tables/thresholds.csv", "tables/claims_mis.csv"} < set(redrawn)
    own = {name: project.outputs().get(name) for name in redrawn}
    assert [name for name in differing(redrawn, own) if "provenance" not in name] == [
        "index.html",
        "tables/claims.csv",  # which has only this study
    ]
    assert "Nothing to be done" in project.reproduce("published")

    project.edit("src/mlift/studies/mis/curves.py", "0.001, 5", "0.001, 4")
    output_of(project.launch("tools.renew", "published"), succeeds=True)
    refitted = json.loads((data / "manifests/paper/mis.json").read_text())["files"]
    assert differing(refitted, made["files"])[:2] == ["fits/mis.h5", "summaries/mis.h5"]
    project.edit("src/mlift/studies/mis/curves.py", "0.001, 4", "0.001, 5")

    assert "in our published run: 9 inconclusive" in project.reproduce("mis")
    assert '<td class="inconclusive">inconclusive <small' in project.page()


def test_the_constraints_hold_only_names_and_versions():
    _, *lines = (ROOT / "constraints.txt").read_text().splitlines()
    assert all(re.fullmatch(r"[a-z0-9-]+==[\w.]+", line) for line in lines)
    assert {"numpy", "numba", "networkx"} < {line.partition("==")[0] for line in lines}
