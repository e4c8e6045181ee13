"""What each mechanism of the default search is worth: `solve` with one of them switched off."""

import copy
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from mlift.artifacts.steps import Settings
from mlift.benchmarks.quality import CASES, score_of
from mlift.problems.problem import Problem
from mlift.seeds import derive_seed
from mlift.solving.options import Options
from mlift.solving.portfolio import Portfolio
from mlift.solving.result import Result
from mlift.solving.solve import Search

COLUMNS = ["kind", "without", "limit", "repeat", "seconds", "objective", "worse_by", "share"]
_LIMITS = (0.5, 6)  # times `seconds`. Some mechanisms serve only a user who cannot wait
_NOISY = {"random 3-SAT", "colouring a sparse graph"}  # these need more instances


def measure(settings: Settings) -> pd.DataFrame:
    """`worse_by` is against the whole search on the same instance with the same seed, and `share`
    is the part of that search's time which the mechanism took."""
    rows = []
    for kind, (generate, _) in CASES.items():
        for repeat in range((1 + settings["repeats"] // 20) * (4 if kind in _NOISY else 1)):
            seed = derive_seed(settings["seed"], "ablation", kind, repeat)
            problem = generate(np.random.default_rng(seed))
            for limit in (factor * settings["seconds"] for factor in _LIMITS):
                for name, *measured in _without_each(problem, seed, limit):
                    rows.append((kind, name, limit, repeat, *measured))
                    print(rows[-1])
    return pd.DataFrame(rows, columns=COLUMNS)


def _without_each(problem: Problem, seed: int, limit: float) -> Iterator[tuple]:
    whole, best = _solved(Search, problem, Options(seed, seconds=limit))
    yield "nothing", whole.seconds, best, 0.0, 0.0
    for name, share in _mechanisms_of(whole).items():
        result, score = _solved(without(name), problem, Options(seed, seconds=limit))
        yield name, result.seconds, score, float((score - best) * np.sign(problem.scale)), share


def _solved(search: type[Search], problem: Problem, options: Options) -> tuple[Result, float]:
    """On a copy, since a model keeps the tables that a search builds, which would help the next."""
    result = search(problem := copy.deepcopy(problem), options).solve()
    return result, score_of(problem, np.array(list(result.solution.values())))


def without(part: str) -> type[Search]:
    class LesserPortfolio(Portfolio):
        def _admit_new_candidates(self) -> bool:
            self._waiting = [one for one in self._waiting if one[0].name != part]
            return super()._admit_new_candidates()

        def _set_up_next(self) -> Any:
            rounds = super()._set_up_next()
            self._rings = [] if part == "lift" else self._rings
            self._candidates = [one for one in self._candidates if one.title != part]
            return rounds

    class LesserSearch(Search):
        def _portfolio(self) -> Portfolio:
            shared = self.record, self.budget, self.options
            self.portfolio = self.portfolio or LesserPortfolio(*shared, self._descent)
            return self.portfolio

        def _begin_greedily(self) -> None:
            if part != "greedy":
                super()._begin_greedily()

        def _reduce(self) -> None:
            if part != "reducing":
                super()._reduce()

    return LesserSearch


def _mechanisms_of(result: Result) -> dict[str, float]:
    """Those that the search used, but for the annealer that it starts with."""
    shares = dict(result.settings["shares"])
    shares.pop("swap" if "swap" in shares else "sa", None)
    return {"lift" if "layers" in name else name: share for name, share in shares.items()}
