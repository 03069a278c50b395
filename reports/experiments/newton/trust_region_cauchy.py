"""The model's decrease against the radius."""

import numpy as np

import optlab
from reports.plot import Figure, Plot

B, g, radii = np.diag([1.0, 8.0]), np.array([-2.0, -4.0]), np.geomspace(0.03, 10, 60)


def decrease(solver: str, B: np.ndarray) -> list[float]:
    steps = (optlab.trust_region_step(B, g, radius, solver) for radius in radii)
    return [-(g @ p + p @ B @ p / 2) for p in steps]


plot = Plot("A model with ‖B‖ = 8", "radius Δ", "decrease of the model", "xy")
bound = plot.bound("trust-region-cauchy", radii, "proved least decrease", g=g, Delta=radii, norm_B=8)
for solver in ("cauchy", "dogleg", "exact"):
    plot.line(solver, radii, decrease(solver, B), against=bound)

broken = Plot("Another direction: the shortened Newton step", "radius Δ", "decrease of the model", "xy")
B, g = np.diag([0.001, 8.0]), np.array([-0.1, -4.0])
bound = broken.bound("trust-region-cauchy", radii, "the Cauchy bound", g=g, Delta=radii, norm_B=8)
newton = -np.linalg.solve(B, g)
steps = [radius * newton / np.linalg.norm(newton) for radius in radii]
broken.line("cauchy", radii, decrease("cauchy", B))
broken.line("Newton, cut to Δ", radii, [-(g @ p + p @ B @ p / 2) for p in steps], colour="red", breaks=bound)
figure = Figure(plot, broken=broken)
