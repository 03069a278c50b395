"""Heavy ball with Polyak's tuning for μ = 1 and L = 25."""

import numpy as np

from reports.plot import Figure, Plot
from reports.samples import diagonal, heavy_ball_factor, iterate

tuning: dict = {"L": 25, "mu": 1}
plot = Plot("A quadratic in 20 variables, κ = 25", "iteration k", "‖xₖ − x*‖", "y", (0, 60), (1e-9, 30))
trace = iterate(diagonal(np.linspace(1, 25, 20)), "heavy-ball", 400, **tuning)
errors = np.linalg.norm(trace.x, axis=1)
plot.line("heavy ball", trace.k, errors)
plot.rate("heavy-ball-quadratic", "heavy ball", trace.k, errors, **tuning)

blocks = Plot(
    "Every curvature has the same modulus", "curvature λ", "|eigenvalue|² of its block", ylim=(0, 1.05)
)
inside = np.linspace(1.5, 24.5, 24)
bound = blocks.bound("heavy-ball-quadratic", inside, "proved value, q²", **tuning)
moduli = [heavy_ball_factor(c, **tuning) ** 2 for c in inside]
blocks.line("from the iterates", inside, moduli, "o", against=bound, fit=False)

broken = Plot("Curvatures outside [μ, L]", "curvature λ", "|eigenvalue|² of its block", ylim=(0, 1.6))
wide = np.linspace(0.02, 27.5, 200)
bound = broken.bound("heavy-ball-quadratic", wide, "q²", **tuning)
moduli = [heavy_ball_factor(c, **tuning) ** 2 for c in wide]
broken.line("from the iterates", wide, moduli, colour="red", breaks=bound)
figure = Figure(plot, blocks, broken=broken)
