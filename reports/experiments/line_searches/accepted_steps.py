"""The steps that each rule's conditions admit along one line, and the steps that the kernels return."""

import numpy as np

import optlab
from reports.plot import Figure, Plot, Slider

phi = optlab.Formula("(t - 3)^2/6 - 0.4sin(2.2t)")
c1, c2 = 0.2, 0.4
alpha = np.linspace(0.004, 7, 351)
value, slope = np.array([(phi([t]), phi.gradient([t])[0]) for t in alpha]).T
value0, slope0 = phi([0]), phi.gradient([0])[0]
armijo, goldstein = value0 + c1 * slope0 * alpha, value0 + (1 - c1) * slope0 * alpha
rules = {
    "halving": (value < value0, {}),
    "armijo": (value <= armijo, {"c1": c1}),
    "goldstein": ((value <= armijo) & (value >= goldstein), {"c1": c1}),
    "wolfe": ((value <= armijo) & (slope >= c2 * slope0), {"c1": c1, "c2": c2}),
    "strong-wolfe": ((value <= armijo) & (abs(slope) <= -c2 * slope0), {"c1": c1, "c2": c2}),
}

frames = {}
line = Plot("f along the line", "step α", "φ(α)", xlim=(0, 7), ylim=(-0.6, 2.6))
line.line("φ", alpha, value, colour="ink")
line.line("Armijo's line, slope c₁φ′(0)", alpha, armijo, "--", "orange")
line.line("Goldstein's, slope (1 − c₁)φ′(0)", alpha, goldstein, "--", "green")
for first in (0.05, 0.2, 0.5, 1, 1.5, 2, 3, 4, 5, 5.5, 6.8):
    plot = Plot("What each rule accepts, and returns", "step α", "", xlim=(0, 7), rows=list(rules))
    steps = []
    for row, (rule, (admitted, options)) in enumerate(rules.items()):
        plot.line("accepted", alpha, np.where(admitted, row, np.nan), "thick", "blue")
        steps.append(optlab.line_search(phi, [0], [1], rule, step=first, **options).alpha)
    plot.line("first trial", [first, first], [-0.45, 4.45], ":", "grey")
    plot.line("returned", steps, range(len(rules)), "o", "ink")
    frames[f"{first:g}"] = [line, plot]
figure = Figure(slider=Slider("first trial α₀", frames, "6.8"), c1=c1, c2=c2)
