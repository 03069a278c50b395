"""The general ADMM: its update rule, the quantities in its theorems, and each piece against another solver."""

import numpy as np
import pytest
from scipy import optimize, sparse
from sklearn.linear_model import LogisticRegression

import optlab
from optlab.splitting import (
    L1,
    Ball,
    Box,
    LeastSquares,
    Logistic,
    NonNegative,
    Prox,
    Quadratic,
    Simplex,
    Smooth,
)


class Coupled:
    """Quadratic f and g under general A, B and c, with the solution from the KKT system."""

    def __init__(self, seed, n=5, p=4, m=3):
        random = np.random.default_rng(seed)
        F, G = random.normal(size=(n, n)), random.normal(size=(p, p))
        self.Q, self.R = F @ F.T + np.eye(n), G @ G.T + np.eye(p)
        self.q, self.r, self.c = random.normal(size=n), random.normal(size=p), random.normal(size=m)
        self.A, self.B = random.normal(size=(m, n)), random.normal(size=(m, p))
        zeros = np.zeros
        K = np.block(
            [
                [self.Q, zeros((n, p)), self.A.T],
                [zeros((p, n)), self.R, self.B.T],
                [self.A, self.B, zeros((m, m))],
            ]
        )
        self.z = np.linalg.solve(K, np.concatenate([-self.q, -self.r, self.c]))
        self.parts = np.split(self.z, [n, n + p])

    def run(self, **options):
        return optlab.admm(
            Quadratic(self.Q, self.q), Quadratic(self.R, self.r), self.A, self.B, self.c, **options
        )

    def lagrangian(self, x, y, lam):
        value = x @ self.Q @ x / 2 + self.q @ x + y @ self.R @ y / 2 + self.r @ y
        return value + lam @ (self.A @ x + self.B @ y - self.c)


@pytest.fixture
def table():
    random = np.random.default_rng(0)
    X = random.normal(size=(40, 8))
    return X, X @ random.normal(size=8) + random.normal(size=40)


@pytest.mark.parametrize(("tau", "sigma", "alpha"), [(0, 0, 1), (0.7, 0.3, 1), (0, 0, 1.5)])
def test_iterates_follow_the_update_rule(tau, sigma, alpha):
    p, rho = Coupled(1), 2.5
    x, y, lam = np.ones(5), -np.ones(4), np.full(3, 0.5)
    options = {"proximal": (tau, sigma), "relaxation": alpha, "x0": x, "y0": y, "multipliers0": lam}
    trace = p.run(rho=rho, tol=0, max_iter=30, trace=True, **options).trace
    assert trace.k.tolist() == list(range(31))
    for k in range(1, 31):
        h = alpha * p.A @ x - (1 - alpha) * (p.B @ y - p.c)
        y = np.linalg.solve(
            p.R + rho * p.B.T @ p.B + sigma * np.eye(4), sigma * y - p.r - p.B.T @ (lam + rho * (h - p.c))
        )
        lam = lam + rho * (h + p.B @ y - p.c)
        x = np.linalg.solve(
            p.Q + rho * p.A.T @ p.A + tau * np.eye(5), tau * x - p.q - p.A.T @ (lam + rho * (p.B @ y - p.c))
        )
        assert np.r_[trace.x[k], trace.y[k], trace.multipliers[k]] == pytest.approx(
            np.r_[x, y, lam], abs=1e-11
        )


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(("rho", "tau", "sigma"), [(0.1, 0, 0), (5.0, 0, 0), (1.0, 0.5, 2.0)])
def test_trace_holds_the_seminorm_and_the_gap_of_the_theorems(seed, rho, tau, sigma):
    p = Coupled(seed)
    trace = p.run(rho=rho, proximal=(tau, sigma), tol=0, max_iter=60, trace=True).trace
    P = np.diag(np.r_[[tau] * 5, [sigma] * 4, [1 / rho] * 3])
    P[:5, :5] += rho * p.A.T @ p.A
    P[:5, 9:], P[9:, :5] = p.A.T, p.A
    z = np.hstack([trace.x, trace.y, trace.multipliers])
    assert trace.p_distance**2 == pytest.approx(np.einsum("ki,ij,kj->k", z - p.z, P, z - p.z), abs=1e-10)
    assert trace.p_step[1:] ** 2 == pytest.approx(
        np.einsum("ki,ij,kj->k", np.diff(z, axis=0), P, np.diff(z, axis=0))
    )
    assert (np.diff(trace.p_distance) <= 1e-11).all()
    x, y, lam = np.split(z[1:].mean(axis=0), [5, 9])
    gap = p.lagrangian(x, y, p.parts[2]) - p.lagrangian(*p.parts[:2], lam)
    assert trace.gap[-1] == pytest.approx(gap, abs=1e-10)
    assert (trace.gap[1:] <= trace.p_distance[0] ** 2 / (2 * trace.k[1:])).all()


