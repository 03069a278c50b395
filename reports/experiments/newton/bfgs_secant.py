"""The secant equation along a run of BFGS on Rosenbrock's function."""

import numpy as np

import optlab
from optlab import gallery
from reports.plot import Figure, Plot
from reports.samples import iterate

f, k = gallery.rosenbrock(), np.arange(1, 26)
x = iterate(f, "bfgs", 25).x
s, y = np.diff(x, axis=0), np.diff([f.gradient(point) for point in x], axis=0)
H = [optlab.minimize(f, method="bfgs", max_iter=n, tol=0).hess_inv for n in k.tolist()]
images = np.einsum("kij,kj->ki", H, y)

plot = Plot("After each update, H⁺y is s", "iteration k", "length", "y")
bound = plot.bound("bfgs-secant", k, "‖s‖", each=[{"s": step} for step in s])
plot.line("‖H⁺y‖", k, np.linalg.norm(images, axis=1), "o", against=bound)
misses = np.linalg.norm(images - s, axis=1) / np.linalg.norm(s, axis=1)

broken = Plot("Only the latest step is matched", "iteration k", "‖Hy − s‖ / ‖s‖", "y")
older = np.linalg.norm(np.einsum("kij,kj->ki", H[1:], y[:-1]) - s[:-1], axis=1) / np.linalg.norm(
    s[:-1], axis=1
)
broken.line("the latest pair", k, misses, "o")
broken.line("the pair before it", k[1:], older, "o", "red")
figure = Figure(plot, broken=broken, miss=misses.max())
