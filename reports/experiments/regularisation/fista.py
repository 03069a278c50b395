"""FISTA on lasso problems."""

import numpy as np

import optlab
from reports.plot import Figure, Plot
from reports.samples import iterate, solved, sparse_signal

seed = 0
k = np.unique(np.geomspace(1, 400, 36).astype(int))
plot = Plot("FISTA with the step 1/L", "iteration k", "(F(xₖ) − F*) / (LR²)", "xy", ylim=(1e-11, 1))
bound = plot.bound("fista", k, k=k, L=1, R=1)
# With f = 0 and h = δ|x|, the method moves δ times a fixed distance, which gives the worst δ for each k.
travel = 1e6 - iterate("0*x", "fista", 400, x0=[1e6], L=1, l1=1).x[:, 0]
worst = [iterate("0*x", "fista", n, x0=[1], L=1, l1=1 / (2 * travel[n])).f[-1] for n in k.tolist()]
plot.line("the worst δ|x| for each k", k, worst, "o", against=bound)
f = optlab.least_squares(*sparse_signal(seed), l1=0.02)
best = solved(f)
scale = f.L * (best.x @ best.x)
plot.line("a lasso, 60 × 150", k, (iterate(f, "fista", 400, L=f.L).f[k] - best.fun) / scale, against=bound)

broken = Plot("The step 1.6/L", "iteration k", "(F(xₖ) − F*) / (LR²)", "xy", ylim=(1e-6, 100))
bound = broken.bound("fista", np.arange(1, 201), "the bound for the step 1/L", k=np.arange(1, 201), L=1, R=1)
for label, colour in (("ISTA", "blue"), ("FISTA", "red")):
    trace = iterate(f, label.lower(), 200, step=1.6 / f.L)
    errors = (trace.f[1:] - best.fun) / scale
    broken.line(label, trace.k[1:], errors, colour=colour, breaks=bound if label == "FISTA" else None)
figure = Figure(plot, broken=broken)
