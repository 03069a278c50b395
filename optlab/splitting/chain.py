"""Total variation along a line, solved exactly by dynamic programming in linear time."""

import numpy as np

from optlab.jit import Mat, Vec, kernel


@kernel
def _sweep(signal: Vec, weight: float, knots: Mat, low: Vec, high: Vec) -> None:
    """Leave the minimiser in `low`.

    The least cost of the points up to k has a piecewise linear derivative in xₖ. A row of `knots` holds the place
    of a knot, and the changes there in slope and intercept. Given xₖ₊₁, the best xₖ is that value clipped to where
    the derivative lies within ±weight.
    """
    n = signal.size
    left, right = n, n - 1
    for k in range(n):
        edge, goal = weight * (k > 0), -weight * (k < n - 1)
        slope, intercept = 1.0, -signal[k] - edge
        while left <= right and slope * knots[left, 0] + intercept < goal:
            slope, intercept, left = slope + knots[left, 1], intercept + knots[left, 2], left + 1
        low[k], left = (goal - intercept) / slope, left - 1
        knots[left, 0], knots[left, 1], knots[left, 2] = low[k], slope, intercept + weight
        slope, intercept = 1.0, edge - signal[k]
        while left < right and slope * knots[right, 0] + intercept > weight:
            slope, intercept, right = slope - knots[right, 1], intercept - knots[right, 2], right - 1
        high[k], right = (weight - intercept) / slope, right + 1
        knots[right, 0], knots[right, 1], knots[right, 2] = high[k], -slope, weight - intercept
    for k in range(n - 2, -1, -1):
        low[k] = min(max(low[k + 1], low[k]), high[k])


def flatten(signal: np.ndarray, weight: float) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """For the minimiser x: x − signal, the differences of x, and their multipliers."""
    centred, (x, high) = signal - np.median(signal), np.empty((2, signal.size))
    enough = 2 * np.abs(centred).sum()  # a weight that makes x constant
    _sweep(centred, min(weight, enough), np.empty((2 * signal.size, 3)), x, high)
    # The sweep's sums lose digits, so only its jumps are kept. Each level stretch is worked out by itself.
    jumps = np.flatnonzero(np.diff(x))
    starts, pulls = np.append(0, jumps + 1), np.r_[0, weight * np.sign(np.diff(x)[jumps]), 0]
    lengths = np.diff(starts, append=signal.size)
    local = signal - np.repeat(signal[starts], lengths)
    change = np.repeat((np.add.reduceat(local, starts) + np.diff(pulls)) / lengths, lengths) - local
    differences = np.zeros(signal.size - 1)
    differences[jumps] = np.diff(signal)[jumps] + np.diff(change)[jumps]
    return change, differences, np.cumsum(change)[:-1]
