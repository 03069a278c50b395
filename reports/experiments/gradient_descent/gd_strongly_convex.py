"""Gradient descent with α = 2/(L + μ) on functions with κ = 10."""

import numpy as np

import optlab
from reports import samples
from reports.plot import Figure, Plot

L, mu, k = 10, 1, np.arange(41)
plot = Plot("Gradient descent with α = 2/(L + μ)", "iteration k", "‖xₖ − x*‖ / R", "y")
bound = plot.bound("gd-strongly-convex", k, k=k, L=L, mu=mu, R=1)
for label, f, start, style in (
    ("curvatures μ and L", samples.diagonal([mu, L]), [0.6, 0.8], "o"),
    ("x²/2 + 9 log cosh x", optlab.Formula("x^2/2 + 9log(cosh(x))"), [20.0], "-"),
):
    x = optlab.minimize(f, start, "gd", max_iter=40, tol=0, trace=True, step=2 / (L + mu)).trace.x
    plot.line(label, k, np.linalg.norm(x, axis=1) / np.linalg.norm(start), style, against=bound)

broken = Plot("μ = 0: a flat minimum", "iteration k", "‖xₖ − x*‖ / R", "y")
bound = broken.bound("gd-strongly-convex", k, "the bound for κ = 10", k=k, L=L, mu=mu, R=1)
broken.line(
    "x⁴/2",
    k,
    abs(optlab.minimize("x^4/2", [1], "gd", max_iter=40, tol=0, trace=True, step=2 / (L + mu)).trace.x[:, 0]),
    colour="red",
    breaks=bound,
)
figure = Figure(plot, broken=broken)
