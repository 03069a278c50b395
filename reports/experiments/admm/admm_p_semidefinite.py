"""The form of P on ADMM's own steps, and its eigenvalues."""

import numpy as np

from reports.plot import Figure, Plot
from reports.samples import Coupled

seed = 0
problem, rho, k = Coupled(seed), 2.0, np.arange(1, 26)
z, trace = problem.admm(rho, 25)
steps = [dict(zip(("x", "y", "lambda"), problem.blocks(step), strict=True)) for step in np.diff(z, axis=0)]
plot = Plot("The form at z = zₖ − zₖ₋₁", "iteration k", "value", "y")
bound = plot.bound("admm-p-semidefinite", k, "‖ρAx + λ‖²/ρ", part=1, each=steps, A=problem.A, rho=rho)
form = np.einsum("ki,ij,kj->k", np.diff(z, axis=0), problem.P(rho), np.diff(z, axis=0))
plot.line("⟨z, Pz⟩", k, form, "o", against=bound)

eigenvalues = np.linalg.eigvalsh(problem.P(rho))
spectrum = Plot("The eigenvalues of P", "in rising order", "eigenvalue")
spectrum.line("", range(1, 17), eigenvalues, "o")

broken = Plot("With ρ < 0 the form changes sign", "ρ", "eigenvalues of P")
rhos = np.linspace(-2, 2, 40)
for i, label, colour in ((0, "least", "red"), (-1, "greatest", "blue")):
    broken.line(label, rhos, [np.linalg.eigvalsh(problem.P(r))[i] for r in rhos], "o", colour)
figure = Figure(plot, spectrum, broken=broken, zeros=int((abs(eigenvalues) < 1e-12).sum()))
