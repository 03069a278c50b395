"""Constraints with corners."""

import numpy as np
import pytest

import optlab

FAR = "(x - 2)^2 + (y - 0.5)^2"


@pytest.mark.parametrize(
    ("constraint", "x", "multiplier"),
    [
        ("abs(x) + abs(y) <= 1", [1, 0], 2),
        ("1 - abs(y)/2 >= 0.5*abs(x) + 0.5", [1, 0], 4),
        ("max(abs(x), abs(y)) <= 0.25", [0.25, 0.25], 4),
        ("min(x, y, 7) >= 3", [3, 3], 7),
        ("abs(x + 1) <= 1", [0, 0.5], 4),
        ("x^2 + 2*abs(y) <= 1", [1, 0], 1),
        ("abs(x - 1.5) >= 1", [2.5, 0.5], 1),  # either side will do, so this must not be split
        ("max(x, y) >= 2.5", [2.5, 0.5], 1),
        ("abs(y) - 2*abs(y) <= -1", [2, 1], 1),
    ],
)
def test_the_answer_may_lie_on_a_corner(constraint, x, multiplier):
    result = optlab.minimize(FAR, [3, 2], constraints=constraint, trace=True)
    assert result.success
    assert result.x == pytest.approx(x, abs=1e-7)
    assert result.multipliers == pytest.approx([multiplier], rel=1e-6)
    assert result.trace.multipliers[-1] == pytest.approx(result.multipliers, rel=1e-6)


def test_the_l1_ball_gives_soft_thresholding():
    centre = np.array([3, -2.5, 0.5, 1, -0.25, 0])
    f = " + ".join(f"(x{i} - {c})^2" for i, c in enumerate(centre))
    ball = " + ".join(f"abs(x{i})" for i in range(6)) + " <= 1.5"
    result = optlab.minimize(f, constraints=[ball, "x2 + x3 <= 9"], multipliers0=[1, 0])
    assert result.success
    assert result.x == pytest.approx([1, -0.5, 0, 0, 0, 0], abs=1e-7)
    assert result.multipliers == pytest.approx([4, 0])


def test_too_many_corners_are_left_as_they_are():
    ball = " + ".join(f"abs(x{i})" for i in range(40)) + " <= 100"
    result = optlab.minimize(" + ".join(f"(x{i} - 1)^2" for i in range(40)), constraints=ball)
    assert result.x == pytest.approx(np.ones(40))


def test_an_infeasible_one_is_named_as_it_was_written():
    result = optlab.minimize(FAR, constraints="abs(x) + abs(y) <= -1")
    assert (result.status, result.violation) == ("infeasible", pytest.approx(1))
    assert "abs(x) + abs(y) <= -1" in result.message


@pytest.mark.parametrize("method", ["augmented-lagrangian", "penalty"])
def test_a_norm_has_no_gradient_at_the_default_start(method):
    result = optlab.minimize("3x + 4y", constraints="sqrt(x^2 + y^2) <= 1", method=method)
    assert result.success
    assert result.x == pytest.approx([-0.6, -0.8])
