"""Solving (Aᵀ diag(weights) A + diag(ridge)) d = g, whatever the scale and the rank of the columns."""

from collections.abc import Callable

import numpy as np
import scipy.linalg

from optlab.problems.linear.design import Design

#: Beyond this many unknowns no matrix is formed.
DIRECT_LIMIT = 2000
#: With columns of unit length, a singular value below this share of the largest counts as zero.
_RANK_TOLERANCE = 1e-13

Solver = Callable[[np.ndarray], np.ndarray]


def cholesky_solver(H: np.ndarray) -> Solver | None:
    """H⁻¹, or None if H is too near to singular for its factor to be trusted."""
    lengths = np.sqrt(H.diagonal())
    if not (lengths > 0).all():
        return None
    unit = H / lengths / lengths[:, None]
    factor, failed = scipy.linalg.lapack.dpotrf(unit)
    if failed or not scipy.linalg.lapack.dpocon(factor, np.abs(unit).sum(0).max())[0] > 1e-11:
        return None
    return lambda g: scipy.linalg.lapack.dpotrs(factor, g / lengths)[0] / lengths


def newton_solver(design: Design, weights: np.ndarray, ridge: np.ndarray) -> Solver:
    """The pseudo-inverse, as a function of g. It gives NaN where it cannot vouch for an answer."""
    if design.n > DIRECT_LIMIT:
        return _iterative_solver(design, weights, ridge)
    H = design.gram(weights) + np.diag(ridge)
    return cholesky_solver(H) or _orthogonal_solver(design, weights, ridge, _reciprocal_roots(H.diagonal()))


def _reciprocal_roots(diagonal: np.ndarray) -> np.ndarray:
    return np.divide(1, np.sqrt(diagonal), out=np.zeros(diagonal.size), where=diagonal > 0)


def _orthogonal_solver(design: Design, weights: np.ndarray, ridge: np.ndarray, scale: np.ndarray) -> Solver:
    """By QR, which keeps the small singular values that forming AᵀA loses."""
    R = np.diag(np.sqrt(ridge) * scale)
    for chunk in design.chunks(np.sqrt(weights)):
        R = scipy.linalg.qr(np.vstack([R, chunk * scale]), mode="r", check_finite=False)[0][: design.n]
    _, values, vectors = scipy.linalg.svd(R, lapack_driver="gesvd" if design.n < 200 else "gesdd")
    kept = values > _RANK_TOLERANCE * values[0]
    W = vectors[kept] * scale / values[kept, None]
    return lambda g: W.T @ (W @ g)


def _iterative_solver(design: Design, weights: np.ndarray, ridge: np.ndarray) -> Solver:
    from scipy.sparse.linalg import LinearOperator, cg

    scale = _reciprocal_roots(design.gram_diagonal(weights) + ridge)

    def product(v: np.ndarray) -> np.ndarray:
        # The last term keeps round-off in the null space from stopping the iteration's convergence.
        u = scale * v
        return scale * (design.transposed_times(weights * design.times(u)) + ridge * u) + 1e-14 * v

    def solve(g: np.ndarray) -> np.ndarray:
        operator = LinearOperator((design.n, design.n), product, dtype=np.float64)
        v, failed = cg(operator, scale * g, rtol=1e-8, maxiter=design.n)
        return np.full(design.n, np.nan) if failed else scale * v

    return solve
