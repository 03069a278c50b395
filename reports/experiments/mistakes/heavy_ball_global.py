"""Heavy ball and Nesterov's method, both tuned for μ = 1 and L = 25, from 3.3."""

import numpy as np

from optlab import gallery
from reports.plot import Figure, Plot
from reports.samples import iterate

f = gallery.heavy_ball_trap()
ball, nesterov = (iterate(f, method, 60, L=25, mu=1).x[:, 0] for method in ("heavy-ball", "nesterov"))
plot = Plot("Heavy ball falls into a cycle", "iteration k", "xₖ", xlim=(0, 40))
plot.line("heavy ball", range(len(ball)), ball, ".-", "red")
plot.line("Nesterov", range(len(nesterov)), nesterov, "o-", "blue")
x = np.linspace(-2.3, 3, 107)
shape = Plot("The function is strongly convex", "x", "f(x)")
shape.line("f", x, [f([t]) for t in x], colour="ink")
shape.line("the cycle", ball[-4:], [f([t]) for t in ball[-4:]], "o-", "red")
figure = Figure(plot, shape, cycle=sorted(ball[-3:]))
