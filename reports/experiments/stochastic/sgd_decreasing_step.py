"""SGD with the step 1/(μk) on the mean of ½(x − yᵢ)², where μ = 1 and the yᵢ fill [−1, 1]."""

import numpy as np

import optlab
from reports.plot import Figure, Plot
from reports.samples import iterate

seed = 0
f = optlab.least_squares(np.ones((100, 1)), np.linspace(-1, 1, 100))
k = np.unique(np.geomspace(1, 999, 40).astype(int))


def iterates(mu: float, runs: int) -> np.ndarray:
    options = {"schedule": "inverse", "mu": mu, "batch_size": 1, "sampling": "replacement", "record_every": 1}
    return np.array(
        [iterate(f, "sgd", 999, x0=[1], seed=1000 * seed + i, **options).x[k, 0] for i in range(runs)]
    )


# The iterates stay in [−1, 1], so E gₖ² is at most 1 plus the variance of y.
values = {"k": k, "G": np.sqrt(1 + f.y.var()), "mu": 1}
plot = Plot("The step 1/(μk)", "step k", "‖xₖ − x*‖²", "xy", ylim=(1e-5, 10))
bound = plot.bound("sgd-decreasing-step", k, "proved bound on the mean", **values)
plot.mean("mean of 300 runs", k, iterates(1, 300) ** 2, against=bound)

broken = Plot("μ overestimated tenfold", "step k", "‖xₖ − x*‖²", "xy")
bound = broken.bound("sgd-decreasing-step", k, "the bound for the right step", **values)
broken.mean("the step 1/(10μk)", k, iterates(10, 50) ** 2, "red", breaks=bound)
figure = Figure(plot, broken=broken)
