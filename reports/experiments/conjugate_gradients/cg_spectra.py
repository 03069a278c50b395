"""Conjugate gradients on four spectra with the same ends."""

import numpy as np

from reports.plot import Figure, Plot
from reports.samples import diagonal, iterate

n, L = 200, 1000
clusters = np.resize([1, 10, 100, 400, L], n).astype(float)
spectra = {
    "evenly spread": np.linspace(1, L, n),
    "3 outliers": np.append(np.linspace(1, 10, n - 3), [300, 600, L]),
    "5 clusters": np.clip(clusters * np.linspace(0.98, 1.02, n), 1, L),
    "5 values": clusters,
}
plot = Plot(
    "The whole spectrum matters, not only κ",
    "iteration k",
    "error in the A-norm, relative",
    "y",
    ylim=(1e-12, 3),
)
k = np.arange(61)
bound = plot.bound("cg-conjugacy", k, "bound for κ = 1000", k=k, L=L, mu=1, R=1)
where = Plot("The four spectra", "eigenvalue", "", "x", rows=list(spectra))
for row, (label, spectrum) in enumerate(spectra.items()):
    trace = iterate(diagonal(spectrum, spectrum**-0.5), "cg", 60, variant="linear")
    errors = np.sqrt(trace.x**2 @ spectrum / n)
    plot.line(label, trace.k, errors, against=bound)
    where.line("", spectrum, np.full(n, row), "|")
figure = Figure(where, plot, steps=int(np.argmax(errors < 1e-6)))
