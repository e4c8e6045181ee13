"""Break one thing in a copy of mlift, and `mlift verify --preset paper` must say so.

The sample has one piece of each kind. To save time, the copy keeps only that study's manifest.
"""

import h5py
import pytest
from project import ROOT, Project

from mlift.verifying.pieces import steps_of

pytestmark = [pytest.mark.slow, pytest.mark.long]

# The study, its file in the package, the dataset, and what becomes of that.
DATA = [
    ("quench", "measurements/quench/one_size", "runs/energy", lambda old: old + 1),
    ("quench", "ground_states/quench", "states/7", lambda old: -old),
    ("quench", "verdicts/quench", "claims/measured", lambda old: 2 * old),
    ("cavity", "measurements/cavity/complexity", "populations/complexity", lambda _: -99),
    ("beyond", "measurements/beyond/planted", "runs/found", lambda old: ~old),
    ("mis", "measurements/mis", "sets", lambda old: old ^ 1),
    ("scaling", "measurements/scaling/residuals", "runs/energy", lambda old: old + 1e-3),
]
# The study, a module, an edit to it, and a piece of the name of what must then differ.
CODE = [
    ("quench", "quench/runs", "np.median(self.sweeps)", "1 + np.median(self.sweeps)", "/quenches"),
    ("quench", "quench/plan", '"phase": phase', '"phase": phase[:4] + phase[3:]', "/scans"),
    ("quench", "quench/lifts", '["copies", "energy"], k', '["copies", "energy"], ascending=False, k', "/choices"),
    ("quench", "quench/schematic", "ring(8, 0.5, 1.5)", "ring(8, 0.5, 1)", "/schematic"),
    ("quench", "references", 'spins, 0, "exact"', '-spins, 0, "exact"', "/reference"),
    ("quench", "collecting", 'energies.rename("ground")', '(energies - 1).rename("ground")', "/ground"),
    ("quench", "quench/measurements", '/ table["size"]', '/ table["layers"]', "fits/quench"),
    ("quench", "quench/claims/widths", "_ALIKE = 0.1", "_ALIKE = 0.2", "verdicts/quench"),
    ("ott", "ott/trials", '{"runs": self.runs}', '{"runs": self.runs + 1}', "/runs"),
    ("ott", "ott/schedules", "(0.8, 0.001)", "(0.8, 0.01)", "/other_schedules"),
    ("ott", "ott/scan", "np.median(hits / runs)", "1 + np.median(hits / runs)", "/scans"),
    ("mis", "mis/runs", "float(np.mean(sets))", "float(np.max(sets))", "/annealing"),
    ("mis", "mis/algorithms", "batch.temper(sweeps)", "batch.temper(sweeps // 2)", "/tempering"),
    ("mis", "mis/tuning", "return max(cells,", "return min(cells,", "/tuning"),
    ("cavity", "cavity/populations", "factor * shares.mean()", "factor * shares.max()", "/populations"),
    ("cavity", "cavity/spins", "(layers**2 - layers))", "layers**2)", "/overlaps"),
    ("cavity", "cavity/contraction", "-fitted[1]", "fitted[1]", "/contraction"),
    ("cavity", "cavity/contraction", '"norm": portable', '"norm": 2 * portable', "/traces"),
    ("cavity", "cavity/escape", "(instance, kick, *pair)", "(instance, kick + 1, *pair)", "/kicks"),
    ("cavity", "cavity/escape", "min(distances)", "max(distances)", "/trajectory"),
    ("cavity", "cavity/perturbations", "own[0] / uniform[0]", "uniform[0] / own[0]", "/nudges"),
    ("cavity", "cavity/covers", "exact - bethe", "bethe - exact", "/free_energies"),
    ("beyond", "beyond/recovery", ": recovery.found", ": not recovery.found", "/hidden_solutions"),
    ("beyond", "beyond/tuning", "race.score(best)[0]", "race.score(best)[1]", "/tuning"),
    ("beyond", "beyond/phases", "theory=theory", "theory=2 * theory", "/phases"),
    ("beyond", "beyond/landscape", "excess.round(9)", "excess.round(9) + 1", "/stable_states"),
    ("scaling", "scaling/residuals", "energies.mean()", "energies.min()", "/annealing_at_equal_work"),
    ("scaling", "scaling/residuals", "cells: min(cells,", "cells: max(cells,", "/tuning_at_equal_work"),
    ("scaling", "scaling/speed_ups", "SPAN = 0.002", "SPAN = 0.003", "fits/scaling"),
]  # fmt: skip


def with_only(study, folder):
    project = Project.create(folder)
    for path in folder.glob("src/mlift/data/manifests/paper/*.json"):
        if path.stem != study:
            path.unlink()
    (folder / "docs").mkdir()
    (folder / "docs" / "results").symlink_to(ROOT / "docs" / "results")
    return project


def differences(project, study):
    flags = "--preset=paper", "--minutes=1e-6", "--seed=1", f"--pieces={len(steps_of(study))}"
    process = project.launch("mlift", "verify", *flags)
    output, _ = process.communicate(timeout=1500)
    found = [line.strip() for line in output.splitlines() if "differs:" in line]
    assert process.returncode == (1 if found else 0), output
    return found


@pytest.mark.parametrize("study", sorted({study for study, *_ in CODE}))
def test_a_sound_copy_agrees(study, tmp_path):
    assert differences(with_only(study, tmp_path), study) == []


@pytest.mark.parametrize(("study", "name", "dataset", "change"), DATA)
def test_broken_data_are_named(study, name, dataset, change, tmp_path):
    project = with_only(study, tmp_path)
    with h5py.File(tmp_path / f"src/mlift/data/published/{name}.h5", "r+") as file:
        file[dataset][0] = change(file[dataset][0])
    assert differences(project, study) == [f"differs: published/{name}.h5 ({dataset})"]


@pytest.mark.parametrize(("study", "module", "old", "new", "named"), CODE)
def test_broken_code_is_found(study, module, old, new, named, tmp_path):
    project = with_only(study, tmp_path)
    project.edit(f"src/mlift/studies/{module}.py", old, new)
    assert any(named in line for line in differences(project, study))
