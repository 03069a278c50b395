"""What a batch buys in steps and costs in rows, when the step grows with it as far as is safe."""

from reports.plot import Figure, Plot
from reports.samples import iterate, regression, solved

seed = 0
f = regression(seed, rows=1024)
best = solved(f).x
by_steps = Plot("Counting steps", "steps", "‖xₖ − x*‖²", "xy")
by_rows = Plot("Counting rows read", "rows read", "‖xₖ − x*‖²", "xy")
for batch in (1, 8, 64, 512):
    steps = 16384 // batch
    options = {"batch_size": batch, "sampling": "replacement", "record_every": max(steps // 512, 1)}
    runs = [
        iterate(f, "sgd", steps, step=min(0.01 * batch, 0.5 / f.L), seed=1000 * seed + i, **options)
        for i in range(20)
    ]
    k, draws = runs[0].k[1:], [((run.x[1:] - best) ** 2).sum(axis=1) for run in runs]
    by_steps.mean(f"b = {batch}", k, draws)
    by_rows.mean(f"b = {batch}", k * batch, draws)
figure = Figure(by_steps, by_rows)
