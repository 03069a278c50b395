"""Whether an unpenalised logistic loss has a minimiser.

With rows bᵢ = yᵢaᵢ, exactly one of these holds (Stiemke's alternative): some direction w has every
⟨bᵢ, w⟩ ≥ 0, not all zero, and f falls along it for ever; or some positive weights give Σ pᵢbᵢ = 0, and f has
a minimiser. Newton's method on f finds one witness or the other.
"""

from typing import Any

import numpy as np

from optlab.problems.linear.curvature import DIRECT_LIMIT, cholesky_solver, newton_solver
from optlab.problems.linear.design import Design

_ROWS_PER_UNKNOWN = 12


@np.errstate(all="ignore")
def is_separable(design: Design, y: np.ndarray) -> bool | None:
    """Whether a hyperplane splits the classes, though rows may lie on it. None if not settled."""
    if design.sparse and _one_column_splits(design.X, y):
        return True
    # Rows of full rank that cannot be split show that all the rows cannot, at a fraction of the cost.
    size = _ROWS_PER_UNKNOWN * design.n
    while 3 * size < design.terms and design.n <= DIRECT_LIMIT:
        chosen = np.sort(np.random.default_rng(0).choice(design.terms, size, replace=False))
        sample = _signed_rows(design.X[chosen], y[chosen], design.intercept)
        if not cholesky_solver(sample.gram()):
            break
        if _search(sample) is False:
            return False
        size *= 6
    return _search(_signed_rows(design.X, y, design.intercept))


def _signed_rows(X: Any, y: np.ndarray, intercept: bool) -> Design:
    """The bᵢ. Scaling a row or a column changes no verdict, so both are brought to a common size."""
    if isinstance(X, np.ndarray):
        B = np.column_stack([X - np.median(X, axis=0), np.ones(len(y))]) if intercept else np.array(X)
        logs = np.log(np.abs(B), out=np.zeros_like(B), where=B != 0)
        B /= np.exp(logs.sum(0) / np.maximum(np.count_nonzero(B, axis=0), 1))
        B *= np.nan_to_num(y / np.linalg.norm(B, axis=1), posinf=0, neginf=0)[:, None]
        return Design(B, False)
    import scipy.sparse as sp

    B = sp.hstack([X, sp.csr_array(np.ones((len(y), 1)))], format="csr") if intercept else X.copy()
    B.eliminate_zeros()
    logs, counts = np.bincount(B.indices, np.log(np.abs(B.data))), np.bincount(B.indices)
    B.data /= np.exp(logs / counts)[B.indices]
    B.data *= np.repeat(y / np.sqrt(B.power(2).sum(axis=1)), np.diff(B.indptr))
    return Design(B, False)


def _one_column_splits(X: Any, y: np.ndarray) -> bool:
    """As with a category that only one class has, which sparse data nearly always holds."""
    signs = type(X)((np.sign(X.data), X.indices, X.indptr), X.shape)
    agreeing = np.abs(signs.T @ y)
    np.abs(signs.data, out=signs.data)
    return bool(((agreeing > 0) & (agreeing == signs.T @ np.ones(len(y)))).any())


def _search(B: Design) -> bool | None:
    w, margins, no_ridge = np.zeros(B.n), np.zeros(B.terms), np.zeros(B.n)
    for k in range(100):
        wrong = 1 / (1 + np.exp(margins))
        step = newton_solver(B, wrong / (1 + np.exp(-margins)), no_ridge)(B.transposed_times(wrong))
        moves = B.times(step)
        if not np.isfinite(moves).all():
            return None
        if np.abs(moves).max() <= 0.5:
            return False  # the weights pᵢ(1 − (1 − pᵢ)·moveᵢ) are positive, and balance the rows
        length, before = 1.0, np.logaddexp(0, -margins).sum()
        while np.logaddexp(0, -margins - length * moves).sum() > before * (1 + 1e-14):
            length /= 2
        w += length * step
        margins = B.times(w)
        if _splits(B, w) or (k > 6 and k % 2 and _splits(B, _parallel_to(B, margins < k / 3, w))):
            return True
    return None


def _parallel_to(B: Design, overlapping: np.ndarray, w: np.ndarray) -> np.ndarray:
    """w with the part removed that the overlapping rows can see."""
    weights = overlapping.astype(float)
    solve = newton_solver(B, weights, np.zeros(B.n))
    for _ in range(3):
        w = w - solve(B.transposed_times(weights * B.times(w)))
    return w


def _splits(B: Design, w: np.ndarray) -> bool:
    margins = B.times(w)
    return bool(margins.max() > 1e-7 * np.linalg.norm(w) and margins.min() >= -1e-13 * np.linalg.norm(w))
