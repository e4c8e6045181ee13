"""The commands and their flags. Each imports its work only when called, so `--help` is instant."""

import sys
from functools import partial
from importlib.metadata import version
from pathlib import Path
from typing import Annotated, Any

import typer
from typer import Argument, Option
from typer.core import TyperCommand

from mlift.errors import InputError

_FORMATS = (
    "rudy, biqmac, qoblib, orlib, qbsolv, qubist, dict, coo, chook, dimacs, pace, metis, snap, "
    "konect, edges, networkx, graphml, gml, matrix, mtx, cnf, wcnf, uai"
)
_SOLVERS = "sa, quench, pt, bp, swap, weighting, walk, tabu or trees"

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False)


def _show_version(asked: bool) -> None:
    if asked:
        print(f"mlift {version('mlift')}")
        raise typer.Exit


@app.callback()
def mlift(
    _: Annotated[
        bool, Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """The structured M-layer lift: solve your own problem, or reproduce the paper."""


@app.command()
def solve(
    file: Annotated[Path, Argument(help="The problem file, plain or packed.", readable=False)],
    problem: Annotated[str, Option(help="maxcut, ising, qubo, mis, clique, sat, coloring or map.")],
    format: Annotated[str | None, Option(help=f"If it cannot be detected: {_FORMATS}.")] = None,
    encoding: Annotated[str | None, Option(help="The file's code page, if not Unicode.")] = None,
    colors: Annotated[int | None, Option(help="How many colours a colouring may use.")] = None,
    maximize: Annotated[
        bool, Option("--maximize", help="Maximise a QUBO or Ising energy.")
    ] = False,
    evidence: Annotated[
        str | None, Option(help="A UAI model's evidence file, if it is not the .evid beside it.")
    ] = None,
    no_evidence: Annotated[
        bool, Option("--no-evidence", help="Leave out the evidence beside a UAI model.")
    ] = False,
    vertex_weights: Annotated[
        str | None, Option(help="The attribute that weighs the vertices, in GraphML or GML.")
    ] = None,
    seconds: Annotated[float | None, Option(help="Search for this long.")] = None,
    target: Annotated[
        float | None, Option(help="Stop at this objective, or after --seconds (default 60).")
    ] = None,
    sweeps: Annotated[int | None, Option(help="The length of a run.")] = None,
    runs: Annotated[int | None, Option(help="Independent runs per round.")] = None,
    solver: Annotated[str | None, Option(help=f"One method alone: {_SOLVERS}.")] = None,
    layers: Annotated[int | None, Option(help="Layers of the lift; 1 is no lift.")] = None,
    width: Annotated[float | None, Option(help="Width of the mixing ring, in layers.")] = None,
    drift: Annotated[float | None, Option(help="Drift of the mixing ring, in layers.")] = None,
    beta_range: Annotated[
        tuple[float, float] | None,
        Option(help="The first and the last β of a run; for sets, chemical potentials."),
    ] = None,
    initial: Annotated[
        Path | None, Option(help="Go on from this solution, as --output saves it.", readable=False)
    ] = None,
    seed: Annotated[int | None, Option(help="Drawn at random and reported unless given.")] = None,
    threads: Annotated[int | None, Option(help="All cores unless given.")] = None,
    output: Annotated[
        Path | None, Option(help="Save the solution: as JSON if the name ends in .json, else CSV.")
    ] = None,
    json: Annotated[bool, Option("--json", help="Print one JSON object, not a summary.")] = False,
) -> None:
    """Find a good solution to the problem in FILE. Ctrl-C prints the best one so far."""
    from mlift.cli.solving import run_solve
    from mlift.formats.reading import read
    from mlift.solving.options import Options

    options = Options.completed(
        seed=seed,
        threads=threads,
        seconds=seconds,
        target=target,
        sweeps=sweeps,
        runs=runs,
        solver=solver,
        layers=layers,
        width=width,
        drift=drift,
        beta_range=beta_range,
    )
    reading: dict = {"format": format, "colors": colors, "maximize": maximize, "encoding": encoding}
    if evidence and no_evidence:
        raise InputError("give --evidence or --no-evidence, not both")
    reading |= {"evidence": False if no_evidence else evidence, "vertex_weights": vertex_weights}
    run_solve(
        file, partial(read, file, problem, **reading), options, initial, encoding, output, json
    )


class _PassesOn(TyperCommand):
    """Keeps a `--` and what follows it for Snakemake. Typer would drop the dashes."""

    def parse_args(self, context: Any, words: list[str]) -> list[str]:
        end = words.index("--") if "--" in words else len(words)
        context.args = super().parse_args(context, words[:end]) + words[end:]
        return context.args


@app.command(
    cls=_PassesOn, context_settings={"allow_extra_args": True, "ignore_unknown_options": True}
)
def reproduce(
    context: typer.Context,
    preset: Annotated[str, Option(help="smoke, quick or paper.")] = "quick",
    verbose: Annotated[
        bool, Option("--verbose", help="Show Snakemake's record of every job.")
    ] = False,
) -> None:
    """Reproduce the paper into ./results. Targets and further flags go on to Snakemake.

    --cores N limits the cores. Without it, or a profile that says otherwise, all are used.

    --configfile FILE lays YAML settings over the preset, and may be repeated.
    """
    from mlift.cli.reproducing import run_workflow

    run_workflow(preset, context.args, verbose)


@app.command(
    cls=_PassesOn, context_settings={"allow_extra_args": True, "ignore_unknown_options": True}
)
def estimate(
    context: typer.Context,
    preset: Annotated[str, Option(help="smoke, quick or paper.")] = "quick",
    json: Annotated[bool, Option("--json", help="Print one JSON object, not a table.")] = False,
) -> None:
    """Say what `reproduce` would cost here, with the same targets, --configfile and --config.

    It computes nothing, and counts only the jobs that are left.
    """
    from mlift.cli.estimating import run_estimate

    run_estimate(preset, context.args, json)


@app.command()
def verify(
    preset: Annotated[str, Option(help="smoke, quick or paper.")] = "quick",
    minutes: Annotated[
        float | None, Option(help="Compute a random sample of the run again, for about this long.")
    ] = None,
    seed: Annotated[int | None, Option(help="Chooses the sample. Drawn unless given.")] = None,
    pieces: Annotated[
        int | None, Option(help="Check this many pieces of the sample, however long they take.")
    ] = None,
    piece: Annotated[
        str | None, Option(help="Compute the piece of this name again. Part of a name lists some.")
    ] = None,
) -> None:
    """Check ./results/PRESET against the numbers that we publish, or compute a sample of them.

    The exit status is 0 if all agree, 1 if something differs, and 2 if nothing can be compared.
    """
    from mlift.cli.verifying import run_verify

    raise typer.Exit(0 if run_verify(preset, minutes, seed, pieces, piece) else 1)


def main() -> None:
    try:
        app()
    except InputError as error:
        print(f"mlift: {error}", file=sys.stderr)
        sys.exit(2)
    except MemoryError:
        print("mlift: not enough memory for this problem with these settings", file=sys.stderr)
        sys.exit(2)
