"""Who reads whom on a lift. Site α·N + i is variable i of layer α."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mlift.errors import InputError
from mlift.lifting.lift import Lift
from mlift.problems.graph import stable_order


class Links(NamedTuple):
    """The directed edges of a lift, sorted by source. A site reads as many as it is read by."""

    starts: NDArray[np.uint32]
    readers: NDArray[np.uint32]
    sources: NDArray[np.uint32]
    read: NDArray[np.uint32]  # the links that each site reads, between the same starts


def sites_read(lift: Lift) -> NDArray[np.uint32]:
    """The source of each directed edge of the problem, indexed by [layer, edge]."""
    if lift.mutual:
        raise InputError("the undirected wiring runs only with spins and with independent sets")
    sources = lift.permutations.T.astype(np.uint32, order="C") * np.uint32(lift.problem.size)
    sources += lift.problem.adjacency.sources.view(np.uint32)
    return sources


def links_of(lift: Lift) -> Links:
    degrees = np.tile(np.diff(lift.problem.adjacency.starts), lift.layers)
    sites = np.arange(len(degrees), dtype=np.uint32).repeat(degrees)
    sources = sites_read(lift).ravel()
    order = stable_order(sources, len(degrees))
    read = np.empty(len(order), np.uint32)
    read[order] = np.arange(len(order))
    starts = np.cumulative_sum(degrees, dtype=np.uint32, include_initial=True)
    return Links(starts, sites[order], sites, read)
