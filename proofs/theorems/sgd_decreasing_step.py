"""SGD whose k-th step is 1/(μk) has no noise floor: the squared distance falls as 1/k."""

from proofs import Proof, dot, mean, sqnorm
from proofs.derivation import Derivation


def derive(p: Proof) -> Derivation:
    mu, G = p.scalars("mu G")
    f = p.function("f", mu=mu)
    p.given(mu > 0)
    k, x, alpha, best = p.index("k"), p.sequences("x"), p.scalar_sequences("alpha"), f.minimiser()
    g = p.estimate("g", k, of=f.grad(x[k]))
    p.define(alpha[k], 1 / (mu * (k + 1)))
    p.define(x[k + 1], x[k] - alpha[k] * g[k])
    bounded = p.assume(mean(sqnorm(g[k])) <= G**2, "bounded second moments")
    error = x[k] - best

    monotone = p.claim(
        dot(f.grad(x[k]), error) >= mu * sqnorm(error),
        {f.strong_convexity(x[k], best): 1, f.growth(x[k]): 1},
        "The gradient points away from the minimiser",
    )
    step = p.claim(
        mean(sqnorm(x[k + 1] - best)) <= (k - 1) / (k + 1) * mean(sqnorm(error)) + alpha[k] ** 2 * G**2,
        {g.unbiased(error): 2 * alpha[k], monotone.mean(): 2 * alpha[k], bounded: alpha[k] ** 2},
        "One step",
    )
    sharp = p.induction(
        mean(sqnorm(error)) <= G**2 / (mu**2 * k),
        k,
        {step.at(k, 0): 1},
        lambda before: {before: (k - 1) / (k + 1), step: 1},
        "Repeat; the first step forgets the start",
        start=1,
    )
    bound = p.claim(
        mean(sqnorm(error)) <= 4 * G**2 / (mu**2 * k),
        {sharp: 1},
        "The usual statement has a factor of 4 to spare",
        when=k >= 1,
    )
    return Derivation(p, "SGD with decreasing steps", bound)
