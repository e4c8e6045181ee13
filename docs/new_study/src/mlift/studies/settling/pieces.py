"""What `mlift verify` computes again."""

from mlift.studies.settling.runs import run

from mlift.studies.pieces import Content, Piece, Planned, Step, table


def _quenches(planned: Planned, piece: Piece) -> Content:
    problem = planned.problem(f"rrg{piece.cell['size']}", piece.instance)
    return {"runs": [run(planned.config.seed, problem, piece.instance, piece.cell["layers"])]}


STEPS = {"quenches": Step("measurements/settling", table("runs"), ["size", "layers"], _quenches)}
