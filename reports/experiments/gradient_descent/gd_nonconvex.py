"""The least gradient so far, on functions with L = 1 that are not convex."""

import numpy as np

import optlab
from reports.plot import Figure, Plot

k = np.unique(np.geomspace(1, 1000, 30).astype(int))
plot = Plot(
    "Gradient descent with α = 1/L", "iteration k", "least ‖∇f‖² so far / (L(f₀ − f*))", "xy", ylim=(1e-6, 4)
)
bound = plot.bound("gd-nonconvex", k, k=k, L=1, gap=1)

# A bowl, and beyond x = 1 a slope of 1 with ripples of curvature ±1.
f = optlab.Formula("min(x, 1)^2/2 + max(x - 1, 0) + (1 - cos(2pi*max(x - 1, 0)))/(2pi)^2")
worst = [
    optlab.minimize(f, [n], "gd", max_iter=n, tol=0, trace=True, step=1).trace.grad_norm[:n].min() ** 2
    / f([n])
    for n in k.tolist()
]
plot.line("a rippled slope, k steps long", k, worst, "o", against=bound)
f = optlab.Formula("log(1 + x^2)/2")
least = np.minimum.accumulate(
    optlab.minimize(f, [10], "gd", max_iter=1000, tol=0, trace=True, step=1).trace.grad_norm ** 2
) / f([10])
reached = k[k <= len(least)]
plot.line("log(1 + x²)/2 from 10", reached, least[reached - 1], against=bound, fit=False)

broken = Plot("No L: the kink of |x|", "iteration k", "least ‖∇f‖² so far / (f₀ − f*)", "xy")
bound = broken.bound("gd-nonconvex", k, "the bound, were L = 1", k=k, L=1, gap=1)
least = (
    np.minimum.accumulate(
        optlab.minimize("abs(x)", [1.5], "gd", max_iter=1000, tol=0, trace=True, step=1).trace.grad_norm ** 2
    )
    / 1.5
)
broken.line("|x|", k, least[k - 1], colour="red", breaks=bound)
figure = Figure(plot, broken=broken)
