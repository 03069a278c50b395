"""Linear rates that hold for every function of the class, against those seen on quadratics."""

import numpy as np

from proofs.certify import certify
from reports.plot import Figure, Plot

kappas = np.array([2, 5, 10, 16, 25])
plot = Plot(
    "Certified rates, and rates on quadratics", "condition number κ", "factor ρ a step", "x", ylim=(0, 1.05)
)
lost = []
for label, preset, colour in (("descent, 2/(L + μ)", "gd", "blue"), ("heavy ball", "heavy-ball", "orange")):
    tuning: dict = {"alpha": "2/(L + mu)"} if preset == "gd" else {"preset": preset}
    guarantees = [certify(mu=f"1/{kappa}", rate=True, **tuning) for kappa in kappas]
    plot.line(
        f"{label}: every f",
        kappas,
        [np.nan if g.upper is None else float(g.upper) for g in guarantees],
        "o-",
        colour,
    )
    plot.line(f"{label}: quadratics", kappas, [g.lower for g in guarantees], ":", colour)
    lost += [int(kappa) for kappa, g in zip(kappas, guarantees, strict=True) if g.upper is None]
figure = Figure(plot, lost=lost)
