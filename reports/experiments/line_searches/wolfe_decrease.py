"""The decrease from one Wolfe step, for first trials over four decades."""

import numpy as np

import optlab
from reports.plot import Figure, Plot

f, x, d = optlab.Formula("x^2/2"), np.array([1.0]), np.array([-1.0])
c1, c2, first = 0.45, 0.9, np.geomspace(0.003, 30, 161)
values = {"c1": c1, "c2": c2, "L": 1, "slope": f.gradient(x) @ d, "d": d}

plot = Plot("One step on x²/2 from x = 1", "first trial α₀", "f(x) − f(x⁺)", "xy")
bound = plot.bound("wolfe-decrease", first, "proved least decrease", **values)
gains = [f(x) - optlab.line_search(f, x, d, "wolfe", step=a, c1=c1, c2=c2).fun for a in first]
plot.line("a Wolfe step", first, gains, against=bound)

broken = Plot("Without the curvature condition", "first trial α₀", "f(x) − f(x⁺)", "xy")
bound = broken.bound("wolfe-decrease", first, "the bound for a Wolfe step", **values)
gains = [f(x) - optlab.line_search(f, x, d, "armijo", step=a, c1=c1).fun for a in first]
broken.line("Armijo alone", first, gains, colour="red", breaks=bound)
figure = Figure(plot, broken=broken)
