"""ADMM for min f(x) + g(y) subject to Ax + By = c, and the pieces that f and g are made of."""

from optlab.splitting.pieces import L1, Ball, Box, NonNegative, Prox, Simplex
from optlab.splitting.smooth import LeastSquares, Logistic, Quadratic, Smooth

__all__ = [
    "L1",
    "Ball",
    "Box",
    "LeastSquares",
    "Logistic",
    "NonNegative",
    "Prox",
    "Quadratic",
    "Simplex",
    "Smooth",
]
