"""One coupled quadratic problem, by ADMM at a fixed ρ and by a penalty at three."""

import numpy as np

import optlab
from reports.plot import Figure, Plot
from reports.samples import Coupled, iterate

seed = 0
problem = Coupled(seed)
best, n = problem.z_star[:12], 12
plot = Plot("Penalty against ADMM", "iteration k", "distance to (x*, y*)", "y", (0, 300), (1e-5, 10))
C, H = np.hstack([problem.A, problem.B]), problem.M[:n, :n]
for rho in (1, 10, 100):
    penalised = optlab.quadratic(H + 2 * rho * C.T @ C, 2 * rho * C.T @ problem.c - problem.offset[:n])
    trace = iterate(penalised, "coordinate", 600, x0=np.zeros(n), block_size=6, line_search="exact")
    plot.line(f"penalty, ρ = {rho}", trace.k[::2] // 2, np.linalg.norm(trace.x[::2] - best, axis=1))
z, trace = problem.admm(rho=1.0, steps=300)
errors = np.linalg.norm(z[:, :n] - best, axis=1)
plot.line("ADMM, ρ = 1", trace.k, errors, colour="purple")
figure = Figure(plot, rate=optlab.observed_rate(errors, floor=1e-12))
