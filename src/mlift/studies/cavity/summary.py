"""All tables of the cavity study, and its claims."""

import pandas as pd

from mlift.analysis.claims import claims_table
from mlift.studies.cavity import tables
from mlift.studies.cavity.claims import cavity_claims
from mlift.studies.rows import Row


def summarise(
    populations: pd.DataFrame,
    spins: pd.DataFrame,
    contraction: Row,
    escape: Row,
    covers: pd.DataFrame,
) -> tables.Tables:
    overlaps, curves = (tables.points_of(figure, populations) for figure in (7, 9))
    claims = cavity_claims(curves, overlaps, spins, contraction, escape["nudges"], covers)
    return (
        tables.overlap_tables(populations, spins, contraction)
        | tables.escape_tables(escape)
        | tables.complexity_tables(populations)
        | tables.cover_tables(covers)
        | {"claims": claims_table(claims)}
    )
