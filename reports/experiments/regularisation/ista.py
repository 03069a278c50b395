"""ISTA on lasso problems."""

import numpy as np

import optlab
from reports.plot import Figure, Plot
from reports.samples import iterate, solved, sparse_signal

seed = 0
k = np.unique(np.geomspace(1, 900, 35).astype(int))
plot = Plot("ISTA with the step 1/L", "iteration k", "(F(xₖ) − F*) / (LR²)", "xy", ylim=(1e-9, 1))
bound = plot.bound("ista", k, k=k, L=1, R=1)
# With f = 0 and h = δ|x|, each step moves δ; the worst δ for k steps is 1/(2k).
worst = [iterate("0*x", "ista", n, x0=[1], L=1, l1=1 / (2 * n)).f[-1] for n in k.tolist()]
plot.line("the worst δ|x| for each k", k, worst, "o", against=bound)
f = optlab.least_squares(*sparse_signal(seed), l1=0.02)
best = solved(f)
scale = f.L * (best.x @ best.x)
plot.line("a lasso, 60 × 150", k, (iterate(f, "ista", 900, L=f.L).f[k] - best.fun) / scale, against=bound)

broken = Plot("A step beyond 2/L", "iteration k", "(F(xₖ) − F*) / (LR²)", "xy", ylim=(1e-5, 100))
bound = broken.bound("ista", np.arange(1, 201), "the bound for the step 1/L", k=np.arange(1, 201), L=1, R=1)
trace = iterate(f, "ista", 200, step=2.1 / f.L)
broken.line("the step 2.1/L", trace.k[1:], (trace.f[1:] - best.fun) / scale, colour="red", breaks=bound)
figure = Figure(plot, broken=broken)
