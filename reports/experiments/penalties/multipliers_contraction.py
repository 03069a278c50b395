"""The method of multipliers on a quadratic with two linear constraints."""

import numpy as np

import optlab
from reports.plot import Figure, Plot
from reports.samples import iterate

f, start = "x^2 + 2y^2 + 3z^2", [0, 0, 0]
constraints, A, b = ["x + y + z == 1", "x - y == 2"], np.array([[1, 1, 1], [1, -1, 0]]), np.array([1, 2])
best = np.linalg.solve(A / [2, 4, 6] @ A.T, -b)


def against_bound(plot: Plot, trace: optlab.Trace, rho: float, colour: str, label: str) -> tuple:
    distances = ((trace.multipliers - best) ** 2).sum(axis=1)
    violations = ((trace.x[1:] @ A.T - b) ** 2).sum(axis=1)
    values = {"squared_distance": distances[:-1], "squared_violation": violations, "rho": rho}
    return distances[1:], plot.bound("multipliers-contraction", trace.k[1:], label, colour=colour, **values)


plot = Plot("The multipliers approach λ*", "iteration k", "‖λₖ − λ*‖²", "y")
for rho, steps, colour in ((0.2, 20, "blue"), (2.0, 8, "orange")):
    trace = iterate(f, "augmented-lagrangian", steps, x0=start, constraints=constraints, rho=rho, growth=1)
    distances, bound = against_bound(plot, trace, rho, colour, f"bound at ρ = {rho:g}")
    plot.line(f"ρ = {rho:g}", trace.k[1:], distances, "o", colour, against=bound)

broken = Plot("Without the quadratic term: dual ascent", "iteration k", "‖λₖ − λ*‖²", "y")
for method, options, colour in (
    ("augmented-lagrangian", {"rho": 2.0, "growth": 1}, "orange"),
    ("dual-ascent", {"step": 2.0}, "red"),
):
    trace = iterate(f, method, 12, x0=start, constraints=constraints, **options)
    broken.line(f"{method}, step 2", trace.k, ((trace.multipliers - best) ** 2).sum(axis=1), "o-", colour)
figure = Figure(plot, broken=broken)
