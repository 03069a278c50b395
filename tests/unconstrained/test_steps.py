import numpy as np
import pytest

import optlab
from optlab import gallery

SEARCHES = ["exact", "halving", "armijo", "goldstein", "wolfe", "strong-wolfe"]
PROBLEMS = [gallery.rosenbrock(), gallery.beale(), gallery.himmelblau(), gallery.log_barrier(), gallery.log_sum_exp(),
            gallery.quadratic_with_condition(4)]  # fmt: skip


@pytest.mark.parametrize("rule", SEARCHES)
def test_every_search_meets_its_own_conditions(rule):
    rng = np.random.default_rng(1)
    for problem in PROBLEMS * 30:
        x = rng.uniform(0.02, 0.48, problem.n)
        f, g = problem.value_and_gradient(x)
        d = rng.standard_normal(problem.n) * 10 ** rng.uniform(-4, 3)
        d *= -np.sign(g @ d)
        c1 = rng.uniform(1e-4, 0.4)
        c2 = rng.uniform(c1 + 0.05, 0.95)
        step = optlab.line_search(problem, x, d, rule, c1=c1, c2=c2)
        f_new, g_new = problem.value_and_gradient(x + step.alpha * d)
        change, tangent = f_new - f, step.alpha * (g @ d)
        assert step.success
        assert change < 0
        assert step.fun == f_new
        assert {
            "exact": abs(g_new @ d) <= 1e-8 * abs(g @ d),
            "halving": np.log2(step.alpha) % 1 == 0
            and (step.alpha == 1 or not problem(x + 2 * step.alpha * d) < f),
            "armijo": change <= c1 * tangent
            and (step.alpha == 1 or not problem(x + 2 * step.alpha * d) - f <= 2 * c1 * tangent),
            "goldstein": (1 - c1) * tangent <= change <= c1 * tangent,
            "wolfe": change <= c1 * tangent and g_new @ d >= c2 * (g @ d),
            "strong-wolfe": change <= c1 * tangent and abs(g_new @ d) <= c2 * abs(g @ d),
        }[rule]


def test_a_search_says_when_no_step_meets_its_conditions():
    step = optlab.line_search("max(x, -3x)", [1], rule="strong-wolfe")
    assert not step.success
    assert step.fun < 1


@pytest.mark.parametrize(
    ("options", "steps"),
    [
        ({"step": 0.1}, [0.1] * 4),
        ({"L": 8}, [1 / 8] * 4),
        ({"line_search": "constant"}, [1 / 3] * 4),
        ({"step": 0.1, "decay": 0.5}, 0.1 / (1 + 0.5 * np.arange(4))),
        ({"line_search": "inverse", "mu": 4}, 1 / (4 * np.arange(1, 5))),
    ],
)
def test_schedules_follow_their_formulas(options, steps):
    A, x = np.diag([1.0, 3.0]), np.array([1.0, 1.0])
    trace = optlab.minimize(optlab.quadratic(A), x, "gd", max_iter=4, trace=True, **options).trace
    for alpha, iterate in zip(steps, trace.x[1:], strict=True):
        x = x - alpha * A @ x
        assert iterate == pytest.approx(x, abs=1e-15)


@pytest.mark.parametrize("method", ["gd", "cg", "coordinate", "newton", "newton-cg", "bfgs", "lbfgs"])
@pytest.mark.parametrize("rule", SEARCHES)
def test_any_search_goes_with_any_direction(method, rule):
    for problem in (gallery.log_barrier(), gallery.rosenbrock()):
        result = optlab.minimize(problem, method=method, line_search=rule)
        assert result.success
        assert result.x == pytest.approx(problem.x_star, abs=1e-6)


@pytest.mark.parametrize("method", ["gd", "cg", "coordinate", "newton", "newton-cg", "bfgs", "lbfgs"])
@pytest.mark.parametrize("rule", ["constant", "decay", "inverse"])
def test_schedules_back_off_from_outside_the_domain(method, rule):
    result = optlab.minimize(
        gallery.log_barrier(), None, method, line_search=rule, step=5, max_iter=20, trace=True
    )
    assert result.nit > 0
    assert np.isfinite(result.trace.f).all()


@pytest.mark.parametrize(
    ("method", "options"),
    [
        ("gd", {"line_search": "constant"}),
        ("gd", {"line_search": "inverse"}),
        ("heavy-ball", {}),
        ("nesterov", {}),
    ],
)
def test_a_method_says_when_it_estimated_a_constant(method, options):
    assert "estimated" in optlab.minimize("x^2 + 2y^2", [1, 1], method, max_iter=5, **options).message
    known = optlab.quadratic(np.diag([2.0, 4.0]))
    assert "estimated" not in optlab.minimize(known, [1, 1], method, max_iter=5, **options).message
