"""Iterates against the published formulas, written out again in NumPy."""

import numpy as np
import pytest
import scipy.sparse as sp
from scipy.special import expit

import optlab

ROWS, STEPS = 24, 52


def soft(u, threshold):
    return np.sign(u) * np.maximum(np.abs(u) - threshold, 0)


class Case:
    """A logistic problem with an intercept, whose rows are taken in order."""

    def __init__(self, table, layout=np.asarray, l2=0.0, l1=0.0, batch=1, columns=6, density=0.5):
        X, _, self.y = table(ROWS, columns, density)
        self.A, self.batch = np.column_stack([X, np.ones(ROWS)]), batch
        self.problem = optlab.logistic(layout(X), self.y, intercept=True).with_penalties(l2, l1)
        self.ridge, self.lasso = (np.append(np.zeros(columns) + weight, 0) for weight in (l2, l1))
        self.x0 = np.random.default_rng(2).normal(size=columns + 1)

    def rows(self, k):
        return np.arange(self.batch) + k * self.batch % ROWS

    def term_gradients(self, x):
        return (-self.y * expit(-self.y * (self.A @ x)))[:, None] * self.A

    def gradient(self, x, k):
        return self.term_gradients(x)[self.rows(k)].mean(0) + self.ridge * x

    def check(self, update, method, **options):
        if method not in ("ista", "fista", "subgradient"):
            options |= {"sampling": "cyclic", "batch_size": self.batch, "record_every": 1}
        run = optlab.minimize(self.problem, self.x0, method, tol=0, max_iter=STEPS, trace=True, **options)
        expected = [self.x0]
        for k in range(STEPS):
            expected.append(update(expected[-1], k))
        assert run.trace.x == pytest.approx(np.array(expected), rel=1e-9, abs=1e-11)
        assert run.trace.f == pytest.approx(
            [self.problem(x) + options.get("l1", 0) * np.abs(x).sum() for x in expected]
        )


@pytest.mark.parametrize("layout", [np.asarray, sp.csr_array])
@pytest.mark.parametrize("batch", [1, 4, ROWS])
@pytest.mark.parametrize(("l2", "l1"), [(0, 0), (0.5, 0.05), ([0.5, 0.1, 0.5, 0.3, 0.1, 0.2], 0.02)])
@pytest.mark.parametrize(
    ("options", "eta"),
    [
        ({"step": 0.9}, lambda k: 0.9),
        ({"step": 0.9, "decay": 0.1}, lambda k: 0.9 / (1 + 0.1 * k)),
        ({"step": 0.9, "schedule": "root"}, lambda k: 0.9 / np.sqrt(1 + k)),
        ({"step": 0.9, "schedule": "linear"}, lambda k: 0.9 * (1 - k / STEPS)),
        ({"schedule": "inverse", "mu": 0.5}, lambda k: 1 / (0.5 * (k + 1))),
    ],
)
def test_sgd(table, layout, batch, l2, l1, options, eta):
    case = Case(table, layout, l2, l1, batch)
    case.check(lambda x, k: soft(x - eta(k) * case.gradient(x, k), eta(k) * case.lasso), "sgd", **options)


def test_momentum_is_the_heavy_ball(table):
    case = Case(table, l2=0.1, batch=4)
    points = [case.x0]

    def update(x, k):
        points.append(x)
        return x - 0.1 * case.gradient(x, k) + 0.8 * (x - points[-2])

    case.check(update, "sgd", step=0.1, momentum=0.8)


def test_nesterov_momentum_follows_the_look_ahead_point(table):
    case = Case(table, l2=0.1, batch=4)
    points = [case.x0]

    def update(y, k):
        points.append(y - 0.1 * case.gradient(y, k))
        return points[-1] + 0.8 * (points[-1] - points[-2])

    case.check(update, "sgd", step=0.1, momentum=0.8, nesterov=True)


