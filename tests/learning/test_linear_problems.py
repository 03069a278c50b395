import multiprocessing
import pickle
import tracemalloc
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import scipy.sparse as sp
from scipy.special import expit

import optlab

LAYOUTS = [np.ascontiguousarray, np.asfortranarray, sp.csr_matrix, sp.csc_array]


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("intercept", [False, True])
def test_values_and_derivatives_follow_the_definitions(table, layout, intercept):
    X, y, signs = table(density=0.6)
    A = np.column_stack([X, np.ones(60)]) if intercept else X
    x, v = np.random.default_rng(1).normal(size=(2, A.shape[1]))
    ridge, z = 0.3 * (np.arange(x.size) < 5), A @ x
    for problem, losses, slopes, bends in [
        (optlab.least_squares(layout(X), y, 0.3, 0.2, intercept), (z - y) ** 2 / 2, z - y, np.ones(60)),
        (
            optlab.logistic(layout(X), signs, 0.3, 0.2, intercept),
            np.logaddexp(0, -signs * z),
            -signs * expit(-signs * z),
            expit(z) * expit(-z),
        ),
    ]:
        H = A.T @ (bends[:, None] * A) / 60 + np.diag(ridge)
        assert problem(x) == pytest.approx(losses.mean() + ridge @ x**2 / 2 + 0.2 * np.abs(x[:5]).sum())
        assert problem.gradient(x) == pytest.approx(A.T @ slopes / 60 + ridge * x)
        assert problem.hessian(x) == pytest.approx(H)
        assert problem.hessian_vector(x, v) == pytest.approx(H @ v)


@pytest.mark.parametrize("columns", [5, 220])
def test_L_and_mu_are_the_extreme_curvatures(table, columns):
    X, y, signs = table(300, columns)
    low, *_, high = np.linalg.svd(X, compute_uv=False)[::-1] ** 2 / 300
    squares, logistic = optlab.least_squares(X, y, l2=0.1), optlab.logistic(X, signs, l2=0.1)
    assert (squares.L, squares.mu) == pytest.approx((high + 0.1, low + 0.1), rel=1e-5)
    assert (logistic.L, logistic.mu) == pytest.approx((high / 4 + 0.1, 0.1), rel=1e-5)
    assert logistic.L_max == pytest.approx((X**2).sum(1).max() / 4 + 0.1)


def test_large_margins_neither_overflow_nor_vanish():
    problem = optlab.logistic([[1.0], [-1.0]], [1, 0])
    assert problem.value_and_gradient([-1e6]) == (1e6, [-1.0])
    assert problem([200.0]) == pytest.approx(np.exp(-200), rel=1e-12, abs=0)
    assert problem.hessian([1e6]) == 0


@pytest.mark.parametrize("labels", [(0, 1), (1, 2), (False, True), ("no", "yes"), (-7.5, 3)])
def test_any_two_labels_will_do(table, labels):
    X, _, signs = table()
    assert np.array_equal(optlab.logistic(X, [labels[int(s > 0)] for s in signs]).y, signs)


@pytest.mark.parametrize(
    ("X", "y", "options", "message"),
    [
        ([[1], [2], [3]], [0, 1, 2], {}, "exactly two"),
        ([[1], [2]], [0, 0], {}, "exactly two"),
        ([[1], [2]], [0, np.nan], {}, r"y\[1\]"),
        ([[1], [2]], ["a", None], {}, "none missing"),
        ([[1], [2]], [0, 1, 1], {}, "2 rows"),
        ([[1, 2], [2, np.nan]], [0, 1], {}, r"X\[1, 1\] is not a finite"),
        (sp.csr_array([[1, np.inf], [2, 0]]), [0, 1], {}, r"X\[0, 1\] is not a finite"),
        ([[1e200], [2]], [0, 1], {}, "rescale column 0"),
        ([[1e-200], [0]], [0, 1], {}, "rescale column 0"),
        ([1, 2], [0, 1], {}, "matrix"),
        (np.empty((0, 2)), [], {}, "at least one row"),
        ([["a"], ["b"]], [0, 1], {}, "real numbers"),
        (np.ma.masked_equal([[1], [2]], 2), [0, 1], {}, "masked"),
        (sp.csr_array(([1.0], [7], [0, 1, 1]), shape=(2, 2)), [0, 1], {}, "ind"),
        ([[1], [2]], [0, 1], {"l2": -1}, "l2"),
        ([[1], [2]], [0, 1], {"l1": np.nan}, "l1"),
    ],
)
def test_bad_data_is_refused_with_its_cause(X, y, options, message):
    with pytest.raises((ValueError, TypeError), match=message):
        optlab.logistic(X, y, **options)


