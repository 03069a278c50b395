"""The verdict on a point that the compiled stopping test could not settle.

The Newton step must be negligible over the directions of trustworthy curvature, as in the compiled test. Then
f itself is walked along each direction, since a singular Hessian cannot tell x⁴ from x³ or from a plateau.
"""

import math
from dataclasses import dataclass

import numpy as np

from optlab import status
from optlab.diagnosis.gradient import contradicts_values
from optlab.diagnosis.kinks import is_kink_minimum
from optlab.diagnosis.model import Model
from optlab.diagnosis.nearby import Nearby, Walk
from optlab.diagnosis.walks import FALLS, FLAT
from optlab.driver.stopping import allowance
from optlab.problems.base import Problem
from optlab.vectors import EPS

#: Once round-off stops a method, x may be this many tolerances from the minimiser, if f cannot tell.
LOOSE = 1000
_MOST_WALKS = 20


@dataclass
class Verdict:
    """RUNNING means "not yet", with the Newton step `excess` times too long."""

    code: int
    note: str = ""
    excess: float = 2.0
    noise: float = 0.0
    lower: np.ndarray | None = None  # a nearby point where f is lower


def examine(
    problem: Problem,
    x: np.ndarray,
    tol: float = 1e-8,
    f0: float = -math.inf,
    floor: np.ndarray | float = 1.0,
    stalled: bool = True,
    far: float = math.inf,
    doubtful: np.ndarray | None = None,
) -> Verdict:
    """Whether x minimises a problem, for a run that began at the value f0.

    `stalled` says that the method can go no further. Beyond `far`, iterates have drifted off. With a
    `doubtful` direction no Hessian is formed: the caller has tested the Newton step, and that direction is left.
    """
    with np.errstate(all="ignore"):
        case = _Case(problem, x, tol, f0, floor, far)
        if not (math.isfinite(case.f) and np.isfinite(case.g).all()):  # as at the tip of a cone
            return (math.isfinite(case.f) and case.judge_kink()) or Verdict(status.STALLED)
        verdict = case.judge(stalled) if doubtful is None else case.judge_direction(doubtful)
        if verdict.code != status.RUNNING:
            verdict.noise = case.noise
        if verdict.code in (status.STALLED, status.NOT_A_MINIMUM) and case.f < f0 and case.noisy:
            verdict.code = status.PRECISION
        return verdict