@pytest.mark.parametrize(("layout", "l2"), [(np.asarray, 0.1), (sp.csr_array, 0.1), (sp.csr_array, 0)])
@pytest.mark.parametrize("batch", [1, 3, ROWS])
@pytest.mark.parametrize("method", ["adagrad", "rmsprop", "adam"])
def test_adaptive_methods(table, layout, l2, batch, method):
    case, past = Case(table, layout, l2, batch=batch), []

    def update(x, k):
        past.append(case.gradient(x, k))
        g, age = np.array(past), np.arange(k, -1, -1)
        if method == "adagrad":
            return x - 0.01 * g[-1] / (np.sqrt((g**2).sum(0)) + 1e-8)
        if method == "rmsprop":
            return x - 0.01 * g[-1] / (np.sqrt(0.1 * 0.9**age @ g**2) + 1e-8)
        return x - 0.01 * np.average(g, 0, 0.9**age) / (np.sqrt(np.average(g**2, 0, 0.999**age)) + 1e-8)

    case.check(update, method, step=0.01)


def test_rprop_by_hand():
    run = optlab.minimize("x^2", [1], "rprop", step=0.4, max_iter=7, tol=0, trace=True)
    # Δ is 0.4, 0.48 and 0.576; the sign flips, so it rests; 0.288 and 0.3456; it rests again.
    assert run.trace.x[:, 0] == pytest.approx([1, 0.6, 0.12, -0.456, -0.456, -0.168, 0.1776, 0.1776])
    capped = optlab.minimize("x^2", [9], "rprop", step=1, max_step=1.3, max_iter=3, tol=0)
    assert capped.x == pytest.approx([9 - 1 - 1.2 - 1.3])


@pytest.mark.parametrize("form", ["dense", "deferred", "sum"])
@pytest.mark.parametrize(("l2", "l1", "batch"), [(0, 0, 1), (0.1, 0, 2), (0.1, 0.02, 1), (0, 0.004, 1)])
@pytest.mark.parametrize("method", ["svrg", "saga"])
def test_variance_reduction(table, form, l2, l1, batch, method):
    case = Case(table, sp.csr_array if form == "deferred" else np.asarray, l2, l1, batch, 150, 0.015)
    remembered, options = np.zeros_like(case.A), {"step": 0.7}
    if form == "sum":
        case.ridge, case.lasso, options["l1"] = 0, l1, l1
        term = [optlab.logistic(case.A[[i]], case.y[[i]]) for i in range(ROWS)]
        case.problem = optlab.finite_sum(lambda x, i: term[i].value_and_gradient(x), ROWS, case.x0, jac=True)

    def update(x, k):
        fresh, rows = case.term_gradients(x), case.rows(k)
        if method == "svrg" and rows[0] == 0:
            remembered[:] = fresh
        g = (fresh - remembered)[rows].mean(0) + remembered.mean(0) + case.ridge * x
        if method == "saga":
            remembered[rows] = fresh[rows]
        return soft(x - 0.7 * g, 0.7 * case.lasso)

    case.check(update, method, **options)


def test_subgradient_ista_and_fista(table):
    case = Case(table, l2=0.1, l1=0.05, batch=ROWS)
    case.check(
        lambda x, k: x - 0.3 * (case.gradient(x, k) + case.lasso * np.sign(x)), "subgradient", step=0.3
    )
    L = case.problem.L
    case.check(lambda x, k: soft(x - case.gradient(x, k) / L, case.lasso / L), "ista")
    y, t = case.x0, 1

    def update(x, k):
        nonlocal y, t
        new, following = soft(y - case.gradient(y, k) / L, case.lasso / L), (1 + np.sqrt(1 + 4 * t * t)) / 2
        y, t = new + (t - 1) / following * (new - x), following
        return new

    case.check(update, "fista", L=L)


def test_cyclic_coordinate_descent_on_squares_is_gauss_seidel(table):
    X, y, _ = table()
    H, x = X.T @ X, np.zeros(5)
    run = optlab.minimize(
        optlab.least_squares(X, y), method="coordinate", order="cyclic", max_iter=3, trace=True
    )
    for k in range(1, 4):
        x = np.linalg.solve(np.tril(H), X.T @ y - np.triu(H, 1) @ x)
        assert run.trace.x[k] == pytest.approx(x)
