"""Where the Hessian is indefinite, the pure Newton step heads for a saddle."""

import optlab
from reports.plot import Figure, Plot
from reports.samples import iterate

f, start = optlab.Formula("x^2/2 + (y^2 - 1)^2/4 + x*y/4"), [1.6, 0.3]
plot = Plot("Two minima, with a saddle between", "x", "y")
plot.contours(f, (-1.2, 2), (-1.6, 1.6))
plot.path("pure", iterate(f, "newton", 6, x0=start, pure=True).x, "o-", "red")
for mend in ("eigenvalues", "shift", "cholesky"):
    plot.path(f"mend: {mend}", optlab.minimize(f, start, "newton", trace=True, mend=mend).trace.x, "o-")
figure = Figure(plot)
