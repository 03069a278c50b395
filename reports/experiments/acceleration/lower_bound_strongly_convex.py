"""Three methods on the hardest quadratic with κ = 100, cut off where its minimiser is below round-off."""

import numpy as np

from optlab import gallery
from reports.plot import Figure, Plot
from reports.samples import iterate

L, mu, k = 100, 1, np.arange(81)


def distances(n: int, method: str, **options: object) -> np.ndarray:
    f = gallery.worst_strongly_convex(n, L, mu)
    return np.linalg.norm(iterate(f, method, 80, **options).x - f.x_star, axis=1) / np.linalg.norm(f.x_star)


plot = Plot("The hardest quadratic, κ = 100", "iteration k", "‖xₖ − x*‖ / R", "y")
bound = plot.bound("lower-bound-strongly-convex", k, "proved lower bound", k=k, L=L, mu=mu, R=1)
for label, method, options in (
    ("conjugate gradients", "cg", {"variant": "linear"}),
    ("Nesterov", "nesterov", {"L": L, "mu": mu}),
    ("gradient descent", "gd", {"step": 2 / (L + mu)}),
):
    errors = distances(300, method, **options)
    plot.line(label, k[: len(errors)], errors, against=bound)

broken = Plot("Only 20 dimensions", "iteration k", "‖xₖ − x*‖ / R", "y", (0, 40), (1e-12, 2))
bound = broken.bound("lower-bound-strongly-convex", k, "the lower bound", k=k, L=L, mu=mu, R=1)
errors = distances(20, "cg", variant="linear")[:21]
broken.line("conjugate gradients", k[: len(errors)], errors, ".-", "red", breaks=bound)
figure = Figure(plot, broken=broken)
