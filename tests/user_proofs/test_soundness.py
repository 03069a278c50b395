"""Random claims, each written once and read twice: by the checker, and by plain exact arithmetic."""

import operator
import random
from collections import Counter
from dataclasses import dataclass, field
from fractions import Fraction as F

import numpy as np
import pytest

from proofs import Proof, dot

HAIR = F(1, 10**12)
OPS = {">=": operator.ge, ">": operator.gt, "==": operator.eq}
VALUES = [F(n, d) for n in range(-4, 7) for d in (1, 2, 3)]


@dataclass
class World:
    s: object
    t: object
    vectors: list
    dot: object

    def combine(self, coefficients):
        return sum(
            (c * v for c, v in zip(coefficients[1:], self.vectors[1:], strict=True)),
            coefficients[0] * self.vectors[0],
        )

    def square(self, coefficients):
        return self.dot(self.combine(coefficients), self.combine(coefficients))


@dataclass
class Claim:
    """Conditions are (function of a World, op), meaning `function op 0`."""

    limits: list
    claim: tuple
    hypotheses: list = field(default_factory=list)
    weights: list | None = None
    tight: list = field(default_factory=list)  # values of s and t at which something changes sign


def verdict_of(claim, rng):
    """The checker's verdict, after confirming whatever can be confirmed about it."""
    p = Proof("random")
    world = World(*p.scalars("s t"), list(p.vectors("u v w")), dot)
    p.given(*(OPS[op](f(world), 0) for f, op in claim.limits))
    facts = [p.assume(OPS[op](f(world), 0)) for f, op in claim.hypotheses]
    by = None if claim.weights is None else {h: w(world) for h, w in zip(facts, claim.weights, strict=True)}
    p.claim(OPS[claim.claim[1]](claim.claim[0](world), 0), by=by)
    result = p.check()
    if result.verdict == "refuted":
        found = exact_world(result.checked.steps[0].counterexample.example)
        assert admits(claim, found) and not OPS[claim.claim[1]](claim.claim[0](found), 0)
    if result.verdict == "proved":
        for point in filter(lambda point: admits(claim, point), random_worlds(claim, rng)):
            assert OPS[claim.claim[1]](claim.claim[0](point), 0)  # nor does it divide by zero
    return result.verdict


def admits(claim, world):
    return all(OPS[op](f(world), 0) for f, op in claim.limits + claim.hypotheses)


def exact_world(example):
    values = {key.args[0].name: value for key, value in example.values.items()}
    size = max([len(value) for value in values.values() if isinstance(value, list)], default=1)
    vectors = [np.array([F(str(c)) for c in values.get(name, [0] * size)]) for name in "uvw"]
    metric = np.array([F(str(d)) for d in example.scales or [1] * size])
    return World(F(str(values.get("s", 1))), F(str(values.get("t", 1))), vectors, lambda a, b: a * metric @ b)


def random_worlds(claim, rng):
    numbers = VALUES + 4 * [value + side for value in claim.tight for side in (0, 0, HAIR / 10, -HAIR / 10)]
    for _ in range(60):
        size = rng.choice((1, 1, 2))
        vectors = [
            np.array([F(rng.choice((0, 0, 1, -1, 2, F(1, 2)))) for _ in range(size)]) for _ in range(3)
        ]
        yield World(rng.choice(numbers), rng.choice(numbers), vectors, operator.matmul)


def interval(rng):
    low = F(rng.randint(-2, 2), rng.randint(1, 2))
    high = low + rng.choice((F(1, 2), 1, 3))
    ends = [(lambda w: w.t - low, rng.choice((">=", ">"))), (lambda w: high - w.t, rng.choice((">=", ">")))]
    return low, high, ends


def small(rng):
    return [rng.randint(-2, 2) for _ in range(3)]


def tight_claim(rng, shave, searched):
    """weight·hypothesis + squares, all of which vanish at u = v = w = 1; less `shave`·‖u‖², it is false."""
    low, high, ends = interval(rng)
    a, b, c = rng.randint(1, 3), rng.randint(-2, 2), rng.randint(1, 3)
    weight = rng.choice([lambda w: c, lambda w: w.t - low + c, lambda w: c / (high + 1 - w.t)])
    pivot = rng.choice([lambda w: 1, lambda w: w.t - low, lambda w: (high - w.t) * (w.t - low)])

    def hypothesis(w):
        return (a + b * b) ** 2 - w.square([a, 0, b * b])

    def claim(w):
        squares = pivot(w) * w.square([1, -1, 0]) + w.square([b, c, -b - c])
        return weight(w) * hypothesis(w) + squares - shave * w.square([1, 0, 0])

    return Claim(ends, (claim, ">="), [(hypothesis, ">=")], None if searched else [weight], [low, high])


