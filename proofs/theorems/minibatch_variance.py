"""Averaging b independent draws divides the variance by b."""

from proofs import Proof, mean, sqnorm
from proofs.derivation import Derivation


def derive(p: Proof) -> Derivation:
    sigma, b = p.scalars("sigma"), p.index("b")
    exact = p.function("f").grad(p.vectors("x"))
    g = p.estimate("g", b, of=exact, variance=sigma**2)
    total = p.sum(g[b], b)
    noise = total[b] - b * exact

    adds = p.induction(
        mean(sqnorm(noise)) == b * sigma**2,
        b,
        {},
        lambda before: {before: 1, g.unbiased(noise): 2, g.variance(): 1},
        "Variances add",
    )
    divided = p.claim(
        mean(sqnorm(total[b] / b - exact)) == sigma**2 / b, {adds: 1 / b**2}, "Divide by b²", when=b >= 1
    )
    return Derivation(p, "The variance of a minibatch", divided)
