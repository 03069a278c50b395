"""Heavy ball with Polyak's tuning for κ = 100, on Lx²/2."""

import optlab
from reports import samples
from reports.plot import Figure, Plot

trace = optlab.minimize(
    samples.diagonal([100]), method="heavy-ball", max_iter=50, tol=0, trace=True, L=100, mu=1
).trace
errors, envelope = abs(trace.x[:, 0]), (9 / 11) ** trace.k
plot = Plot("The error rises before it falls", "iteration k", "|xₖ| / |x₀|")
plot.line("the claim, qᵏ", trace.k, envelope, "--", "ink")
plot.line("heavy ball", trace.k, errors, ".-", "red")
figure = Figure(plot, peak=errors.max())
