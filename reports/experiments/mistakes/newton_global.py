"""Pure Newton on √(1 + x²) + (21/250)x², from three starts."""

from optlab import gallery
from reports.plot import Figure, Plot
from reports.samples import iterate

f = gallery.newton_trap()
plot = Plot("Pure Newton from three starts", "iteration k", "xₖ")
for label, start, colour in (
    ("from 1.2", 1.2, "blue"),
    ("from 4/3", 4 / 3, "red"),
    ("from 1.4", 1.4, "orange"),
):
    trace = iterate(f, "newton", 12, x0=[start], pure=True)
    plot.line(label, trace.k, trace.x[:, 0], "o-", colour)
figure = Figure(plot)
