"""The subgradient method on functions with G = R = 1."""

import numpy as np

import optlab
from reports.plot import Figure, Plot
from reports.samples import iterate


def largest(x: np.ndarray) -> tuple[float, np.ndarray]:
    """max |xᵢ|, whose subgradient moves one coordinate at a time."""
    i, g = np.argmax(abs(x)), np.zeros(x.size)
    g[i] = np.sign(x[i])
    return abs(x[i]), g


def least(f: object, start: object, n: int, **options: object) -> float:
    return iterate(f, "subgradient", n, x0=start, step=n**-0.5, **options).f[:n].min()


k = np.unique(np.geomspace(1, 400, 22).astype(int))
plot = Plot("The best constant step for each k", "iteration k", "least f(xᵢ) − f* so far", "xy")
bound = plot.bound("subgradient", k, each=[{"k": n, "alpha": n**-0.5} for n in k.tolist()], G=1, R=1)
worst = [least(largest, np.full(n, n**-0.5), n, jac=True) for n in k.tolist()]
plot.line("max |xᵢ| in k variables", k, worst, "o", against=bound)
plot.rate("subgradient", "the same, as a rate", k, worst)
f, start = optlab.Formula("(abs(x) + 2abs(y) + 2abs(z))/3"), [0.8, 0.36, 0.48]
plot.line("a weighted ℓ₁ norm", k, [least(f, start, n) for n in k.tolist()], against=bound)

steps = Plot("A constant step stalls", "iteration k", "f(xₖ) − f*", "y")
for label, options in (("α = 0.1", {"step": 0.1}), ("α = 0.3/√(k + 1)", {"step": 0.3, "schedule": "root"})):
    trace = iterate(f, "subgradient", 100, x0=start, **options)
    steps.line(label, trace.k, trace.f)

broken = Plot("No G: the subgradients of x⁴/4 grow", "iteration k", "f(xₖ) − f*", "y", (0, 12), (1e-4, 1e16))
for x0, colour in ((1.0, "blue"), (3.0, "red")):
    trace = iterate("x^4/4", "subgradient", 12, x0=[x0], step=0.3, schedule="root")
    broken.line(f"from {x0:g}", trace.k, trace.f, "o-", colour)
figure = Figure(plot, steps, broken=broken)