@pytest.mark.parametrize("g", [L1(3.0), NonNegative(), Ball(0.5), Simplex()])
@pytest.mark.parametrize("linearised", [False, True])
def test_distance_never_rises_with_proximal_pieces(table, g, linearised):
    B = np.random.default_rng(1).normal(size=(8, 8)) if linearised else -1
    trace = optlab.admm(LeastSquares(*table), g, B=B, rho=10.0, tol=0, max_iter=200, trace=True).trace
    assert (np.diff(trace.p_distance) <= 1e-9).all()
    assert trace.p_distance[-1] < trace.p_distance[0] / 10


def test_it_factorises_once_for_each_rho_and_warm_starts():
    p = Coupled(2)
    fixed, adaptive = p.run(rho=1e-2), p.run(rho=1e-2, adaptive=True, trace=True)
    assert fixed.factorisations == 1
    assert adaptive.factorisations == np.count_nonzero(np.diff(adaptive.trace.rho)) + 1 > 1
    assert adaptive.nit < fixed.nit / 10
    for result in (fixed, adaptive):
        assert result.success
        assert np.r_[result.x, result.y, result.multipliers] == pytest.approx(p.z, abs=1e-6)
    assert p.run(warm_start=adaptive).nit <= 5


def test_a_trace_or_a_callback_changes_nothing():
    p, seen = Coupled(3), []
    plain = p.run()
    for other in (p.run(trace=True), p.run(callback=seen.append)):
        assert other.nit == plain.nit
        assert (other.x == plain.x).all()
    assert len(seen) == plain.nit
    assert p.run(callback=lambda x: True).status == "callback"


@pytest.mark.parametrize("layout", [np.asarray, sparse.csr_array])
def test_box_and_non_negative_agree_with_scipy(table, layout):
    X, y = table
    f = LeastSquares(layout(X), y)
    assert optlab.admm(f, NonNegative()).y == pytest.approx(optimize.nnls(X, y)[0], abs=1e-6)
    boxed = optimize.lsq_linear(X, y, (-0.3, 0.5), method="bvls")
    result = optlab.admm(f, Box(-0.3, 0.5))
    assert result.y == pytest.approx(boxed.x, abs=1e-6)
    assert result.fun == pytest.approx(boxed.cost)


def test_ball_and_simplex_give_the_projections():
    target = np.array([3.0, 4.0, 0.0])
    f = Quadratic(np.eye(3), -target)
    assert optlab.admm(f, Ball(2.0, [0, 0, 0])).y == pytest.approx([1.2, 1.6, 0], abs=1e-7)
    assert optlab.admm(f, Ball(9.0)).y == pytest.approx(target, abs=1e-7)
    assert optlab.admm(f, Simplex(2.0)).y == pytest.approx([0.5, 1.5, 0], abs=1e-7)


def test_logistic_with_l1_agrees_with_scikit_learn(table):
    X, y = table[0], table[1] > 0
    model = LogisticRegression(
        l1_ratio=1, C=1 / (40 * 0.03), solver="liblinear", tol=1e-10, fit_intercept=False
    )
    result = optlab.admm(Logistic(X, y), L1(0.03))
    assert result.success
    assert result.y == pytest.approx(model.fit(X, y).coef_[0], abs=1e-5)
    assert ((result.y == 0) == (model.coef_[0] == 0)).all()


def test_a_formula_is_a_piece():
    result = optlab.admm(Smooth("exp(a) + exp(2b)"), Box(1.0, 1.0), A=[[1.0, 2.0]])
    assert result.x == pytest.approx([0.5, 0.25], abs=1e-6)


