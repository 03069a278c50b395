"""Armijo's rule on x²/2, with first trials 4⁻ᵏ⁻¹ and with a fixed first trial."""

import optlab
from reports.plot import Figure, Plot

plot, ends = Plot("Every one of these steps passes", "iteration k", "xₖ", ylim=(-0.05, 1.05)), []
for label, shrink, colour in (("α = 1/4, 1/16, 1/64, …", 0.25, "red"), ("α = 1/4 each time", 1.0, "blue")):
    x = [1.0]
    for k in range(14):
        x.append(optlab.line_search("x^2/2", x[-1:], rule="armijo", step=0.25 * shrink**k, c1=0.5).x[0])
    plot.line(label, range(15), x, "o-", colour)
    ends.append(x[-1])
figure = Figure(plot, limit=ends[0])
