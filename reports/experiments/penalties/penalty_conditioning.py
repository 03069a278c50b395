"""What a larger ρ buys, and what it costs."""

import numpy as np

import optlab
from reports.plot import Figure, Plot

f, circle, rho = "(x - 2)^2 + 2(y - 1.5)^2", ["x^2 + y^2 == 1"], np.geomspace(0.01, 1e6, 25)
path = optlab.minimize(f, [2, 1.5], "penalty", constraints=circle, rho=list(rho)).path
best = optlab.minimize(f, [2, 1.5], constraints=circle, tol=1e-12).x
distance = np.linalg.norm(path.x - best, axis=1)

buys = Plot("The error falls as 1/ρ", "penalty ρ", "", "xy")
buys.line("violation √φ", rho, np.sqrt(path.phi), "o-")
buys.line("distance to x*", rho, distance, "o-")
costs = Plot("The condition number grows as ρ", "penalty ρ", "κ of the Hessian at the minimiser", "xy")
costs.line("", rho, path.condition, "o-", "red")
slopes = np.polyfit(np.log(rho[12:]), np.log([distance[12:], path.condition[12:]]).T, 1)[0]
figure = Figure(buys, costs, distance=slopes[0], condition=slopes[1])