def test_users_prox_runs_as_the_built_in_one(table):
    def shrink(v, t):
        return np.sign(v) * np.maximum(np.abs(v) - 3 * t, 0)

    f = LeastSquares(*table)
    own, built_in = optlab.admm(f, Prox(shrink, lambda v: 3 * np.abs(v).sum())), optlab.admm(f, L1(3.0))
    assert (own.y, own.fun) == (pytest.approx(built_in.y), pytest.approx(built_in.fun))
    assert np.isnan(optlab.admm(f, shrink).fun)
    assert optlab.admm(f, lambda v, t: v * np.nan).status == "diverged"
    with pytest.raises(ZeroDivisionError):
        optlab.admm(f, lambda v, t: 1 / 0)


@pytest.mark.parametrize("scale", [1e-12, 1.0, 1e12])
def test_the_scale_of_the_objective_does_not_matter(table, scale):
    result = optlab.admm(LeastSquares(*table, weight=scale), L1(3 * scale))
    assert result.success
    assert result.y == pytest.approx(optlab.lasso(*table, 3 / 40).x, abs=1e-6)


@pytest.mark.parametrize("rho", [1e-14, 1e12, 1e20])
def test_a_rho_that_halts_the_iterates_is_no_success(table, rho):
    assert not optlab.admm(L1(), Box(1, 5), x0=[3, 3], rho=rho, max_iter=500).success
    assert not optlab.admm(LeastSquares(*table), L1(3.0), rho=rho, max_iter=500).success


def test_solutions_at_zero(table):
    assert optlab.admm(LeastSquares(*table), L1(1e4)).success
    assert optlab.admm(Quadratic(np.eye(2)), Quadratic(np.eye(2)), x0=[1, 2]).success
    assert optlab.admm(Ball(1.0), Box(0.5, 3), x0=[5, 5]).success


def test_problems_without_a_solution():
    apart = optlab.admm(Ball(1.0), Box([2, 2], 3))
    assert apart.status == "infeasible"
    assert apart.certificate == pytest.approx([-1, -1])
    assert not optlab.admm(Box([1e9, 0], [1e9, 1]), Box([1e9, 2], [1e9, 3])).success
    assert optlab.admm(Simplex(), Box(np.full(3, 0.5))).status == "infeasible"
    assert (
        optlab.admm(Quadratic(np.eye(1)), Quadratic(np.eye(1)), [[1], [1]], [[1], [1]], [0, 1]).status
        == "infeasible"
    )
    assert optlab.admm(Quadratic(None, [-2.0, 0.0]), L1(1.0)).status == "unbounded"
    assert optlab.admm(Quadratic(None, [-0.5, 0.0]), L1(1.0)).success


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: optlab.admm(L1(), Box(0, 1)), "how long x is"),
        (lambda: optlab.admm(Quadratic(np.eye(2)), L1(), A=np.eye(3)), "3 columns, but f takes 2"),
        (lambda: optlab.admm(Quadratic(np.eye(2)), L1(), c=[1, 2, 3]), "c has length 3"),
        (lambda: optlab.admm(Quadratic(np.eye(2)), L1(), x0=[1]), "x0 has length 1"),
        (lambda: optlab.admm(Quadratic(np.eye(2)), L1), "must be a piece"),
        (lambda: optlab.admm(Quadratic(np.eye(2)), L1(), roh=1), "Did you mean 'rho'"),
        (lambda: optlab.admm(Quadratic(np.eye(2)), L1(), relaxation=2), "relaxation must lie"),
        (lambda: optlab.admm(Quadratic(np.eye(2)), lambda v, t: 0.0), "length 2"),
        (lambda: Quadratic([[1, 0], [0, -1e-9]]), "not positive semidefinite"),
        (lambda: Quadratic(sparse.csr_array([[1.0, 2], [2, 1]])), "not positive semidefinite"),
        (lambda: Quadratic([[2, 1], [0, 2]]), "must be symmetric"),
        (lambda: Box(1, 0), "box is empty"),
        (lambda: L1(-1), "must not be negative"),
    ],
)
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises((ValueError, TypeError), match=cause):
        call()
