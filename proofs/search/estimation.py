"""The performance-estimation SDP, in a scaled frame.

One solve serves both bounds. It asks for a little room on each side, in the slack matrix and in every
interpolation inequality, so that both the multipliers and the example survive rounding.
"""

from dataclasses import dataclass
from decimal import Context, Decimal, localcontext
from fractions import Fraction
from itertools import permutations

import numpy as np

from proofs.search.frame import WIDE, Frame
from proofs.search.polish import polish
from proofs.search.sdp import Affine, Solution, minimise, pack, unpack

SHORT = Context(prec=17, Emax=WIDE.Emax, Emin=WIDE.Emin)
OFF_SCALE = 1e4  # times the guess: a solution this large serves only to rescale the frame


@dataclass(frozen=True)
class Estimate:
    """A numerical solution for L = 1. Rows and pairs are numbered as the frame's points."""

    bound: Decimal
    feasible: bool  # whether the weights look, in floating point, like a proof
    weights: dict[tuple[int, int], Decimal]
    points: np.ndarray
    gradients: np.ndarray
    values: np.ndarray


class _Forms:
    """Quadratic forms in (x_0, u_1, u_2, …) and linear forms in v, for pairs of points."""

    def __init__(self, frame: Frame) -> None:
        self.frame = frame
        points, _ = frame.run(np.eye(frame.size))
        with localcontext(WIDE):
            self.edges = ((points - points[frame.parent]) / frame.length[:, None]).astype(float)
        with localcontext(SHORT):
            self.ratio = np.minimum(frame.length[None, :] / frame.length[:, None], 1).astype(float)
        self.rank = np.argsort(np.argsort(frame.length))

    def between(self, i: int, j: int) -> tuple[Decimal, np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
        """A length d, and in units of d: y_i − y_j, ∇φ_i − ∇φ_j, φ_i − φ_j − ½⟨∇φ_i + ∇φ_j, y_i − y_j⟩."""
        above = self.frame.above
        signs = above[i] - above[j]
        longest = int(np.argmax(np.where(signs, self.rank, -1)))
        lengths = self.ratio[longest] * np.abs(signs)
        slopes = signs * lengths
        ends = (above + above[self.frame.parent] - above[i] - above[j]) * lengths
        form = ends.T @ (slopes[:, None] * self.edges)
        return self.frame.length[longest], slopes @ self.edges, slopes, (form + form.T) / 4, slopes * lengths

    def interpolation(self, i: int, j: int) -> tuple[Decimal, np.ndarray]:
        """The inequality for (i, j), as unit · ⟨row, variables⟩ ≥ 0."""
        length, step, slope, form, linear = self.between(i, j)
        unit = SHORT.multiply(self.frame.radius, SHORT.power(length, 2))
        return unit, _row(form + (np.outer(step, step) - np.outer(slope, slope)) / 4, linear)

    def criterion(self, name: str) -> tuple[Decimal, np.ndarray]:
        length, point, slope, form, linear = self.between(self.frame.last, 0)
        centre, radius = float(self.frame.centre), float(self.frame.radius)
        if name == "value":
            cross = np.outer(point, centre * point + radius * slope)
            return SHORT.power(length, 2), _row((cross + cross.T) / 4 + radius * form, radius * linear)
        vector = point if name == "distance" else centre * point + radius * slope
        return SHORT.power(length, 2), _row(np.outer(vector, vector), 0 * linear)


def _row(form: np.ndarray, linear: np.ndarray) -> np.ndarray:
    return np.append(pack(form), linear[1:])


def estimate(frame: Frame, criterion: str, guess: Decimal, margin: float, short: bool) -> Estimate | None:
    """Solve for the worst case, whose size is thought to be `guess`. The variables are the Gram matrix and v.

    A `short` proof uses only the inequalities of a textbook: from x*, and between successive points.
    """
    forms = _Forms(frame)
    pairs = [
        (i, j) for i, j in permutations(range(frame.size), 2) if not short or i * j == 0 or abs(i - j) == 1
    ]
    units, rows = zip(*(forms.interpolation(i, j) for i, j in pairs), strict=True)
    unit, goal = forms.criterion(criterion)
    guess = max(guess, SHORT.divide(unit, 10**8))
    goal = goal * float(SHORT.divide(unit, guess))
    entries = len(goal) - frame.size + 1
    variables = np.eye(len(goal))
    gram = Affine(np.zeros((frame.size, frame.size)), unpack(variables[:, :entries], frame.size))
    cost = -goal - margin * np.trace(gram.linear, axis1=1, axis2=2)
    limits = Affine(
        np.array([1, *[-margin] * len(pairs)]), np.array([-variables[0], *rows]).T
    )  # first ‖x_0‖² ≤ 1

    def proves(point: Solution) -> bool:
        left = -goal - limits.linear @ point.multipliers[0]
        return (
            np.linalg.eigvalsh(gram.at(left))[0] > margin / 3 and np.abs(left[entries:]).max() < margin / 10
        )

    def is_good(point: Solution) -> bool:
        return proves(point) and limits.at(point.x).min() > -margin / 2

    rough = minimise(cost, Affine(np.zeros(0), variables[:, :0]), limits, [gram], tol=1e-2)
    if rough is None:
        return None
    found = polish(cost, limits, gram, rough, is_good) if rough.multipliers[0][0] < OFF_SCALE else rough
    with localcontext(SHORT):
        bound, *weights = (guess * Decimal(weight) for weight in found.multipliers[0])
        scaled = {pair: weight / unit for pair, weight, unit in zip(pairs, weights, units, strict=True)}
    return Estimate(
        bound, proves(found), scaled, *_example(frame, gram.at(found.x), found.x[entries:], margin)
    )


def _example(frame: Frame, gram: np.ndarray, v: np.ndarray, margin: float) -> tuple[np.ndarray, ...]:
    """Points, gradients and values, in as few dimensions as the margin can bear, the main one first."""
    sizes, directions = np.linalg.eigh(gram)
    kept = sizes >= min(margin / 100, sizes[-1])
    unknowns = (directions[:, kept] * np.sqrt(np.abs(sizes[kept])))[:, ::-1]
    points, slopes = frame.run(unknowns * np.where(unknowns[0] < 0, -1, 1))
    phi = np.full(frame.size, Decimal(0))
    with localcontext(WIDE):
        for i, p in list(enumerate(frame.parent))[1:]:
            mean = (slopes[i] + slopes[p]) @ (points[i] - points[p]) / 2
            phi[i] = phi[p] + mean + frame.length[i] ** 2 * Decimal(v[i - 1])
        values = frame.centre / 2 * (points * points).sum(axis=1) + frame.radius * phi
        return points, frame.centre * points + frame.radius * slopes, values


def balance(weights: dict[tuple[int, int], Fraction], wanted: list[Fraction], parent: list[int]) -> None:
    """Add what rounding lost, so that the values in Σ weight[i, j]·(f_i − f_j) are exactly Σ wanted[i]·f_i.

    Each point settles its shortfall with its parent, by one of the two inequalities between them.
    """
    short = list(wanted)
    for (i, j), weight in weights.items():
        short[i] -= weight
        short[j] += weight
    for i in range(len(short) - 1, 0, -1):
        if short[i]:
            pair = (i, parent[i]) if short[i] > 0 else (parent[i], i)
            weights[pair] = weights.get(pair, 0) + abs(short[i])
            short[parent[i]] += short[i]
