"""Hard inputs: a run may fail, but never claims a minimum that it has not reached."""

import numpy as np
import pytest
import scipy.sparse as sp
from scipy.optimize import linprog

import optlab

OWN = ["subgradient", "ista", "fista", "sgd", "adagrad", "rmsprop", "adam", "rprop", "svrg", "saga"]
ON_DATA = [*OWN, "auto", "coordinate"]


@pytest.mark.parametrize("method", ON_DATA)
def test_unscaled_data_with_the_default_step(method):
    X = np.array([[100.0], [200], [300], [400]])
    run = optlab.minimize(optlab.least_squares(X, 2 * X[:, 0]), method=method)
    assert run.x == pytest.approx([2], rel=1e-9 if run.success else 1e-3)
    assert run.success or method in ("rmsprop", "adagrad", "adam")


@pytest.mark.parametrize("method", ["subgradient", "ista", "fista", "sgd", "svrg", "saga"])
@pytest.mark.parametrize("layout", [np.array, sp.csr_array])
@pytest.mark.parametrize("steps", [8, 10_000])
def test_too_long_a_step_is_called_divergence(method, layout, steps):
    problem = optlab.least_squares(layout([[100.0], [200], [300], [400]]), [200, 400, 600, 800])
    run = optlab.minimize(problem, method=method, step=0.001, max_iter=steps)
    assert (run.status, run.fun) == ("diverged", problem([0]))


@pytest.mark.parametrize("method", ON_DATA)
@pytest.mark.parametrize("unit", [1e-12, 1e12])
@pytest.mark.parametrize("scaled", ["target", "all columns", "one column"])
def test_success_does_not_depend_on_units(table, method, unit, scaled):
    X, y, _ = table(30, 3)
    units = {"target": np.ones(3), "all columns": np.full(3, unit), "one column": np.array([1, 1, unit])}[
        scaled
    ]
    factor = unit if scaled == "target" else 1
    run = optlab.minimize(optlab.least_squares(X * units, y * factor), method=method, max_iter=3000)
    assert run.success == np.allclose(run.x * units / factor, np.linalg.lstsq(X, y)[0], atol=2e-5)
    assert run.success or method not in ("auto", "coordinate", "rprop")


