"""The form of diag(0, −1) around the unit circle."""

import numpy as np

from reports.plot import Figure, Plot

A, angle = np.diag([0.0, -1.0]), np.linspace(0, 360, 181)
v = np.column_stack([np.cos(np.radians(angle)), np.sin(np.radians(angle))])
plot = Plot("Both leading minors are 0", "direction of v, in degrees", "⟨v, Av⟩", ylim=(-1.1, 1.1))
plot.line("diag(0, −1)", angle, np.einsum("ki,ij,kj->k", v, A, v), colour="red")
plot.line("diag(0, 1)", angle, np.einsum("ki,ij,kj->k", v, -A, v), colour="blue")
figure = Figure(plot)
