"""Gradient descent with α = 1/L on convex functions with L = R = 1."""

import numpy as np

import optlab
from optlab import gallery
from reports import samples
from reports.plot import Figure, Plot

k = np.unique(np.geomspace(1, 1000, 32).astype(int))
plot = Plot("Gradient descent with α = 1/L", "iteration k", "f(xₖ) − f*", "xy", ylim=(1e-6, 1))
bound = plot.bound("gd-convex", k, k=k, alpha=1, R=1)
worst = [
    optlab.minimize(
        gallery.huber(delta=1 / (2 * n + 1)), method="gd", max_iter=n, tol=0, trace=True, step=1
    ).trace.f[-1]
    for n in k.tolist()
]
plot.line("the worst Huber for each k", k, worst, "o", against=bound)
plot.line(
    "Huber, δ = 1/61",
    k[k < 40],
    optlab.minimize(gallery.huber(delta=1 / 61), method="gd", max_iter=40, tol=0, trace=True, step=1).trace.f[
        k[k < 40]
    ],
    against=bound,
    fit=False,
)
plot.line(
    "a quadratic",
    k,
    optlab.minimize(samples.spread(), method="gd", max_iter=1000, tol=0, trace=True, step=1).trace.f[k],
    against=bound,
)

broken = Plot("Steps longer than 1/L, on x²/2", "iteration k", "f(xₖ) − f*", "xy", ylim=(1e-4, 10))
k = np.arange(1, 301)
bound = broken.bound("gd-convex", k, "R²/(2αk) at α = 1.95", k=k, alpha=1.95, R=1)
for alpha, colour in ((1.95, "orange"), (2.01, "red")):
    errors = optlab.minimize(
        samples.diagonal([1]), method="gd", max_iter=300, tol=0, trace=True, step=alpha
    ).trace.f[1:]
    broken.line(f"α = {alpha}/L", k[: len(errors)], errors, colour=colour, breaks=bound)
figure = Figure(plot, broken=broken)
