"""A trial step that leaves the domain counts as too long."""

import optlab
from optlab import gallery
from reports.plot import Figure, Plot

f = gallery.log_barrier()
plot = Plot("−log x − log y − log(1 − x − y)", "x", "y", equal=True)
plot.contours(f, (-0.1, 1.3), (-0.05, 1.05))
plot.path("", [(0, 0), (1, 0), (0, 1), (0, 0)], "-", "ink")
for label, method in (("gradient descent", "gd"), ("Newton", "newton")):
    plot.path(
        label,
        optlab.minimize(f, [0.8, 0.02], method, trace=True, line_search="armijo", step=1.0).trace.x,
        "o-",
    )
figure = Figure(plot)
