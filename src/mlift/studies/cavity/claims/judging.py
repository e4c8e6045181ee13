"""All claims of the cavity study, in the paper's order."""

from collections.abc import Iterator, Mapping
from typing import Any

from mlift.analysis.claims import Claim
from mlift.studies.cavity.claims.bethe import bethe_limit
from mlift.studies.cavity.claims.complexity import of_complexity
from mlift.studies.cavity.claims.escape import of_escapes, of_forcing
from mlift.studies.cavity.claims.momentum import at_stable_states, at_the_paramagnet
from mlift.studies.cavity.claims.synchronisation import (
    contraction,
    of_overlaps,
    symmetric_wiring,
)
from mlift.studies.cavity.columns import Escape, Overlap


def judge(measurements: Mapping[str, Any], fits: Mapping[str, Any]) -> Iterator[Claim]:
    overlap: Overlap = measurements["cavity/overlap"]
    escape: Escape = measurements["cavity/escape"]
    yield bethe_limit(*fits["cavity/covers"]["power_law"].to_dict("records"))
    yield from of_overlaps(overlap["populations"], overlap["spins"])
    yield contraction(overlap["rates"])
    yield symmetric_wiring(overlap["covers"])
    yield at_stable_states(escape["nudges"])
    yield from at_the_paramagnet(overlap["drifts"])
    yield from of_forcing(escape["nudges"])
    yield from of_escapes(escape["trials"], escape["nudges"])
    yield from of_complexity(fits["cavity/complexity"])
