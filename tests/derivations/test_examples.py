"""Only a real counterexample refutes."""

from fractions import Fraction

import pytest

from proofs import Proof, dot, sqnorm, sqrt


def verdict(proof):
    return proof.check(search=False).verdict


@pytest.mark.parametrize(
    ("values", "scales", "expected"),
    [
        ({"t": 1, "u": [1], "v": [1]}, None, "refuted"),
        ({"t": 1, "u": [sqrt(0.5), sqrt(0.5)], "v": [1, 1]}, None, "refuted"),
        ({"t": 1, "u": [2], "v": [2]}, [Fraction(1, 4)], "refuted"),
        ({"t": 1, "u": [2], "v": [2]}, None, "hypothesis"),
        ({"t": 1, "u": [1, 1], "v": [1, 0]}, [1, -1], "scales"),
        ({"t": -1, "u": [1], "v": [1]}, None, "hypothesis"),
        ({"t": 1, "u": [1], "v": [0]}, None, "opposite of the claim"),
        ({"t": 1, "u": [1]}, None, "no value to v"),
        ({"t": [1], "u": [1], "v": [1]}, None, "a number"),
    ],
)
def test_values_must_meet_the_range_and_the_hypotheses_and_break_the_claim(values, scales, expected):
    p = Proof("young")
    t, (u, v) = p.scalars("t"), p.vectors("u v")
    p.given(t > 0)
    h = p.assume(sqnorm(u) <= 1)
    claim = p.claim(3 * dot(u, v) <= t + sqnorm(v) / t, by={h: t})
    p.counterexample(claim, {{"t": t, "u": u, "v": v}[name]: value for name, value in values.items()}, scales)
    result = p.check(search=False)
    assert result.verdict == expected or (result.verdict == "unproved" and expected in result.reason)


def test_a_point_where_the_claim_is_undefined_refutes_nothing():
    p = Proof("pole")
    t = p.scalars("t")
    p.counterexample(p.claim(t / t == 1, {}), {t: 0})
    assert verdict(p) == "unproved"


@pytest.mark.parametrize(("middle", "expected"), [(Fraction(1, 2), "refuted"), (5, "unproved")])
def test_values_must_be_those_of_a_real_convex_function(middle, expected):
    p = Proof("convex")
    f, u = p.function("f", convex=True), p.vectors("u")
    claim = p.claim(f(u) <= 0, {f.convexity(0 * u, u): 0})
    values = {u: [1], f(0 * u): 0, f(u): middle, f(2 * u): 2}
    p.counterexample(claim, values | {f.grad(n * u): [n] for n in range(3)})
    assert verdict(p) == expected


def test_smoothness_and_convexity_one_by_one_do_not_make_a_smooth_convex_function():
    p = Proof("cocoercive")
    f, (x, y) = p.function("f", convex=True, L=1), p.vectors("x y")
    facts = [f.convexity(x, y), f.convexity(y, x), f.smoothness(x, y), f.smoothness(y, x)]
    claim = p.claim(sqnorm(f.grad(x) - f.grad(y)) <= sqnorm(x - y), dict.fromkeys(facts, 1))
    p.counterexample(claim, {x: [0, 0], y: [1, 0], f(x): 0, f(y): 0, f.grad(x): [0, 0], f.grad(y): [0, 5]})
    assert verdict(p) == "unproved" and "such a function to exist" in p.check(search=False).reason


def test_a_function_has_one_value_at_a_point():
    p = Proof("congruence")
    f, (u, v) = p.function("f"), p.vectors("u v")
    p.assume(u == v)
    claim = p.claim(f(u) <= f(v), {})
    p.counterexample(claim, {u: [sqrt(2) * sqrt(3)], v: [sqrt(6)], f(u): 1, f(v): 0})
    assert verdict(p) == "unproved" and "two different values" in p.check(search=False).reason


@pytest.mark.parametrize(
    ("k_value", "expected"), [(2, "refuted"), (Fraction(1, 2), "unproved"), (-1, "unproved")]
)
def test_an_index_is_a_whole_number(k_value, expected):
    p = Proof("index")
    k = p.index("k")
    p.counterexample(p.claim((k * (k - 1)) ** 2 <= 0, {}), {k: k_value})
    assert verdict(p) == expected


def test_an_assumption_for_every_index_cannot_be_met_by_finitely_many_values():
    p = Proof("all")
    k, a = p.index("k"), p.scalar_sequences("a")
    p.assume(a[k + 1] <= a[k] - 1)
    p.counterexample(p.claim(a[0] <= 0, {}), {k: 0, a[0]: 1, a[1]: 0})
    assert verdict(p) == "unproved"


@pytest.mark.parametrize(
    ("rows", "expected"), [([[0, 1], [0, 0]], "unproved"), ([[0, 1], [1, 0]], "refuted")]
)
def test_a_symmetric_map_needs_a_symmetric_matrix(rows, expected):
    p = Proof("symmetric")
    S, u = p.maps("S", symmetric=True), p.vectors("u")
    p.counterexample(p.claim(dot(u, S @ u) >= 0, {}), {S: rows, u: [1, -1]})
    assert verdict(p) == expected


def test_what_cannot_be_tested_is_not_refuted():
    p = Proof("definite")
    H, u = p.matrix("H", lower=0), p.vectors("u")
    p.counterexample(p.claim(dot(u, H @ u) >= 0, {}), {H.map: [[-1]], u: [1]})
    assert verdict(p) == "unproved"
