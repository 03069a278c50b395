import pytest

DESCENT = """
p.given(L > 0, a > 0, a <= {reach} / L)
p.assume(f1 <= f0 + dot(g, -a * g) + L / 2 * sqnorm(a * g))
p.assume(fs >= f0 + dot(g, y - x))
p.claim(f1 - fs <= (sqnorm(x - y) - sqnorm(x - a * g - y)) / (2 * a))
"""
CONTRACTION = """
p.given(mu > 0, L > mu, a > 0, a <= 2 / (L + mu))
p.assume(dot(g - mu * x, L * x - g) >= 0)
p.claim(sqnorm(x - a * g) <= {factor} * (1 - a * mu)**2 * sqnorm(x))
"""
NAMED = """
f = p.function("f", convex=True, L=L); best = f.minimiser()
x1 = x - f.grad(x) / L; x2 = x1 - f.grad(x1) / L
p.claim(f({point}) - f(best) <= {factor} * L * sqnorm(x - best))
"""
STRONG = """
f = p.function("f", L=L, mu=mu); best = f.minimiser(); p.given(mu > 0, mu < L)
p.claim(sqnorm(x - 2 / (L + mu) * f.grad(x) - best) <= {factor} * ((L - mu) / (L + mu))**2 * sqnorm(x - best))
"""
BARELY = "(1 - F(1, 10**15))"

