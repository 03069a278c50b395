"""Coordinate descent over the columns of the data: xⱼ⁺ = prox(xⱼ − ∂ⱼf(x)/Lⱼ).

The rows' scores and slopes are kept up to date, so a coordinate costs as much as its column has entries.
"""

from typing import Any

import numpy as np

from optlab.jit import Block, Ints, Vec, inner, kernel
from optlab.learning.state import soft
from optlab.problems.linear.design import Design, as_rows
from optlab.problems.linear.passes import slope_at
from optlab.problems.linear.rows import Rows, row_dot


class Sweeps(Block):
    columns: Rows  # Xᵀ. The coordinate after its last is the intercept.
    width: int
    x: Vec
    ridge: Vec
    lasso: Vec
    L: Vec
    block_size: int
    changes: Vec  # of one block
    order: Ints  # of the blocks
    logistic: bool  # if not, the loss is a quadratic with these curvatures
    y: Vec
    scores: Vec
    slopes: Vec
    curvatures: Vec


@inner(forceinline=True)
def _shift(state: Sweeps, i: int, change: float) -> None:
    if state.logistic:
        state.scores[i] += change
        state.slopes[i] = slope_at(True, state.scores[i], state.y[i])
    else:
        state.slopes[i] += state.curvatures[i] * change


@inner(fast=True)
def _move(state: Sweeps, j: int, change: float) -> None:
    columns = state.columns
    if j == state.width:
        for i in range(state.y.size):
            _shift(state, i, change)
    elif columns.sparse:
        for p in range(columns.starts[j], columns.starts[j + 1]):
            _shift(state, columns.columns[p], change * columns.values[p])
    elif state.logistic:
        for i in range(state.y.size):
            _shift(state, i, change * columns.dense[j, i])
    else:  # the same shifts, in a form that is compiled to vector instructions
        column, slopes, curvatures = columns.dense[j], state.slopes, state.curvatures
        for i in range(column.size):
            slopes[i] += curvatures[i] * change * column[i]


@inner(fast=True)
def _partial(state: Sweeps, j: int) -> float:
    total = row_dot(state.columns, j, state.slopes) if j < state.width else 0.0
    for i in range(state.slopes.size if j == state.width else 0):
        total += state.slopes[i]
    return total / state.slopes.size + state.ridge[j] * state.x[j]


@kernel
def sweep(state: Sweeps) -> float:
    """Visit the blocks in `order`. Gives Σ Lⱼ·changeⱼ², a measure of the progress made."""
    x, L, progress = state.x, state.L, 0.0
    for place in range(state.order.size):
        first = state.order[place] * state.block_size
        last = min(first + state.block_size, x.size)
        for j in range(first, last):
            moved = soft(x[j] - _partial(state, j) / L[j], state.lasso[j] / L[j]) if L[j] > 0 else 0.0
            state.changes[j - first], x[j] = moved - x[j], moved
        for j in range(first, last):
            if state.changes[j - first] != 0:
                _move(state, j, state.changes[j - first])
                progress += L[j] * state.changes[j - first] ** 2
    return progress


def new_sweeps(problem: Any, design: Design, chosen: Any, x: np.ndarray, block_size: int = 1) -> Sweeps:
    """Sweeps over the chosen coordinates, whose columns `design` holds. Row-major data is copied for this."""
    by_column = design.X.T.tocsr() if design.sparse else np.ascontiguousarray(design.X.T)
    state = Sweeps(columns=as_rows(by_column), width=design.width, x=x, y=problem.y, block_size=block_size)
    state.ridge, state.lasso = problem.ridge[chosen], problem.lasso[chosen]
    state.changes, state.order = np.empty(block_size), np.arange(-(-x.size // block_size), dtype=np.int64)
    return state
