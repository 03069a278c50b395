"""The level at which SGD settles, by step size and by batch size."""

import numpy as np

from reports.plot import Figure, Plot
from reports.samples import iterate, regression, solved

seed = 0
f, k = regression(seed), np.arange(0, 3001, 20)
best = solved(f).x


def squared_errors(step: float, batch: int) -> np.ndarray:
    options = {"step": step, "batch_size": batch, "sampling": "replacement", "record_every": 20}
    runs = np.array([iterate(f, "sgd", 3000, seed=1000 * seed + i, **options).x for i in range(30)])
    return ((runs - best) ** 2).sum(axis=2)


by_step = Plot("By step size, with batches of 1", "step k", "‖xₖ − x*‖²", "y", ylim=(1e-3, 100))
by_batch = Plot("By batch size, with α = 0.4", "step k", "‖xₖ − x*‖²", "y", ylim=(1e-3, 100))
steps, batches, floors = (0.4, 0.1, 0.025), (1, 4, 16), []
for plot, label, step, batch in [(by_step, f"α = {a}", a, 1) for a in steps] + [
    (by_batch, f"b = {b}", 0.4, b) for b in batches
]:
    draws = squared_errors(step, batch)
    plot.mean(label, k, draws)
    floors.append(draws[:, k >= 2000].mean())
in_step = np.polyfit(np.log(steps), np.log(floors[:3]), 1)[0]
in_batch = np.polyfit(np.log(batches), np.log(floors[3:]), 1)[0]
figure = Figure(by_step, by_batch, in_step=in_step, in_batch=in_batch)
