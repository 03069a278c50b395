"""Cheaper and safer relatives of Newton's method, on ridge logistic regression."""

import optlab
from reports.plot import Figure, Plot
from reports.samples import classification

seed = 0
f = classification(seed, spread=10)
plot = Plot("Logistic regression, 20 unknowns", "iteration k", "‖∇f(xₖ)‖", "y", (0, 25), (1e-13, 1))
for label, method, options in (
    ("Newton, damped", "newton", {"line_search": "armijo"}),
    ("Hessian kept 4 steps", "newton", {"reuse": 4}),
    ("diagonal (Quickprop)", "newton", {"diagonal": True}),
    ("H + γI, γ = 0.001", "newton", {"gamma": 0.001}),
    ("Newton-CG", "newton-cg", {}),
):
    trace = optlab.minimize(f, method=method, max_iter=25, trace=True, **options).trace
    plot.line(label, trace.k, trace.grad_norm, ".-")
figure = Figure(plot)
