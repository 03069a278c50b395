"""L and μ: the user's, the problem's, or else an estimate with a note that says so."""

import numpy as np

from optlab.problems.base import Problem

_LANCZOS_STEPS = 40


def extreme_curvatures(problem: Problem, x: np.ndarray) -> tuple[float, float]:
    """The least and greatest eigenvalues of the Hessian at x; for large n, Lanczos's estimates from inside."""
    if problem.n <= _LANCZOS_STEPS:
        H = problem.hessian(x)
    else:
        v = np.random.default_rng(0).standard_normal(problem.n)
        v /= np.linalg.norm(v)
        previous, diagonal, beside = v, [], [0.0]
        for _ in range(_LANCZOS_STEPS):
            w = problem.hessian_vector(x, v) - beside[-1] * previous
            diagonal.append(w @ v)
            w -= diagonal[-1] * v
            beside.append(float(np.linalg.norm(w)))
            if not beside[-1] > 1e-10 * abs(diagonal[-1]):
                break
            previous, v = v, w / beside[-1]
        H = np.diag(diagonal) + np.diag(beside[1:-1], -1)
    if not np.isfinite(H).all():
        return np.nan, np.nan
    eigenvalues = np.linalg.eigvalsh(H)
    return float(eigenvalues[0]), float(eigenvalues[-1])


def smoothness(problem: Problem, x: np.ndarray, given: float | None = None) -> tuple[float, str]:
    if L := given or problem.L:
        return L, ""
    L = float(np.max(np.abs(extreme_curvatures(problem, x))))
    if not L > 0:
        return 1.0, "L could not be estimated at x0, and was taken as 1."
    return L, f"L = {L:.4g} was estimated from the Hessian at x0."


def strong_convexity(
    problem: Problem, x: np.ndarray, given: float | None = None, at_most: float = np.inf
) -> tuple[float, str]:
    if given and given > at_most:
        raise ValueError(f"mu = {given:g} cannot exceed L = {at_most:g}")
    if mu := given or problem.mu:
        return min(mu, at_most), ""
    mu, L = extreme_curvatures(problem, x)
    if not mu > 1e-14 * L:
        raise ValueError("this method needs mu, and f is not strongly convex at x0 to estimate it: give mu")
    mu = min(mu, at_most)
    return mu, f"mu = {mu:.4g} was estimated from the Hessian at x0."
