"""The short calls, and ADMM as a method of `minimize`."""

import numpy as np
import pytest
from scipy import optimize, sparse
from sklearn import datasets, linear_model

import optlab

LAYOUTS = [np.asarray, sparse.csr_array]


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize(("l1", "l2"), [(0.5, 0), (0.1, 0.01), (0, 0.01), (1e4, 0)])
def test_lasso_ridge_and_elastic_net_agree_with_scikit_learn(layout, l1, l2):
    X, y = datasets.load_diabetes(return_X_y=True, scaled=False)
    model = linear_model.ElasticNet(l1 + l2, l1_ratio=l1 / (l1 + l2), tol=1e-14, max_iter=10**6)
    model = (model if l1 else linear_model.Ridge(l2 * len(y))).fit(X, y)
    problem = optlab.least_squares(layout(X), y, l2=l2, l1=l1, intercept=True)
    for result in (
        optlab.lasso(layout(X), y, l1, l2, intercept=True),
        optlab.minimize(problem, method="admm"),
    ):
        assert result.success
        assert result.x == pytest.approx(np.r_[model.coef_, model.intercept_], rel=1e-5)
        assert result.gap <= 1e-10 * result.fun


@pytest.mark.parametrize("options", [{}, {"rho": 1.0}])
def test_wide_lasso_has_exact_zeros(options):
    random = np.random.default_rng(0)
    X = random.normal(size=(40, 300))
    y = X[:, :5].sum(axis=1) + 0.1 * random.normal(size=40)
    expected = linear_model.Lasso(0.1, fit_intercept=False, tol=1e-13, max_iter=10**5).fit(X, y).coef_
    result = optlab.lasso(X, y, 0.1, **options)
    assert result.success
    assert result.x == pytest.approx(expected, abs=1e-6)
    assert ((result.x == 0) == (expected == 0)).all()


def test_sparse_logistic_regression_by_minimize():
    X, y = datasets.load_breast_cancer(return_X_y=True)
    problem = optlab.logistic((X - X.mean(0)) / X.std(0), y, l1=0.01, intercept=True)
    result = optlab.minimize(problem, method="admm")
    assert result.success
    assert result.fun == pytest.approx(optlab.minimize(problem, method="coordinate").fun, rel=1e-9)
    assert optlab.minimize(optlab.logistic([[1], [-1]], [1, 0]), method="admm").status == "no_minimiser"


def test_lasso_under_bounds():
    X, y = datasets.load_diabetes(return_X_y=True)
    expected = linear_model.Lasso(0.1, positive=True, fit_intercept=False, tol=1e-13).fit(X, y).coef_
    result = optlab.minimize(optlab.least_squares(X, y, l1=0.1), method="admm", bounds=(0, None))
    assert result.success
    assert result.x == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("support", [5, 60])
def test_basis_pursuit_agrees_with_highs(layout, support):
    random = np.random.default_rng(1)
    A = random.normal(size=(30, 80))
    b = A[:, :support] @ random.normal(size=support)
    halves = optimize.linprog(np.ones(160), A_eq=np.hstack([A, -A]), b_eq=b).x
    result = optlab.basis_pursuit(layout(A), b)
    assert result.success
    assert result.x == pytest.approx(halves[:80] - halves[80:], abs=1e-7)
    assert np.count_nonzero(result.x) == min(support, 30)
    assert result.violation < 1e-8


def test_basis_pursuit_with_dependent_equations():
    assert optlab.basis_pursuit([[1, 2], [2, 4]], [2, 4]).x == pytest.approx([0, 1])
    assert optlab.basis_pursuit([[1, 2], [2, 4]], [2, 5]).status == "infeasible"
    assert optlab.basis_pursuit([[1, 2]], [0]).x.tolist() == [0, 0]


@pytest.mark.parametrize("layout", LAYOUTS)
def test_least_absolute_deviations_agree_with_highs(layout):
    X, y = datasets.load_diabetes(return_X_y=True, scaled=False)
    expected = linear_model.QuantileRegressor(alpha=0).fit(X, y)
    result = optlab.least_absolute_deviations(layout(np.c_[X, np.ones(len(y))]), y)
    assert result.success
    assert result.x == pytest.approx(np.r_[expected.coef_, expected.intercept_], rel=1e-6)
    assert result.fun == pytest.approx(np.abs(expected.predict(X) - y).sum())


