"""As the penalty grows, the violation falls and the objective rises towards the constrained minimum."""

from proofs import Proof
from proofs.derivation import Derivation


def derive(p: Proof) -> Derivation:
    low, high = p.scalars("rho1 rho2")
    p.given(low > 0, low < high)
    f, phi = p.function("f"), p.function("phi")
    x1, x2, best = p.vectors("x1 x2 x*")
    first = p.argmin(x1, lambda u: f(u) + low * phi(u))
    second = p.argmin(x2, lambda u: f(u) + high * phi(u))
    feasible = p.assume(phi(best) == 0, "the constrained minimiser is feasible")
    violated = p.assume(phi(x2) >= 0, "a violation is not negative")

    falls = p.claim(
        phi(x2) <= phi(x1),
        {first.beats(x2): 1 / (high - low), second.beats(x1): 1 / (high - low)},
        "Add the two optimality inequalities",
    )
    rises = p.claim(f(x1) <= f(x2), {first.beats(x2): 1, falls: low}, "The objective rises")
    below = p.claim(
        f(x2) <= f(best),
        {second.beats(best): 1, feasible: -high, violated: high},
        "It stays below the constrained minimum",
    )
    return Derivation(p, "The quadratic penalty path is monotone", falls, also=(rises, below))
