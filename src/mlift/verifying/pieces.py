"""The pieces of a study, as a manifest holds them: how to list, name and check each one."""

import json
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping
from typing import Any, NamedTuple

import pandas as pd

from mlift.pipeline.config import Config
from mlift.seeds import canonical_json
from mlift.studies.parts import module_of
from mlift.studies.pieces import Content, Piece, Planned, Step
from mlift.studies.registry import STUDIES
from mlift.verifying.digests import digest_of_rows, same_rows
from mlift.verifying.manifests import Manifest


class Expected(NamedTuple):
    study: str
    step: str
    piece: Piece
    digest: str
    seconds: float  # that it took in the manifest's run, roughly
    name: str


def steps_of(study: str) -> dict[str, Step]:
    return module_of(study, "pieces").STEPS


def planned(study: str, config: Config) -> Planned:
    return Planned(config, STUDIES[study].plan(config))


def agrees(one: Expected, run: Planned) -> bool:
    """A step may compute more than the piece, so the piece's rows are picked out again."""
    step = steps_of(one.study)[one.step]
    cells = dict(_by_cell(step, step.rows(step.compute(run, one.piece))))
    rows = cells.get(canonical_json(one.piece.cell), pd.DataFrame())
    return same_rows(digest_of_rows(rows, STUDIES[one.study]), one.digest)


def cells_of(
    study: str, config: Config, load: Callable[[str], Content], seconds: Mapping[str, float]
) -> Iterator[dict[str, Any]]:
    """What a manifest holds of a run's pieces. `seconds` has the time behind each of its files."""
    run, tables, work = planned(study, config), {}, Counter[tuple[str, ...]]()
    for name, step in steps_of(study).items():
        found = [step.rows(load(file)) for file in sorted(seconds) if file.startswith(step.files)]
        if filled := [rows for rows in found if len(rows)]:
            rows = pd.concat(filled)
            tables[name] = rows.assign(_work=step.work(run, rows))
            work[step.jobs] += tables[name]["_work"].sum()
    for name, table in tables.items():
        step = steps_of(study)[name]
        spent = step.overlap * sum(
            one for file, one in seconds.items() if file.startswith(step.jobs)
        )
        for cell, rows in _by_cell(step, table):
            digests = [
                f"{instance}:{digest_of_rows(own.drop(columns='_work'), STUDIES[study])}"
                for instance, own in rows.groupby("instance")
            ]
            each = spent * rows["_work"].sum() / work[step.jobs] / len(digests)
            yield {"step": name, "cell": cell, "seconds": float(f"{each:.2g}")} | {
                "digests": " ".join(digests)
            }


def _by_cell(step: Step, table: pd.DataFrame) -> Iterator[tuple[str, pd.DataFrame]]:
    table = table if "instance" in table else table.assign(instance=0)
    cells = [canonical_json(row) for row in table[step.cell].to_dict("records")] or "{}"
    return iter(table.groupby(table.assign(cell=cells)["cell"].to_numpy(), sort=False))


def pieces_in(manifests: dict[str, Manifest]) -> list[Expected]:
    by_step = defaultdict(list)
    for study, manifest in manifests.items():
        for row in manifest["pieces"]:
            by_step[study, row["step"]].append((json.loads(row["cell"]), row))
    found = []
    for (study, step), cells in by_step.items():
        keys = _telling_apart([cell for cell, _ in cells])
        for cell, row in cells:
            stem = f"{study}/{step.replace(' ', '_')}" + "".join(f",{k}={cell[k]}" for k in keys)
            for instance, digest in (entry.split(":") for entry in row["digests"].split()):
                piece, name = Piece(cell, int(instance)), f"{stem},instance={instance}"
                found.append(Expected(study, step, piece, digest, row["seconds"], name))
    return found


def _telling_apart(cells: list[dict]) -> list[str]:
    """A few keys in which no two cells agree. Names and counts read best, so they come first."""

    def distinct(keys: list[str]) -> int:
        return len({repr([cell[key] for key in keys]) for cell in cells})

    def is_plain(key: str) -> bool:
        return all(isinstance(c[key], int) or str(c[key]).isidentifier() for c in cells)

    keys: list[str] = []
    plain = [key for key in cells[0] if is_plain(key)]
    while distinct(keys) < len(cells):
        helping = [key for key in plain if distinct([*keys, key]) > distinct(keys)]
        keys.append(max(helping or cells[0], key=lambda key: distinct([*keys, key])))
    return keys
