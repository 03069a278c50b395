"""Answers against scikit-learn's and against published ones."""

import functools

import numpy as np
import pytest
import scipy.sparse as sp
from sklearn import datasets, linear_model
from sklearn.preprocessing import scale

import optlab

EXACT = [
    ("auto", {}),
    ("coordinate", {"order": "cyclic"}),
    ("coordinate", {"order": "random"}),
    ("coordinate", {"block_size": 3}),
    *((name, {}) for name in ("ista", "fista", "rprop", "svrg", "saga", "admm")),
]
NOISY = [
    *((name, {}) for name in ("subgradient", "sgd", "adagrad", "rmsprop", "adam")),
    ("sgd", {"momentum": 0.9, "batch_size": 8}),
    ("sgd", {"nesterov": True, "sampling": "loss"}),
]
SMOOTH = ["gd", "heavy-ball", "nesterov", "cg", "newton", "newton-cg", "bfgs", "lbfgs", "trust-region"]
PENALTIES = {"ridge": (0.05, 0), "lasso": (0, 0.02), "elastic net": (0.05, 0.02)}


@functools.cache
def reference(name, penalty):
    l2, l1 = PENALTIES[penalty]
    X, y = getattr(datasets, f"load_{name}")(return_X_y=True)
    X = scale(X) + 0.2
    if name == "breast_cancer":
        C, ratio = 1 / (len(y) * (l1 + l2)), l1 / (l1 + l2)
        model = linear_model.LogisticRegression(C=C, l1_ratio=ratio, solver="saga", tol=1e-9, max_iter=10**5)
        X, make = X[:, :8], optlab.logistic
    else:
        y, make = scale(y) + 1, optlab.least_squares
        net = linear_model.ElasticNet(l1 + l2, l1_ratio=l1 / (l1 + l2), tol=1e-13, max_iter=10**5)
        model = net if l1 else linear_model.Ridge(l2 * len(y))
    model.fit(X, y)
    return make(X, y, l2, l1, intercept=True), np.append(model.coef_, model.intercept_)


@pytest.mark.parametrize("penalty", PENALTIES)
@pytest.mark.parametrize("name", ["diabetes", "wine", "breast_cancer"])
class TestBundledData:
    @pytest.mark.parametrize(("method", "options"), EXACT)
    def test_exact_methods(self, name, penalty, method, options):
        problem, expected = reference(name, penalty)
        run = optlab.minimize(problem, method=method, **options)
        assert run.success
        assert run.gap <= 1e-10 * run.fun
        assert run.x == pytest.approx(expected, abs=5e-5)
        assert np.array_equal(run.x == 0, expected == 0)

    @pytest.mark.parametrize(("method", "options"), NOISY)
    def test_noisy_methods_come_near_and_bound_their_error(self, name, penalty, method, options):
        problem, expected = reference(name, penalty)
        run = optlab.minimize(problem, method=method, **options)
        excess = run.fun - problem(expected)
        assert run.fun == pytest.approx(problem(run.x), rel=1e-14)
        assert -1e-12 < excess < 5e-3 * run.fun
        assert excess <= run.gap + 1e-14
        assert not run.success or excess <= 1e-10 * run.fun


@pytest.mark.parametrize("method", SMOOTH)
@pytest.mark.parametrize("name", ["diabetes", "breast_cancer"])
def test_the_deterministic_methods_work_on_data(name, method):
    problem, expected = reference(name, "ridge")
    run = optlab.minimize(problem, method=method)
    assert run.success
    assert run.x == pytest.approx(expected, abs=5e-5)
    with pytest.raises(ValueError, match="smooth"):
        optlab.minimize(reference(name, "lasso")[0], method=method)


@pytest.mark.parametrize(
    ("rows", "columns", "density", "share"), [(150, 1000, 1, 0.003), (4000, 6000, 0.002, 0.05)]
)
def test_a_wide_lasso(rows, columns, density, share):
    random = np.random.default_rng(0)
    X = sp.random_array(
        (rows, columns), density=density, rng=random, data_sampler=random.normal, format="csr"
    )
    X, y = X.toarray() if density == 1 else X, random.normal(size=rows)
    l1 = share * np.abs(X.T @ y).max() / rows
    problem = optlab.least_squares(X, y, l1=l1, intercept=True)
    run, model = optlab.minimize(problem), linear_model.Lasso(l1, tol=1e-9, max_iter=10**5).fit(X, y)
    assert run.success
    assert run.fun == pytest.approx(problem(np.append(model.coef_, model.intercept_)), rel=1e-7)


def test_the_lasso_path():
    X, y = datasets.load_diabetes(return_X_y=True)
    path = optlab.regularisation_path(optlab.least_squares(X, y, intercept=True))
    l1, expected, _ = linear_model.lasso_path(X, y - y.mean(), tol=1e-13, max_iter=10**6)
    assert path.success.all()
    assert path.l1 == pytest.approx(l1)
    assert path.x[:, :-1] == pytest.approx(expected.T, abs=1e-4)
    assert not path.x[0, :-1].any()


def test_the_ridge_path_keeps_the_order_given(table):
    X, y, _ = table()
    path = optlab.regularisation_path(optlab.least_squares(X, y), l2=[0.1, 10, 1])
    for l2, x in zip([0.1, 10, 1], path.x, strict=True):
        assert x == pytest.approx(np.linalg.solve(X.T @ X + 60 * l2 * np.eye(5), X.T @ y))


@pytest.mark.parametrize(
    ("name", "minimum"),
    [("heart_scale", 0.352520937013), ("mushrooms", 0.012653620498), ("a9a", 0.324506924714)],
)
def test_the_published_minima(shared_data, cli, name, minimum):
    X, y = datasets.load_svmlight_file(shared_data / name)
    run = optlab.minimize(optlab.logistic(X, y, l2=1e-4))
    fit = cli("fit", shared_data / name, "--loss", "logistic", "--l2", "1e-4", "--no-intercept", "--json")
    assert (run.success, fit.code) == (True, 0)
    assert (run.fun, fit.json["fun"]) == pytest.approx((minimum, minimum), abs=1e-11)
    assert fit.json["coef"] == pytest.approx(run.x, abs=1e-5)


def test_longley(shared_data, cli, write):
    lines = (shared_data / "nist" / "Longley.dat").read_text().splitlines()
    certified = [float(line.split()[1]) for line in lines[30:37]]
    table = np.loadtxt(lines[60:])
    run = optlab.minimize(optlab.least_squares(table[:, 1:], table[:, 0], intercept=True))
    fit = cli("fit", write("\n".join(lines[59:]).removeprefix("Data:")), "--target", "Y", "--json")
    assert (run.success, fit.code) == (True, 0)
    assert np.roll(run.x, 1) == pytest.approx(certified, rel=1e-7)
    assert [fit.json["intercept"], *fit.json["coef"]] == pytest.approx(certified, rel=1e-9)
