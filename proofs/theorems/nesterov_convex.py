"""Nesterov's method on a smooth convex function: the error falls as 1/k²."""

from fractions import Fraction

from proofs import Proof, norm, sqnorm
from proofs.derivation import Derivation


def derive(p: Proof) -> Derivation:
    L = p.scalars("L")
    f = p.function("f", convex=True, L=L)
    k, theta, best = p.index("k"), p.scalar_sequences("theta"), f.minimiser()
    x, y, z = p.sequences("x y z")
    p.define(theta[k], 2 / (k + 2))
    p.define(z[0], x[0])
    p.define(y[k], (1 - theta[k]) * x[k] + theta[k] * z[k])
    p.define(x[k + 1], y[k] - f.grad(y[k]) / L)
    p.define(z[k + 1], z[k] - f.grad(y[k]) / (L * theta[k]))
    R, error = p.let("R", norm(x[0] - best)), f(x[k]) - f(best)

    p.claim(y[k + 1] == x[k + 1] + k / (k + 3) * (x[k + 1] - x[k]), {}, "This is the usual momentum")
    step = p.claim(
        f(x[k + 1]) - f(best)
        <= (1 - theta[k]) * error + L * theta[k] ** 2 / 2 * (sqnorm(z[k] - best) - sqnorm(z[k + 1] - best)),
        {
            f.smoothness(y[k], x[k + 1]): 1,
            f.convexity(y[k], x[k]): 1 - theta[k],
            f.convexity(y[k], best): theta[k],
        },
        "One step",
    )
    potential = p.induction(
        (k + 1) ** 2 / 4 * error + L / 2 * sqnorm(z[k] - best) <= L / 2 * R**2,
        k,
        {step.at(k, 0): 1},
        lambda before: {before: 1, step: (k + 2) ** 2 / 4, f.minimum(x[k]): Fraction(1, 4)},
        "The potential never rises",
        start=1,
    )
    bound = p.claim(
        error <= 2 * L * R**2 / (k + 1) ** 2, {potential: 4 / (k + 1) ** 2}, "Drop the distance", when=k >= 1
    )
    p.claim(f(x[0]) - f(best) <= 2 * L * R**2, {f.smoothness(best, x[0]): 1}, "It holds at the start as well")
    return Derivation(p, "Nesterov's method on a smooth convex function", bound)
