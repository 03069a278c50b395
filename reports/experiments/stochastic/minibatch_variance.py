"""The error of a batch's gradient, read from the steps that SGD takes on the mean of ½(x − yᵢ)²."""

import numpy as np

import optlab
from reports.plot import Figure, Plot
from reports.samples import iterate

seed = 0
y = np.random.default_rng(seed).standard_normal(256)
f, sizes = optlab.least_squares(np.ones((256, 1)), y), 2 ** np.arange(8)


def squared_errors(sampling: str) -> np.ndarray:
    columns = []
    for b in sizes.tolist():
        x = iterate(
            f, "sgd", 4000, step=0.01, batch_size=b, sampling=sampling, record_every=1, seed=1000 * seed + b
        ).x[:, 0]
        columns.append((-np.diff(x) / 0.01 - (x[:-1] - y.mean())) ** 2)
    return np.transpose(columns)


plot = Plot("Independent draws", "batch size b", "‖batch gradient − ∇f‖²", "xy")
bound = plot.bound("minibatch-variance", sizes, "proved mean, σ²/b", b=sizes, sigma=y.std())
plot.mean("mean of 4000 batches", sizes, squared_errors("replacement"), against=bound)

broken = Plot("Without replacement, from 256 rows", "batch size b", "‖batch gradient − ∇f‖²", "xy")
bound = broken.bound("minibatch-variance", sizes, "σ²/b", b=sizes, sigma=y.std())
broken.line("reshuffled", sizes, squared_errors("reshuffle").mean(axis=0), "o-", "red", breaks=bound)
figure = Figure(plot, broken=broken)
