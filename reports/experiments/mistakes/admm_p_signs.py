"""How far F(zₖ₊₁) is from P(zₖ − zₖ₊₁) along a run of ADMM, with each choice of sign."""

import numpy as np

from reports.plot import Figure, Plot
from reports.samples import Coupled

seed = 0
problem = Coupled(seed)
z, trace = problem.admm(rho=2.0, steps=25)
flip = np.diag(np.repeat([1, 1, -1], [6, 6, 4]))
plot = Plot("Only one sign fits the iterates", "iteration k", "‖F(zₖ₊₁) − P(zₖ − zₖ₊₁)‖", "y")
for label, P, colour in (
    ("+Aᵀ and +A", problem.P(2.0), "blue"),
    ("−Aᵀ and −A", flip @ problem.P(2.0) @ flip, "red"),
):
    misses = z[1:] @ problem.M.T + problem.offset + np.diff(z, axis=0) @ P
    plot.line(label, trace.k[:-1], np.linalg.norm(misses, axis=1), "o", colour)
figure = Figure(plot)