TRUE = {
    "young": "p.given(t > 0); p.assume(sqnorm(u) <= 1); p.claim(2 * dot(u, v) <= t + sqnorm(v) / t)",
    "descent": DESCENT.format(reach=1),
    "contraction": CONTRACTION.format(factor=1),
    "contraction from two": "p.given(mu > 0, L > mu, a > 0, a <= 1 / L);"
    "p.assume(dot(g, x) >= mu * sqnorm(x));"
    "p.assume(dot(g, x) >= sqnorm(g) / L); p.claim(sqnorm(x - a * g) <= (1 - a * mu) * sqnorm(x))",
    "lipschitz": "p.given(mu > 0, L > mu); p.assume(dot(g, x) >= mu * sqnorm(x));"
    "p.assume(sqnorm(g) <= L**2 * sqnorm(x));"
    "p.claim(sqnorm(x - mu / L**2 * g) <= (1 - mu**2 / L**2) * sqnorm(x))",
    "one step": NAMED.format(point="x1", factor="F(1, 6)"),
    "two steps": NAMED.format(point="x2", factor="F(1, 10)"),
    "strongly convex": STRONG.format(factor=1),
    "polyak": "f = p.function('f', L=L, mu=mu); p.given(mu > 0, mu < L);"
    "p.claim(f(x) - f(f.minimiser()) <= sqnorm(f.grad(x)) / (2 * mu))",
    "update as an equation": "p.given(L > 0); p.assume(xp == x - g / L);"
    "p.assume(f1 <= f0 + dot(g, xp - x) + L / 2 * sqnorm(xp - x)); p.claim(f1 <= f0 - sqnorm(g) / (2 * L))",
    "step size assumed": "p.given(L > 0, a > 0); p.assume(a <= 1 / L);"
    "p.assume(f1 <= f0 - a * sqnorm(g) + L / 2 * sqnorm(a * g)); p.claim(f1 <= f0 - a / 2 * sqnorm(g))",
    "step size fixed": "p.given(L > 0, a == 1 / L);"
    "p.assume(f1 <= f0 - a * sqnorm(g) + L / 2 * sqnorm(a * g)); p.claim(f1 <= f0 - a / 2 * sqnorm(g))",
    "cauchy-schwarz": "p.given(a > 0, b > 0); p.assume(sqnorm(u) <= a**2); p.assume(sqnorm(v) <= b**2);"
    "p.claim(dot(u, v) <= a * b)",
    "root": "p.given(a > 0); p.assume(sqnorm(u) <= a); p.assume(sqnorm(v) <= 1);"
    "p.claim(dot(u, v) <= sqrt(a))",
    "irrational": "p.assume(sqnorm(u) <= 2); p.assume(sqnorm(v) <= 1); p.claim(dot(u, v) <= sqrt(2))",
    "triangle": "p.assume(sqnorm(u) <= 49); p.assume(sqnorm(v) <= 169); p.claim(sqnorm(u + v) <= 400)",
    "three balls": "p.assume(sqnorm(u) <= 1); p.assume(sqnorm(v) <= 4); p.assume(sqnorm(w) <= 9);"
    "p.claim(sqnorm(u + v + w) <= 36)",
    "large numbers": "p.assume(sqnorm(u) <= 10**12); p.assume(sqnorm(v) <= F(1, 10**6));"
    "p.claim(dot(u, v) <= 1000)",
    "room to spare": "p.assume(sqnorm(u) <= 2); p.assume(sqnorm(v) <= 3); p.claim(dot(u, v) <= 2.45)",
    "strict": "p.assume(sqnorm(u) < 1); p.assume(sqnorm(v) <= 1); p.claim(dot(u, v) < 1)",
    "strict by a constant": "p.assume(sqnorm(u) <= 1); p.assume(sqnorm(v) <= 1); p.claim(dot(u, v) < 1.001)",
    "chain": "p.assume(a <= b); p.assume(b <= c); p.claim(a <= c)",
    "scalar squares": "p.assume(a**2 + b**2 <= 1); p.claim(3 * a + 4 * b <= 5)",
    "equation": "p.assume(dot(u, v) == 0); p.claim(sqnorm(u + t * v) == sqnorm(u) + t**2 * sqnorm(v))",
    "norms": "p.assume(norm(u) <= 1); p.assume(norm(v) <= 1); p.claim(dot(u, v) <= 1)",
    "bound by a parameter": "p.given(a >= 0, b >= 0); p.assume(f0 <= a); p.claim(f0 <= a + b)",
    "product of scalars": "p.given(t >= 0); p.assume(a <= b); p.claim(t * a <= t * b)",
    "gradient descent": """
f = p.function("f", convex=True, L=L); best = f.minimiser(); p.given(a > 0, a <= 1 / L)
k, z = p.index("k"), p.sequences("z"); p.define(z[k + 1], z[k] - a * f.grad(z[k]))
p.induction(2 * a * k * (f(z[k]) - f(best)) + sqnorm(z[k] - best) <= sqnorm(z[0] - best), k)
p.claim(f(z[k]) - f(best) <= sqnorm(z[0] - best) / (2 * a * k), when=k >= 1)
""",
    "induction": "k = p.index('k'); e = p.scalar_sequences('e'); p.given(t > 0);"
    "p.assume(e[k + 1] <= t * e[k]);"
    "p.induction(e[k] <= t**k * e[0], k)",
}

