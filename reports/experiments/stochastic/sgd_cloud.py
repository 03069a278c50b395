"""SGD on least squares in two unknowns, for each constant step."""

import numpy as np

from reports.plot import Figure, Plot, Slider
from reports.samples import iterate, regression, solved

seed = 0
f = regression(seed, columns=2)
best, frames = solved(f).x, {}
for alpha in (0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1.0):
    options = {"step": alpha, "batch_size": 1, "sampling": "replacement", "record_every": 1}
    runs = [iterate(f, "sgd", 1000, x0=[0, 2], seed=1000 * seed + i, **options).x for i in range(20)]
    path = Plot("One run of 1000 steps", "w₁", "w₂")
    path.contours(f, (-0.3, 5.3), (1, 5))
    path.path("iterates", runs[0], "-", "blue")
    path.path("minimiser", best, "*", "ink")
    errors = Plot("Twenty runs", "step k", "‖xₖ − x*‖²", "y", ylim=(1e-4, 30))
    errors.mean(
        "mean, and the middle 80%", range(0, 1001, 5), ((np.array(runs) - best) ** 2).sum(axis=2)[:, ::5]
    )
    frames[f"{alpha:g}"] = [path, errors]
figure = Figure(slider=Slider("step α", frames, "0.1"))
