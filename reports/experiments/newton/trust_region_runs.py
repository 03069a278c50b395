"""The trust-region method on Rosenbrock's function, with each solver of the subproblem."""

import optlab
from optlab import gallery
from reports.plot import Figure, Plot

f = gallery.rosenbrock()
plot = Plot("The error", "iteration k", "f(xₖ) − f*", "y", (0, 50), (1e-16, 100))
radii = Plot("The radius shrinks and grows", "iteration k", "Δ", "y", (0, 50))
for solver in ("cauchy", "dogleg", "exact", "steihaug"):
    trace = optlab.minimize(
        f, method="trust-region", max_iter=50, trace=True, subproblem=solver, radius=1.0
    ).trace
    plot.line(solver, trace.k, trace.f)
    radii.line(solver, trace.k[1:], trace.step[1:], ".-")
figure = Figure(plot, radii)
