"""Gradient descent on a smooth convex function: the error falls as 1/k."""

from proofs import Proof, norm, sqnorm
from proofs.derivation import Derivation


def derive(p: Proof) -> Derivation:
    L, alpha = p.scalars("L alpha")
    f = p.function("f", convex=True, L=L)
    p.given(alpha > 0, alpha <= 1 / L)
    k, x, best = p.index("k"), p.sequences("x"), f.minimiser()
    p.define(x[k + 1], x[k] - alpha * f.grad(x[k]))
    R = p.let("R", norm(x[0] - best))

    descent = p.claim(
        f(x[k + 1]) <= f(x[k]) - alpha / 2 * sqnorm(f.grad(x[k])),
        {f.smoothness(x[k], x[k + 1]): 1},
        "Each step descends",
    )
    square = p.claim(
        f(x[k + 1]) - f(best) <= (sqnorm(x[k] - best) - sqnorm(x[k + 1] - best)) / (2 * alpha),
        {descent: 1, f.convexity(x[k], best): 1},
        "Use convexity at the minimiser, and complete the square",
    )
    errors = p.sum(f(x[k + 1]) - f(best), k)
    telescope = p.induction(
        errors[k] <= (R**2 - sqnorm(x[k] - best)) / (2 * alpha),
        k,
        {},
        lambda before: {before: 1, square: 1},
        "Telescope",
    )
    last = p.induction(
        k * (f(x[k]) - f(best)) <= errors[k],
        k,
        {},
        lambda before: {before: 1, descent: k},
        "The last error is the least",
    )
    bound = p.claim(
        f(x[k]) - f(best) <= R**2 / (2 * alpha * k),
        {telescope: 1 / k, last: 1 / k},
        "Divide by k",
        when=k >= 1,
    )
    return Derivation(p, "Gradient descent on a smooth convex function", bound)
