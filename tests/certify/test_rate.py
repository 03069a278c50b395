from fractions import Fraction as F

import numpy as np
import pytest

from optlab.methods.fixed_steps import run_momentum
from optlab.problems.function import Function
from proofs.certify import certify


@pytest.mark.parametrize(("L", "mu"), [(2, 1), (10, 1), ("1e100", "1e98"), (1, "1e-4")])
def test_gradient_descent_has_its_textbook_rate(L, mu):
    kappa = F(L) / F(mu)
    result = certify("2/(L + mu)", L=L, mu=mu, rate=True)
    assert result.verdict == "proved"
    assert result.lower == (kappa - 1) / (kappa + 1) <= result.upper < result.lower + F(1, 10**5)


def test_triple_momentum_has_its_published_rate():
    rho = F(9, 10)  # 1 − 1/√κ
    result = certify(1 + rho, rho**2 / (2 - rho), rho**2 / ((1 + rho) * (2 - rho)), mu=0.01, rate=True)
    assert result.lower == rho <= result.upper < rho + F(1, 10**4)


def test_nesterov_beats_its_classical_bound_and_real_runs_obey():
    result = certify(preset="nesterov", mu=0.04, rate=True)
    assert F(4, 5) == result.lower < result.upper and result.upper**2 < F(4, 5)
    problem = Function(lambda x: 0.02 * x @ x + 0.96 * np.log(np.cosh(x)).sum(), np.ones(3))
    x = run_momentum(problem, [3, -1, 20], *(np.full(40, c) for c in (1, 2 / 3, 2 / 3)))
    bound = float(result.certificate.lyapunov.constant) * float(result.upper) ** np.arange(41)
    assert (np.linalg.norm(x, axis=1) <= bound * np.linalg.norm(x[0])).all()


@pytest.mark.parametrize(
    ("arguments", "lower", "words"),
    [
        (("--preset", "heavy-ball", "--L", 25, "--mu", 1), "2/3", "no linear rate was found"),
        (("--alpha", 3, "--mu", 0.1), "2", "no linear rate exists"),
        (("--alpha", 2, "--mu", 0.1), "1", "no linear rate exists"),
        (("--alpha", 0, "--beta", 5, "--mu", 0.1), "1", "no linear rate exists"),
        (("--alpha", 1), "1", "without strong convexity"),
    ],
)
def test_no_rate_is_an_honest_no(cli, tmp_path, arguments, lower, words):
    outcome = cli("certify", *arguments, "--rate", "--json", "--save", tmp_path / "none.json")
    assert (outcome.code, outcome.json["verdict"]) == (1, "unproved")
    assert (outcome.json["upper"], outcome.json["lower"]) == (None, lower)
    assert words in outcome.json["reason"]
    assert not list(tmp_path.iterdir())
