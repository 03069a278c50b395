"""The dual function of a small problem, and dual ascent on it."""

import numpy as np

import optlab
from reports.plot import Figure, Plot
from reports.samples import iterate

f, constraint = "(x - 2)^2 + 2(y - 1)^2", "x + y == 1"


def dual(multiplier: float) -> float:
    return optlab.minimize(f"{f} + ({multiplier})*(x + y - 1)", [0, 0], "newton").fun


grid, least = np.linspace(-0.5, 5.5, 31), optlab.minimize(f, [0, 0], constraints=[constraint]).fun
plot = Plot("The dual function lies under f*", "multiplier λ", "d(λ)")
plot.line("f*", grid[[0, -1]], [least, least], "--", "ink")
plot.line("d", grid, [dual(t) for t in grid])
steps = iterate(f, "dual-ascent", 8, x0=[0, 0], constraints=[constraint], step=0.5).multipliers[:, 0]
plot.line("dual ascent", steps, [dual(t) for t in steps], "o")
figure = Figure(plot)
