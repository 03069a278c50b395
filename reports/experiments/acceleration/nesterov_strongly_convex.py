"""Nesterov's method with constant momentum, tuned for κ = 25."""

import numpy as np

import optlab
from reports import samples
from reports.plot import Figure, Plot

L, mu, k = 25, 1, np.arange(61)
plot = Plot(
    "Constant momentum, κ = 25", "iteration k", "(f(xₖ) − f*) / (f₀ − f* + μR²/2)", "y", ylim=(1e-11, 2)
)
bound = plot.bound("nesterov-strongly-convex", k, k=k, L=L, mu=mu, gap=1, R=0)  # errors are scaled to match
for label, f in (
    ("μx²/2", samples.diagonal([mu])),
    ("a quadratic with both ends", samples.diagonal([mu, 5, L])),
):
    trace = optlab.minimize(f, method="nesterov", max_iter=60, tol=0, trace=True, L=L, mu=mu).trace
    plot.line(label, k, trace.f / (trace.f[0] + mu * (f.x0 @ f.x0) / 2), against=bound)

broken = Plot("μ overestimated tenfold", "iteration k", "f(xₖ) − f*", "y")
f = samples.diagonal([mu / 10])
bound = broken.bound(
    "nesterov-strongly-convex", k, "the bound, were μ = 1", k=k, L=L, mu=mu, gap=f(f.x0), R=1
)
broken.line(
    "true μ = 0.1",
    k,
    optlab.minimize(f, method="nesterov", max_iter=60, tol=0, trace=True, L=L, mu=mu).trace.f,
    colour="red",
    breaks=bound,
)
figure = Figure(plot, broken=broken)
