import numpy as np
import pytest
from sklearn import datasets, linear_model


def as_csv(X, y, names=None):
    names = names or [f"x{j}" for j in range(X.shape[1])]
    rows = (",".join([*map(repr, row), str(label)]) for row, label in zip(X.tolist(), y, strict=True))
    return "\n".join([",".join([*names, "y"]), *rows])


@pytest.mark.parametrize("method", ["auto", "fista", "saga", "admm"])
@pytest.mark.parametrize(("l2", "l1"), [(0, 0), (0.5, 0), (0, 5), (0.5, 5)])
def test_squares_agree_with_scikit_learn_in_the_users_units(cli, write, method, l2, l1):
    X, y = datasets.load_diabetes(return_X_y=True, scaled=False)
    net = linear_model.ElasticNet(l1 + l2, l1_ratio=l1 / (l1 + l2 or 1), tol=1e-14, max_iter=10**6)
    model = (net if l1 else linear_model.Ridge(l2 * len(y))).fit(X, y)
    fit = cli(
        "fit", write(as_csv(X, y)), "--loss", "squares", "--l2", l2, "--l1", l1, "--method", method, "--json"
    )
    w, r = model.coef_, model.predict(X) - y
    assert (fit.code, fit.json["features"][:2]) == (0, ["x0", "x1"])
    assert [*fit.json["coef"], fit.json["intercept"]] == pytest.approx([*w, model.intercept_], rel=2e-3)
    assert np.array_equal(np.equal(fit.json["coef"], 0), w == 0)
    assert fit.json["fun"] == pytest.approx(
        np.mean(r**2) / 2 + l2 / 2 * w @ w + l1 * np.abs(w).sum(), rel=1e-9
    )
    assert fit.json["r2"] == pytest.approx(model.score(X, y), rel=1e-5)


@pytest.mark.parametrize("intercept", [True, False])
def test_text_labels_on_badly_scaled_columns(cli, write, intercept):
    X, y = datasets.load_breast_cancer(return_X_y=True)
    y = np.array(["malignant", "benign"])[y]
    model = linear_model.LogisticRegression(C=1 / 0.569, solver="newton-cholesky", tol=1e-12)
    model.set_params(fit_intercept=intercept).fit(X, y)
    fit = cli("fit", write(as_csv(X, y)), "--l2", 1e-3, "--json", *["--no-intercept"] * (not intercept)).json
    assert (fit["success"], fit["classes"]) == (True, ["benign", "malignant"])
    assert [*fit["coef"], fit["intercept"]] == pytest.approx([*model.coef_[0], *model.intercept_], rel=1e-6)
    assert fit["accuracy"] == model.score(X, y)


@pytest.mark.parametrize("method", ["auto", "gd", "saga", "coordinate"])
def test_columns_of_any_size(cli, write, table, method):
    X, y, _ = table(columns=4)
    units, shifts = np.array([1e-200, 1, 1e200, 1]), np.array([0, 1e9, 0, 0])
    expected = np.linalg.lstsq(np.column_stack([X, np.ones(60)]), y)[0]
    fit = cli("fit", write(as_csv(X * units + shifts, y)), "--method", method, "--json").json
    assert fit["success"]
    assert fit["coef"] * units == pytest.approx(expected[:4], abs=1e-4)


@pytest.mark.parametrize("method", ["auto", "saga"])
def test_a_sparse_file_with_uneven_and_unused_columns(cli, table, tmp_path, method):
    X, y, _ = table(200, 12, 0.2)
    X *= [1, 1000, 0, 1e-3, 1, 1, 30, 0, 1, 1, 1, 1]
    datasets.dump_svmlight_file(X, y, str(tmp_path / "rows"), zero_based=False)
    model = linear_model.Ridge(200 * 0.01).fit(X, y)
    fit = cli("fit", tmp_path / "rows", "--l2", 0.01, "--method", method, "--json").json
    assert fit["success"]
    assert fit["coef"] == pytest.approx(model.coef_, rel=2e-3, abs=1e-12)


def test_the_report_and_the_plot_keep_names_as_text(cli, write, table, tmp_path):
    X, _, signs = table(columns=2)
    name, plot = "<b>x</b> | $\\y$ [red]{{z}}", tmp_path / "fit.svg"
    path = write(as_csv(X, np.where(signs > 0, "$\\up$", "_down"), [name, "a\x1b[2Jb"]))
    fit = cli("fit", path, "--plot", plot)
    assert fit.code == 0
    assert all(text in fit.out for text in (name, "a\\x1b[2Jb", "accuracy", "objective", "(intercept)"))
    assert "--target" in fit.err
    assert "_down" in plot.read_text()


def test_runs_without_an_answer_exit_with_1(cli, write, tmp_path):
    separable = cli("fit", write("x,y\n1,a\n2,a\n3,b\n4,b\n"), "--json")
    assert (separable.code, separable.json["status"]) == (1, "no_minimiser")
    path = write("x,y\n1,2\n2,5\n3,4\n")
    short = cli("fit", path, "--method", "sgd", "--epochs", 2, "--batch-size", 2, "--json")
    assert (short.code, short.json["status"], short.json["nit"]) == (1, "max_iter", 4)
    wild = cli("fit", path, "--method", "sgd", "--step", 100, "--plot", tmp_path / "fit.png")
    assert (wild.code, "diverged" in wild.out) == (1, True)


def test_dependent_columns_are_pointed_out(cli, write):
    fit = cli("fit", write("a,b,y\n1,2,1\n2,4,3\n3,6,2\n"))
    assert (fit.code, "depend on others" in fit.err) == (0, True)


@pytest.mark.parametrize(
    ("text", "flags", "message"),
    [
        ("x,y\n1,yes\n2,no\n3,Yes\n", ["--loss", "logistic"], "'Yes' (from line 4)"),
        ("x,y\n1,1\n2,1\n", ["--loss", "logistic"], "in every row"),
        ("x,y\n1,1\n2,two\n3,3\n", ["--loss", "squares"], "line 3, column 'y'"),
        ("x,y\n1,1\n2,2\n", ["--loss", "logistc"], "Did you mean 'logistic'"),
        ("x,y\n1,1\n2,2\n", ["--l2", "-1"], "--l2"),
        ("x,y\n1,1\n2,2\n", ["--l1", "1", "--method", "lbfgs"], "smooth"),
        ("x,y\n1,1\n2,2\n", ["--ignore", "x"], "no column is left"),
        ("x,y\n1,1\n2,2\n", ["--encoding", "klingon"], "unknown encoding"),
        ("x,y\n1,1\n2,2\n", ["--plot", "nowhere/fit.png"], "does not exist"),
        ("1 1:1\n2 1:2\n", ["--target", "y"], "LIBSVM"),
    ],
)
def test_bad_input_exits_with_2(cli, write, text, flags, message):
    fit = cli("fit", write(text), "--json", *flags)
    assert (fit.code, fit.out) == (2, "")
    assert message in fit.err


def test_compare_reads_a_file(cli, write, table):
    X, _, signs = table()
    path = write(as_csv(X, signs))
    race = cli("compare", path, "--l2", 0.1, "--methods", "lbfgs,saga", "--json").json["results"]
    assert [entry["fun"] for entry in race] == pytest.approx(
        [cli("fit", path, "--l2", 0.1, "--json").json["fun"]] * 2
    )
