"""Coordinate descent made fast: a round works on the few coefficients that matter, and on a quadratic model.

The working set holds the non-zero coefficients and those keenest to leave zero.
"""

from typing import Any

import numpy as np

from optlab.learning.lasso_model import solve_by_columns, solve_by_hessian
from optlab.problems.linear.curvature import DIRECT_LIMIT

_FIRST_SIZE = 100
_CHEAP_HESSIAN = 200


class Rounds:
    """Each call improves x in place."""

    def __init__(self, problem: Any, x: np.ndarray) -> None:
        self.problem, self.x, self.done = problem, x, 0
        self.damping = 0.0  # the least curvature that a row is given, for as long as the model misleads
        self.easing = 1.0  # with more columns than rows, a weak lasso is approached through stronger ones
        held = problem.lasso > 0
        if problem.n > problem.terms and held.any():
            self.easing = min(np.max(np.abs(problem.gradient(x)[held]) / problem.lasso[held]), 1e15) / 20

    def __call__(self) -> None:
        problem, x = self.problem, self.x
        lasso = problem.lasso * max(self.easing, 1.0)
        smooth, g = problem.value_and_gradient(x)
        target = self._minimise_model(g, lasso)
        x[:] = target if problem.loss == "squares" else self._search(target, smooth, g, lasso)
        self.done, self.easing = self.done + 1, self.easing / 3

    def _minimise_model(self, g: np.ndarray, lasso: np.ndarray) -> np.ndarray:
        problem, target = self.problem, self.x.copy()
        chosen, settling = self._working_set(g, lasso)
        curvatures = np.maximum(problem.compiled.curvatures, max(self.damping, 1e-16))
        u, lasso = target[chosen], lasso[chosen]
        # While a large set is still changing, its Hessian would cost more than it saves.
        premature = not settling and self.done < 12 and _CHEAP_HESSIAN < chosen.size < problem.n // 2
        if chosen.size <= DIRECT_LIMIT and not premature:
            H = problem.design.gram(curvatures / problem.terms, chosen)
            H.flat[:: chosen.size + 1] += problem.ridge[chosen]
            solve_by_hessian(H, u, g[chosen], lasso)
        else:
            solve_by_columns(problem, chosen, curvatures, u, lasso, settling)
        target[chosen] = u
        return target

    def _working_set(self, g: np.ndarray, lasso: np.ndarray) -> tuple[np.ndarray, bool]:
        """The set, and whether few coefficients are still trying to leave zero."""
        needed = (self.x != 0) | (lasso == 0)
        active, pressing = int(needed.sum()), int((~needed & (np.abs(g) > lasso)).sum())
        size, settling = (
            active + min(max(active, _FIRST_SIZE), 20 + 3 * pressing),
            50 * pressing <= active,
        )
        if size >= g.size:
            return np.arange(g.size), settling
        keenness = np.nan_to_num((np.abs(g) - lasso) / np.sqrt(self.problem.coordinate_L), nan=-np.inf)
        return np.sort(np.argpartition(np.where(needed, -np.inf, -keenness), size)[:size]), settling

    def _search(self, target: np.ndarray, smooth: float, g: np.ndarray, lasso: np.ndarray) -> np.ndarray:
        """Armijo's rule on the way to the model's minimiser."""
        x = self.x
        ceiling = (1 + 1e-13) * (smooth + lasso @ np.abs(x))
        promised = g @ (target - x) + lasso @ (np.abs(target) - np.abs(x))
        for halvings in range(100):
            length = 0.5**halvings
            trial = x + length * (target - x) if halvings else target
            if (
                self.problem.value_and_gradient(trial)[0] + lasso @ np.abs(trial)
                <= ceiling + length * promised / 100
            ):
                self.damping = min(max(10 * self.damping, 1e-3), 0.25) if halvings else self.damping / 5
                return trial
        return x
