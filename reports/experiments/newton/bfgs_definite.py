"""The least curvature that BFGS believes in, on a path that passes a saddle."""

import numpy as np

import optlab
from reports.plot import Figure, Plot

f, start, k = optlab.Formula("x^2/2 + (y^2 - 1)^2/4 + x^4/4"), [2, 0.002], np.arange(1, 19)
runs = [optlab.minimize(f, start, "bfgs", max_iter=n, tol=0) for n in k.tolist()]
plot = Plot("A path that passes a saddle", "iteration k", "least eigenvalue")
bound = plot.bound("bfgs-definite", k, "")
plot.line("BFGS's Hessian", k, [1 / np.linalg.eigvalsh(r.hess_inv)[-1] for r in runs], "o-", against=bound)
true = np.array([np.linalg.eigvalsh(f.hessian(r.x))[0] for r in runs])
plot.line("the true Hessian", k, true, "o-")

broken = Plot("The update when ⟨s, y⟩ changes sign", "⟨s, y⟩", "eigenvalues of H⁺", ylim=(-6, 6))
s, products = np.array([1.0, 0.0]), np.linspace(-2, 2, 80)
spectra = []
for y in (np.array([product, 0.3]) for product in products):
    left = np.eye(2) - np.outer(s, y) / (s @ y)
    spectra.append(np.linalg.eigvalsh(left @ left.T + np.outer(s, s) / (s @ y)))
broken.line("the lesser", products, np.array(spectra)[:, 0], ".", "red")
broken.line("the greater", products, np.array(spectra)[:, 1], ".", "blue")
figure = Figure(plot, broken=broken, indefinite=int((true < 0).sum()))
