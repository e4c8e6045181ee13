"""A result as a summary, as JSON and as CSV."""

import csv
import io
import json
import math
import os
from pathlib import Path
from typing import Any

from mlift.errors import InputError
from mlift.files import as_text, write_text
from mlift.problems.notes import counted
from mlift.problems.problem import Problem
from mlift.solving.result import Result

_SHOWN_VALUES = 12


def summary(file: Path, problem: Problem, result: Result, saved: Path | None) -> str:
    shown = zip(range(_SHOWN_VALUES), result.solution.items(), strict=False)
    solution = " ".join(f"{label}={value}" for _, (label, value) in shown)
    if len(result.solution) > _SHOWN_VALUES:
        solution += " ... (all of it: --output FILE or --json)"
    settings, variables = result.settings, counted(len(problem.labels), "variable")
    rows = {
        "file": f"{file} ({problem.kind}, {variables}, {problem.parts})",
        "convention": result.convention,
        "objective": str(result.objective),
        **({"details": _describe(result.details)} if result.details else {}),
        **({"reduced": _describe_reduction(settings)} if settings["reduced_to"] else {}),
        **(_search_rows(result) if settings["solver"] != "reduction" else {}),
        "stopped": f"{result.stopped}, after {result.seconds:.2f} s",
        "seed": str(result.seed),
        "solution": f"saved to {saved}" if saved else solution,
    }
    first, *others = rows.items()
    notes = [("note", note) for note in result.notes]
    warning = [] if result.feasible else [("infeasible", notes.pop(0)[1])]
    lines = [*warning, first, *notes, *others]
    return "\n".join(f"{name:<11} {_printable(value)}" for name, value in lines)


def _search_rows(result: Result) -> dict[str, str]:
    settings, reached = result.settings, f"{result.hits:,} of {result.runs:,} runs"
    rows = {
        "reached by": reached if settings["sweeps"] else "the first guess",
        "first with": _describe(settings),
        "work": ", ".join(f"{name} {share:.0%}" for name, share in settings["shares"].items()),
        "lift": _describe_choice(settings),
        "schedule": _describe_band(settings) if "layers_agree_at" in settings else "",
    }
    return {name: text for name, text in rows.items() if text}


def _describe_reduction(settings: dict[str, Any]) -> str:
    count, kind = settings["reduced_to"]["variables"], settings["reduced_to"]["kind"]
    return f"exactly, to {counted(count, 'variable')} ({kind})" if count else "exactly, to nothing"


def as_json(result: Result) -> str:
    fields = _without_infinities({k: v for k, v in vars(result).items() if k != "solution"})
    warning = {} if result.feasible else {"infeasible": result.notes[0]}
    solution = {str(label): value for label, value in result.solution.items()}
    return json.dumps(warning | fields | {"solution": solution})


def _without_infinities(value: Any) -> Any:
    """JSON has no −∞, the logarithm of a product that is zero. It becomes null."""
    if isinstance(value, dict):
        return {key: _without_infinities(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_without_infinities(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def as_csv(result: Result) -> str:
    table = io.StringIO()
    writer = csv.writer(table)
    writer.writerow(["label", "value"])
    writer.writerows((as_text(label), value) for label, value in result.solution.items())
    return table.getvalue()


def check_destination(path: Path, source: Path) -> None:
    """Refuse before the search what would otherwise fail after it."""
    if path.is_dir():
        raise InputError(f"--output {path}: this is a folder")
    if not path.parent.is_dir() or not os.access(path.parent, os.W_OK):
        raise InputError(f"--output {path}: the folder {path.parent} is missing or read-only")
    if path.exists() and source.exists() and path.samefile(source):
        raise InputError(f"--output {path}: this would overwrite the problem file")


def save(result: Result, path: Path) -> None:
    content = as_json(result) + "\n" if path.suffix.lower() == ".json" else as_csv(result)
    content = content if content.isascii() else f"\ufeff{content}"  # or Excel guesses a code page
    try:
        if path.exists() and not path.is_file():  # a pipe or a device must not be replaced
            path.write_bytes(content.encode())
            return
        write_text(path.resolve(), content)
    except OSError as error:
        raise InputError(f"--output {path}: {error.strerror}") from None


def _describe(settings: dict[str, Any]) -> str:
    def show(value: Any) -> str:
        if isinstance(value, list):
            return " to ".join(map(show, value))
        return f"{value:.4g}" if isinstance(value, float) else str(value)

    hidden: tuple[str, ...] = ("pilots", "requested_layers", "layers_agree_at", "layers_part_at")
    hidden += ("reduced_to", "shares")
    given = {k: v for k, v in settings.items() if v is not None and k not in hidden}
    return ", ".join(f"{name.replace('_', ' ')} {show(value)}" for name, value in given.items())


def _describe_choice(settings: dict[str, Any]) -> str:
    requested, pilots = settings["requested_layers"], settings["pilots"]
    if requested == 1:
        return "none, as asked"
    if requested and not any("layers" in name for name in settings["shares"]):
        return "none ran"
    if requested:
        better = "the lift" if settings["layers"] > 1 else "the unlifted run"
        return f"{requested} layers as asked, with an unlifted run beside it; {better} did best"
    if not pilots:
        return "none tried: the search ended first"
    scores = ", ".join(
        f"M={pilot['layers']}: {pilot['score']:.8g} in {pilot['sweeps']:,} sweeps"
        for pilot in pilots
    )
    return f"the last runs scored {scores}"


def _describe_band(settings: dict[str, Any]) -> str:
    name = "beta" if "beta_range" in settings else "potential"
    rule = f"a pilot found that the layers agree from {name} {settings['layers_agree_at']:.3g}"
    if settings["layers_part_at"] is None:
        return f"{rule}; runs dwell there, then cool"
    return (
        f"{rule} and stay together down to {settings['layers_part_at']:.3g}; "
        "runs synchronise, dwell just above that, then cool"
    )


def _printable(text: str) -> str:
    """Users' text must not drive the terminal."""
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)
