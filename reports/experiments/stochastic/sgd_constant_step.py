"""SGD with constant steps on least squares, over 100 seeds."""

import numpy as np

from reports.plot import Figure, Plot
from reports.samples import iterate, regression, solved

seed = 0
f, k = regression(seed), np.arange(0, 1001, 5)
best = solved(f).x
sigma = np.sqrt(np.mean((f.X @ best - f.y) ** 2 * (f.X**2).sum(axis=1)))
values = {"k": k, "mu": f.mu, "R": np.linalg.norm(best), "sigma": sigma}


def squared_errors(step: float, runs: int) -> np.ndarray:
    options = {"step": step, "batch_size": 1, "sampling": "replacement", "record_every": 5}
    x = np.array([iterate(f, "sgd", 1000, seed=1000 * seed + i, **options).x for i in range(runs)])
    return ((x - best) ** 2).sum(axis=2)


plot = Plot("Least squares, one row a step", "step k", "‖xₖ − x*‖²", "y")
for share, colour in ((0.05, "blue"), (0.5, "orange")):
    alpha = share / f.L_max
    bound = plot.bound("sgd-constant-step", k, f"bound at {share}", colour=colour, alpha=alpha, **values)
    draws = squared_errors(alpha, 100)
    plot.mean(f"α = {share}/Lₘₐₓ", k, draws, colour, against=bound, fit=False)
    if share == 0.05:
        early = draws.mean(axis=0)[k <= 200]
        plot.rate("sgd-constant-step", "its first 200 steps", k[k <= 200], early, alpha=alpha, mu=f.mu)

broken = Plot("A step beyond 1/(2Lₘₐₓ)", "step k", "‖xₖ − x*‖²", "y")
bound = broken.bound("sgd-constant-step", k, "the formula at this step", alpha=1.9 / f.L_max, **values)
broken.mean("α = 1.9/Lₘₐₓ", k, squared_errors(1.9 / f.L_max, 40), "red", breaks=bound)
figure = Figure(plot, broken=broken)
