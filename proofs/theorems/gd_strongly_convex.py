"""Gradient descent with the best constant step contracts the distance to the minimiser."""

from proofs import Proof, dot, norm, sqnorm
from proofs.derivation import Derivation
from proofs.theorems.shared.roots import take_roots


def derive(p: Proof) -> Derivation:
    L, mu = p.scalars("L mu")
    f = p.function("f", L=L, mu=mu)
    p.given(mu > 0)
    k, x, best = p.index("k"), p.sequences("x"), f.minimiser()
    alpha, kappa = p.let("alpha", 2 / (L + mu)), p.let("kappa", L / mu)
    p.define(x[k + 1], x[k] - alpha * f.grad(x[k]))
    q, R = (kappa - 1) / (kappa + 1), p.let("R", norm(x[0] - best))
    g, error = f.grad(x[k]), x[k] - best

    coercive = p.claim(
        (L + mu) * dot(g, error) >= sqnorm(g) + L * mu * sqnorm(error),
        {f.interpolation(x[k], best): 1, f.interpolation(best, x[k]): 1},
        "The gradient points away from the minimiser",
    )
    contracts = p.claim(
        sqnorm(x[k + 1] - best) <= q**2 * sqnorm(error), {coercive: alpha**2}, "One step contracts"
    )
    squared = p.induction(
        sqnorm(error) <= q ** (2 * k) * R**2, k, {}, lambda before: {before: q**2, contracts: 1}, "Repeat"
    )
    return Derivation(
        p, "Gradient descent on a strongly convex function", take_roots(p, norm(error) <= q**k * R, squared)
    )
