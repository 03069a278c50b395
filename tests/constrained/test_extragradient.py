"""The direct call for monotone operators and saddle problems."""

import numpy as np
import pytest

import optlab

ROTATION = np.array([[0.1, 1.0], [-1.0, 0.0]])


def test_iterates_follow_the_rule_and_its_inequality():
    alpha, L, z = 0.6, np.linalg.norm(ROTATION, 2), np.array([1.0, 2.0])
    trace = optlab.extragradient(ROTATION, z, step=alpha, tol=0, max_iter=40, trace=True).trace
    for k in range(1, 41):
        half = z - alpha * ROTATION @ z
        assert trace.half_step[k] == pytest.approx(np.linalg.norm(half - z))
        z = z - alpha * ROTATION @ half
        assert trace.x[k] == pytest.approx(z)
    squares = (trace.x**2).sum(axis=1)
    assert (np.diff(squares) <= -(1 - (alpha * L) ** 2) * trace.half_step[1:] ** 2 + 1e-14).all()


@pytest.mark.parametrize("scale", [1e-12, 1, 1e12])
def test_bilinear_saddle_at_any_scale(scale):
    result = optlab.extragradient(f"{scale}*(x - 1)*(y + 2)", {"x": 3, "y": 3}, maximise="y")
    assert result.success
    assert result.x == pytest.approx([1, -2], abs=1e-8)


def test_matrix_game_within_bounds():
    game = "2p*q - p*(1 - q) - (1 - p)*q + (1 - p)*(1 - q)"
    assert optlab.extragradient(game, [0, 1], maximise=["q"], bounds=(0, 1)).x == pytest.approx([0.4, 0.4])
    corner = optlab.extragradient(lambda z: ROTATION @ z + [5, 0], [1, 1], bounds=[(0, 2), (0.5, 2)])
    assert corner.success
    assert corner.x[0] == 0


def test_non_linear_operator_with_a_domain():
    result = optlab.extragradient(lambda z: 10 - 1 / z if z[0] > 0 else [np.nan], [0.9])
    assert result.success
    assert result.x == pytest.approx([0.1])


def test_failures_are_reported():
    assert optlab.extragradient(ROTATION, [1, 1], step=3.0).status == "diverged"
    assert optlab.extragradient(lambda z: np.ones(1), [0]).status == "diverged"
    assert optlab.extragradient("sqrt(x) - y^2", [-1, 0], maximise="y").status == "not_finite"
    assert optlab.extragradient("y^2 - x^2", [0, 0], maximise="y").status == "not_a_minimum"
    assert optlab.extragradient("x^3 - y^2", [0, 0], maximise="y").status == "not_a_minimum"
    assert not optlab.extragradient(lambda z: [1e12 * z[0], z[1] - 1], [1, 5], max_iter=3000).success


def test_bad_input_names_its_cause():
    with pytest.raises(TypeError, match="maximise"):
        optlab.extragradient("x*y", [1, 1])
    with pytest.raises(ValueError, match="unknown variable 'z'"):
        optlab.extragradient("x*y", [1, 1], maximise="z")
    with pytest.raises(ValueError, match="length 2"):
        optlab.extragradient(lambda z: 1.0, [1, 1])
