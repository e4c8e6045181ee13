"""Checking what we publish: the shipped files, and all that follows from their measurements."""

import shutil
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from mlift.pipeline.config import Config
from mlift.pipeline.presets import workflow_root
from mlift.pipeline.published import PUBLISHED, is_shipped
from mlift.studies.analysing import write_fits, write_verdicts
from mlift.studies.parts import module_of
from mlift.studies.pieces import Finding
from mlift.studies.study import Study
from mlift.verifying import digests, tables
from mlift.verifying.folders import Comparison
from mlift.verifying.manifests import Manifest
from mlift.verifying.pieces import planned

MANUALS_TABLES = workflow_root() / "docs" / "results"  # a checkout has them, and a wheel does not
_NAMED = 5


def compare_published(study: Study, manifest: Manifest, config: Config) -> Comparison:
    """What is computed again is only compared if the files that it starts from agree."""
    names = [name for name in manifest["files"] if is_shipped(name)]
    findings = [(f"published/{n}", _differing(study, manifest, PUBLISHED, n)) for n in names]
    if not any(differing for _, differing in findings):
        findings += _solutions(study, config)
        with tempfile.TemporaryDirectory() as folder:
            for name in names:
                Path(folder, name).parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(PUBLISHED / name, Path(folder, name))
            findings += _analysed_again(study, manifest, Path(folder))
            findings += _in_the_manual(study, Path(folder))
    agreeing = [name for name, differing in findings if not differing]
    return Comparison(agreeing, {name: differing for name, differing in findings if differing}, [])


def _solutions(study: Study, config: Config) -> Iterator[Finding]:
    if check := getattr(module_of(study.name, "pieces"), "CHECK_SOLUTIONS", None):
        for name, wrong in check(planned(study.name, config), partial(digests.load, PUBLISHED)):
            yield name, wrong[:_NAMED] + [f"{len(wrong) - _NAMED} more"] * (len(wrong) > _NAMED)


def _analysed_again(study: Study, manifest: Manifest, folder: Path) -> Iterator[Finding]:
    measured = [folder / f"measurements/{part}.h5" for part in study.parts]
    fits, verdicts = [f"fits/{part}.h5" for part in study.parts], f"verdicts/{study.name}.h5"
    for part, source, name in zip(study.parts, measured, fits, strict=True):
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        write_fits(part, source, folder / name)
    write_verdicts(study.name, study.parts, measured, [folder / f for f in fits], folder / verdicts)
    for name in [*fits, verdicts]:
        yield f"{name}, computed again", _differing(study, manifest, folder, name)


def _in_the_manual(study: Study, folder: Path) -> Iterator[Finding]:
    """The manual has the claims of all studies in one table."""
    sources = tables.sources_of(study)
    sources["claims.csv"] = sources.pop(f"claims_{study.name}.csv")
    for name, source in sources.items() if MANUALS_TABLES.is_dir() else ():
        yield (
            f"docs/results/{name}",
            tables.differing_columns(MANUALS_TABLES / name, folder, source),
        )


def _differing(study: Study, manifest: Manifest, folder: Path, name: str) -> list[str]:
    return digests.differing_in(study, manifest["files"][name], folder, name)