def test_least_absolute_deviations_give_the_median_even_with_equal_columns():
    y = 1e9 + np.array([0.0, 1, 2, 50, 1000])
    assert optlab.least_absolute_deviations(np.ones((5, 2)), y).x.sum() - 1e9 == pytest.approx(2, abs=1e-5)


@pytest.mark.parametrize("shape", [(150,), (9, 12)])
def test_total_variation_agrees_with_its_dual_by_scipy(shape):
    random = np.random.default_rng(2)
    signal = random.normal(size=shape) + 3 * (np.arange(shape[-1]) > shape[-1] / 2)
    units = np.eye(signal.size).reshape(-1, *shape)
    D = np.hstack([np.diff(units, axis=axis + 1).reshape(signal.size, -1) for axis in range(len(shape))])
    dual = optimize.lsq_linear(D, signal.ravel(), (-0.8, 0.8), method="bvls", tol=1e-13).x
    result = optlab.total_variation(signal, 0.8)
    assert result.success
    assert result.x == pytest.approx(signal - (D @ dual).reshape(shape), abs=1e-6)


@pytest.mark.parametrize("weight", [0.01, 3.0, 300.0, 1e9])
def test_total_variation_of_a_long_signal_is_exact_at_once(weight):
    random = np.random.default_rng(0)
    signal = np.sort(random.integers(0, 5, 20_000)) + random.normal(size=20_000)
    result = optlab.total_variation(signal, weight, max_iter=100)
    assert result.success
    sums, jumps = np.cumsum(result.x - signal), np.diff(result.x)  # the optimality conditions
    assert abs(sums[-1]) < 1e-6
    assert np.abs(sums).max() <= weight + 1e-6
    steps = np.abs(jumps) > 1e-9
    assert sums[:-1][steps] == pytest.approx(weight * np.sign(jumps[steps]))


@pytest.mark.parametrize("shape", [(7, 1), (5, 5), (6, 5), (4, 6), (18, 3)])
def test_least_absolute_deviations_with_ties_and_exact_fits(shape):
    (m, n), random = shape, np.random.default_rng(0)
    for _ in range(12):
        X, y = random.integers(-2, 3, shape) * (random.random(shape) < 0.6), random.integers(-3, 4, m)
        costs, rows = np.r_[np.zeros(2 * n), np.ones(2 * m)], np.c_[X, -X, np.eye(m), -np.eye(m)]
        result = optlab.least_absolute_deviations(X, y)
        assert result.success
        assert result.fun == pytest.approx(optimize.linprog(costs, A_eq=rows, b_eq=y).fun, rel=1e-7, abs=1e-9)
        assert result.y == pytest.approx(X @ result.x - y, abs=1e-6)


def test_a_wild_outlier_costs_no_accuracy():
    random = np.random.default_rng(0)
    X, y = random.normal(size=(50, 3)), random.normal(size=50)
    fits = [optlab.least_absolute_deviations(X, np.append(wild, y[1:])) for wild in (1e3, 1e13)]
    assert fits[1].success
    assert fits[1].x == pytest.approx(fits[0].x, abs=1e-8)
    smooth = [optlab.total_variation(np.append(wild, y), 1.0).x[1:] for wild in (1e3, 1e10)]
    assert smooth[1] == pytest.approx(smooth[0], abs=1e-4)


def test_total_variation_in_closed_form():
    assert optlab.total_variation([0, 0, 4, 4], 1.0).x == pytest.approx([0.5, 0.5, 3.5, 3.5])
    assert optlab.total_variation([0, 0, 4, 4], 100.0).x == pytest.approx([2] * 4)
    assert optlab.total_variation([0, 0, 4, 4], 0.0).x == pytest.approx([0, 0, 4, 4])
    assert optlab.total_variation([7], 1.0).x == pytest.approx([7])


def test_admm_refuses_what_it_cannot_split():
    with pytest.raises(ValueError, match="linear constraints only"):
        optlab.minimize("x^2", constraints="x^2 >= 1", method="admm")
    with pytest.raises(ValueError, match="convex quadratic"):
        optlab.minimize("x^4", constraints="x >= 1", method="admm")
    with pytest.raises(ValueError, match="not positive semidefinite"):
        optlab.minimize("x - y^2", constraints="x >= 1", method="admm")
