"""Heavy ball on a quadratic with κ = 100 and the step 1/L, for each momentum."""

from reports.plot import Figure, Plot, Slider
from reports.samples import diagonal, iterate

f, frames = diagonal([1, 100], [-4, 1]), {}
betas = (0, 0.2, 0.4, 0.5, 0.6, 0.7, 0.75, 0.81, 0.85, 0.9, 0.93, 0.96, 0.99)
plain = iterate(f, "gd", 150, step=0.01)
for beta in betas:
    trace = iterate(f, "heavy-ball", 150, step=0.01, momentum=beta)
    path = Plot("The path", "flat direction, curvature μ = 1", "steep direction, curvature L = 100")
    path.contours(f, (-4.5, 4), (-1.4, 1.4))
    path.path("iterates", trace.x, ".-", "purple")
    path.path("minimiser", [0, 0], "*", "ink")
    flat = Plot("The flat direction is a damped spring", "iteration k", "xₖ − x*", ylim=(-4.2, 4))
    flat.line("no momentum", plain.k, plain.x[:, 0], colour="grey")
    flat.line(f"β = {beta}", trace.k, trace.x[:, 0], colour="purple")
    frames[f"{beta:g}"] = [path, flat]
figure = Figure(slider=Slider("momentum β", frames, "0.81"))
