"""The augmented Lagrangian at a fixed ρ, against the penalty alone."""

import numpy as np

import optlab
from reports.plot import Figure, Plot

f, circle = "(x - 2)^2 + 2(y - 1.5)^2", ["x^2 + y^2 == 1"]
plot = Plot(
    "The multiplier does the work of a large ρ", "outer iteration", "violation", "y", ylim=(1e-10, 10)
)
for rho in (1, 4, 16):
    trace = optlab.minimize(
        f,
        [2, 1.5],
        "augmented-lagrangian",
        max_iter=25,
        tol=0,
        trace=True,
        constraints=circle,
        rho=rho,
        growth=1,
    ).trace
    plot.line(f"multipliers, ρ = {rho}", trace.k, trace.violation, ".-")
path = optlab.minimize(f, [2, 1.5], "penalty", constraints=circle, rho=[8]).path
plot.line("no multiplier, ρ = 16", [0, 25], np.sqrt([path.phi[0]] * 2), "--", "grey")
figure = Figure(plot)
