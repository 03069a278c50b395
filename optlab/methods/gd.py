"""Gradient descent: x⁺ = x − α∇f(x)."""

from typing import Any

import numpy as np

from optlab.driver.descent import descend, new_run
from optlab.driver.state import Run
from optlab.jit import inner
from optlab.problems.base import Problem
from optlab.result import Result
from optlab.slices import Settings
from optlab.steps.rules import STEP_OPTIONS, set_rule
from optlab.steps.trial import search_along
from optlab.vectors import scale

OPTIONS = STEP_OPTIONS


@inner
def step(run: Run) -> int:
    scale(-1.0, run.g, run.d)
    return search_along(run, False)


def solve(problem: Problem, x0: np.ndarray, settings: Settings, options: dict[str, Any]) -> Result:
    run = new_run(Run, step, problem, x0)
    note = set_rule(run, problem, options, default="armijo")
    return descend(run, problem, settings, 100_000, note)
