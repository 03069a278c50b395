"""exp(−x²) is a convex, monotone function of a convex function."""

import numpy as np

import optlab
from reports.plot import Figure, Plot

h, x = optlab.Formula("exp(-x^2)"), np.linspace(-2.5, 2.5, 101)
plot = Plot("g(f(x)) with f = x² and g = exp(−t)", "x", "value")
plot.line("exp(−x²)", x, [h([t]) for t in x], colour="red")
plot.line("a chord, below the graph", [-1, 1], [h([-1]), h([1])], "o-", "ink")
figure = Figure(plot)
