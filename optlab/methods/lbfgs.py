"""L-BFGS: the BFGS direction from the last m pairs (s, y), by the two-loop recursion."""

import math
from typing import Any

import numpy as np

from optlab import status
from optlab.driver.descent import descend, new_run
from optlab.driver.state import Run
from optlab.jit import Mat, Vec, inner
from optlab.options import Option, whole
from optlab.problems.base import Problem
from optlab.result import Result
from optlab.slices import Settings
from optlab.steps.rules import STEP_OPTIONS, set_rule
from optlab.steps.trial import search_along
from optlab.vectors import axpy, dot, move, scale

OPTIONS = {"memory": Option(10, whole(), "how many pairs (s, y) to keep"), **STEP_OPTIONS}


class Lbfgs(Run):
    S: Mat  # a ring with one row more than the memory, where the next pair is tried
    Y: Mat
    rho: Vec  # 1/⟨s, y⟩
    a: Vec
    gamma: float  # H₀ = γI
    pairs: int
    head: int


@inner
def _direction(run: Lbfgs) -> None:
    S, Y, rho, a, d = run.S, run.Y, run.rho, run.a, run.d
    scale(-1.0, run.g, d)
    i = run.head
    for _ in range(run.pairs):
        i = (i or rho.size) - 1
        a[i] = rho[i] * dot(S[i], d)
        axpy(-a[i], Y[i], d)
    scale(run.gamma, d, d)
    for _ in range(run.pairs):
        axpy(a[i] - rho[i] * dot(Y[i], d), S[i], d)
        i = i + 1 if i + 1 < rho.size else 0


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


def solve(problem: Problem, x0: np.ndarray, settings: Settings, options: dict[str, Any]) -> Result:
    run = new_run(Lbfgs, step, problem, x0)
    run.S, run.Y = np.empty((2, options["memory"] + 1, problem.n))
    run.rho, run.a = np.empty((2, options["memory"] + 1))
    note = set_rule(run, problem, options, default="strong-wolfe", unit_step=True)
    return descend(run, problem, settings, max(20_000, 20 * problem.n), note)
