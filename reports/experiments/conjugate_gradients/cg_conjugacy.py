"""Conjugate gradients on quadratics with κ = 100."""

import numpy as np

from reports.plot import Figure, Plot
from reports.samples import diagonal, iterate

L, mu, n, k = 100, 1, 200, np.arange(81)
chebyshev = (L + mu) / 2 + (L - mu) / 2 * np.cos(np.linspace(0, np.pi, n))
plot = Plot("200 variables, κ = 100", "iteration k", "error in the A-norm, relative", "y", ylim=(1e-9, 3))
bound = plot.bound("cg-conjugacy", k, k=k, L=L, mu=mu, R=1)
for label, spectrum in (
    ("eigenvalues at Chebyshev's points", chebyshev),
    ("evenly spread", np.linspace(mu, L, n)),
):
    trace = iterate(diagonal(spectrum, spectrum**-0.5), "cg", 80, variant="linear")
    plot.line(label, trace.k, np.sqrt(trace.x**2 @ spectrum / n), against=bound)

broken = Plot("β = 0: no conjugacy", "iteration k", "error in the A-norm, relative", "y", ylim=(1e-9, 3))
bound = broken.bound("cg-conjugacy", k, "the bound for CG", k=k, L=L, mu=mu, R=1)
trace = iterate(diagonal(chebyshev, chebyshev**-0.5), "gd", 80, line_search="exact")
broken.line("steepest descent", k, np.sqrt(trace.f / trace.f[0]), colour="red", breaks=bound)
figure = Figure(plot, broken=broken)
