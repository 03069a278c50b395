"""Linear models on a table of data: the logistic and least-squares losses, with ℓ₂ and ℓ₁ penalties."""

from optlab.problems.linear.problem import LinearProblem, least_squares, logistic

__all__ = ["LinearProblem", "least_squares", "logistic"]
