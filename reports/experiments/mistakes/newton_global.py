"""Pure Newton on √(1 + x²) + (21/250)x², from three starts."""

import optlab
from optlab import gallery
from reports.plot import Figure, Plot

f = gallery.newton_trap()
plot = Plot("Pure Newton from three starts", "iteration k", "xₖ")
for label, start, colour in (
    ("from 1.2", 1.2, "blue"),
    ("from 4/3", 4 / 3, "red"),
    ("from 1.4", 1.4, "orange"),
):
    trace = optlab.minimize(f, [start], "newton", max_iter=12, tol=0, trace=True, pure=True).trace
    plot.line(label, trace.k, trace.x[:, 0], "o-", colour)
figure = Figure(plot)
