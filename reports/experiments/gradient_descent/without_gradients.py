"""Two methods that never form the whole gradient."""

import optlab
from optlab import gallery
from reports.plot import Figure, Plot
from reports.samples import iterate

f = optlab.quadratic([[1, 0.88], [0.88, 1]])
zigzag = Plot("Coordinate descent", "x", "y")
zigzag.contours(f, (-4.5, 1.5), (-1, 3.6))
zigzag.path(
    "one coordinate at a time", iterate(f, "coordinate", 30, x0=[-2, 3.3], line_search="exact").x, "o-"
)

valley = gallery.rosenbrock()
result = optlab.minimize(valley, method="nelder-mead", trace=True)
simplex = Plot("Nelder–Mead on Rosenbrock's function", "x", "y")
simplex.contours(valley, (-1.6, 1.5), (-0.5, 1.6))
simplex.path("the best vertex", result.trace.x, "o-", "orange")
figure = Figure(zigzag, simplex, evaluations=result.nfev, bfgs=optlab.minimize(valley, method="bfgs").nfev)
