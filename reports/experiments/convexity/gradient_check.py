"""How well differences of f reproduce its exact derivative."""

import numpy as np

import optlab
from reports.plot import Figure, Plot

f = optlab.Formula("exp(x) * sin(3x)")
x, h = 0.7, np.geomspace(1e-14, 1e-1, 66)
exact = f.gradient([x])[0]
forward = np.array([(f([x + t]) - f([x])) / t for t in h])
central = np.array([(f([x + t]) - f([x - t])) / (2 * t) for t in h])

plot = Plot("The error of a finite difference", "difference step h", "relative error", "xy")
plot.line("forward", h, abs(forward / exact - 1))
plot.line("central", h, abs(central / exact - 1))
figure = Figure(plot)
