"""Coordinate descent in three orders, for equal numbers of partial derivatives."""

import optlab
from optlab import gallery
from reports.plot import Figure, Plot

seed = 0
f = gallery.quadratic_with_condition(n=20, L=50, mu=1, seed=seed)
plot = Plot("A quadratic in 20 variables", "partial derivatives / 20", "f(xₖ) − f*", "y")
for label, order, size in (("cyclic", "cyclic", 1), ("random", "random", 1), ("blocks of 5", "cyclic", 5)):
    trace = optlab.minimize(
        f,
        method="coordinate",
        max_iter=1000 // size,
        tol=0,
        trace=True,
        order=order,
        block_size=size,
        seed=seed,
        line_search="exact",
    ).trace
    plot.line(label, trace.k * size / 20, trace.f)
trace = optlab.minimize(f, method="gd", max_iter=50, tol=0, trace=True, line_search="exact").trace
plot.line("whole gradient", trace.k, trace.f)
figure = Figure(plot)
