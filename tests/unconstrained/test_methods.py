"""Each method's textbook behaviour."""

import numpy as np
import pytest
import scipy.optimize
import scipy.sparse

import optlab
from optlab import gallery

ROSENBROCK = gallery.rosenbrock()


def iterates(problem, method, steps, x0=None, **options):
    return optlab.minimize(problem, x0, method, tol=0, max_iter=steps, trace=True, **options).trace


def test_linear_cg_ends_in_n_steps():
    problem = gallery.quadratic_with_condition(8, L=50)
    result = optlab.minimize(problem, method="cg")
    assert (result.success, result.nit) == (True, 8)


@pytest.mark.parametrize("variant", ["fletcher-reeves", "polak-ribiere", "hestenes-stiefel"])
def test_nonlinear_cg_is_linear_cg_on_a_quadratic(variant):
    problem = gallery.quadratic_with_condition(6)
    nonlinear = iterates(problem, "cg", 5, variant=variant, line_search="exact")
    assert nonlinear.x == pytest.approx(iterates(problem, "cg", 5).x, abs=1e-10)
    assert optlab.minimize(ROSENBROCK, method="cg", variant=variant).success


def test_newton_doubles_its_digits():
    trace = iterates("x - log(x)", "newton", 5, [0.5], pure=True)
    assert 1 - trace.x[:, 0] == pytest.approx(0.5 ** (2 ** np.arange(6)), rel=1e-5)
    assert optlab.observed_rate(1 - trace.x[:, 0]).kind == "quadratic"


def test_pure_newton_cycles_or_finds_a_maximum_where_damped_newton_does_not():
    assert iterates(gallery.newton_trap(), "newton", 3, pure=True).x[:, 0] == pytest.approx(
        [4 / 3, -4 / 3] * 2
    )
    assert optlab.minimize(gallery.newton_trap(), method="newton", line_search="armijo").success
    pure = optlab.minimize("cos(x)", [0.3], "newton", pure=True)
    assert pure.status == "not_a_minimum"
    assert "maximum" in pure.message
    assert optlab.minimize("x + y^2", [0, 1], "newton", pure=True).status == "singular"


def test_newtons_variants_take_their_steps():
    x = np.array([0.5, -0.2])
    g, H = ROSENBROCK.gradient(x), ROSENBROCK.hessian(x)
    for options, matrix in (({"gamma": 7}, H + 7 * np.eye(2)), ({"diagonal": True}, np.diag(H.diagonal()))):
        assert iterates(ROSENBROCK, "newton", 1, x, pure=True, **options).x[1] == pytest.approx(
            x - np.linalg.solve(matrix, g)
        )
    chord = iterates(ROSENBROCK, "newton", 2, x, pure=True, reuse=2).x
    assert chord[2] == pytest.approx(chord[1] - np.linalg.solve(H, ROSENBROCK.gradient(chord[1])))


@pytest.mark.parametrize("mend", ["eigenvalues", "shift", "cholesky"])
def test_an_indefinite_hessian_is_mended(mend):
    problem = gallery.himmelblau()
    assert np.linalg.eigvalsh(problem.hessian(problem.x0)).max() < 0
    result = optlab.minimize(problem, method="newton", mend=mend)
    assert result.success
    assert result.fun < 1e-15


def test_heavy_ball_attains_its_rate():
    trace = iterates(gallery.quadratic_with_condition(10, L=100, mu=1), "heavy-ball", 400)
    assert optlab.observed_rate(np.linalg.norm(trace.x, axis=1)).factor == pytest.approx(9 / 11, rel=5e-3)


def test_heavy_ball_cycles_on_the_trap():
    tail = iterates(gallery.heavy_ball_trap(), "heavy-ball", 600).x[-3:, 0]
    assert sorted(tail) == pytest.approx(np.array([-2208, 792, 2592]) / 1225)


@pytest.mark.parametrize("mu", [None, 1])
def test_nesterov_follows_its_formula(mu):
    problem = gallery.quadratic_with_condition(5, L=100)
    x = y = problem.x0
    for k, iterate in enumerate(iterates(problem, "nesterov", 12, L=100, mu=mu).x[1:]):
        x, previous = y - problem.gradient(y) / 100, x
        y = x + (9 / 11 if mu else k / (k + 3)) * (x - previous)
        assert iterate == pytest.approx(x, abs=1e-13)


@pytest.mark.parametrize("restart", ["function", "gradient"])
def test_restarts_remove_nesterovs_ripples(restart):
    problem = gallery.quadratic_with_condition(20, L=500)
    plain, restarted = (iterates(problem, "nesterov", 500, restart=name).f for name in ("none", restart))
    assert (np.diff(plain) > 0).sum() > 100
    assert (np.diff(restarted) > 0).sum() < 10
    assert restarted[-1] < 1e-4 * plain.min()


def test_cyclic_coordinate_descent_is_gauss_seidel():
    problem = gallery.quadratic_with_condition(5)
    sweep = np.linalg.solve(np.tril(problem.A), -np.triu(problem.A, 1) @ problem.x0)
    for form in (problem, optlab.quadratic(scipy.sparse.csr_array(problem.A))):
        assert iterates(form, "coordinate", 5, problem.x0).x[-1] == pytest.approx(sweep)


def test_random_and_block_coordinate_descent():
    problem = gallery.quadratic_with_condition(6)
    runs = [
        iterates(problem, "coordinate", 600, order="random", block_size=2, seed=s, step=0.01).x
        for s in (1, 1, 2)
    ]
    moved = np.diff(runs[0], axis=0) != 0
    assert (moved.sum(axis=1) == 2).all()
    assert moved.mean(axis=0) == pytest.approx(1 / 3, abs=0.07)
    assert np.array_equal(runs[0], runs[1])
    assert not np.array_equal(runs[0], runs[2])


