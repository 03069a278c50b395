"""The form of P for A = 1 and ρ = 1, which is (x + λ)²."""

import numpy as np

from reports.plot import Figure, Plot

P = np.array([[1.0, 1.0], [1.0, 1.0]])
plot = Plot("Level curves of ⟨z, Pz⟩", "x", "λ")
plot.contours(lambda z: z @ P @ z, (-3, 3), (-2, 2))
plot.path("λ = −ρAx: the form is 0", [(-2, 2), (2, -2)], "-", "red")
plot.path("z = 0", [0, 0], "o", "ink")
figure = Figure(plot)
