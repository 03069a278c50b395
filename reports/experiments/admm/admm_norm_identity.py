"""Both sides of the identity along a run of ADMM, with z* the solution."""

import numpy as np

from reports.plot import Figure, Plot
from reports.samples import Coupled

seed = 0
problem, k = Coupled(seed), np.arange(25)
z, trace = problem.admm(rho=2.0, steps=25)
values: dict = {"z": z, "z*": problem.z_star, "each": [{"k": i} for i in k]}


def left_side(P: np.ndarray) -> np.ndarray:
    return np.einsum("ij,kj,ki->k", P, z[:-1] - z[1:], z[1:] - problem.z_star)


plot = Plot("The two sides along a run", "iteration k", "value", "y")
bound = plot.bound("admm-norm-identity", k, "right side", P=problem.P(2.0), **values)
plot.line("left side", k, left_side(problem.P(2.0)), "o", against=bound, noise=1e-12)
falls = Plot("So the P-distance never rises", "iteration k", "seminorm", "y")
falls.line("distance to z*", trace.k, trace.p_distance, ".-")
falls.line("length of the step", trace.k[1:], trace.p_step[1:], ".-")

broken = Plot("A matrix that is not symmetric", "iteration k", "value")
lopsided = problem.P(2.0) + problem.M - problem.M.T
bound = broken.bound("admm-norm-identity", k, "right side", P=lopsided, **values)
broken.line("left side", k, left_side(lopsided), "o", "red", breaks=bound)
broken.xlim = (-0.3, 8.3)
figure = Figure(plot, falls, broken=broken)
