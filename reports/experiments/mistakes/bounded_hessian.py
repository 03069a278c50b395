"""Gradient descent on x⁴/(1 + x²), whose curvature is at most 5/2 and vanishes at the minimiser."""

import optlab
from reports.plot import Figure, Plot
from reports.samples import iterate

trace = iterate("x^4/(1 + x^2)", "gd", 1000, x0=[0.5], step=0.4)
errors = abs(trace.x[:, 0])
plot = Plot("No straight line on a logarithmic axis", "iteration k", "|xₖ − x*|", "y", ylim=(1e-4, 1))
plot.line("gradient descent", trace.k, errors, colour="red")
plot.line("the linear rate 0.99ᵏ", trace.k, 0.5 * 0.99**trace.k, "--", "ink")
figure = Figure(plot, rate=optlab.observed_rate(errors))
