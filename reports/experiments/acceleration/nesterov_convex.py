"""Nesterov's method on convex functions with L = R = 1."""

import numpy as np

from optlab import gallery
from reports.plot import Figure, Plot
from reports.samples import iterate, spread

k = np.unique(np.geomspace(1, 300, 30).astype(int))
plot = Plot("Nesterov's method with α = 1/L", "iteration k", "f(xₖ) − f*", "xy")
bound = plot.bound("nesterov-convex", k, k=k, L=1, R=1)
# On a constant slope δ the method moves δ times a fixed distance, which gives the worst δ for each k.
travel = -iterate("x", "nesterov", 300, x0=[0], L=1).x[:, 0]
worst = [iterate(gallery.huber(delta=1 / (2 * travel[n] + 1)), "nesterov", n, L=1).f[-1] for n in k.tolist()]
plot.line("the worst Huber for each k", k, worst, "o", against=bound)
plot.line("a quadratic", k, iterate(spread(), "nesterov", 300, L=1).f[k], against=bound)

broken = Plot("L underestimated: the step 1.4/L", "iteration k", "f(xₖ) − f*", "xy", ylim=(1e-6, 100))
k = np.arange(1, 151)
bound = broken.bound("nesterov-convex", k, "the bound for the step 1/L", k=k, L=1, R=1)
broken.line("gradient descent", k, iterate(spread(), "gd", 150, step=1.4).f[1:])
errors = iterate(spread(), "nesterov", 150, step=1.4).f[1:]
broken.line("Nesterov", k[: len(errors)], errors, colour="red", breaks=bound)
figure = Figure(plot, broken=broken)
