"""The step that backtracking accepts, for first trials over four decades."""

import numpy as np

import optlab
from reports.plot import Figure, Plot

c, theta, first = 0.25, 0.5, np.geomspace(0.01, 100, 161)
plot = Plot("Backtracking on functions with L = 1", "first trial α₀", "accepted step α", "xy")
bound = plot.bound("armijo-step", first, "proved least step", alpha0=first, theta=theta, c=c, L=1)
for label, f in (("x²/2", optlab.Formula("x^2/2")), ("√(1 + x²)", optlab.Formula("sqrt(1 + x^2)"))):
    steps = [optlab.line_search(f, [2], rule="armijo", step=a, c1=c, shrink=theta).alpha for a in first]
    plot.line(label, first, steps, against=bound)

broken = Plot("No L: backtracking on |x|", "distance from the kink", "accepted step α", "xy")
x, kink = np.geomspace(1e-4, 10, 101), optlab.Formula("abs(x)")
bound = broken.bound("armijo-step", x, "the bound, were L = 1", alpha0=1, theta=theta, c=c, L=1)
broken.line(
    "|x|",
    x,
    [optlab.line_search(kink, [t], rule="armijo", c1=c).alpha for t in x],
    colour="red",
    breaks=bound,
)
figure = Figure(plot, broken=broken)
