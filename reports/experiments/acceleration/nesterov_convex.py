"""Nesterov's method on convex functions with L = R = 1."""

import numpy as np

import optlab
from optlab import gallery
from reports import samples
from reports.plot import Figure, Plot

k = np.unique(np.geomspace(1, 300, 30).astype(int))
plot = Plot("Nesterov's method with α = 1/L", "iteration k", "f(xₖ) − f*", "xy")
bound = plot.bound("nesterov-convex", k, k=k, L=1, R=1)
# On a constant slope δ the method moves δ times a fixed distance, which gives the worst δ for each k.
travel = -optlab.minimize("x", [0], "nesterov", max_iter=300, tol=0, trace=True, L=1).trace.x[:, 0]
worst = [
    optlab.minimize(
        gallery.huber(delta=1 / (2 * travel[n] + 1)), method="nesterov", max_iter=n, tol=0, trace=True, L=1
    ).trace.f[-1]
    for n in k.tolist()
]
plot.line("the worst Huber for each k", k, worst, "o", against=bound)
plot.line(
    "a quadratic",
    k,
    optlab.minimize(samples.spread(), method="nesterov", max_iter=300, tol=0, trace=True, L=1).trace.f[k],
    against=bound,
)

broken = Plot("L underestimated: the step 1.4/L", "iteration k", "f(xₖ) − f*", "xy", ylim=(1e-6, 100))
k = np.arange(1, 151)
bound = broken.bound("nesterov-convex", k, "the bound for the step 1/L", k=k, L=1, R=1)
broken.line(
    "gradient descent",
    k,
    optlab.minimize(samples.spread(), method="gd", max_iter=150, tol=0, trace=True, step=1.4).trace.f[1:],
)
errors = optlab.minimize(
    samples.spread(), method="nesterov", max_iter=150, tol=0, trace=True, step=1.4
).trace.f[1:]
broken.line("Nesterov", k[: len(errors)], errors, colour="red", breaks=bound)
figure = Figure(plot, broken=broken)
