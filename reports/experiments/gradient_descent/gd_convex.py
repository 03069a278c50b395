"""Gradient descent with α = 1/L on convex functions with L = R = 1."""

import numpy as np

from optlab import gallery
from reports.plot import Figure, Plot
from reports.samples import diagonal, iterate, spread

k = np.unique(np.geomspace(1, 1000, 32).astype(int))
plot = Plot("Gradient descent with α = 1/L", "iteration k", "f(xₖ) − f*", "xy", ylim=(1e-6, 1))
bound = plot.bound("gd-convex", k, k=k, alpha=1, R=1)
worst = [iterate(gallery.huber(delta=1 / (2 * n + 1)), "gd", n, step=1).f[-1] for n in k.tolist()]
plot.line("the worst Huber for each k", k, worst, "o", against=bound)
one, early = iterate(gallery.huber(delta=1 / 61), "gd", 80, step=1), k[k <= 60]
plot.line("Huber, δ = 1/61", early, one.f[early], against=bound, fit=False)
plot.line("a quadratic", k, iterate(spread(), "gd", 1000, step=1).f[k], against=bound)

broken = Plot("Steps longer than 1/L, on x²/2", "iteration k", "f(xₖ) − f*", "xy", ylim=(1e-4, 10))
k = np.arange(1, 301)
bound = broken.bound("gd-convex", k, "R²/(2αk) at α = 1.95", k=k, alpha=1.95, R=1)
for alpha, colour in ((1.95, "orange"), (2.01, "red")):
    errors = iterate(diagonal([1]), "gd", 300, step=alpha).f[1:]
    broken.line(f"α = {alpha}/L", k[: len(errors)], errors, colour=colour, breaks=bound)
figure = Figure(plot, broken=broken)
