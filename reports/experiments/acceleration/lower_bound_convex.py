"""For each k, the error after k steps on the tridiagonal quadratic in 2k + 1 variables."""

import numpy as np

from optlab import gallery
from reports.plot import Figure, Plot
from reports.samples import iterate

k = np.unique(np.geomspace(1, 200, 20).astype(int))
problems = [gallery.worst_convex(2 * n + 1) for n in k.tolist()]


def errors(method: str, **options: object) -> list[float]:
    return [
        (iterate(f, method, f.n // 2, **options).f[-1] - f.f_star) / (f.x_star @ f.x_star) for f in problems
    ]


plot = Plot("No first-order method gets below the line", "iteration k", "(f(xₖ) − f*) / (LR²)", "xy")
bound = plot.bound("lower-bound-convex", k, "proved lower bound", k=k, L=1, R=1)
plot.line("conjugate gradients", k, errors("cg", variant="linear"), "o", against=bound)
plot.line("Nesterov", k, errors("nesterov", L=1), against=bound)

f = gallery.worst_convex(21)
front = Plot("Each step reveals one coordinate", "coordinate i", "xᵢ")
front.line("minimiser", range(1, 22), f.x_star, "--", "ink")
for steps in (3, 6, 10):
    front.line(f"CG, k = {steps}", range(1, 22), iterate(f, "cg", steps, variant="linear").x[-1], "o-")

broken = Plot("Newton leaves the span of the gradients", "iteration k", "(f(xₖ) − f*) / (LR²)", "xy")
k, problems = k[:8], problems[:8]
bound = broken.bound("lower-bound-convex", k, "the lower bound", k=k, L=1, R=1)
broken.line("half a Newton step each time", k, errors("newton", step=0.5), "o-", "red", breaks=bound)
figure = Figure(plot, front, broken=broken)