@pytest.mark.parametrize("seed", range(12))
def test_true_claims_are_proved_and_barely_false_ones_refuted(seed):
    searched = seed % 2 == 0
    assert verdict_of(tight_claim(random.Random(seed), 0, searched), random.Random(seed)) == "proved"
    assert verdict_of(tight_claim(random.Random(seed), HAIR, False), random.Random(seed)) == "refuted"


def zero_pivot(rng):
    low, high, ends = interval(rng)
    root, cross = rng.choice((low, high, (low + high) / 2)), rng.choice((0, HAIR, 1))
    power, shared = rng.choice((1, 2)), rng.choice((0, 1, 1, 2))

    def claim(w):
        u, v, _ = w.vectors
        pivot, mixed = (w.t - root) ** power, cross * (w.t - root) ** shared
        return pivot * w.dot(u, u) + 2 * mixed * w.dot(u, v) + w.dot(v, v)

    return Claim(ends, (claim, ">="), weights=[], tight=[low, high, root])


def doubtful_weight(rng):
    """The claim is exactly weight·hypothesis, and the weight may change sign or have a pole in range."""
    low, high, ends = interval(rng)
    root = rng.choice((low, high, low + HAIR, low - HAIR, (low + high) / 2, low - 1))
    weight = rng.choice(
        [
            lambda w: w.t - root,
            lambda w: 1 / (w.t - root),
            lambda w: 1 / (w.t - root) ** 2,
            lambda w: (w.t - root) / (w.t - root),
        ]
    )
    direction = [1, *small(rng)[1:]]

    def hypothesis(w):
        return 1 - w.square(direction)

    claim = (lambda w: weight(w) * hypothesis(w), ">=")
    return Claim(ends, claim, [(hypothesis, ">=")], [weight], [low, high, root])


def strictness(rng):
    low, high, ends = interval(rng)
    weight = rng.choice([lambda w: 0, lambda w: 1, lambda w: w.t - low])
    spare = rng.choice([lambda w: 0, lambda w: HAIR, lambda w: high - w.t, lambda w: w.square([0, 1, 1])])

    def hypothesis(w):
        return 1 - w.square([1, 0, 0])

    claim = (lambda w: weight(w) * hypothesis(w) + spare(w) + 0 * w.t, ">")
    return Claim(ends, claim, [(hypothesis, rng.choice((">", ">=")))], [weight], [low, high])


def polynomial(rng):
    """The sign of a random quotient on a random range in two parameters."""
    low, high, ends = interval(rng)

    def factor():
        (a, b, c), d, power = small(rng), rng.choice((0, 0, 1, -1)), rng.choice((1, 1, 2))
        return lambda w: (a * w.s + (b or 1) * w.t + c + d * w.s * w.t) ** power

    limit, first, second, third = (factor() for _ in range(4))
    shape = rng.choice(
        [
            lambda w: first(w) * second(w),
            lambda w: first(w) + second(w) * third(w),
            lambda w: first(w) / second(w),
            lambda w: first(w) + limit(w),
        ]
    )
    limits = [*ends, (limit, rng.choice(list(OPS))), (lambda w: w.s, rng.choice((">=", ">")))]
    return Claim(limits, (shape, rng.choice((">=", ">"))), weights=[], tight=[low, high])


@pytest.mark.parametrize("make", [zero_pivot, doubtful_weight, strictness, polynomial])
def test_verdicts_survive_exact_evaluation(make):
    rng = random.Random(6)
    verdicts = Counter(verdict_of(make(rng), rng) for _ in range(30))
    assert verdicts["proved"] >= 4 and verdicts["refuted"] >= 4, verdicts


@pytest.mark.parametrize("borrowed", ["hypothesis", "claim", "range", "symbol"])
def test_nothing_is_borrowed_from_another_proof(borrowed):
    other, p = Proof("other"), Proof("mine")
    (t, u), (t2, u2) = ((proof.scalars("t"), proof.vectors("u")) for proof in (p, other))
    if borrowed == "hypothesis":
        p.claim(dot(u, u) <= 1, by={other.assume(dot(u, u) <= 1): 1})
    elif borrowed == "claim":
        p.claim(dot(u, u) <= 1, by={other.claim(dot(u, u) <= 1): 1})
    elif borrowed == "range":
        other.given(t2 > 0)
        p.claim(t2 * dot(u, u) >= 0)
    else:
        p.given(t > 0)
        p.claim(dot(u2, u2) <= t, by={p.assume(dot(u, u) <= t): 1})
    assert p.check().verdict != "proved"
