"""Three functions with f′(0) = f″(0) = 0."""

import numpy as np

import optlab
from reports.plot import Figure, Plot

x = np.linspace(-1, 1, 101)
plot = Plot("Second derivatives cannot tell these apart", "x", "f(x)")
for label, text, colour in (("x³", "x^3", "red"), ("x⁴", "x^4", "blue"), ("−x⁴", "-x^4", "orange")):
    f = optlab.Formula(text)
    plot.line(label, x, [f([t]) for t in x], colour=colour)
figure = Figure(plot, kind=optlab.classify_point("x^3", [0]))
