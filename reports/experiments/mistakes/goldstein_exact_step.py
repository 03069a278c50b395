"""Goldstein's two lines on a convex φ with a long flat tail."""

import numpy as np

import optlab
from reports.plot import Figure, Plot

phi, c, alpha = optlab.Formula("1/(1 + t) + t/100"), 0.25, np.linspace(0, 11, 221)
slope = phi.gradient([0])[0]
plot = Plot("The minimiser lies outside the wedge", "step α", "φ(α)", ylim=(0, 1.05))
plot.band("accepted", alpha, 1 + (1 - c) * slope * alpha, 1 + c * slope * alpha, "blue")
plot.line("φ", alpha, [phi([t]) for t in alpha], colour="ink")
for label, rule, options, colour in (
    ("Goldstein's step", "goldstein", {"c1": c}, "blue"),
    ("the exact step", "exact", {}, "red"),
):
    step = optlab.line_search(phi, [0], [1], rule, **options)
    plot.line(label, step.alpha, step.fun, "o", colour)
figure = Figure(plot)
