"""The saddle point of xy, where F(x, y) = (y, −x) is a rotation with L = 1."""

import numpy as np

import optlab
from reports.plot import Figure, Plot

M = np.array([[0.0, 1.0], [-1.0, 0.0]])


def run(alpha: float, steps: int) -> optlab.Trace:
    return optlab.extragradient(M, [1.0, 0.0], step=alpha, max_iter=steps, tol=0, trace=True).trace


plot = Plot("Every step gains what was proved", "iteration k", "‖zₖ − z*‖²", "y")
for alpha, colour in ((0.3, "blue"), (0.7, "orange")):
    trace = run(alpha, 25)
    distances = (trace.x**2).sum(axis=1)
    values = {"squared_distance": distances[:-1], "squared_half_step": trace.half_step[1:] ** 2}
    bound = plot.bound(
        "extragradient", trace.k[1:], f"bound at α = {alpha}", colour=colour, alpha=alpha, L=1, **values
    )
    plot.line(f"α = {alpha}", trace.k[1:], distances[1:], "o", colour, against=bound)

paths = Plot("A plain step spirals out", "x", "y", xlim=(-3.2, 3.2), ylim=(-2.1, 2.1), equal=True)
paths.path("extragradient", run(0.3, 100).x, ".-")
paths.path(
    "z − αF(z)", [np.linalg.matrix_power(np.eye(2) - 0.3 * M, k) @ [1, 0] for k in range(24)], ".-", "red"
)

broken = Plot("Steps of 1/L and beyond", "iteration k", "‖zₖ − z*‖²", "y")
for alpha, colour in ((0.9, "blue"), (1.0, "orange"), (1.1, "red")):
    trace = run(alpha, 25)
    broken.line(f"α = {alpha}", trace.k, (trace.x**2).sum(axis=1), ".-", colour)
figure = Figure(plot, paths, broken=broken)
