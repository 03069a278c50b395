"""Newton's method on x²/2 + |x|³/6, which has μ = 1 and M = 1."""

import numpy as np

import optlab
from reports.plot import Figure, Plot
from reports.samples import iterate

f = optlab.Formula("x^2/2 + abs(x)^3/6")
errors = abs(iterate(f, "newton", 8, x0=[4], pure=True).x[:, 0])
errors = errors[errors > 1e-12]
run = Plot("One run", "iteration k", "‖xₖ − x*‖", "y")
k = np.arange(1, len(errors))
bound = run.bound("newton-quadratic", k, "bound from the error before", M=1, mu=1, distance=errors[:-1])
run.line("Newton", k, errors[1:], "o", against=bound)

broken = Plot("μ = 0: Newton on x⁴", "iteration k", "‖xₖ − x*‖", "y")
errors, k = (abs(iterate("x^4/12", "newton", 20, x0=[1], pure=True).x[:, 0]), np.arange(1, 21))
bound = broken.bound("newton-quadratic", k, "the bound, were μ = 1", M=2, mu=1, distance=errors[:-1])
broken.line("Newton", k, errors[1:], "o-", "red", breaks=bound)
figure = Figure(run, broken=broken, rate=optlab.observed_rate(errors))
