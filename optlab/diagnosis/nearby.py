"""What the values of f say about the neighbourhood of a point."""

import math
from typing import NamedTuple

import numpy as np

from optlab.diagnosis import walks
from optlab.problems.base import Problem
from optlab.vectors import EPS


class Walk(NamedTuple):
    """How f first departs from f(x) along a ray: FALLS, RISES or FLAT."""

    outcome: int
    distance: float
    point: np.ndarray


class Nearby:
    """A point with its value and gradient. Directions are scaled so that no variable changes by more than its size."""

    def __init__(self, problem: Problem, x: np.ndarray, floor: np.ndarray | float = 1.0) -> None:
        self.problem, self.x = problem, x
        self.f, self.g = problem.value_and_gradient(x)
        self.size = np.maximum(np.abs(x), 1.0)
        self.fine_size = np.maximum(np.abs(x), floor)
        self.random = np.random.default_rng(0)
        self._noise: float | None = None

    def at(self, point: np.ndarray) -> float:
        return self.problem.smooth_value(point)

    def unit(self, v: np.ndarray) -> np.ndarray:
        return v / (np.abs(v) / self.size).max()

    @property
    def noise(self) -> float:
        """The round-off in f, from differences of values so close together that smooth change cancels."""
        if self._noise is None:
            self._noise = 2 * EPS * abs(self.f)
            u = (
                self.fine_size
                * self.random.uniform(0.5, 1, self.x.size)
                * self.random.choice((-1, 1), self.x.size)
            )
            for h in (1e-13, 1e-11, 1e-9, 1e-7, 1e-5):
                values = np.array([self.at(self.x + j * h * u) for j in range(1, 10)])
                if not np.isfinite(values).all():
                    break
                differences = np.diff(values, 4)
                if differences.min() < 0 < differences.max():  # those of a steep smooth f keep one sign
                    own = 64 * EPS * np.abs(values - self.f).max()  # the rounding of values far from f(x)
                    self._noise = max(self._noise, float(np.abs(differences).mean() - own))
                if differences.any():
                    break
        return self._noise

    def walk(
        self, u: np.ndarray, least: float, rounding: float = 0.0, inverse: np.ndarray | None = None
    ) -> Walk:
        """How f first departs from f(x) along u; see `optlab.diagnosis.walks`."""
        first, work = 1e-9 / (np.abs(u) / self.fine_size).max(), np.empty((3, u.size))
        inverse = np.empty((0, 0)) if inverse is None else inverse
        outcome, t = walks.walk(
            self.problem.objective, self.x, self.f, u, first, least, rounding, inverse, work
        )
        return Walk(outcome, t, work[0])

    def rises_at_once(self, u: np.ndarray, distance: float) -> bool:
        """Whether the flat stretch along u ends as a hinge does, not as the tail of an exponential."""
        level, beyond = 0.0, distance
        for _ in range(50):
            t = (level + beyond) / 2
            level, beyond = (t, beyond) if abs(self.at(self.x + t * u) - self.f) <= self.noise else (level, t)
        edge = self.x + beyond * u
        past = edge + 1e-3 * u / (np.abs(u) / np.maximum(np.abs(edge), 1.0)).max()
        return self.at(past) - self.f > max(100 * self.noise, 1e-100)

    def falls_for_ever(self, v: np.ndarray) -> bool:
        """Whether f falls at every scale along v, out to 10³⁰ times the size of x."""
        if not (v.any() and np.isfinite(v).all()):
            return False
        u, last = self.unit(v), self.f
        for t in 10.0 ** np.arange(31):
            f = self.at(self.x + t * u)
            if not f < last:
                return False
            if f == -math.inf:
                break
            last = f
        return True
