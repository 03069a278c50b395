"""Finding exact counterexamples: small numbers first, then whatever it takes."""

import random
from collections.abc import Iterator
from fractions import Fraction
from functools import reduce
from itertools import chain, islice
from math import isqrt
from operator import mul
from time import process_time

import numpy as np
import sympy

from proofs.problem import Problem
from proofs.search.cone import Cone, Mixture
from proofs.search.points import extremes, height, inside, simplest, walk
from proofs.search.system import SIGNS, Condition, Point, System

Candidate = tuple[dict[sympy.Symbol, sympy.Expr], list[list[sympy.Expr]], list[sympy.Expr] | None]

SMALL = [
    Fraction(n, d)
    for n, d in ((0, 1), (1, 1), (-1, 1), (2, 1), (-2, 1), (1, 2), (-1, 2), (3, 1), (1, 4), (10, 1))
]
TRIALS = 4000
MOST_VECTORS = 14
MOST_SAMPLES = 60
SECONDS = 2.0  # of processor time
CLEARLY = 1e-7


def by_small_numbers(problem: Problem) -> Iterator[Candidate]:
    """Try many points with small coordinates at once in floating point, and offer the plainest that fit."""
    rng, scalars, count = np.random.default_rng(0), len(problem.scalars), len(problem.vectors)
    for dimension in (1, 2) if count > 1 else (1,):
        reach = rng.integers(2, len(SMALL) + 1, TRIALS)
        picks = rng.integers(0, reach, (scalars + count * dimension, TRIALS))
        values = np.array(SMALL, dtype=float)[picks]
        vectors = values[scalars:].reshape(count, dimension, TRIALS)
        known = dict(zip(problem.scalars, values, strict=False))
        known |= {p: (vectors[i] * vectors[j]).sum(axis=0) for p, (i, j) in problem.products.items()}
        fits = np.ones(TRIALS, dtype=bool)
        for expression, op in (*problem.range, *problem.hypotheses):
            fits &= _truth(expression, op, known)[0]
        fits &= _truth(*problem.claim, known)[1]
        for trial in sorted(np.flatnonzero(fits), key=lambda trial: picks[:, trial].sum())[:3]:
            numbers = [sympy.Rational(SMALL[pick]) for pick in picks[:, trial]]
            rows = [numbers[scalars + n * dimension :][:dimension] for n in range(count)]
            point = dict(zip(problem.scalars, numbers, strict=False))
            if _refutes(problem, point, rows):
                yield point, rows, None


def _refutes(problem: Problem, point: dict, rows: list[list[sympy.Expr]]) -> bool:
    point = point | {p: sum(map(mul, rows[i], rows[j])) for p, (i, j) in problem.products.items()}
    relations = [*problem.range, *problem.hypotheses, problem.claim]
    *known, claimed = (sympy.sign(expression.xreplace(point)) in SIGNS[op] for expression, op in relations)
    return all(known) and not claimed


def _truth(expression: sympy.Expr, op: str, known: dict) -> tuple[np.ndarray, np.ndarray]:
    """Where `expression op 0` seems to hold, and where it seems to fail. Neither, where it is undefined."""
    with np.errstate(all="ignore"):
        value = _floats(expression, known) + np.zeros(TRIALS)
    zero, defined = np.abs(value) < 1e-13, np.isfinite(value)
    holds = {">=": zero | (value > 0), ">": ~zero & (value > 0), "==": zero, "!=": ~zero}[op]
    return holds & defined, ~holds & defined


def _floats(expression: sympy.Expr, known: dict) -> np.ndarray:
    if not expression.args:
        return known[expression] if expression.is_Symbol else np.float64(expression)
    parts = [_floats(part, known) for part in expression.args]
    if isinstance(expression, sympy.Abs):
        return np.abs(parts[0])
    return reduce(np.add if expression.is_Add else np.multiply if expression.is_Mul else np.power, parts)


def by_solving(system: System) -> Iterator[Candidate]:
    for opposite in system.claim.opposites():
        conditions = [*system.range, *system.hypotheses, opposite]
        conditions += [Condition(c.bottom, {(): Fraction(1)}, "!=") for c in conditions if any(c.bottom)]
        if len(system.problem.vectors) <= MOST_VECTORS:
            yield from _Hunt(system, conditions).run()


