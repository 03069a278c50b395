"""The step that each solver takes on one quadratic model, for each radius."""

import numpy as np

import optlab
from reports.plot import Figure, Plot, Slider

H, g = np.diag([1.0, 8.0]), np.array([-2.0, -4.0])
saddle, slope = np.diag([-2.0, 2.0]), np.array([0.0, 2.0])
angle, frames = np.linspace(0, 2 * np.pi, 100), {}
for radius in (0.2, 0.4, 0.6, 0.8, 1.0, 1.3, 1.6, 1.9, 2.2):
    plots = []
    for title, B, b, box in (
        ("A convex model", H, g, ((-0.9, 2.7), (-0.9, 1.4))),
        ("An indefinite model: the hard case", saddle, slope, ((-3.4, 3.4), (-2.3, 2.3))),
    ):
        plot = Plot(title, "p₁", "p₂", equal=True)
        plot.contours(optlab.quadratic(B, -b), *box)
        plot.line("", radius * np.cos(angle), radius * np.sin(angle), colour="ink")
        for solver, colour in (("cauchy", "blue"), ("dogleg", "orange"), ("exact", "green")):
            if solver != "dogleg" or B is H:
                p = optlab.trust_region_step(B, b, radius, solver)
                plot.path(
                    f"{solver}: {b @ p + p @ B @ p / 2:.2f}".replace("-", "−"), [(0, 0), p], "o-", colour
                )
        plots.append(plot)
    frames[f"{radius:g}"] = plots
figure = Figure(slider=Slider("radius Δ", frames, "1.3"))
