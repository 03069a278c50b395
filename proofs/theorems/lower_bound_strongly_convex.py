"""No method in the span of its gradients beats qᵏ on the tridiagonal quadratic in ℓ²."""

from proofs import Proof, norm, sqnorm, sqrt
from proofs.derivation import Derivation
from proofs.theorems.shared.chain import Chain
from proofs.theorems.shared.roots import take_roots


def derive(p: Proof) -> Derivation:
    L, mu = p.scalars("L mu")
    p.given(mu > 0, mu < L)
    chain = Chain(p, (L - mu) / 4, mu)
    u, k, m, x, best = chain.u, chain.k, chain.m, p.sequences("x"), p.vectors("x*")
    kappa = p.let("kappa", L / mu)
    q, R = p.let("q", (sqrt(kappa) - 1) / (sqrt(kappa) + 1)), p.let("R", norm(x[0] - best))
    p.describe("the iterates {} start from 0, and {} has the coordinates {}", x[k], best, q**m)
    miss = (u[k, m + 1] - q ** (m + 1)) ** 2
    head = p.sum(miss, m)

    stationary = p.claim(
        chain.partial(q**m, q ** (m + 1), q ** (m + 2)) == 0, {}, "The gradient vanishes at the minimiser"
    )
    zero = chain.untouched()
    tail = p.cite(
        sqnorm(x[k] - best) == head[k, k] + q ** (2 * k + 2) / (1 - q**2),
        "the sum of a geometric series",
        after=[stationary, zero],
    )
    positive = p.induction(
        head[m, k] >= 0, m, {}, lambda before: {before: 1, miss >= 0: 1}, "The first coordinates only add"
    )
    squared = p.claim(
        sqnorm(x[k] - best) >= q ** (2 * k) * R**2,
        {tail: 1, tail.at(k, 0): -(q ** (2 * k)), positive.at(m, k): 1},
        "Compare with the start",
    )
    return Derivation(
        p,
        "The lower bound for strongly convex functions",
        take_roots(p, norm(x[k] - best) >= q**k * R, squared),
    )
