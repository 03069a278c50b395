"""The worst case of five gradient steps, for each constant step, and two functions that attain it."""

from fractions import Fraction

import numpy as np

from optlab import gallery
from proofs.certify import certify
from reports.plot import Figure, Plot
from reports.samples import diagonal, iterate

steps = [Fraction(n, 100) for n in (40, 70, 100, 125, 150, 165, 175, 180, 185, 190, 195, 200)]
alpha = np.array(steps, float)
guarantees = [certify(alpha=str(step), steps=5) for step in steps]
plot = Plot("Five steps of gradient descent", "step αL", "(f(x₅) − f*) / (LR²)", "y", ylim=(0.01, 0.6))
bound = plot.certified("certified bound", alpha, guarantees)
huber = [iterate(gallery.huber(delta=1 / (10 * a + 1)), "gd", 5, step=a).f[-1] for a in alpha]
plot.line("a Huber function", alpha, huber, "o", against=bound)
plot.line("Lx²/2", alpha, [iterate(diagonal([1]), "gd", 5, step=a).f[-1] for a in alpha], "o", against=bound)
best = int(np.argmin(bound.values))
figure = Figure(plot, step=alpha[best], gain=bound.values[2] / bound.values[best])
