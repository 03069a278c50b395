"""The factor by which heavy ball's error falls at each step, for each curvature and each momentum."""

import numpy as np

from reports.plot import Figure, Plot
from reports.samples import heavy_ball_factor

curvatures = np.geomspace(1, 100, 90)
spectrum = Plot("Momentum levels the spectrum", "curvature λ", "factor a step", "x", ylim=(0, 1.03))
for label, step, beta in (
    ("β = 0", 2 / 101, 0.0),
    ("β = 0.3", 2.6 / 101, 0.3),
    ("β = q²", 4 / 121, 81 / 121),
):
    spectrum.line(label, curvatures, [heavy_ball_factor(c, step=step, momentum=beta) for c in curvatures])

betas = np.linspace(0, 0.99, 100)
factors = [heavy_ball_factor(1, step=0.01, momentum=beta) for beta in betas]
tuning = Plot("Creeping, critical, ringing", "momentum β", "steps for each digit, at α = 1/L", "y")
tuning.line("the flat direction, λ = μ", betas, -1 / np.log10(factors), colour="purple")
figure = Figure(
    spectrum, tuning, best=betas[np.argmin(factors)], gain=np.log(min(factors)) / np.log(factors[0])
)
