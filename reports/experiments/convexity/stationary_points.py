"""Newton's method finds every stationary point of Himmelblau's function; descent finds only the minima."""

import numpy as np

import optlab
from optlab import gallery
from reports.plot import Figure, Plot
from reports.samples import iterate

f = gallery.himmelblau()
kinds: dict[str, set] = {"minimum": set(), "saddle": set(), "maximum": set()}
for start in [(x, y) for x in np.linspace(-4, 4, 7) for y in np.linspace(-4, 4, 7)]:
    end = iterate(f, "newton", 12, x0=start, pure=True).x[-1]
    kinds.get(optlab.classify_point(f, end), set()).add(tuple(end.round(5)))

points = Plot("Where the gradient vanishes", "x", "y")
points.contours(f, (-5.5, 5.5), (-4.5, 4.5))
for (kind, found), marker in zip(kinds.items(), "oX^", strict=True):
    points.path(kind, sorted(found), marker)

descents = Plot("Where gradient descent ends", "x", "y")
descents.contours(f, (-5.5, 5.5), (-4.5, 4.5))
for angle in np.linspace(0, 2 * np.pi, 16, endpoint=False):
    path = iterate(f, "gd", 120, x0=[0.6 * np.cos(angle) - 0.27, 0.6 * np.sin(angle) - 0.92], step=0.004).x
    descents.path("16 starts around the maximum", path, "-", "orange")
descents.path("minimum", sorted(kinds["minimum"]), "o", "blue")
figure = Figure(points, descents, counts={kind: len(found) for kind, found in kinds.items()})
