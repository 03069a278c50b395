"""What the search suggests reaches the checker, and is believed no more than anything else."""

import pytest

from proofs import Proof, dot, norm, search, sqnorm


def steps(proof):
    return [line.verdict for line in proof.check().steps]


def test_a_lying_search_changes_no_verdict(monkeypatch):
    def weights(problem):
        return ([weight] * len(problem.hypotheses) for weight in (1, -1, 100))

    def examples(problem):
        return ((dict.fromkeys(problem.scalars, n), [[n]] * len(problem.vectors), None) for n in (-1, 0, 5))

    monkeypatch.setattr(search, "find_weights", weights)
    monkeypatch.setattr(search, "find_contradiction", weights)
    monkeypatch.setattr(search, "find_counterexample", examples)
    p = Proof("lies")
    u = p.vectors("u")
    p.assume(sqnorm(u) <= 4)
    p.claim(sqnorm(u) <= 3)
    p.claim(2 * sqnorm(u) <= 8)
    assert steps(p) == ["unproved", "unproved"] and p.check().explanation.contradiction is None


def test_contradictory_assumptions_are_shown_and_prove_nothing():
    p = Proof("absurd")
    f, x = p.function("f"), p.vectors("x")
    p.assume(f(x) < f(f.minimiser()))
    p.claim(sqnorm(x) >= 0)
    result = p.check()
    assert result.verdict == "unproved" and "contradict" in result.reason
    assert {use.label for use in result.explanation.contradiction.uses} == {"assumption 1", "minimum"}


def test_vector_equations_and_maps():
    p = Proof("maps")
    A, (x, y) = p.maps("A"), p.vectors("x y")
    p.assume(A @ x == y)
    p.claim(2 * (A @ x) == 2 * y)
    p.claim(dot(x, A.T @ y) >= 0)
    p.claim(sqnorm(y) <= sqnorm(x))
    assert steps(p) == ["proved", "proved", "refuted"]


def test_a_false_rate_is_refuted_at_some_index_by_a_real_function():
    p = Proof("too fast")
    f, k, x = p.function("f", convex=True, L=1), p.index("k"), p.sequences("x")
    p.define(x[k + 1], x[k] - f.grad(x[k]))
    p.claim(f(x[k + 1]) <= f(x[k]) - sqnorm(f.grad(x[k])) / 2)
    p.claim(f(x[k]) - f(f.minimiser()) <= sqnorm(x[0] - f.minimiser()) / (20 * k), when=k >= 1)
    assert steps(p) == ["proved", "refuted"]


def test_a_claim_is_refuted_where_it_is_defined():
    p = Proof("pole")
    t = p.scalars("t")
    p.claim(1 / t > 0)
    p.claim(t / t == 1)
    assert steps(p) == ["refuted", "unproved"]


@pytest.mark.parametrize("sign", [1, -1])
def test_cauchy_schwarz_is_offered(sign):
    p = Proof("angle")
    u, v = p.vectors("u v")
    p.claim(sign * dot(u, v) <= norm(u) * norm(v))
    assert steps(p) == ["proved"]
