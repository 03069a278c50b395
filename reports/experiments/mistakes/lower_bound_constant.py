"""The misquoted lower bound lies above an upper bound, and above real runs."""

import numpy as np

from optlab import gallery
from reports.plot import Figure, Plot
from reports.samples import iterate

k = np.unique(np.geomspace(1, 100, 20).astype(int))
plot = Plot("A lower bound above the upper bound", "iteration k", "(f(xₖ) − f*) / (LR²)", "xy")
plot.line("the claim, 3/(k + 1)²", k, 3 / (k + 1) ** 2, colour="red")
upper = plot.bound("nesterov-convex", k, "Nesterov's upper bound", k=k, L=1, R=1)
lower = plot.bound("lower-bound-convex", k, "the true lower bound", style=":", k=k, L=1, R=1)
problems = [gallery.worst_convex(2 * n + 1) for n in k.tolist()]
errors = [(iterate(f, "nesterov", f.n // 2, L=1).f[-1] - f.f_star) / (f.x_star @ f.x_star) for f in problems]
plot.line("Nesterov", k, errors, against=[upper, lower], fit=False)
figure = Figure(plot)
