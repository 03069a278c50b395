"""Iterations to gain six digits, against the condition number."""

import numpy as np

from reports.plot import Figure, Plot
from reports.samples import diagonal, iterate

kappas = np.geomspace(30, 10_000, 9)
plot = Plot("The cost of ill conditioning", "condition number κ", "iterations to ‖xₖ − x*‖ ≤ 10⁻⁶R", "xy")
slopes = {}
for label, method in (("gradient descent", "gd"), ("Nesterov", "nesterov"), ("heavy ball", "heavy-ball")):
    counts = []
    for kappa in kappas:
        f = diagonal([1, np.sqrt(kappa), kappa], 3**-0.5)
        options = {"step": 2 / (kappa + 1)} if method == "gd" else {"L": kappa, "mu": 1}
        trace = iterate(f, method, int(8 * kappa if method == "gd" else 25 * np.sqrt(kappa)), **options)
        counts.append(trace.k[np.linalg.norm(trace.x, axis=1) > 1e-6][-1] + 1)
    slope = slopes[method.replace("-", "_")] = np.polyfit(np.log(kappas), np.log(counts), 1)[0]
    plot.line(f"{label}: slope {slope:.2f}", kappas, counts, "o-")
figure = Figure(plot, **slopes)
