"""Multiples of the convex function x²."""

import numpy as np

from reports.plot import Figure, Plot

x = np.linspace(-1.3, 1.3, 101)
plot = Plot("A negative weight turns the bowl over", "x", "value")
plot.line("x²", x, x**2)
plot.line("−x²", x, -(x**2), colour="red")
plot.line("a chord, below the graph", [-1, 1], [-1, -1], "o-", "ink")
figure = Figure(plot)
