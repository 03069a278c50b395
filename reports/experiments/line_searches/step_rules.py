"""Every step rule, along the negative gradient of one convex function."""

from optlab import gallery
from reports.plot import Figure, Plot
from reports.samples import iterate

f = gallery.log_sum_exp()
schedules: dict = {
    "constant, 1/L": {"step": 1 / f.L},
    "0.5/(1 + k/10)": {"step": 0.5, "decay": 0.1},
    "1/(λk), λ = ½": {"line_search": "inverse", "mu": 0.5},
}
searches: dict = {
    "exact": {"line_search": "exact"},
    "halving": {"line_search": "halving"},
    "Armijo, c₁ = 0.3": {"line_search": "armijo", "c1": 0.3},
    "Goldstein": {"line_search": "goldstein"},
    "Wolfe, c₂ = 0.9": {"line_search": "wolfe"},
    "strong Wolfe, c₂ = 0.1": {"line_search": "strong-wolfe", "c2": 0.1},
}
plots = []
for title, rules in (("Steps fixed in advance", schedules), ("Steps found by a search", searches)):
    plots.append(Plot(title, "evaluations of f", "f(xₖ) − f*", "y", (0, 200), (1e-13, 10)))
    for label, options in rules.items():
        trace = iterate(f, "gd", 200, **options)
        plots[-1].line(label, trace.nfev, trace.f - f.f_star)
figure = Figure(*plots)
