"""Quadratic programs, against OSQP."""

import numpy as np
import osqp
import pytest
from scipy import optimize, sparse

import optlab

VERDICTS = {"solved": "converged", "primal infeasible": "infeasible", "dual infeasible": "unbounded"}


def program(seed, full_rank=True, shift=0.0):
    """Feasible unless its limits are shifted, with equalities and one-sided rows among the rest."""
    random = np.random.default_rng(seed)
    n, m = random.integers(2, 25), random.integers(1, 40)
    M, A = random.normal(size=(n, n + 2 if full_rank else n // 3)), random.normal(size=(m, n))
    centre = A @ random.normal(size=n) + shift * random.normal(size=m)
    below, above = np.where(random.random(m) > 0.2, random.choice([0.3, 1, np.inf], (2, m)), 0)
    return M @ M.T, random.normal(size=n), A, centre - below, centre + above


def peer(P, q, A, l, u):
    solver = osqp.OSQP()
    settings = {"eps_abs": 1e-10, "eps_rel": 1e-10, "max_iter": 100_000, "verbose": False}
    solver.setup(sparse.csc_matrix(P), q, sparse.csc_matrix(A), l, u, **settings)
    return solver.solve(raise_error=False)


@pytest.mark.parametrize("layout", [np.asarray, sparse.csc_matrix])
def test_random_programs_agree_with_osqp(layout):
    for seed in range(30):
        P, q, A, l, u = program(seed)
        ours, theirs = optlab.qp(layout(P), q, layout(A), l, u), peer(P, q, A, l, u)
        assert ours.success
        assert ours.x == pytest.approx(theirs.x, abs=1e-6)
        assert A.T @ ours.multipliers == pytest.approx(A.T @ theirs.y, abs=1e-6, rel=1e-6)
        assert (u - A @ ours.x)[ours.multipliers > 1e-9].max(initial=0) < 1e-6
        assert (A @ ours.x - l)[ours.multipliers < -1e-9].max(initial=0) < 1e-6
        assert ours.kkt_residual < 1e-6


def test_verdicts_agree_with_osqp_and_come_with_certificates():
    seen = []
    for seed in range(60):
        P, q, A, l, u = program(seed, full_rank=False, shift=seed % 2)
        ours, theirs = optlab.qp(P, q, A, l, u), peer(P, q, A, l, u)
        if theirs.info.status not in VERDICTS:  # OSQP gave up, so the KKT conditions must speak
            assert ours.success
            assert ours.kkt_residual < 1e-6
            continue
        assert ours.status == VERDICTS[theirs.info.status]
        seen.append(ours.status)
        if ours.success:
            assert ours.fun == pytest.approx(theirs.info.obj_val, rel=1e-6, abs=1e-6)
        elif ours.status == "infeasible":
            d = np.where(np.abs(ours.certificate) > 1e-6, ours.certificate, 0)
            assert np.abs(A.T @ d).max() < 1e-5
            assert u[d > 0] @ d[d > 0] + l[d < 0] @ d[d < 0] < 0
        else:
            d = ours.certificate
            assert q @ d < 0
            assert np.r_[np.abs(P @ d), (A @ d)[u < np.inf], -(A @ d)[l > -np.inf]].max() < 1e-5
    assert min(map(seen.count, VERDICTS.values())) >= 5


def test_units_do_not_matter():
    for seed in range(15):
        P, q, A, l, u = program(seed)
        random = np.random.default_rng(seed)
        D, E, f = (
            10 ** random.uniform(-4, 4, len(q)),
            10 ** random.uniform(-6, 6, len(l)),
            10.0 ** random.integers(-12, 13),
        )
        scaled = optlab.qp(f * P * D * D[:, None], f * q * D, E[:, None] * A * D, E * l, E * u)
        assert scaled.success
        assert scaled.x * D == pytest.approx(optlab.qp(P, q, A, l, u).x, abs=1e-6)


def test_redundant_rows_and_zero_rows():
    P, q, A, l, u = program(3)
    twice = np.vstack([A, 2 * A, 0 * A[:1]]), np.r_[l, 2 * l, -1], np.r_[u, 2 * u, 1]
    assert optlab.qp(P, q, *twice).x == pytest.approx(optlab.qp(P, q, A, l, u).x, abs=1e-7)
    assert optlab.qp(np.eye(2), [0, 0], [[0, 0]], [1], [2]).status == "infeasible"
    assert optlab.qp(np.eye(2), [0, 0], [[1, 1], [2, 2]], [1, 2.0001], [1, 2.0001]).status == "infeasible"


def test_one_large_row_hides_no_other():
    result = optlab.qp(np.eye(2), [0, 0], [[1, 0], [0, 1], [0, 1]], [1e9, 2, -np.inf], [np.inf, np.inf, 1])
    assert result.status == "infeasible"


def test_a_ray_does_not_make_an_infeasible_program_unbounded():
    assert optlab.qp(None, [-1, 0], [[0, 1], [0, 1]], [1.001, -np.inf], [np.inf, 1]).status == "infeasible"


def test_a_far_minimum_is_not_unbounded():
    result = optlab.qp(np.diag([1, 1e-12]), [0, 1.0])
    assert result.x == pytest.approx([0, -1e12])
    assert result.success


def test_linear_program_agrees_with_highs():
    random = np.random.default_rng(0)
    A, c = random.random((30, 20)), -random.random(20)
    ours = optlab.qp(
        None, c, np.vstack([A, np.eye(20)]), np.r_[[-np.inf] * 30, [0] * 20], np.r_[[1] * 30, [np.inf] * 20]
    )
    assert ours.x == pytest.approx(optimize.linprog(c, A, np.ones(30)).x, abs=1e-7)


def test_large_sparse_program_with_a_dense_row():
    n = 3000
    P = sparse.diags_array([-1.0, 2.1, -1.0], offsets=[-1, 0, 1], shape=(n, n))
    A = sparse.vstack([np.ones((1, n)), sparse.eye_array(n)])
    data = P, np.sin(np.arange(n) / 20), A, np.r_[10, np.zeros(n)], np.r_[10, np.ones(n)]
    assert optlab.qp(*data).x == pytest.approx(peer(*data).x, abs=1e-6)


def test_bounds_alone_and_warm_start():
    assert optlab.qp(np.eye(2), [-3, 3], l=0, u=1).x == pytest.approx([1, 0], abs=1e-8)
    P, q, A, l, u = program(5)
    cold = optlab.qp(P, q, A, l, u)
    assert optlab.qp(P, q, A, l, u, warm_start=cold).nit <= 5 < cold.nit


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((np.eye(2), [1, 2, 3]), "P must be 3 × 3"),
        ((np.eye(2), [1, 2], [[1, 2, 3]]), "A has 3 columns"),
        ((np.eye(2), [1, 2], [[1, 2]], [1, 2]), "l has length 2"),
        ((np.eye(2), [1, 2], [[1, 2]], [np.nan]), "l holds NaN"),
        ((np.eye(2), [1, 2], [[1, 2]], [2], [1]), "no number lies between"),
        ((np.eye(2), [1, np.inf]), "not a finite number"),
        ((-np.eye(2), [1, 2]), "not positive semidefinite"),
    ],
)
def test_bad_input_names_its_cause(arguments, cause):
    with pytest.raises(ValueError, match=cause):
        optlab.qp(*arguments)
