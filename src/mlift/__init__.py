"""The structured M-layer lift of Leleu, Reifenstein, Yamamura and Ganguli.

`read` poses a problem, and `solve` searches for its best solution. To study the method itself,
`lift` copies a problem into layers, and `quench`, `anneal` and `temper` run the paper's dynamics on
that lift. `mlift.cavity` holds its theory, and `load` reads the files of the workflow.
"""

from typing import TYPE_CHECKING

from mlift import moved as moved
from mlift import sources as sources  # before any other code, since it notes when the import began
from mlift.exports import on_first_use

if TYPE_CHECKING:
    from mlift import cavity
    from mlift.api import lift, solve
    from mlift.artifacts.store import load_any as load
    from mlift.errors import InputError
    from mlift.formats.reading import read
    from mlift.lifting.lift import Lift
    from mlift.problems.ising import Ising
    from mlift.problems.planted import Planted
    from mlift.problems.problem import Problem
    from mlift.runs import Runs, anneal, quench, temper
    from mlift.sampler import MLayerSampler as MLayerSampler
    from mlift.solving.result import Result

__version__ = "0.2.0"
__all__ = [
    "InputError",
    "Ising",
    "Lift",
    "Planted",
    "Problem",
    "Result",
    "Runs",
    "anneal",
    "cavity",
    "lift",
    "load",
    "quench",
    "read",
    "solve",
    "temper",
]

__getattr__, __dir__ = on_first_use(
    __name__,
    {
        "InputError": "errors:InputError",
        "Ising": "problems.ising:Ising",
        "Lift": "lifting.lift:Lift",
        "MLayerSampler": "sampler:MLayerSampler",  # not in __all__, as it needs dimod
        "Planted": "problems.planted:Planted",
        "Problem": "problems.problem:Problem",
        "Result": "solving.result:Result",
        "Runs": "runs:Runs",
        "anneal": "runs:anneal",
        "cavity": "cavity",
        "lift": "api:lift",
        "load": "artifacts.store:load_any",
        "quench": "runs:quench",
        "read": "formats.reading:read",
        "solve": "api:solve",
        "temper": "runs:temper",
    },
    needs={"MLayerSampler": "dimod"},
)
