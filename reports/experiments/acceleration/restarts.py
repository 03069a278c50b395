"""Nesterov's method with the momentum k/(k + 3), with and without restarts."""

import numpy as np

import optlab
from reports import samples
from reports.plot import Figure, Plot

f = samples.diagonal(np.geomspace(1, 1000, 12))
plot = Plot("Restarts remove the ripples", "iteration k", "f(xₖ) − f*", "y", ylim=(1e-14, 1e4))
rates = {}
for key, label, options in (
    ("none", "no restart", {"restart": "none"}),
    ("function", "restart when f rises", {"restart": "function"}),
    ("gradient", "restart when uphill", {"restart": "gradient"}),
    ("tuned", "tuned with the true μ", {"mu": 1}),
):
    trace = optlab.minimize(f, method="nesterov", max_iter=700, tol=0, trace=True, L=1000, **options).trace
    plot.line(label, trace.k, trace.f)
    rates[key] = optlab.observed_rate(trace.f)
figure = Figure(plot, **rates)
