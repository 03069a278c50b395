"""The BFGS update meets the secant equation, and stays symmetric."""

from proofs import Proof, dot
from proofs.derivation import Derivation
from proofs.theorems.shared.bfgs import Update


def derive(p: Proof) -> Derivation:
    update, u = Update(p), p.vectors("u")
    p.claim(dot(u, update(update.v)) == dot(update(u), update.v), {}, "The update is symmetric")
    secant = p.claim(update(update.y) == update.s, {}, "It maps the change in the gradient to the step")
    return Derivation(p, "BFGS meets the secant equation", secant)