class _Case(Nearby):
    def __init__(
        self, problem: Problem, x: np.ndarray, tol: float, f0: float, floor: np.ndarray | float, far: float
    ) -> None:
        steps = problem.sharpen()
        super().__init__(problem, x, floor)
        self.steps = None if steps is None else steps.copy()  # of the differences that gave g
        self.tol, self.f0, self.far = tol, f0, far
        self.allowed = max(allowance(tol, self.f, f0), 4 * EPS * abs(self.f))

    @property
    def significant(self) -> float:
        return max(self.allowed, 2 * self.noise)

    @property
    def noisy(self) -> bool:
        """Whether round-off in f is more than the tolerance of all that the run has gained."""
        return 2 * self.noise > self.tol * max(self.f0 - self.f, 0.0)

    def judge(self, stalled: bool) -> Verdict:
        model = Model(self.problem, self.x)
        self.allowed = max(self.allowed, np.abs(model.H.diagonal()) @ (4 * EPS * self.x) ** 2)
        p = model.newton_step(self.g)
        decrease = self.g @ p / 2
        excess = max(self._reach(p) / self.tol, np.sqrt(decrease / self.allowed) if decrease > 0 else 0.0)
        if not excess <= 1 and not stalled:
            return Verdict(status.RUNNING, excess=float(excess))
        if self.problem.gradient_source == "user" and contradicts_values(self):
            return Verdict(status.BAD_GRADIENT)
        if self._settled(model, p):
            return self._survey(model)
        if not stalled:
            return Verdict(status.RUNNING)
        if verdict := self.judge_kink():
            return verdict
        lost_in_noise = decrease <= 100 * self.noise and not self._slopes_where_flat(model)
        return Verdict(status.PRECISION if lost_in_noise else status.STALLED)

    def judge_direction(self, v: np.ndarray) -> Verdict:
        if self.problem.gradient_source == "user" and contradicts_values(self):
            return Verdict(status.BAD_GRADIENT)
        u = self.unit(v if v.any() and np.isfinite(v).all() else self.random.uniform(-1, 1, v.size))
        walks = [self.walk(side, self.significant) for side in (u, -u)]
        dead = not self.problem.hessian_vector(self.x, u).any() and not self.g.any()
        return self._read(u, walks, dead) or Verdict(status.CONVERGED)

    def _reach(self, p: np.ndarray) -> float:
        return float((np.abs(p) / self.fine_size).max())

    def _settled(self, model: Model, p: np.ndarray) -> bool:
        """Whether the minimiser of the model is x, to the tolerance or else as nearly as round-off lets f tell."""
        if self._slopes_where_flat(model) or not (model.finite or self.steps is None):
            return False
        blur = 0.0 if self.steps is None else np.abs(model.inverse()) @ (self.noise / self.steps)
        if not ((np.abs(p) + blur) / self.size).max() <= LOOSE * self.tol:
            return False
        if not (self.g @ p / 2 <= self.significant and self._is_smooth(model)):
            return False
        # In a narrow curved valley the first Newton step only finds the floor; the second runs along it.
        x = self.x - p
        g = self.problem.gradient(x)
        second = Model(self.problem, x).newton_step(g)
        short = (np.abs(second) / self.size).max() <= LOOSE * self.tol
        return not np.isfinite(g).all() or (short and g @ second / 2 <= self.significant)

    def _slopes_where_flat(self, model: Model) -> bool:
        error = np.zeros_like(self.x) if self.steps is None else self.noise / self.steps
        units = map(self.unit, model.directions[~model.firm])
        return any(abs(self.g @ u) > 100 * self.significant + np.abs(u) @ error for u in units)

    def _bend(self, model: Model, u: np.ndarray) -> float:
        """The second difference of f along u, over what the Hessian predicts; NaN where round-off hides both."""
        bend = self.at(self.x + u) + self.at(self.x - u) - 2 * self.f
        predicted = u @ model.H @ u
        return bend / predicted if max(abs(bend), abs(predicted)) > 32 * self.noise else math.nan

    def _is_smooth(self, model: Model) -> bool:
        """Differences across a kink give a huge Hessian, and a user's may be wrong: f must bear it out."""
        lengths = (1e-3, 1e-7) if model.exact else (1e-3,)
        size = self.fine_size if model.exact else np.maximum(np.abs(self.x), self.problem.typical)
        directions = [v / (np.abs(v) / size).max() for v in model.directions[model.firm][:_MOST_WALKS]]
        return not any(all(abs(self._bend(model, t * u)) < 0.25 for t in lengths) for u in directions)

    def _survey(self, model: Model) -> Verdict:
        # Where terms beyond the quadratic take over at once, the direction may lie along a curved valley.
        steady = model.firm.copy()
        for i in np.flatnonzero(steady)[:_MOST_WALKS]:
            steady[i] = not abs(self._bend(model, 1e-3 * self.unit(model.directions[i]))) > 4
        rays = list(zip(model.directions, model.curvatures, model.firm, steady, strict=True))[:_MOST_WALKS]
        if len(soft := [self.unit(v) for v in model.directions[~steady]]) > 1:
            rays += [
                (v, 0.0, False, False) for v in self.random.standard_normal((_MOST_WALKS, len(soft))) @ soft
            ]
        verdicts, extent = [], np.abs(model.H)
        inverse = model.inverse(steady) if steady.any() else None
        for v, curvature, firm, straight in rays:
            u = self.unit(v)
            rounding = 16 * EPS * (np.abs(u) @ extent @ np.abs(u))
            least = self.significant
            if curvature < -1e-4:  # a plain saddle is one however large f is
                least = max(2 * self.noise, allowance(self.tol, 0.0, self.f0 - self.f))
            walks = [self.walk(side, 2 * least, rounding, None if straight else inverse) for side in (u, -u)]
            trusted = firm and curvature > 0 and self.steps is None
            verdict = self._read(u, walks, not (model.H @ u).any(), trusted)
            if verdict and verdict.code == status.NOT_A_MINIMUM:
                verdict.note = _describe(model)
                return verdict
            verdicts.append(verdict)
        return next(filter(None, verdicts), Verdict(status.CONVERGED))

    def judge_kink(self) -> Verdict | None:
        if not is_kink_minimum(self, 100 * max(self.tol, 1e-10)):
            return None
        slope = float(np.abs(np.where(np.isfinite(self.g), self.g, 0.0)) @ self.size)
        for u in np.vstack([np.diag(self.size), -np.diag(self.size)]):
            walk = self.walk(u, self.significant + 100 * self.tol * slope)
            if walk.outcome == FALLS:
                return Verdict(status.STALLED, lower=walk.point)
        return Verdict(status.CONVERGED, "It lies at a kink, where the gradients around it surround 0.")

    def _read(self, u: np.ndarray, walks: list[Walk], dead: bool, trusted: bool = False) -> Verdict | None:
        """What the walks along u and −u have against x, if anything. `dead`: the Hessian is zero along u."""
        for walk in walks:
            if walk.outcome == FALLS:
                return Verdict(status.NOT_A_MINIMUM, lower=walk.point)
        if trusted:
            return None
        flat = [walk.outcome == FLAT for walk in walks]
        wide = max(walk.distance for walk in walks) > 100 * LOOSE * self.tol
        if wide and self.steps is not None and self.noisy:
            return Verdict(status.PRECISION)
        if any(flat) and np.abs(self.x).max() > self.far:
            return Verdict(status.FLAT)
        if not (any(flat) and self.problem.saturates):
            return None
        if all(flat):
            return Verdict(status.FLAT) if dead else None
        side, walk = (-u, walks[1]) if flat[0] else (u, walks[0])
        return None if self.rises_at_once(side, walk.distance) else Verdict(status.FLAT)


def _describe(model: Model) -> str:
    if model.curvatures[0] >= -1e-4:
        return ""
    return f"The Hessian shows a {'maximum' if model.firm.all() and model.curvatures[-1] < 0 else 'saddle point'}."
