"""ADMM is a proximal point method: F(zₖ₊₁) = P(zₖ − zₖ₊₁), with F = (∇ₓ, ∇ᵧ, −∇_λ) of the Lagrangian."""

from proofs import Proof
from proofs.derivation import Derivation
from proofs.theorems.shared.admm import Admm


def derive(p: Proof) -> Derivation:
    admm, k = Admm(p), p.index("k")
    z, at_x, at_y = admm.iterate(k)
    s, t = p.sequences("s t")
    new = z(k + 1)
    first, second, third = admm.times(z(k) - new)

    x_block = p.claim(s[k + 1] + admm.A.T @ new.lam == first, {at_x.equals(s[k + 1]): 1}, "The x block")
    y_block = p.claim(t[k + 1] + admm.B.T @ new.lam == second, {at_y.equals(t[k + 1]): 1}, "The y block")
    dual_block = p.claim(-admm.residual(new.x, new.y) == third, {}, "The λ block")
    return Derivation(
        p, "ADMM's optimality conditions say F(zₖ₊₁) = P(zₖ − zₖ₊₁)", x_block, also=(y_block, dual_block)
    )
