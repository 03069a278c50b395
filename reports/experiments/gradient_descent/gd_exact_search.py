"""Steepest descent with exact steps on a quadratic with κ = 10."""

import numpy as np

from reports.plot import Figure, Plot
from reports.samples import diagonal, iterate

L, mu, k = 10, 1, np.arange(41)
f = diagonal([mu, L])
plot = Plot("Exact steps, κ = 10", "iteration k", "(f(xₖ) − f*) / (f₀ − f*)", "y", ylim=(1e-10, 2))
bound = plot.bound("gd-exact-search", k, k=k, L=L, mu=mu, gap=1)
paths = Plot("Each step turns through a right angle", "x", "y", equal=True)
paths.contours(f, (-11, 2), (-3.6, 3.6))
for label, start in (("from (−10, 1), the worst", [-10, 1]), ("from (−9, −3)", [-9, -3])):
    trace = iterate(f, "gd", 40, x0=start, line_search="exact")
    plot.line(label, trace.k, trace.f / trace.f[0], "o", against=bound)
    paths.path(label, trace.x, ".-")

broken = Plot("A short step in place of the exact one", "iteration k", "(f(xₖ) − f*) / (f₀ − f*)", "y")
bound = broken.bound("gd-exact-search", k, "the bound for exact steps", k=k, L=L, mu=mu, gap=1)
trace = iterate(f, "gd", 40, x0=[-10, 1], step=1 / L)
broken.line("α = 1/L", k, trace.f / trace.f[0], colour="red", breaks=bound)
figure = Figure(plot, paths, broken=broken)
