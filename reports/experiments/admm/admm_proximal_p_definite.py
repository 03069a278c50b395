"""The least eigenvalue of P + diag(τI, σI, 0), and what the proximal terms cost."""

import numpy as np

from reports.plot import Figure, Plot
from reports.samples import Coupled

seed = 0
problem, weights = Coupled(seed), np.geomspace(1e-3, 10, 25)


def least(tau: float, sigma: float) -> float:
    return np.linalg.eigvalsh(problem.P(2.0) + np.diag(np.repeat([tau, sigma, 0], [6, 6, 4])))[0]


plot = Plot("Any τ = σ > 0 makes the matrix definite", "τ = σ", "least eigenvalue", "xy")
plot.line("", weights, [least(w, w) for w in weights], "o-")
runs = Plot(
    "Larger terms slow the method", "iteration k", "distance to z* in the new norm", "y", ylim=(1e-9, 10)
)
for weight in (0.1, 1, 10):
    _, trace = problem.admm(2.0, 100, proximal=(weight, weight))
    runs.line(f"τ = σ = {weight}", trace.k, trace.p_distance)

broken = Plot("One proximal term is not enough", "weight", "least eigenvalue", "x")
broken.line("τ = σ", weights, [least(w, w) for w in weights], "o-")
broken.line("σ = 0", weights, [least(w, 0) for w in weights], "o-", "red")
figure = Figure(plot, runs, broken=broken)
