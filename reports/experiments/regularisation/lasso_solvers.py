"""Five methods on one lasso with 60 rows and 150 columns."""

import numpy as np

import optlab
from reports.plot import Figure, Plot
from reports.samples import iterate, solved, sparse_signal

seed = 0
f = optlab.least_squares(*sparse_signal(seed), l1=0.1)
best = solved(f)
plot = Plot("The error", "iteration, or sweep", "F(xₖ) − F*", "y", (0, 300), (1e-11, 10))
zeros = Plot("The sparsity", "iteration, or sweep", "coefficients that are not zero", xlim=(0, 300))
for label, method, options in (
    ("subgradient", "subgradient", {"step": 1 / f.L, "schedule": "root", "decay": 0.01}),
    ("ISTA", "ista", {"L": f.L}),
    ("FISTA", "fista", {"L": f.L}),
    ("coordinate", "coordinate", {"order": "cyclic"}),
    ("ADMM", "admm", {"rho": 0.5}),
):
    trace = iterate(f, method, 300, **options)
    x = trace.y if method == "admm" else trace.x  # ADMM's y is the copy that has been thresholded
    plot.line(label, trace.k, [f(point) - best.fun for point in x])
    zeros.line(label, trace.k, np.count_nonzero(x, axis=1))
figure = Figure(plot, zeros, support=int(np.count_nonzero(best.x)))
