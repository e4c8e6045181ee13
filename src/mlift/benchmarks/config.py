"""The `benchmark` section of the config."""

from pathlib import Path
from typing import Literal

from pydantic import field_validator

from mlift.studies.schema import Count, Items, Positive, Section


class BenchmarkConfig(Section):
    parts: Items[
        Literal[
            "throughput",
            "solutions",
            "quality",
            "ablation",
            "scaling",
            "sets",
            "colouring",
            "cavity",
            "reading",
        ]
    ]
    gset_folder: str | None
    seconds: Positive
    repeats: Count

    @field_validator("gset_folder")
    @classmethod
    def _holds_the_files(cls, folder: str | None) -> str | None:
        for name in ("G1", "G11") if folder else ():
            if not Path(str(folder), name).is_file():
                raise ValueError(f"there is no file {name} in this folder")
        return folder
