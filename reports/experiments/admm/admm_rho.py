"""ADMM on total-variation denoising, for each fixed ρ."""

import numpy as np

import optlab
from optlab.splitting import L1, Quadratic
from reports.plot import Figure, Plot, Slider

seed = 0
clean = np.repeat([0.0, 1.0, 0.3, -0.6], 25)
noisy = clean + 0.2 * np.random.default_rng(seed).standard_normal(100)
D, frames = np.diff(np.eye(100), axis=0), {}
for rho in (0.03, 0.1, 0.3, 1, 3, 10, 30, 100, 300):
    f, g = Quadratic(np.eye(100), -noisy), L1(1.0)
    trace = optlab.admm(f, g, D, -1, 0, rho=rho, max_iter=300, tol=0, trace=True).trace
    signal = Plot("After 20 iterations", "position", "signal", ylim=(-1.2, 1.6))
    signal.line("data", range(100), noisy, ".", "grey")
    signal.line("x", range(100), trace.x[20], colour="purple")
    residuals = Plot("The two residuals", "iteration k", "norm", "y", (0, 300), (1e-9, 100))
    residuals.line("primal", trace.k[1:], trace.primal_residual[1:])
    residuals.line("dual", trace.k[1:], np.where(trace.y.any(axis=1), trace.dual_residual, np.nan)[1:])
    frames[f"{rho:g}"] = [signal, residuals]
figure = Figure(slider=Slider("penalty ρ", frames, "3"))
