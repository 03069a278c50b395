"""The Python side of the driver: set a run up, resume it slice by slice, and say how it ended."""

from typing import TypeVar

import numpy as np

from optlab import status
from optlab.driver import loop, stopping
from optlab.driver.state import Run
from optlab.jit import address_of
from optlab.problems.base import Problem
from optlab.recorder import OFF, finish_trace, new_recorder
from optlab.result import Result, make_result
from optlab.slices import Settings, Snapshot, run_slices

R = TypeVar("R", bound=Run)

DEFAULT_TOL = 1e-8
#: Up to this many variables the stopping test forms the Hessian; beyond, it multiplies by it.
DENSE_TEST = 50
#: The most variables for a method that stores an n × n matrix.
DENSE_LIMIT = 10_000

_ENDS_ON_BEST = (status.INTERRUPTED, status.TIME_LIMIT, status.DIVERGED)


def new_run(kind: type[R], step: object, problem: Problem, x0: np.ndarray, dense_test: bool = False) -> R:
    """A method's block with the driver's part filled in."""
    n = problem.n
    run = kind(objective=problem.objective, step=address_of(step), x=x0, mu=problem.known_mu)
    run.g, run.x_new, run.g_new, run.d, run.floor, run.x_best = np.zeros((6, n))
    run.recorder, run.patience = OFF, 30 + 10 * min(n, 20)
    dense = dense_test or n <= DENSE_TEST
    run.check = address_of(stopping.check_dense if dense else stopping.check_large)
    run.work = np.empty((n + 1 if dense else stopping.WORK_ROWS, n))
    run.trusts_gradient = problem.gradient_source != "user"
    run.exact_gradient = problem.gradient_source != "differences"
    return run


def square_matrices(count: int, n: int) -> np.ndarray:
    if n > DENSE_LIMIT:
        raise ValueError(f"this method stores an n × n matrix, too much at n = {n:,}: use lbfgs or newton-cg")
    return np.empty((count, n, n))


def descend(run: Run, problem: Problem, settings: Settings, max_iter: int, note: str = "") -> Result:
    """Run from run.x to the end. `max_iter` is the method's default."""
    run.tol, run.stops_early = settings.tol or DEFAULT_TOL, settings.tol != 0
    run.max_iter = max_iter if settings.max_iter is None else settings.max_iter
    run.recorder = new_recorder(loop.COLUMNS, problem.n, run.max_iter, settings.trace)
    objective, base = run.objective, Run.from_buffer(run)
    objective.nfev = objective.njev = objective.nhev = 0
    referee, asked_at = None, 25

    def advance(budget: int) -> int:
        nonlocal referee, asked_at
        end = run.nit + budget
        while (code := loop.iterate(base, end - run.nit)) not in (status.RUNNING, status.CONVERGED):
            if referee is None:
                from optlab.driver.referee import Referee

                referee = Referee(run, problem, settings.tol or None)
            if (code := referee.rule(code)) != status.RUNNING:
                break
        if code == status.RUNNING and problem.from_data and run.stops_early and run.nit > 2 * asked_at:
            asked_at = run.nit
            return problem.verdict(run.x, settings.tol, False) or status.RUNNING
        return code

    code = loop.begin(base)
    if code == status.RUNNING:
        first = 1 + 3_000_000 // (problem.cost + 30 * problem.n + run.work.size)
        code = run_slices(advance, lambda: Snapshot(run.nit, run.x, run.f), settings, first)
    x, f, g = run.x, run.f, None if run.derivative_free else run.g
    if code in _ENDS_ON_BEST and f > run.f_best:
        x, f, g = run.x_best, run.f_best, None
    result = make_result(code, x.copy(), f, note, nit=run.nit, jac=None if g is None else g.copy())
    result.nfev, result.njev, result.nhev = objective.nfev, objective.njev, objective.nhev
    result.trace = finish_trace(run.recorder, loop.COLUMNS)
    if referee:
        referee.annotate(result)
    return result
