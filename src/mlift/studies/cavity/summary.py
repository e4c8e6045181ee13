"""All tables of the cavity study, and its claims."""

import pandas as pd

from mlift.analysis.claims import claims_table
from mlift.studies.cavity import tables
from mlift.studies.cavity.claims import bethe, complexity, momentum, synchronisation
from mlift.studies.cavity.claims.escape import of_escapes, of_forcing
from mlift.studies.rows import Row


def summarise(
    populations: pd.DataFrame,
    spins: pd.DataFrame,
    contraction: Row,
    escape: Row,
    covers: pd.DataFrame,
) -> tables.Tables:
    overlaps, curves = (tables.points_of(figure, populations) for figure in (7, 9))
    claims = [
        bethe.bethe_limit(covers),
        *synchronisation.of_overlaps(overlaps, spins),
        synchronisation.contraction_check(contraction["rates"]),
        synchronisation.symmetric_wiring(contraction["covers"]),
        momentum.at_stable_states(escape["nudges"]),
        *momentum.at_the_paramagnet(contraction["drifts"]),
        *of_forcing(escape["nudges"]),
        *of_escapes(escape["trials"], escape["nudges"]),
        *complexity.of_complexity(curves),
    ]
    return (
        tables.overlap_tables(populations, spins, contraction)
        | tables.escape_tables(escape)
        | tables.complexity_tables(populations)
        | tables.cover_tables(covers)
        | {"claims": claims_table(claims)}
    )