FALSE = {
    "young": "p.given(t > 0); p.assume(sqnorm(u) <= 1); p.claim(2 * dot(u, v) <= t + sqnorm(v) / (2 * t))",
    "young, barely": "p.given(t > 0); p.assume(sqnorm(u) <= 1);"
    f"p.claim(2 * dot(u, v) <= t + {BARELY} * sqnorm(v) / t)",
    "long step": DESCENT.format(reach=2),
    "step barely long": DESCENT.format(reach=f"1 / {BARELY}"),
    "open end barely long": DESCENT.format(reach=f"1 / {BARELY}").replace("a <= ", "a < "),
    "contraction": CONTRACTION.format(factor=BARELY),
    "one step": NAMED.format(point="x1", factor=f"{BARELY} / 6"),
    "two steps": NAMED.format(point="x2", factor=f"{BARELY} / 10"),
    "two steps, clearly": NAMED.format(point="x2", factor="F(1, 11)"),
    "strongly convex": STRONG.format(factor=BARELY),
    "no hypotheses": "p.claim(sqnorm(37 * u - 101 * v + 13 * w) >= F(1, 10**40) * sqnorm(u))",
    "zero pivot": "p.claim(sqnorm(v) + F(1, 10**20) * dot(u, v) >= 0)",
    "narrow window": "p.claim(((t - 0.737)**2 - F(1, 10**20)) * sqnorm(u) >= 0)",
    "irrational window": "p.claim((t**2 - 2)**2 >= F(1, 10**20))",
    "large parameter": "p.given(t > 0); p.claim(t * sqnorm(u) <= 10**9 * sqnorm(u))",
    "strict": "p.assume(sqnorm(u) <= 49); p.assume(sqnorm(v) <= 169); p.claim(sqnorm(u + v) < 400)",
    "needs three dimensions": "[p.assume(sqnorm(z) == 1) for z in (u, v, w)];"
    "p.claim(dot(u, v)**2 + dot(v, w)**2 + dot(u, w)**2 >= 0.5)",
    "orthogonal": "[p.assume(sqnorm(z) == 7) for z in (u, v, w)]; p.assume(dot(u, v) == 0);"
    "p.assume(dot(u, w) == 0); p.claim(dot(v, w) >= 1)",
    "update as an equation": "p.given(L > 0); p.assume(xp == x - 0.37 * g / L);"
    "p.assume(f1 <= f0 + dot(g, xp - x) + L / 2 * sqnorm(xp - x));"
    "p.claim(f1 <= f0 - 0.30156 * sqnorm(g) / L)",
    "irrational": "p.assume(sqnorm(u) <= 2); p.assume(sqnorm(v) <= 1); p.claim(dot(u, v) <= 1.41421)",
    "large numbers": "p.assume(sqnorm(u) <= 10**12); p.assume(sqnorm(v) <= F(1, 10**6));"
    "p.claim(dot(u, v) <= 999)",
    "norms": "p.claim(norm(u + v) >= norm(u) + norm(v))",
    "norms, barely": f"p.claim(norm(u + v) <= {BARELY} * (norm(u) + norm(v)))",
    "equation": "p.claim(sqnorm(u + v) == sqnorm(u) + sqnorm(v))",
    "scalars": "p.assume(a**2 + b**2 <= 1); p.claim(3 * a + 4 * b <= 4.9999)",
    "linear": "p.assume(7 * a + 11 * b == 100); p.assume(a - 13 * b >= 17); p.claim(a >= 14.579)",
    "wrong weight too": "h = p.assume(sqnorm(u) <= 1); p.claim(sqnorm(u) <= 0.999, by={h: 1})",
}

CONTRADICTORY = {
    "scalars": "p.assume(a >= 2); p.assume(a <= 1)",
    "negative square": "p.assume(sqnorm(u) <= -1)",
    "strict": "p.assume(a > b); p.assume(b >= a)",
    "cauchy-schwarz": "p.assume(sqnorm(u) <= 1); p.assume(sqnorm(v) <= 1); p.assume(dot(u, v) > 1)",
    "parameters": "p.given(mu > L, L > 0); p.assume(dot(g, x) >= mu * sqnorm(x));"
    "p.assume(dot(g, x) <= L * sqnorm(x)); p.assume(sqnorm(x) >= 1)",
    "against the range": "p.given(t > 0); p.assume(t <= 0)",
    "scalar square": "p.assume(a**2 + 1 <= a)",
    "barely": f"p.assume(a >= 1); p.assume(a <= {BARELY})",
}


@pytest.mark.parametrize("name", TRUE)
def test_weights_are_found(homework, name):
    proof = homework(TRUE[name])
    assert proof.check(search=False).verdict == "unproved"
    assert proof.check().verdict == "proved"


@pytest.mark.parametrize("name", FALSE)
def test_false_claims_are_refuted(homework, name):
    assert homework(FALSE[name]).check().verdict == "refuted"


@pytest.mark.parametrize("name", CONTRADICTORY)
def test_contradictory_assumptions_prove_nothing(homework, name):
    result = homework(CONTRADICTORY[name] + "; p.claim(sqnorm(w) >= 0)").check()
    assert result.verdict == "unproved"
    assert "contradict" in result.reason