def test_other_kinds_of_array_give_the_same_fit_and_are_left_alone(table):
    X, y, _ = table()
    X = np.round(4 * X)
    expected = np.linalg.lstsq(X, y)[0]
    doubled = sp.csr_array((np.hstack([X, X]).ravel() / 2, np.tile(np.arange(5), 120), 10 * np.arange(61)))
    for form in (X.astype(int), X.astype(np.float32), X.tolist(), np.repeat(X, 2, axis=1)[:, ::2], doubled):
        assert optlab.minimize(optlab.least_squares(form, y[:, None])).x == pytest.approx(expected)
    assert doubled.nnz == 600


def _peak_memory(work):
    tracemalloc.start()
    try:
        work()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize(
    ("order", "l1", "options"),
    [("C", 0, {"method": "sgd", "epochs": 1}), ("C", 0, {}), ("F", 0, {}), ("C", 0.01, {}), ("F", 0.01, {})],
)
def test_read_only_contiguous_data_is_not_copied(table, order, l1, options):
    X, _, signs = table(40_000, 50)
    X = np.asarray(X, order=order)
    X.flags.writeable = False
    optlab.minimize(optlab.logistic(X[:500], signs[:500], 0.1, l1), **options)  # compiles
    peak = _peak_memory(
        lambda: optlab.minimize(optlab.logistic(X, signs, 0.1, l1, intercept=True), **options)
    )
    assert peak < X.nbytes / 2


def test_ten_times_the_rows_takes_at_most_ten_times_the_memory(table):
    peaks = []
    for rows in (50, 3000, 30_000):
        X, _, signs = table(rows, 10)
        peaks.append(_peak_memory(lambda: optlab.minimize(optlab.logistic(X, signs, 0.1), method="saga")))  # noqa: B023
    assert 5 < peaks[2] / peaks[1] < 11


def test_a_problem_survives_pickling(table):
    X, _, signs = table()
    problem = optlab.logistic(sp.csr_array(X), signs, l1=0.01, intercept=True)
    result = optlab.minimize(problem)
    assert np.array_equal(optlab.minimize(pickle.loads(pickle.dumps(problem))).x, result.x)


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_shared_pass_is_the_same_with_any_threads_and_after_a_fork(table, monkeypatch):
    X, _, signs = table(30_000, 60)
    problem, points = optlab.logistic(X, signs), np.random.default_rng(0).normal(size=(6, 60))
    assert problem.compiled.totals.size > 1
    monkeypatch.delenv("NUMBA_NUM_THREADS", raising=False)
    monkeypatch.setenv("OMP_NUM_THREADS", "1")
    alone = [problem.gradient(x) for x in points]
    assert alone[0] == pytest.approx(-X.T @ (signs * expit(-signs * (X @ points[0]))) / len(X))
    monkeypatch.setenv("OMP_NUM_THREADS", "3")
    with ThreadPoolExecutor(3) as pool:
        assert np.array_equal(list(pool.map(problem.gradient, points)), alone)
    if "fork" in multiprocessing.get_all_start_methods():
        with multiprocessing.get_context("fork").Pool(1) as children:
            assert np.array_equal(children.apply_async(problem.gradient, [points[0]]).get(60), alone[0])
