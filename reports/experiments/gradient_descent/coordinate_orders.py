"""Coordinate descent in three orders, for equal numbers of partial derivatives."""

from optlab import gallery
from reports.plot import Figure, Plot
from reports.samples import iterate

seed = 0
f = gallery.quadratic_with_condition(n=20, L=50, mu=1, seed=seed)
plot = Plot("A quadratic in 20 variables", "partial derivatives / 20", "f(xₖ) − f*", "y")
for label, order, size in (("cyclic", "cyclic", 1), ("random", "random", 1), ("blocks of 5", "cyclic", 5)):
    trace = iterate(
        f, "coordinate", 1000 // size, order=order, block_size=size, seed=seed, line_search="exact"
    )
    plot.line(label, trace.k * size / 20, trace.f)
trace = iterate(f, "gd", 50, line_search="exact")
plot.line("whole gradient", trace.k, trace.f)
figure = Figure(plot)