def test_bfgs_with_exact_steps_learns_the_inverse_of_a_quadratic():
    problem = gallery.quadratic_with_condition(4, L=10)
    result = optlab.minimize(problem, method="bfgs", line_search="exact")
    assert result.nit == 4
    assert result.hess_inv == pytest.approx(np.linalg.inv(problem.A), abs=1e-8)


def test_lbfgs_direction_is_that_of_the_bfgs_formula():
    problem = gallery.rosenbrock(5)
    trace = iterates(problem, "lbfgs", 7, memory=3)
    g = np.array([problem.gradient(x) for x in trace.x])
    S, Y = np.diff(trace.x, axis=0), np.diff(g, axis=0)
    H = S[5] @ Y[5] / (Y[5] @ Y[5]) * np.eye(5)
    for s, y in zip(S[3:6], Y[3:6], strict=True):
        V = np.eye(5) - np.outer(y, s) / (s @ y)
        H = V.T @ H @ V + np.outer(s, s) / (s @ y)
    assert S[6] == pytest.approx(-trace.step[7] * H @ g[6])


@pytest.mark.parametrize("method", ["lbfgs", "newton-cg"])
def test_a_million_variables(method):
    n = 10**6
    problem = optlab.quadratic(
        scipy.sparse.diags_array([-1.0, 12.0, -1.0], offsets=[-1, 0, 1], shape=(n, n)), np.ones(n)
    )
    result = optlab.minimize(problem, method=method)
    assert result.success
    assert np.abs(problem.A @ result.x - 1).max() < 1e-6


@pytest.mark.parametrize("subproblem", ["cauchy", "dogleg", "steihaug", "exact"])
def test_trust_regions_converge_within_their_radius(subproblem):
    result = optlab.minimize(ROSENBROCK, method="trust-region", subproblem=subproblem, radius=0.5, trace=True)
    assert result.success
    assert result.x == pytest.approx([1, 1], abs=1e-6)
    first = result.trace.x[:1000]
    assert (
        np.linalg.norm(np.diff(first, axis=0), axis=1) <= result.trace.step[1 : len(first)] * (1 + 1e-9)
    ).all()


def test_the_hard_case():
    p = optlab.trust_region_step(np.diag([-2, 2]), [0, 2], 1)
    assert [abs(p[0]), p[1]] == pytest.approx([np.sqrt(0.75), -0.5])


def test_the_exact_subproblem_meets_the_optimality_conditions():
    rng = np.random.default_rng(0)
    for trial in range(200):
        H, g, radius = rng.standard_normal((4, 4)), rng.standard_normal(4), 10 ** rng.uniform(-2, 2)
        H = H + H.T + rng.choice([0, 5]) * np.eye(4)
        values, vectors = np.linalg.eigh(H)
        if trial % 2:
            g -= (g @ vectors[:, 0]) * vectors[:, 0]
        p = optlab.trust_region_step(H, g, radius)
        multiplier = -p @ (H @ p + g) / (p @ p)
        assert H @ p + multiplier * p + g == pytest.approx(0, abs=1e-8 * max(1, radius))
        assert multiplier >= max(0, -values[0]) - 1e-8
        assert np.linalg.norm(p) <= radius * (1 + 1e-9)
        assert multiplier * (radius - np.linalg.norm(p)) == pytest.approx(0, abs=1e-7 * radius)
        others = [optlab.trust_region_step(H, g, radius, solver) for solver in ("dogleg", "cauchy")]
        models = [g @ q + q @ H @ q / 2 for q in (p, *others)]
        assert np.diff(models).min() >= -1e-9 * abs(models[0])


def test_nelder_mead_follows_scipys_simplex():
    x0 = np.array([1.3, -2.0])
    simplex = x0 + np.array([[0, 0], [0.13, 0], [0, 0.2]])
    theirs = []
    options = {"initial_simplex": simplex, "maxiter": 40}
    scipy.optimize.minimize(ROSENBROCK, x0, method="Nelder-Mead", options=options, callback=theirs.append)
    assert iterates(ROSENBROCK, "nelder-mead", len(theirs), x0).x[1:] == pytest.approx(np.array(theirs))


@pytest.mark.parametrize("name", gallery.__all__)
def test_what_the_gallery_states_is_true(name):
    problem = getattr(gallery, name)()
    f, g = problem.value_and_gradient(problem.x_star)
    assert f == pytest.approx(problem.f_star, abs=1e-12)
    assert g == pytest.approx(0, abs=1e-12)
    assert optlab.minimize(problem).fun == pytest.approx(problem.f_star, abs=1e-9)
    assert optlab.check_gradient(problem, problem.x0).ok
    for t in np.linspace(0, 1, 9):
        curvatures = np.linalg.eigvalsh(problem.hessian(t * problem.x0 + (1 - t) * problem.x_star))
        assert problem.L is None or curvatures[-1] <= problem.L + 1e-9
        assert problem.mu is None or curvatures[0] >= problem.mu - 1e-9


def test_the_chained_rosenbrock_is_scipys():
    x, problem = np.random.default_rng(0).standard_normal(7), gallery.rosenbrock(7)
    assert problem(x) == pytest.approx(scipy.optimize.rosen(x))
    assert problem.gradient(x) == pytest.approx(scipy.optimize.rosen_der(x))
    assert problem.hessian(x) == pytest.approx(scipy.optimize.rosen_hess(x))
