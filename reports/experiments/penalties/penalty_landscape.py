"""The penalised function for each ρ: minimise (x − 2)² + 2(y − 1.5)² on the unit circle."""

import numpy as np

import optlab
from reports.plot import Figure, Plot, Slider
from reports.samples import iterate

f, circle = "(x - 2)^2 + 2(y - 1.5)^2", "x^2 + y^2 == 1"
rhos = [0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100]
path = optlab.minimize(f, [2, 1.5], "penalty", constraints=[circle], rho=rhos).path
angle, frames = np.linspace(0, 2 * np.pi, 120), {}
for i, rho in enumerate(rhos):
    penalised = optlab.Formula(f"{f} + {rho}*(x^2 + y^2 - 1)^2")
    plot = Plot("Level curves of f + ρφ", "x", "y", equal=True)
    plot.contours(penalised, (-1.6, 3), (-1.15, 1.95))
    plot.line("constraint", np.cos(angle), np.sin(angle), "--", "ink")
    plot.path("penalty path", path.x, ".-", "blue")
    plot.path("minimiser", path.x[i], "*", "orange")
    trace = iterate(penalised, "gd", 200, x0=[0, 1.5], line_search="armijo")
    title = f"Condition number {path.condition[i]:.3g}"
    descent = Plot(
        title, "iteration k of gradient descent", "distance to the minimiser", "y", (0, 200), (1e-6, 3)
    )
    descent.line("gradient descent with Armijo's rule", trace.k, np.linalg.norm(trace.x - path.x[i], axis=1))
    frames[f"{rho:g}"] = [plot, descent]
figure = Figure(slider=Slider("penalty ρ", frames, "1"))
