"""Three choices of β on Rosenbrock's function."""

import optlab
from optlab import gallery
from reports.plot import Figure, Plot

f = gallery.rosenbrock()
paths = Plot("Rosenbrock's valley", "x", "y")
paths.contours(f, (-1.6, 1.5), (-0.5, 1.6))
plot = Plot("The error", "iteration k", "f(xₖ) − f*", "y", None, (1e-16, 100))
for label in ("Fletcher–Reeves", "Polak–Ribière", "Hestenes–Stiefel"):
    variant = label.lower().replace("–", "-").replace("è", "e")
    trace = optlab.minimize(f, method="cg", max_iter=1000, trace=True, variant=variant).trace
    paths.path(label, trace.x)
    plot.line(label, trace.k, trace.f)
figure = Figure(paths, plot)
