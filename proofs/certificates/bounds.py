"""Upper bounds: a certificate written out as a proof, for the trusted checker.

The hypotheses are built here from the method and the class alone. A certificate supplies only numbers.
"""

from fractions import Fraction
from typing import Any

from proofs import Proof, dot, sqnorm
from proofs.certificates.method import Method
from proofs.certificates.stored import Certificate, Lyapunov, StepsCertificate, Weights
from proofs.checker.terms import term


def is_proved(certificate: Certificate) -> bool:
    if certificate.upper is None:
        return False
    if isinstance(certificate, StepsCertificate):
        proof = steps_proof(certificate, certificate.upper)
    elif certificate.lyapunov and certificate.lyapunov.constant > 0 and 0 < certificate.upper < 1:
        proof = rate_proof(certificate.method, certificate.upper, certificate.lyapunov)
    else:
        return False
    return proof.check(search=False).verdict == "proved"


def steps_proof(certificate: StepsCertificate, upper: Fraction) -> Proof:
    method = certificate.method
    p = Proof("worst case")
    f = p.function("f", convex=True, L=method.L, mu=method.mu or None)
    xs, x0 = f.minimiser(), p.vectors("x0")
    y = method.run(x0, lambda _, point: f.grad(point))
    criteria = {"value": f(y[-1]) - f(xs), "distance": sqnorm(y[-1] - xs), "gradient": sqnorm(f.grad(y[-1]))}
    bound = upper * sqnorm(x0 - xs)
    p.claim(criteria[certificate.criterion] <= bound, by=_weighted(method, f, [*y, xs], certificate.weights))
    return p


def rate_proof(method: Method, rate: Fraction, lyapunov: Lyapunov) -> Proof:
    """‖x_k − x*‖² ≤ V_k ≤ rate²ᵏ·V_0 ≤ constant²·rate²ᵏ·‖x_0 − x*‖², by induction over k."""
    factor = rate**2
    (alpha,), (beta,), (gamma,) = method.alpha, method.beta, method.gamma
    p = Proof("linear rate")
    f = p.function("f", convex=True, L=method.L, mu=method.mu or None)
    xs, k = f.minimiser(), p.index("k")
    x, v = p.sequences("x v")  # v_k = x_k − x_{k−1}

    def y(k: Any) -> Any:
        return x[k] + gamma * v[k]

    def V(k: Any) -> Any:
        z = x[k] - xs, v[k], f.grad(y(k)), f.grad(y(k + 1))
        form = sum(c * dot(z[i], z[j]) for i, row in enumerate(lyapunov.form) for j, c in enumerate(row))
        return form + sum(c * (f(y(k + i)) - f(xs)) for i, c in enumerate(lyapunov.values))

    def by(condition: str, k: Any) -> dict[Any, Any]:
        return _weighted(method, f, [y(k), y(k + 1), y(k + 2), xs], lyapunov.weights[condition])

    p.define(v[0], 0 * xs)
    p.define(v[k + 1], beta * v[k] - alpha * f.grad(y(k)))
    p.define(x[k + 1], x[k] + v[k + 1])
    bound = lyapunov.constant**2 * term(factor) ** k * sqnorm(x[0] - xs)
    decay = p.induction(
        V(k) <= bound, k, base=by("start", 0), step=lambda ih: {ih: factor} | by("decrease", k)
    )
    p.claim(sqnorm(x[k] - xs) <= bound, by={decay: 1} | by("positive", k))
    return p


def _weighted(method: Method, f: Any, points: list[Any], weights: Weights) -> dict[Any, Any]:
    """The checker's form of the inequality f(y_i) ≥ f(y_j) + … is multiplied through by L − μ if μ > 0."""
    spread = method.L - method.mu if method.mu else 1
    return {f.interpolation(points[j], points[i]): weight / spread for (i, j), weight in weights.items()}
