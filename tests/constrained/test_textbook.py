"""The penalty, dual ascent, multiplier and extragradient methods do what their formulas say."""

import numpy as np
import pytest
from scipy.optimize import LinearConstraint

import optlab

RANDOM = np.random.default_rng(0)
M, A, b, q = (
    RANDOM.normal(size=(5, 5)),
    RANDOM.normal(size=(2, 5)),
    RANDOM.normal(size=2),
    RANDOM.normal(size=5),
)
Q = M @ M.T + np.eye(5)
BEST = np.linalg.solve(np.block([[Q, A.T], [A, np.zeros((2, 2))]]), np.r_[q, b])


def run(method, **options):
    return optlab.minimize(
        optlab.quadratic(Q, q), constraints=LinearConstraint(A, b, b), method=method, **options
    )


def test_penalty_path_in_closed_form():
    rho = np.array([0.5, 1, 10, 1000])
    result = optlab.minimize("x^2 + y^2", constraints="x >= 1", method="penalty", rho=rho)
    x = rho / (1 + rho)
    assert result.path.rho.tolist() == rho.tolist()
    assert result.path.x[:, 0] == pytest.approx(x)
    assert result.path.f == pytest.approx(x**2)
    assert result.path.phi == pytest.approx((1 - x) ** 2)
    assert result.path.condition == pytest.approx(1 + rho)
    assert not result.success
    assert "last ρ" in result.message


@pytest.mark.parametrize(
    ("formula", "constraints"),
    [
        ("100*(y - x^2)^2 + (1 - x)^2", "x^2 + y^2 <= 1"),
        ("x + y + z^2", ["x^2 + y^2 == 2", "z >= x + 2"]),
        ("exp(x) + exp(2y)", "x + y == 1"),
    ],
)
def test_phi_falls_and_f_rises_as_rho_grows(formula, constraints):
    result = optlab.minimize(formula, constraints=constraints, method="penalty", rho=1.0, growth=4)
    path, least = result.path, optlab.minimize(formula, constraints=constraints, tol=1e-12).fun
    assert result.success
    assert (np.diff(path.phi) < 0).all()
    assert (np.diff(path.f) > 0).all()
    assert (path.f <= least).all()
    assert path.condition[-1] / path.condition[-2] == pytest.approx(4, rel=1e-3)


@pytest.mark.parametrize("method", ["augmented-lagrangian", "penalty"])
@pytest.mark.parametrize("options", [{}, {"rho": 1e-3}])
def test_a_subproblem_that_is_unbounded_at_small_rho(method, options):
    result = optlab.minimize("x^2 - 50y^2 + y", [1, 1], constraints="y + 0.1x == 0", method=method, **options)
    assert result.success
    assert result.x == pytest.approx([0.1, -0.01], rel=1e-5)


def test_a_listed_rho_with_no_minimum_has_a_row_of_nan():
    path = optlab.minimize("-x^2", [0.5], constraints="x == 1", method="penalty", rho=[0.5, 2]).path
    assert np.isnan(path.f[0])
    assert path.x[1] == pytest.approx([2])


def test_multipliers_follow_their_rule_and_contract():
    rho, lam = 0.7, np.array([3.0, -2.0])
    trace = run(
        "augmented-lagrangian", rho=rho, growth=1, multipliers0=lam, tol=0, max_iter=15, trace=True
    ).trace
    for k in range(1, 16):
        x = np.linalg.solve(Q + rho * A.T @ A, q - A.T @ (lam - rho * b))
        lam = lam + rho * (A @ x - b)
        assert np.r_[trace.x[k], trace.multipliers[k]] == pytest.approx(np.r_[x, lam], abs=1e-10)
    distances = ((trace.multipliers - BEST[5:]) ** 2).sum(axis=1)
    assert (np.diff(distances) <= -(rho**2) * ((trace.x[1:] @ A.T - b) ** 2).sum(axis=1) + 1e-12).all()


def test_dual_ascent_follows_its_rule():
    trace, lam = run("dual-ascent", step=0.3, tol=0, max_iter=15, trace=True).trace, np.zeros(2)
    for k in range(1, 16):
        x = np.linalg.solve(Q, q - A.T @ lam)
        lam = lam + 0.3 * (A @ x - b)
        assert np.r_[trace.x[k], trace.multipliers[k]] == pytest.approx(np.r_[x, lam], abs=1e-10)


def test_dual_ascent_says_why_it_fails():
    limit = 2 / np.linalg.eigvalsh(A @ np.linalg.solve(Q, A.T))[-1]
    assert run("dual-ascent", step=0.9 * limit).success
    assert run("dual-ascent", step=1.1 * limit).status == "diverged"
    linear = optlab.minimize("x^2 + y", constraints="x + y == 1", method="dual-ascent", multipliers0=[0])
    assert "strictly convex" in linear.message
    assert "augmented-lagrangian solves" in linear.message
    assert optlab.minimize("x + y", constraints="x^2 + y^2 <= 2", method="dual-ascent").x == pytest.approx(
        [-1, -1]
    )


def test_extragradient_follows_its_rule_on_the_lagrangian():
    def F(z):
        return np.r_[Q @ z[:5] - q + A.T @ z[5:], b - A @ z[:5]]

    trace, z = run("extragradient", step=0.03, tol=0, max_iter=20, trace=True).trace, np.zeros(7)
    for k in range(1, 21):
        z = z - 0.03 * F(z - 0.03 * F(z))
        assert np.r_[trace.x[k], trace.multipliers[k]] == pytest.approx(z, abs=1e-12)


@pytest.mark.parametrize(
    "method", ["augmented-lagrangian", "penalty", "dual-ascent", "extragradient", "admm"]
)
def test_defaults_reach_the_kkt_point_and_callbacks_see_each_iteration(method):
    seen = []
    result = run(method, callback=seen.append)
    assert result.success
    assert np.r_[result.x, result.multipliers] == pytest.approx(BEST, abs=1e-6)
    assert len(seen) == result.nit == run(method).nit


@pytest.mark.parametrize("method", ["augmented-lagrangian", "penalty", "dual-ascent", "extragradient"])
def test_interruptions_and_exceptions(method):
    def failing(error):
        calls = iter(range(60))

        def constraint(x):
            if next(calls, None) is None:
                raise error
            return x @ x - 1

        return optlab.minimize(
            "x^2 + (y - 3)^2", [1, 1], constraints={"type": "eq", "fun": constraint}, method=method
        )

    assert failing(KeyboardInterrupt).status == "interrupted"
    with pytest.raises(ZeroDivisionError):
        failing(ZeroDivisionError)
