"""Newton's method on x − log x, whose minimiser is 1."""

import numpy as np

import optlab
from reports.plot import Figure, Plot
from reports.samples import iterate

f = optlab.Formula("x - log(x)")
x = iterate(f, "newton", 6, x0=[0.45], pure=True).x[:, 0]
models = Plot("Each step minimises a parabola", "x", "f(x)", ylim=(0.95, 1.45))
t = np.linspace(0.25, 1.9, 100)
models.line("f", t, [f([s]) for s in t], colour="ink")
for k in range(3):
    value, slope, curvature = f(x[[k]]), f.gradient(x[[k]]), f.hessian(x[[k]])[0]
    models.line(f"model {k}", t, value + slope * (t - x[k]) + curvature / 2 * (t - x[k]) ** 2)
models.line("", x[:4], [f([s]) for s in x[:4]], "o", "ink")

digits = Plot("The correct digits double", "iteration k", "−log₁₀ |xₖ − 1|", xlim=(-0.2, 9.2), ylim=(0, 17))
for label, method, options in (
    ("Newton", "newton", {"pure": True}),
    ("BFGS", "bfgs", {}),
    ("descent, α = ½", "gd", {"step": 0.5}),
):
    errors = abs(iterate(f, method, 9, x0=[0.45], **options).x[:, 0] - 1)
    digits.line(label, range(len(errors)), -np.log10(np.maximum(errors, 1e-16)), "o-")
figure = Figure(models, digits, iterates=[f"{value:.16f}" for value in x[:7]])
