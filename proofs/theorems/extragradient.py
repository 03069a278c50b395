"""The extragradient method nears a zero of a monotone operator whenever αL < 1."""

from proofs import Proof, sqnorm
from proofs.derivation import Derivation


def derive(p: Proof) -> Derivation:
    L, alpha = p.scalars("L alpha")
    F = p.operator("F", L)
    p.given(alpha > 0)
    z, best = p.vectors("z"), F.zero()
    half = p.let("z_half", z - alpha * F(z))
    new = p.let("z+", z - alpha * F(half))
    distance, move = sqnorm(z - best), sqnorm(half - z)

    nearer = p.claim(
        sqnorm(new - best) <= distance - move + sqnorm(new - half),
        {F.monotone(half, best): 2 * alpha},
        "Use monotonicity at the trial point",
    )
    bound = p.claim(
        sqnorm(new - best) <= distance - (1 - alpha**2 * L**2) * move,
        {nearer: 1, F.lipschitz(half, z): alpha**2},
        "The correction is smaller than the trial step",
    )
    return Derivation(
        p, "The extragradient method", bound, inputs={"squared_distance": distance, "squared_half_step": move}
    )
