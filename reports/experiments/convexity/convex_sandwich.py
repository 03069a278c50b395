"""What convexity, strong convexity and smoothness each say about one function."""

import numpy as np

import optlab
from reports.plot import Figure, Plot

f = optlab.Formula("log(1 + exp(3x)) - x + x^2/4")  # its second derivative lies between ½ and 2¾
mu, L, at = 0.5, 2.75, 0.7
x = np.linspace(-2.5, 3, 111)
values = [f([t]) for t in x]
tangent = f([at]) + f.gradient([at]) * (x - at)

chord = Plot("Convexity", "x", "f(x)", ylim=(-1, 7))
chord.line("f", x, values)
chord.line("a chord", [-2, 2], [f([-2]), f([2])], "o-")
chord.line("a tangent", x, tangent)

sandwich = Plot("Strong convexity and smoothness", "x", "f(x)", ylim=(-1, 7))
low, high = (tangent + curvature / 2 * (x - at) ** 2 for curvature in (mu, L))
sandwich.band("", x, low, high)
sandwich.line("f", x, values)
sandwich.line("curvature L", x, high, "--", "red")
sandwich.line("curvature μ", x, low, "--", "green")
sandwich.line("", at, f([at]), "o", "ink")
figure = Figure(chord, sandwich)
