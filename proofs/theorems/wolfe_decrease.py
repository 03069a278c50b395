"""A Wolfe step finds positive curvature, and lowers f by Zoutendijk's amount."""

from proofs import Proof, dot, sqnorm
from proofs.derivation import Derivation


def derive(p: Proof) -> Derivation:
    L, c1, c2, alpha = p.scalars("L c1 c2 alpha")
    f = p.function("f", L=L)
    x, d = p.vectors("x d")
    slope = dot(f.grad(x), d)
    p.given(c1 > 0, c1 < c2, c2 < 1, alpha > 0, slope < 0, sqnorm(d) > 0)
    new = p.let("x+", x + alpha * d)
    s, y = p.let("s", new - x), p.let("y", f.grad(new) - f.grad(x))
    decrease = p.assume(f(new) <= f(x) + c1 * alpha * slope, "sufficient decrease")
    curvature = p.assume(dot(f.grad(new), d) >= c2 * slope, "curvature condition")

    positive = p.claim(dot(s, y) > 0, {curvature: alpha}, "The curvature along the step is positive")
    limited = p.claim(
        dot(s, y) <= L * sqnorm(s), {f.smoothness(x, new): 1, f.smoothness(new, x): 1}, "Smoothness limits it"
    )
    scale = L * sqnorm(d)
    long = p.claim(
        alpha >= (1 - c2) * -slope / scale,
        {limited: 1 / (alpha * scale), curvature: 1 / scale},
        "So the step is not short",
    )
    bound = p.claim(
        f(x) - f(new) >= c1 * (1 - c2) * slope**2 / scale,
        {decrease: 1, long: -c1 * slope},
        "And the decrease is large",
    )
    return Derivation(p, "What a Wolfe step guarantees", bound, also=(positive,), inputs={"slope": slope})
