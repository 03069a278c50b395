"""L-BFGS: the BFGS direction from the last m pairs (s, y), by the two-loop recursion."""

import math
from typing import Any

import numpy as np

from optlab import status
from optlab.driver.descent import Descent, new_run, solver
from optlab.driver.state import Run
from optlab.jit import Mat, Vec, inner
from optlab.options import Option, whole
from optlab.problems.base import Problem
from optlab.steps.rules import STEP_OPTIONS, set_rule
from optlab.steps.trial import search_along
from optlab.vectors import dot, move, scale

OPTIONS = {"memory": Option(10, whole(), "how many pairs (s, y) to keep"), **STEP_OPTIONS}


class Lbfgs(Run):
    S: Mat  # a ring with one row more than the memory, where the next pair is tried
    Y: Mat
    rho: Vec  # 1/⟨s, y⟩
    a: Vec
    gamma: float  # H₀ = γI
    pairs: int
    head: int


@inner(fast=True)
def _add_then_dot(a: float, v: Vec, d: Vec, w: Vec) -> float:
    """d += a·v, and then ⟨w, d⟩, in one pass."""
    total = 0.0
    for j in range(d.size):
        d[j] += a * v[j]
        total += w[j] * d[j]
    return total


@inner
def _direction(run: Lbfgs) -> None:
    S, Y, rho, a, d = run.S, run.Y, run.rho, run.a, run.d
    scale(-1.0, run.g, d)
    if run.pairs == 0:
        return
    i = (run.head or rho.size) - 1
    along = dot(S[i], d)
    for left in range(run.pairs - 1, -1, -1):  # newest to oldest: aᵢ = ρᵢ⟨sᵢ, d⟩, d −= aᵢyᵢ
        a[i], older = rho[i] * along, (i or rho.size) - 1
        along = _add_then_dot(-a[i], Y[i], d, S[older] if left else Y[i])
        i = older if left else i
    scale(run.gamma, d, d)
    along *= run.gamma
    for left in range(run.pairs - 1, -1, -1):  # and back: d += (aᵢ − ρᵢ⟨yᵢ, d⟩)sᵢ
        newer = i + 1 if i + 1 < rho.size else 0
        along = _add_then_dot(a[i] - rho[i] * along, S[i], d, Y[newer] if left else S[i])
        i = newer


@inner
def step(run: Lbfgs) -> int:
    if run.k == 0:
        run.pairs, run.head, run.gamma = 0, 0, 1.0
    _direction(run)
    code = search_along(run, run.pairs > 0)
    s, y = run.S[run.head], run.Y[run.head]
    move(run.x_new, -1.0, run.x, s)
    move(run.g_new, -1.0, run.g, y)
    sy = dot(s, y)
    if code == status.RUNNING and 0 < 1 / sy < math.inf:
        run.rho[run.head], run.gamma = 1 / sy, sy / dot(y, y)
        run.head, run.pairs = (run.head + 1) % run.rho.size, min(run.pairs + 1, run.rho.size - 1)
    elif (
        run.pairs
    ):  # a pair without positive curvature, which only a Wolfe step rules out: the old ones go stale
        run.pairs -= 1
    return code


def prepare(problem: Problem, x0: np.ndarray, options: dict[str, Any]) -> Descent:
    run = new_run(Lbfgs, step, problem, x0)
    run.S, run.Y = np.empty((2, options["memory"] + 1, problem.n))
    run.rho, run.a = np.empty((2, options["memory"] + 1))
    note = set_rule(run, problem, options, default="strong-wolfe", unit_step=True)
    return Descent(run, problem, max(20_000, 20 * problem.n), note)


solve = solver(prepare)
