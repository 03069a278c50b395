"""The Lagrangian gap at ADMM's averaged iterates."""

import numpy as np

import optlab
from optlab.splitting import L1, Quadratic
from reports.plot import Figure, Plot
from reports.samples import Coupled

seed = 0
k = np.unique(np.geomspace(1, 900, 30).astype(int))
plot = Plot("The gap at the averages", "iteration k", "gap / ‖z₀ − z*‖² in the P-seminorm", "xy")
bound = plot.bound("admm-ergodic", k, k=k, squared_distance=1)


def gaps(trace: optlab.Trace) -> np.ndarray:
    return trace.gap / trace.p_distance[0] ** 2


# Minimise δ|y| subject to x = y, from 1: each step moves δ, and δ = 1/k is slow for k steps.
zero, origin = Quadratic([[0.0]], [0.0]), ([0.0], [0.0], [0.0])
options = {"x0": [1.0], "rho": 1.0, "tol": 0, "trace": True, "solution": origin}
slow = [gaps(optlab.admm(zero, L1(1 / (n + 1)), max_iter=n, **options).trace)[-1] for n in k.tolist()]
plot.line("a slow δ|y| for each k", k, slow, "o", against=bound)
_, trace = Coupled(seed).admm(rho=2.0, steps=900)
plot.line("two quadratics", k, gaps(trace)[k], against=bound)

broken = Plot("g is not convex: y must be ±1", "iteration k", "value", ylim=(-1.6, 1.6))
nearest = optlab.admm(
    Quadratic([[1.0]], [-0.3]),
    lambda v, t: np.where(v < 0, -1.0, 1.0),
    x0=[0.0],
    rho=0.3,
    max_iter=40,
    tol=0,
    trace=True,
)
broken.line("x", nearest.trace.k, nearest.trace.x[:, 0], ".-")
broken.line("y", nearest.trace.k[1:], nearest.trace.y[1:, 0], ".-", "red")
figure = Figure(plot, broken=broken)
