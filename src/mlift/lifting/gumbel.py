"""The paper's permutation sampler: add Gumbel noise to log Q, then solve the assignment.

It is biased towards disorder: it does not draw from P(π) ∝ ∏ Q[α, π(α)]. See `exact` for that law.
"""

import numpy as np
from numpy.typing import NDArray

from mlift.compiling import inline, kernel
from mlift.lifting.mixing import LogKernel

_ENTRIES_PER_CHUNK = 2**17  # noise is drawn a cache-full at a time


def sample(log_q: LogKernel, count: int, rng: np.random.Generator) -> NDArray[np.uint16]:
    """Draw `count` permutations, one per row."""
    layers = len(log_q)
    permutations = np.empty((count, layers), np.uint16)
    chunk = max(1, _ENTRIES_PER_CHUNK // layers**2)
    for start in range(0, count, chunk):
        # The logarithm of an exponential variable is minus a Gumbel one.
        costs = rng.standard_exponential((min(chunk, count - start), layers, layers))
        np.log(np.maximum(costs, 1e-300, out=costs), out=costs)
        costs -= log_q
        permutations[start : start + chunk] = cheapest_assignments(costs)
    return permutations


def cheapest_assignments(costs: NDArray[np.float64]) -> NDArray[np.int64]:
    """For each square matrix of a stack, the column of each row at the least total cost.

    SciPy solves one matrix per call, and on a few layers the call costs more than the solution.
    Every matrix must allow an assignment of finite cost.
    """
    count, size, _ = costs.shape
    columns = np.empty((count, size), np.int64)
    _assign_all(costs, columns, np.empty((2, size)), np.empty((3, size), np.int64))
    return columns


@kernel
def _assign_all(costs: NDArray, columns: NDArray, reals: NDArray, indices: NDArray) -> None:
    """Jonker and Volgenant's method: cheap greedy matches, then shortest augmenting paths."""
    prices, row_of = reals[0], indices[0]
    size = len(prices)
    for matrix in range(len(costs)):
        cost, column_of = costs[matrix], columns[matrix]
        for column in range(size):
            prices[column], row_of[column] = 0.0, -1
        for row in range(size):
            _bid(cost, row, column_of, row_of, prices)
        for row in range(size):
            if column_of[row] < 0:
                _augment(cost, row, column_of, row_of, prices, reals[1], indices[1], indices[2])


@inline
def _bid(cost: NDArray, row: int, column_of: NDArray, row_of: NDArray, prices: NDArray) -> None:
    """Give `row` its cheapest column, and raise that column's price to match its second choice.

    The row that is outbid tries again, a few times. Every matched row holds a column that is
    cheapest for it, which is all that `_augment` needs.
    """
    for _ in range(4):
        best, lowest, second = 0, np.inf, np.inf
        for column in range(len(prices)):
            price = cost[row, column] + prices[column]
            second = min(second, max(price, lowest))
            best = column if price < lowest else best
            lowest = min(lowest, price)
        prices[best] += min(second - lowest, 50.0)  # a forbidden second choice is infinitely dear
        outbid = row_of[best]
        row_of[best], column_of[row] = row, best
        if outbid < 0:
            return
        row, column_of[outbid] = outbid, -1


@inline
def _augment(
    cost: NDArray,
    free_row: int,
    column_of: NDArray,
    row_of: NDArray,
    prices: NDArray,
    distances: NDArray,
    came_from: NDArray,
    settled: NDArray,
) -> None:
    """Match `free_row` along the shortest alternating path to a free column (Dijkstra)."""
    size = len(prices)
    for column in range(size):
        distances[column], settled[column] = np.inf, 0
    row, offset, nearest, reach = free_row, 0.0, 0, 0.0
    while row >= 0:
        for column in range(size):
            distance = offset + cost[row, column] + prices[column]
            shorter = (distance < distances[column]) & (settled[column] == 0)
            distances[column] = distance if shorter else distances[column]
            came_from[column] = row if shorter else came_from[column]
        reach = np.inf
        for column in range(size):
            distance = np.inf if settled[column] else distances[column]
            nearest = column if distance < reach else nearest
            reach = min(reach, distance)
        settled[nearest] = 1
        row = row_of[nearest]
        offset = reach - cost[row, nearest] - prices[nearest]
    for column in range(size):
        prices[column] += reach - distances[column] if settled[column] else 0.0
    while row != free_row:
        row = came_from[nearest]
        row_of[nearest] = row
        column_of[row], nearest = nearest, column_of[row]
