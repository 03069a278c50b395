"""Gradient descent on a quadratic with curvatures 1 and 10, for each step size."""

import numpy as np

from reports.plot import Figure, Plot, Slider
from reports.samples import diagonal, iterate

f, frames = diagonal([1, 10], [-4, 1]), {}
for alpha in (0.01, 0.02, 0.04, 0.06, 0.08, 0.1, 0.12, 0.14, 0.16, 0.17, 2 / 11, 0.19, 0.2, 0.205):
    trace = iterate(f, "gd", 60, step=alpha)
    path = Plot("The path", "flat direction, curvature μ = 1", "steep direction, curvature L = 10")
    path.contours(f, (-4.5, 1.5), (-2, 2))
    path.path("iterates", trace.x, "o-", "purple")
    path.path("minimiser", [0, 0], "*", "ink")
    parts = Plot("The error in each direction", "iteration k", "|xₖ − x*|", "y", (0, 60), (1e-8, 100))
    for i, name in enumerate(("flat", "steep")):
        factor = abs(trace.x[1, i] / trace.x[0, i])
        parts.line(f"{name}: × {factor:.2f} a step", trace.k, np.maximum(abs(trace.x[:, i]), 1e-30))
    frames[f"{alpha:.3g}"] = [path, parts]
figure = Figure(slider=Slider("step α", frames, "0.17"))
