"""Every coefficient, as the penalty weakens. Five of the thirty columns made the data."""

import numpy as np

import optlab
from reports.plot import Figure, Plot
from reports.samples import sparse_signal

seed = 0
X, y = sparse_signal(seed, columns=30)
f = optlab.least_squares(X, y)
lasso = optlab.regularisation_path(f)
ridge = optlab.regularisation_path(f, l2=np.geomspace(100, 0.01, 60))
net = optlab.regularisation_path(f, l1=lasso.l1, l2=lasso.l1)
plots = []
for title, name, strengths, path in (
    ("Lasso", "weight of ‖w‖₁", lasso.l1, lasso),
    ("Ridge", "weight of ‖w‖²/2", ridge.l2, ridge),
    ("Elastic net", "weight of both", net.l1, net),
):
    plot = Plot(title, name, "coefficient", "x", ylim=(-2.5, 3.5))
    for j in range(30):
        plot.line(
            "the rest" if j % 6 else "the five true columns",
            strengths,
            path.x[:, j],
            colour="grey" if j % 6 else "blue",
        )
    plots.append(plot)
counts = Plot("Coefficients that are not zero", "penalty", "count", "x")
for plot, strengths, path in zip(plots, (lasso.l1, ridge.l2, net.l1), (lasso, ridge, net), strict=True):
    counts.line(plot.title, strengths, np.count_nonzero(path.x, axis=1))
figure = Figure(*plots, counts)
