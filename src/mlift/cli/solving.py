"""`mlift solve`: a progress bar while it searches, and the result when it ends."""

import signal
import sys
import warnings
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from rich.console import Console
from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

from mlift.cli import output
from mlift.compiled.compiling import on_first_compile
from mlift.formats.solutions import read_solution
from mlift.problems.problem import Problem
from mlift.solving.options import Options
from mlift.solving.result import Interrupted, Result
from mlift.solving.solve import solve_problem


def run_solve(
    file: Path,
    read: Callable[[], Problem],
    options: Options,
    initial: Path | None,
    encoding: str | None,
    saved: Path | None,
    as_json: bool,
) -> None:
    if saved:
        output.check_destination(saved, file)
    problem = read()
    if initial:
        options = replace(options, initial=read_solution(initial, problem.labels, encoding))
    sys.stdout.reconfigure(errors="backslashreplace")  # type: ignore[union-attr]
    result = _solve_with_progress(problem, options)
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # a second Ctrl-C must not lose the answer
    try:
        if saved:
            output.save(result, saved)
    finally:
        print(output.as_json(result) if as_json else output.summary(file, problem, result, saved))
        sys.stdout.flush()


def _solve_with_progress(problem: Problem, options: Options) -> Result:
    console = Console(stderr=True, highlight=False)
    columns = (
        TextColumn("searching"),
        BarColumn(),
        TimeElapsedColumn(),
        TextColumn("{task.description}"),
    )
    bar = Progress(*columns, console=console, transient=True, disable=not console.is_terminal)
    task = bar.add_task("", total=1)

    def show(share: float, objective: float) -> None:
        bar.update(task, completed=share, description=f"best {objective:.10g}")

    def announce() -> None:
        console.print("Compiling for this machine: a few seconds, and only the first time.")

    def warn(message: object, *_: object) -> None:
        console.print(f"mlift: warning: {message}", markup=False, soft_wrap=True)

    with bar, on_first_compile(announce), warnings.catch_warnings():
        warnings.showwarning = warn  # type: ignore[assignment]
        try:
            return solve_problem(problem, options, show)
        except Interrupted as interruption:
            return interruption.result
