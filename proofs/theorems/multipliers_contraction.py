"""The method of multipliers brings λ nearer to λ* by the size of each violation."""

from proofs import Proof, dot, sqnorm
from proofs.derivation import Derivation


def derive(p: Proof) -> Derivation:
    rho, f, A, k = p.scalars("rho"), p.function("f", convex=True), p.maps("A"), p.index("k")
    p.given(rho > 0)
    (x, lam), (best, dual) = p.sequences("x lambda"), p.vectors("x* lambda*")
    b = p.let("b", A @ best)
    solution = f.subgradient(best, -(A.T @ dual))
    step = f.argmin(x[k + 1], lambda u: dot(lam[k], A @ u - b) + rho / 2 * sqnorm(A @ u - b))
    violation = A @ x[k + 1] - b
    p.define(lam[k + 1], lam[k] + rho * violation)

    monotone = p.claim(
        dot(lam[k + 1] - dual, violation) <= 0,
        {step.below(best): 1, solution.below(x[k + 1]): 1},
        "Add the two optimality conditions",
    )
    distance, size = sqnorm(lam[k] - dual), sqnorm(violation)
    bound = p.claim(
        sqnorm(lam[k + 1] - dual) <= distance - rho**2 * size, {monotone: 2 * rho}, "Expand the square"
    )
    return Derivation(
        p,
        "The method of multipliers contracts",
        bound,
        inputs={"squared_distance": distance, "squared_violation": size},
    )
