"""Gradient descent on convex functions with too many minimisers, and with none."""

import numpy as np

import optlab
from reports.plot import Figure, Plot

f = optlab.Formula("x^2", ["x", "y"])
many = Plot("x² in the plane: a line of minimisers", "x", "y")
many.contours(f, (-3, 3), (-2, 2))
many.path("minimisers", [(0, -2), (0, 2)], "-", "red")
for start in ((-2.5, 1.3), (2.2, 0.2), (-1.8, -1.2)):
    many.path(
        "gradient descent",
        optlab.minimize(f, start, "gd", max_iter=20, tol=0, trace=True, step=0.15).trace.x,
        "o-",
        "blue",
    )

none, x = Plot("exp(x): no minimiser", "x", "f(x)"), np.linspace(-5, 1.2, 100)
trace = optlab.minimize("exp(x)", [1], "gd", max_iter=200, tol=0, trace=True, step=0.3).trace
none.line("f", x, np.exp(x), colour="ink")
none.line("gradient descent", trace.x[:, 0], trace.f, "o", "blue")
figure = Figure(many, none)
