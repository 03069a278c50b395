"""The quadratic model of f at a point, split into directions whose curvature can be trusted and the rest."""

import numpy as np

from optlab.problems.base import Problem


def hessian_accuracy(problem: Problem) -> float:
    """Eigenvalues below this share of the largest may be round-off."""
    if problem.objective.hessian or problem.objective.hessian_vector:
        return 1e-13
    return 1e-5 if problem.gradient_source == "differences" else 1e-8


class Model:
    """Eigenvectors of the Hessian scaled to a unit diagonal, so that the variables' units do not matter."""

    def __init__(self, problem: Problem, x: np.ndarray) -> None:
        self.H = problem.hessian(x)
        self.finite = bool(np.isfinite(self.H).all())
        if not self.finite:
            self.H = np.zeros_like(self.H)
        rows = np.abs(self.H).max(axis=1)
        diagonal = np.abs(self.H.diagonal())
        # A diagonal entry that a semidefinite matrix could not have says nothing of its variable's scale.
        diagonal = np.maximum(diagonal, rows * (rows / (rows.max() or 1.0)))
        units = 1 / np.sqrt(np.where(diagonal > 1e-290, diagonal, 1.0))
        self.curvatures, vectors = np.linalg.eigh(units[:, None] * self.H * units)
        self.directions = vectors.T * units
        self.firm = np.abs(self.curvatures) > hessian_accuracy(problem) * max(
            np.abs(self.curvatures).max(), 1.0
        )
        self._firm_directions = self.directions[self.firm]
        self._weights = 1 / np.abs(self.curvatures[self.firm])

    def newton_step(self, g: np.ndarray) -> np.ndarray:
        """|H|⁻¹g over the firm directions."""
        return (self._weights * (self._firm_directions @ g)) @ self._firm_directions

    def blur(self, error: np.ndarray) -> np.ndarray:
        """How far errors of this size in the gradient's entries can move the Newton step."""
        return np.abs(self._firm_directions.T * self._weights @ self._firm_directions) @ error
