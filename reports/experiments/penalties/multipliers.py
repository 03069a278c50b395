"""The augmented Lagrangian at a fixed ρ, against the penalty alone."""

import numpy as np

import optlab
from reports.plot import Figure, Plot
from reports.samples import iterate

f, circle = "(x - 2)^2 + 2(y - 1.5)^2", ["x^2 + y^2 == 1"]
plot = Plot(
    "The multiplier does the work of a large ρ", "outer iteration", "violation", "y", ylim=(1e-10, 10)
)
for rho in (1, 4, 16):
    trace = iterate(f, "augmented-lagrangian", 25, x0=[2, 1.5], constraints=circle, rho=rho, growth=1)
    plot.line(f"multipliers, ρ = {rho}", trace.k, trace.violation, ".-")
path = optlab.minimize(f, [2, 1.5], "penalty", constraints=circle, rho=[8]).path
plot.line("no multiplier, ρ = 16", [0, 25], np.sqrt([path.phi[0]] * 2), "--", "grey")
figure = Figure(plot)