@pytest.mark.parametrize("seed", range(24))
def test_the_gap_bounds_the_error_everywhere(table, seed):
    random = np.random.default_rng(seed)
    X, y, signs = table(40, 4, seed=seed)
    X = X * 10 ** random.uniform(-2, 2, 4) + random.normal(size=4)
    for make, target in ((optlab.logistic, signs), (optlab.least_squares, y)):
        problem = make(X, target, l2=0.1 * (seed % 2), l1=0.02 * (seed // 2 % 2), intercept=seed % 3 > 0)
        best = optlab.minimize(problem)
        assert best.success
        for size in 10.0 ** np.arange(-7, 3):
            x = best.x * (1 + size * random.normal(size=problem.n)) + size * (random.random(problem.n) < 0.2)
            certificate = problem.certificate(x)
            assert certificate.f - best.fun <= certificate.gap * (1 + 1e-6) + 1e-14


@pytest.mark.parametrize("method", ["auto", "coordinate", "fista", "lbfgs"])
@pytest.mark.parametrize("loss", ["logistic", "squares"])
def test_dependent_and_empty_columns_still_converge(table, method, loss):
    X, y, signs = table()
    make, target = (optlab.logistic, signs) if loss == "logistic" else (optlab.least_squares, y)
    padded = np.column_stack([X, X[:, 0] + X[:, 1], np.zeros(60), np.ones(60)])
    run = optlab.minimize(make(padded, target, intercept=True), method=method)
    assert run.success
    assert run.fun == pytest.approx(optlab.minimize(make(X, target, intercept=True)).fun, rel=1e-9)


@pytest.mark.parametrize("method", [*ON_DATA, "gd", "newton", "lbfgs", "trust-region", "nelder-mead", "admm"])
@pytest.mark.parametrize("x", [[1, 2, 4, 5], [1, 3, 3, 5]], ids=["apart", "touching"])
def test_every_method_tells_that_separable_data_has_no_minimiser(method, x):
    X, y = np.array(x)[:, None], [0, 0, 1, 1]
    run = optlab.minimize(optlab.logistic(X, y, intercept=True), method=method, max_iter=200)
    assert run.status == "no_minimiser"
    assert "no finite minimiser" in run.message


def _separable_by_linear_programming(B):
    return linprog(-B.sum(0), -B, np.zeros(len(B)), bounds=(-1, 1)).fun < -1e-7


@pytest.mark.parametrize("layout", [np.array, sp.csr_array])
def test_separability_agrees_with_linear_programming(layout):
    random, verdicts = np.random.default_rng(0), []
    for _ in range(120):
        columns = random.integers(1, 7)
        X = random.integers(-2, 3, (random.choice([3, 6, 60]) * columns, columns))
        scores = X @ random.integers(-1, 2, columns) + random.integers(-1, 2)
        y = np.sign(scores + random.choice([0.1, 0.6]) * random.normal(size=len(X)))
        if np.ptp(y):
            verdicts.append(
                _separable_by_linear_programming(y[:, None] * np.column_stack([X, np.ones(len(X))]))
            )
            data = layout(X * 2.0 ** random.integers(-20, 20, columns))
            assert optlab.logistic(data, y, intercept=True).separable is verdicts[-1]
    assert 20 < sum(verdicts) < len(verdicts) - 20


def test_an_outlier_or_a_slight_overlap_is_not_separation():
    for x in ([1, 3, 2, 4, 1e12], [1, 3 + 1e-6, 3, 5, 6]):
        assert optlab.logistic(np.array(x)[:, None], [0, 0, 1, 1, 1], intercept=True).separable is False


@pytest.mark.parametrize("method", OWN)
class TestOnFormulas:
    @pytest.mark.parametrize(
        ("formula", "x0", "minimiser"),
        [
            ("(x - 1)^2 + 3*(y - 2)^2 + x*y", [3, 0], [0, 2]),
            ("10*x - log(x)", [0.9], [0.1]),
            ("1e-12*(x - 3)^2", [1], [3]),
            ("abs(x - 0.3)", [1], [0.3]),
            ("(x - 1)^2 + y^2", [0, 0], [1, 0]),
        ],
    )
    def test_minimisers(self, method, formula, x0, minimiser):
        run = optlab.minimize(formula, x0, method)
        assert run.success
        assert run.x == pytest.approx(minimiser, abs=1e-6)

    @pytest.mark.parametrize(
        ("formula", "x0", "status"),
        [
            ("sqrt(x) + x^2", [-1], "not_finite"),
            ("x - y^2", [1, 1], "unbounded"),
            ("x^2 + (y^2 - 1)^2", [1, 0], "not_a_minimum"),
        ],
    )
    def test_failures(self, method, formula, x0, status):
        assert optlab.minimize(formula, x0, method).status == status

    def test_a_start_at_the_minimum(self, method):
        run = optlab.minimize("(x - 3)^2", [3], method)
        assert (run.success, run.nit) == (True, 0)

    def test_a_wrong_gradient(self, method):
        run = optlab.minimize(lambda x: x @ x, [1.0, 2.0], method, jac=lambda x: -2 * x, max_iter=300)
        assert run.status == "bad_gradient"

    def test_an_l1_penalty(self, method):
        run = optlab.minimize("(x - 1)^2 + 3*(y - 0.1)^2", [3, 3], method, l1=1)
        assert run.x == pytest.approx([0.5, 0], abs=1e-3)
        assert method == "subgradient" or (run.success and run.x[1] == 0)
        assert run.fun == pytest.approx(0.78, abs=1e-4)


def test_a_stationary_point_at_the_kink_need_not_be_a_minimum():
    assert not optlab.minimize("x - x^2", [0], "ista", l1=1).success


def test_a_large_problem_is_judged_without_its_hessian():
    weights = np.linspace(1, 2, 1500)
    for bend, status in ((1, "converged"), (-1, "not_a_minimum")):
        weights[0] = bend
        start = np.append(0, np.ones(1499))
        assert (
            optlab.minimize(lambda x: weights @ x**2, start, "fista", jac=lambda x: 2 * weights * x).status
            == status
        )


def test_a_zero_gradient_entry_with_no_epsilon_makes_no_nan():
    for method in ("adagrad", "rmsprop", "adam"):
        assert optlab.minimize("(x - 1)^2 + y^2", [0, 0], method, eps=0).x == pytest.approx([1, 0])


@pytest.mark.parametrize("method", ["sgd", "coordinate"])
def test_ctrl_c_and_callbacks_stop_a_run(table, method):
    def interrupt(x):
        raise KeyboardInterrupt

    X, _, signs = table()
    problem = optlab.logistic(X, signs, l1=0.01)
    for callback, status in ((interrupt, "interrupted"), (lambda x: True, "callback")):
        run = optlab.minimize(problem, method=method, callback=callback)
        assert run.status == status
        assert run.fun == problem(run.x) < np.log(2)


@pytest.mark.parametrize(
    "options",
    [
        {"batch_size": 0},
        {"epochs": 1.5},
        {"l1": 0.1},
        {"schedule": "inverse", "step": 1},
        {"schedule": "constant", "decay": 1},
    ],
)
def test_bad_options_are_refused(table, options):
    X, _, signs = table()
    with pytest.raises((ValueError, TypeError), match="|".join(options)):
        optlab.minimize(optlab.logistic(X, signs), method="sgd", **options)


@pytest.mark.parametrize("make", [optlab.logistic, optlab.least_squares])
def test_a_weak_lasso_on_degenerate_data_converges(table, make):
    random = np.random.default_rng(0)
    categories = np.hstack([np.eye(4)[random.integers(4, size=20_000)] for _ in range(5)])
    labels = np.sign(categories @ random.normal(size=20) + random.logistic(size=20_000))
    wide, _, signs = table(50, 200)
    for X, y in ((sp.csr_array(categories), labels), (wide, signs)):
        run = optlab.minimize(make(X, y, l1=1e-7, intercept=True), max_iter=40)
        assert run.success
        assert np.count_nonzero(run.x[:-1]) <= X.shape[0]


def test_a_gradient_with_no_curvature_behind_it_is_not_a_small_gap():
    certificate = optlab.logistic([[1.0], [2.0], [3.0]], [0, 1, 0]).certificate([1e4])
    assert not certificate.met


def test_separable_data_ends_the_default_method_early(table):
    X, _, _ = table()
    run = optlab.minimize(optlab.logistic(X, X[:, 0] + X[:, 1] > 0))
    assert (run.status, run.nit < 40) == ("no_minimiser", True)


def test_a_time_limit_does_not_hide_separability():
    run = optlab.minimize(optlab.logistic([[-1], [2]], [0, 1]), method="sgd", epochs=10**9, time_limit=1e-9)
    assert run.status == "no_minimiser"
