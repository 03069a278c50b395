"""The least gradient so far, on functions with L = 1 that are not convex."""

import numpy as np

import optlab
from reports.plot import Figure, Plot
from reports.samples import iterate

k = np.unique(np.geomspace(1, 1000, 30).astype(int))
plot = Plot(
    "Gradient descent with α = 1/L", "iteration k", "least ‖∇f‖² so far / (L(f₀ − f*))", "xy", ylim=(1e-6, 4)
)
bound = plot.bound("gd-nonconvex", k, k=k, L=1, gap=1)

# A bowl, and beyond x = 1 a slope of 1 with ripples of curvature ±1.
f = optlab.Formula("min(x, 1)^2/2 + max(x - 1, 0) + (1 - cos(2pi*max(x - 1, 0)))/(2pi)^2")
worst = [iterate(f, "gd", n, x0=[n], step=1).grad_norm[:n].min() ** 2 / f([n]) for n in k.tolist()]
plot.line("a rippled slope, k steps long", k, worst, "o", against=bound)
f = optlab.Formula("log(1 + x^2)/2")
least = np.minimum.accumulate(iterate(f, "gd", 1000, x0=[10], step=1).grad_norm ** 2) / f([10])
reached = k[k <= len(least)]
plot.line("log(1 + x²)/2 from 10", reached, least[reached - 1], against=bound, fit=False)

broken = Plot("No L: the kink of |x|", "iteration k", "least ‖∇f‖² so far / (f₀ − f*)", "xy")
bound = broken.bound("gd-nonconvex", k, "the bound, were L = 1", k=k, L=1, gap=1)
least = np.minimum.accumulate(iterate("abs(x)", "gd", 1000, x0=[1.5], step=1).grad_norm ** 2) / 1.5
broken.line("|x|", k, least[k - 1], colour="red", breaks=bound)
figure = Figure(plot, broken=broken)
