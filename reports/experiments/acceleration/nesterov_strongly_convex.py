"""Nesterov's method with constant momentum, tuned for κ = 25."""

import numpy as np

from reports.plot import Figure, Plot
from reports.samples import diagonal, iterate

L, mu, k = 25, 1, np.arange(61)
plot = Plot(
    "Constant momentum, κ = 25", "iteration k", "(f(xₖ) − f*) / (f₀ − f* + μR²/2)", "y", ylim=(1e-11, 2)
)
bound = plot.bound("nesterov-strongly-convex", k, k=k, L=L, mu=mu, gap=1, R=0)  # errors are scaled to match
for label, f in (("μx²/2", diagonal([mu])), ("a quadratic with both ends", diagonal([mu, 5, L]))):
    trace = iterate(f, "nesterov", 60, L=L, mu=mu)
    plot.line(label, k, trace.f / (trace.f[0] + mu * (trace.x[0] @ trace.x[0]) / 2), against=bound)

broken = Plot("μ overestimated tenfold", "iteration k", "f(xₖ) − f*", "y")
f = diagonal([mu / 10])
bound = broken.bound(
    "nesterov-strongly-convex", k, "the bound, were μ = 1", k=k, L=L, mu=mu, gap=f(f.x0), R=1
)
broken.line("true μ = 0.1", k, iterate(f, "nesterov", 60, L=L, mu=mu).f, colour="red", breaks=bound)
figure = Figure(plot, broken=broken)
