"""What a batch buys in steps and costs in rows, when the step grows with it as far as is safe."""

import optlab
from reports import samples
from reports.plot import Figure, Plot

seed = 0
f = samples.regression(seed, rows=1024)
best = samples.solved(f).x
by_steps = Plot("Counting steps", "steps", "‖xₖ − x*‖²", "xy")
by_rows = Plot("Counting rows read", "rows read", "‖xₖ − x*‖²", "xy")
for batch in (1, 8, 64, 512):
    steps = 16384 // batch
    options = {"batch_size": batch, "sampling": "replacement", "record_every": max(steps // 512, 1)}
    runs = [
        optlab.minimize(
            f,
            method="sgd",
            max_iter=steps,
            tol=0,
            trace=True,
            step=min(0.01 * batch, 0.5 / f.L),
            seed=1000 * seed + i,
            **options,
        ).trace
        for i in range(20)
    ]
    k, draws = runs[0].k[1:], [((run.x[1:] - best) ** 2).sum(axis=1) for run in runs]
    by_steps.mean(f"b = {batch}", k, draws)
    by_rows.mean(f"b = {batch}", k * batch, draws)
figure = Figure(by_steps, by_rows)
