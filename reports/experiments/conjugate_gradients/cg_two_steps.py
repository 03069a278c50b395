"""Conjugate directions are orthogonal once the level curves are made round."""

import numpy as np

import optlab
from reports import samples
from reports.plot import Figure, Plot

curvatures = np.array([1.0, 8.0])
f = samples.diagonal(curvatures, [-8, 1.2])
paths = {
    "steepest descent": optlab.minimize(
        f, method="gd", max_iter=20, tol=0, trace=True, line_search="exact"
    ).trace.x,
    "conjugate gradients": optlab.minimize(
        f, method="cg", max_iter=2, tol=0, trace=True, variant="linear"
    ).trace.x,
}
plain = Plot("Two steps in two dimensions", "x", "y", equal=True)
plain.contours(f, (-9.5, 3.5), (-4.2, 4.2))
stretched = Plot("The same, with the level curves made round", "x", "√8 y", equal=True)
stretched.contours(lambda x: x @ x, (-9.5, 3.5), (-4.2, 4.2))
for label, path in paths.items():
    plain.path(label, path, "o-")
    stretched.path(label, path * np.sqrt(curvatures), "o-")
figure = Figure(plain, stretched)
