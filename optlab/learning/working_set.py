"""Coordinate descent made fast: a round works on the few coefficients that matter, and on a quadratic model.

The working set holds the non-zero coefficients and those keenest to leave zero. On it, sweeps over the model's
Hessian find the signs, and a Newton step on the non-zeros finishes what they would take long to do.
"""

from typing import Any

import numpy as np
from scipy.linalg import lapack

from optlab.jit import Mat, Vec, kernel
from optlab.learning.state import soft
from optlab.learning.sweeps import new_sweeps, sweep
from optlab.problems.linear.curvature import DIRECT_LIMIT
from optlab.vectors import axpy

_FIRST_SIZE = 100
_CHEAP_HESSIAN = 200


def improve(problem: Any, x: np.ndarray, rounds: int) -> np.ndarray:
    """The point after one more round."""
    smooth, g = problem.value_and_gradient(x)
    chosen, settling = _working_set(problem, x, g)
    curvatures, target = np.maximum(problem.compiled.curvatures, 1e-16), x.copy()
    # While a large set is still changing, its Hessian would cost more than it saves.
    premature = not settling and rounds < 12 and _CHEAP_HESSIAN < chosen.size < problem.n // 2
    if chosen.size <= DIRECT_LIMIT and not premature:
        H = problem.design.gram(curvatures / problem.terms, chosen)
        H.flat[:: chosen.size + 1] += problem.ridge[chosen]
        target[chosen] = _solve_model(H, x[chosen], g[chosen], problem.lasso[chosen])
    else:
        target[chosen] = _sweep_model(problem, chosen, x[chosen], curvatures, 1e-5 if settling else 1e-3)
    if problem.loss == "squares":  # the model is f itself
        return target
    f = smooth + problem.lasso @ np.abs(x)
    promised = g @ (target - x) + problem.lasso @ (np.abs(target) - np.abs(x))
    for halvings in range(100):
        length = 0.5**halvings
        trial = x + length * (target - x) if halvings else target
        if (
            problem.value_and_gradient(trial)[0] + problem.lasso @ np.abs(trial)
            <= (1 + 1e-13) * f + length * promised / 100
        ):
            return trial
    return x


def _working_set(problem: Any, x: np.ndarray, g: np.ndarray) -> tuple[np.ndarray, bool]:
    """The set, and whether few coefficients are still trying to leave zero."""
    needed = (x != 0) | (problem.lasso == 0)
    active, pressing = np.count_nonzero(needed), np.count_nonzero(~needed & (np.abs(g) > problem.lasso))
    size, settling = active + min(max(active, _FIRST_SIZE), 20 + 3 * pressing), bool(50 * pressing <= active)
    if size >= x.size:
        return np.arange(x.size), settling
    keenness = np.nan_to_num((np.abs(g) - problem.lasso) / np.sqrt(problem.coordinate_L), nan=-np.inf)
    return np.sort(np.argpartition(np.where(needed, -np.inf, -keenness), size)[:size]), settling


@kernel
def _sweep_hessian(H: Mat, u: Vec, g: Vec, lasso: Vec, most: int) -> int:
    """Sweep until no sign changes, keeping g the model's gradient at u. Gives the sweeps that changed one."""
    for done in range(most):
        settled = True
        for j in range(u.size):
            moved = soft(u[j] - g[j] / H[j, j], lasso[j] / H[j, j]) if H[j, j] > 0 else 0.0
            if moved != u[j]:
                settled &= moved * u[j] > 0 or lasso[j] == 0
                axpy(moved - u[j], H[j], g)
                u[j] = moved
        if settled:
            return done
    return most


def _solve_model(H: np.ndarray, u: np.ndarray, g: np.ndarray, lasso: np.ndarray) -> np.ndarray:
    """Minimise the quadratic with gradient g at u and Hessian H, plus the penalty."""
    exact = False
    for _ in range(10):
        if not _sweep_hessian(H, u, g, lasso, 20 + u.size // 10) and exact:
            break
        exact = any(_newton_step(H, u, g, lasso) for _ in range(10))
    return u


def _newton_step(H: np.ndarray, u: np.ndarray, g: np.ndarray, lasso: np.ndarray) -> bool:
    """Move the non-zeros towards their best values for these signs. False if some reached zero on the way."""
    free = np.flatnonzero(((u != 0) | (lasso == 0)) & (H.diagonal() > 0))
    if not free.size:
        return True
    rows, start = H[free], u[free]
    block, slopes = rows.take(free, axis=1), g[free] + lasso[free] * np.sign(start)
    damped = block.copy()
    damped.flat[:: free.size + 1] *= (
        1 + 1e-13 + 1e-15 * free.size
    )  # dependent columns then give a long step to 0
    _, step, failed = lapack.dposv(damped.T, -slopes, overwrite_a=True)
    if failed:
        return True
    reach = np.where((lasso[free] > 0) & (step * start < 0), -start / step, np.inf)
    # Stop at the first zero, unless it does better to go on with those that reach zero held there.
    lengths = {min(reach.min(), 1.0), *(length for length in (1.0, 0.5, 0.25) if length > reach.min())}
    changes = [np.where(reach <= length, -start, length * step) for length in sorted(lengths)]
    change = min(changes, key=lambda change: change @ (slopes + block @ change / 2))
    u[free] += change
    g += change @ rows
    return bool(reach.min() > 1)


def _sweep_model(
    problem: Any, chosen: np.ndarray, u: np.ndarray, curvatures: np.ndarray, share: float
) -> np.ndarray:
    """Sweep over the columns of the set, until a sweep gains only this share of what the first did."""
    design = problem.design.restricted(chosen)
    state = new_sweeps(problem, design, chosen, u)
    state.slopes, state.curvatures = problem.compiled.slopes.copy(), curvatures
    state.L = design.gram_diagonal(curvatures / problem.terms) + state.ridge
    random, first = np.random.default_rng(0), sweep(state)
    for _ in range(50):
        random.shuffle(state.order)  # which spares correlated columns the worst case of a fixed order
        if sweep(state) <= share * first:
            break
    return u
