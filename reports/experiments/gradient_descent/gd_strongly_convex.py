"""Gradient descent with α = 2/(L + μ) on functions with κ = 10."""

import numpy as np

import optlab
from reports.plot import Figure, Plot
from reports.samples import diagonal, iterate

L, mu, k = 10, 1, np.arange(41)
plot = Plot("Gradient descent with α = 2/(L + μ)", "iteration k", "‖xₖ − x*‖ / R", "y")
bound = plot.bound("gd-strongly-convex", k, k=k, L=L, mu=mu, R=1)
for label, f, start, style in (
    ("curvatures μ and L", diagonal([mu, L]), [0.6, 0.8], "o"),
    ("x²/2 + 9 log cosh x", optlab.Formula("x^2/2 + 9log(cosh(x))"), [20.0], "-"),
):
    x = iterate(f, "gd", 40, x0=start, step=2 / (L + mu)).x
    plot.line(label, k, np.linalg.norm(x, axis=1) / np.linalg.norm(start), style, against=bound)

broken = Plot("μ = 0: a flat minimum", "iteration k", "‖xₖ − x*‖ / R", "y")
bound = broken.bound("gd-strongly-convex", k, "the bound for κ = 10", k=k, L=L, mu=mu, R=1)
broken.line(
    "x⁴/2", k, abs(iterate("x^4/2", "gd", 40, x0=[1], step=2 / (L + mu)).x[:, 0]), colour="red", breaks=bound
)
figure = Figure(plot, broken=broken)
