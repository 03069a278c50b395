"""Gradient descent on convex functions with too many minimisers, and with none."""

import numpy as np

import optlab
from reports.plot import Figure, Plot
from reports.samples import iterate

f = optlab.Formula("x^2", ["x", "y"])
many = Plot("x² in the plane: a line of minimisers", "x", "y")
many.contours(f, (-3, 3), (-2, 2))
many.path("minimisers", [(0, -2), (0, 2)], "-", "red")
for start in ((-2.5, 1.3), (2.2, 0.2), (-1.8, -1.2)):
    many.path("gradient descent", iterate(f, "gd", 20, x0=start, step=0.15).x, "o-", "blue")

none, x = Plot("exp(x): no minimiser", "x", "f(x)"), np.linspace(-5, 1.2, 100)
trace = iterate("exp(x)", "gd", 200, x0=[1], step=0.3)
none.line("f", x, np.exp(x), colour="ink")
none.line("gradient descent", trace.x[:, 0], trace.f, "o", "blue")
figure = Figure(many, none)
