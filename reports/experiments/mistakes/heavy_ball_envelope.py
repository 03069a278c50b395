"""Heavy ball with Polyak's tuning for κ = 100, on Lx²/2."""

from reports.plot import Figure, Plot
from reports.samples import diagonal, iterate

trace = iterate(diagonal([100]), "heavy-ball", 50, L=100, mu=1)
errors, envelope = abs(trace.x[:, 0]), (9 / 11) ** trace.k
plot = Plot("The error rises before it falls", "iteration k", "|xₖ| / |x₀|")
plot.line("the claim, qᵏ", trace.k, envelope, "--", "ink")
plot.line("heavy ball", trace.k, errors, ".-", "red")
figure = Figure(plot, peak=errors.max())
