"""Conjugate directions are orthogonal once the level curves are made round."""

import numpy as np

from reports.plot import Figure, Plot
from reports.samples import diagonal, iterate

curvatures = np.array([1.0, 8.0])
f = diagonal(curvatures, [-8, 1.2])
paths = {
    "steepest descent": iterate(f, "gd", 20, line_search="exact").x,
    "conjugate gradients": iterate(f, "cg", 2, variant="linear").x,
}
plain = Plot("Two steps in two dimensions", "x", "y", equal=True)
plain.contours(f, (-9.5, 3.5), (-4.2, 4.2))
stretched = Plot("The same, with the level curves made round", "x", "√8 y", equal=True)
stretched.contours(lambda x: x @ x, (-9.5, 3.5), (-4.2, 4.2))
for label, path in paths.items():
    plain.path(label, path, "o-")
    stretched.path(label, path * np.sqrt(curvatures), "o-")
figure = Figure(plain, stretched)