class _Hunt:
    """Choose parameters, and at each choice solve for the vectors and the values."""

    def __init__(self, system: System, conditions: list[Condition]) -> None:
        self.system, self.conditions = system, conditions
        unequal = {i for c in conditions if c.op == "!=" for i in c.variables}
        unranged = set(system.scalars) - {i for c in system.range for i in c.variables}
        self.free = system.linear_in((unranged if system.products else set(system.scalars)) - unequal)
        self.parameters = [i for i in system.scalars if i not in self.free]
        self.limits = [c for c in conditions if not c.variables & self.free]
        self.linear = [c for c in conditions if c.variables & self.free and c.op != "!="]

    def run(self) -> Iterator[Candidate]:
        near: list[tuple[Cone, Point, np.ndarray]] = []
        deadline = process_time() + SECONDS
        for point in islice(self.samples(), MOST_SAMPLES) if self.is_linear() else ():
            if process_time() > deadline:
                break
            cone = Cone(self.system, self.linear, point)
            room, gram = cone.relax() if self.linear else (1.0, np.zeros((cone.size, cone.size)))
            if room > CLEARLY:
                centred, middle = cone.relax(centred=True) if self.linear else (0.0, gram)
                if found := cone.search(middle if centred > CLEARLY else gram, deadline):
                    yield self.candidate(point, found)
            elif room > -CLEARLY:
                near.append((cone, point, gram))
        for cone, point, gram in near:
            if process_time() < deadline and (found := cone.search(gram, deadline)):
                yield self.candidate(point, found)
        yield from self.by_walking()

    def is_linear(self) -> bool:
        terms = (monomial for c in self.linear for monomial in c.top)
        divides = any(i in self.free for c in self.linear for monomial in c.bottom for i in monomial)
        return not divides and all(sum(i in self.free for i in monomial) <= 1 for monomial in terms)

    def samples(self) -> Iterator[Point]:
        """A plain point, the ends of each range, where claims tend to fail first, and scattered points."""
        points = inside(self.limits, self.system.pinned, self.parameters, 12)
        moved = [i for i in self.parameters if i not in self.system.pinned]

        def ends(starts: list[Point], closeness: int) -> list[Point]:
            return [
                end for point in starts for i in moved for end in extremes(self.limits, point, i, closeness)
            ]

        seen: list[Point] = []
        near = ends(points[:1], 10)
        for point in chain(
            points[:1], near, points[1:], *(ends(points[:1], 10**n) for n in (3, 7, 30)), ends(near, 100)
        ):
            if point not in seen:
                seen.append(point)
                yield point

    def by_walking(self) -> Iterator[Candidate]:
        """Move scalars and coordinates on the real line one at a time: this finds narrow windows."""
        system, rng = self.system, random.Random(0)
        first = len(system.symbols)

        def on_line(poly: dict) -> dict:
            out: dict = {}
            for monomial, c in poly.items():
                parts = (
                    [first + n for n in system.products[i]] if i in system.products else [i] for i in monomial
                )
                key = tuple(sorted(chain(*parts)))
                out[key] = out.get(key, 0) + c
            return out

        conditions = [Condition(on_line(c.top), on_line(c.bottom), c.op) for c in self.conditions]
        coordinates = range(first, first + len(system.problem.vectors))
        movable = [*(i for i in system.scalars if i not in system.pinned), *coordinates]
        for _ in range(min(4, 400 // (1 + sum(len(c.top) for c in conditions)))):
            start = {i: rng.choice(SMALL[1:4]) for i in movable} | system.pinned
            if point := walk(conditions, start, movable, rng):
                yield system.scalar_values(point), [[sympy.Rational(point[i])] for i in coordinates], None

    def candidate(self, parameters: Point, found: Mixture) -> Candidate:
        point = parameters | found.values
        for p, (i, j) in self.system.products.items():
            point[p] = sum(
                (d * u[i] * u[j] for u, d in zip(found.directions, found.scales, strict=True)), Fraction(0)
            )
        for i, value in 2 * list(found.values.items()):
            nearby = (simplest(value - step, value + step) for step in (Fraction(1, 4**n) for n in range(12)))
            for neater in sorted({Fraction(0), point[i], *nearby}, key=height):
                if all(c.holds(point | {i: neater}) for c in self.conditions):
                    point[i] = neater
                    break
        factors = [sympy.Rational(_root(d) or 1) for d in found.scales]
        count = len(self.system.problem.vectors)
        rows = [
            [sympy.Rational(u[n]) * c for u, c in zip(found.directions, factors, strict=True)]
            for n in range(count)
        ]
        scales = [sympy.Rational(d) / c**2 for d, c in zip(found.scales, factors, strict=True)]
        return (
            self.system.scalar_values(point),
            [row or [sympy.S.Zero] for row in rows],
            scales if set(scales) - {1} else None,
        )


def _root(square: Fraction) -> Fraction | None:
    root = Fraction(isqrt(square.numerator), isqrt(square.denominator))
    return root if root * root == square else None
