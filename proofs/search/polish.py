"""Carrying a rough solution of an SDP to one that is strictly feasible on both sides, to round-off.

On the degenerate problems of performance estimation Clarabel's residuals stall near 1e-7, and making room
for them would cost 1e-4 of the bound. A few Newton steps along the central path, solved by QR, remove them.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

import numpy as np
from scipy.linalg import qr, solve_triangular

from proofs.search.sdp import Affine, Solution, pack, unpack

MOST_STEPS = 40
GAP = 3e-7


def polish(
    cost: np.ndarray,
    nonnegative: Affine,
    semidefinite: Affine,
    start: Solution,
    good: Callable[[Solution], bool],
) -> Solution:
    """The last point on the way to the optimum that is `good`, or else the last of all."""
    point, best = start, None
    with suppress(np.linalg.LinAlgError, ValueError), np.errstate(all="ignore"):
        for _ in range(MOST_STEPS):
            step = _Newton(cost, nonnegative, semidefinite, point)
            closed = step.centre @ step.centre <= GAP * abs(cost @ point.x)
            if closed and best is point:
                break
            point = step.take(closed)
            best = point if good(point) else best
    return best or point


class _Newton:
    """One predictor-corrector step, in the scaling that makes slacks and multipliers equal."""

    def __init__(self, cost: np.ndarray, nonnegative: Affine, semidefinite: Affine, point: Solution) -> None:
        (s, S), (z, Z) = point.slacks, point.multipliers
        self.point, self.count, self.size = point, len(s), len(S)
        left, right = np.linalg.cholesky(Z), np.linalg.cholesky(S)
        U, self.sizes, Vt = np.linalg.svd(left.T @ right)
        self.inward, self.outward = left @ U / np.sqrt(self.sizes), right @ Vt.T / np.sqrt(self.sizes)
        self.ratio = np.sqrt(z / s)
        self.centre = np.append(np.sqrt(s * z), pack(np.diag(self.sizes)))
        self.rows = self.scaled(nonnegative.linear, semidefinite.linear)
        self.primal = self.scaled(nonnegative.at(point.x) - s, semidefinite.at(point.x) - S)
        self.Q, self.R = qr(self.rows.T, mode="economic")
        dual = cost - nonnegative.linear @ z - np.tensordot(semidefinite.linear, Z, 2)
        self.dual = solve_triangular(self.R, dual, trans="T")

    def scaled(self, vectors: np.ndarray, matrices: np.ndarray) -> np.ndarray:
        return np.concatenate([vectors * self.ratio, pack(self.inward.T @ matrices @ self.inward)], axis=-1)

    def split(self, scaled: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        return scaled[: self.count], unpack(scaled[self.count :], self.size)

    def solve(self, total: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The step that removes both residuals, its changes of slack and multiplier adding to `total`."""
        y = self.Q.T @ (total - self.primal) - self.dual
        dx = solve_triangular(self.R, y)
        return dx, dx @ self.rows + self.primal, total - self.primal - self.Q @ y

    def reach(self, change: np.ndarray) -> float:
        """How much of a change keeps the point well inside the cone."""
        vector, matrix = self.split(change)
        root = np.sqrt(self.sizes)
        least = min(
            (vector / self.centre[: self.count]).min(), np.linalg.eigvalsh(matrix / np.outer(root, root))[0]
        )
        return 0.9 / max(-least, 0.9)

    def take(self, recentre: bool) -> Solution:
        gap = self.centre @ self.centre
        _, ds, dz = self.solve(-self.centre)
        left = (self.centre + self.reach(ds) * ds) @ (self.centre + self.reach(dz) * dz) / gap
        target = (1 if recentre else np.clip(left**2, 0.05, 1)) * gap / (self.count + self.size)
        (a, A), (b, B) = self.split(ds * (not recentre)), self.split(dz)
        matrix = (2 * target * np.eye(self.size) - A @ B - B @ A) / np.add.outer(self.sizes, self.sizes)
        dx, ds, dz = self.solve(
            np.append((target - a * b) / self.centre[: self.count], pack(matrix)) - self.centre
        )
        (a, A), (b, B) = self.split(self.reach(ds) * ds), self.split(self.reach(dz) * dz)
        (s, S), (z, Z) = self.point.slacks, self.point.multipliers
        return replace(
            self.point,
            x=self.point.x + self.reach(ds) * dx,
            slacks=[s + a / self.ratio, S + self.outward @ A @ self.outward.T],
            multipliers=[z + b * self.ratio, Z + self.inward @ B @ self.inward.T],
        )
