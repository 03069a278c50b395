"""The bridge to the untrusted search: goals go out as plain sympy, and suggestions come back as terms."""

from __future__ import annotations

import importlib
import operator
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import reduce
from itertools import combinations_with_replacement, product
from typing import Any

import sympy

from proofs.checker.ratios import Poly, Ratio, Unsettled
from proofs.checker.rules import Goal, admit, open_goal, slack
from proofs.checker.scope import Scope
from proofs.checker.terms import ALLOWED, Relation, Symbol, Term, apply, term
from proofs.checker.theory import Example, Fact, Step, Theory, Weights
from proofs.checker.verdicts import Helper
from proofs.facts.functions import Function
from proofs.problem import Problem
from proofs.setting import indices_in

UNROLLED = 4  # a counterexample is sought at each index below this
MOST_POINTS = 12  # of one function, for all the inequalities between them to be offered
_AS_AT_LEAST = {"<=": ">=", "<": ">"}


class Searcher(Helper):
    def weights(self, theory: Theory, step: Step, goal: Goal, proved: list[Fact]) -> Iterator[Weights]:
        return _weights("find_weights", theory, step, goal, proved)

    def contradictions(self, theory: Theory, step: Step, goal: Goal) -> Iterable[Weights]:
        doubtful = any(fact.kind in ("assumed", "cited") or _nonlinear(fact) for fact in theory.facts)
        return _weights("find_contradiction", theory, step, goal, []) if doubtful else ()

    def examples(self, theory: Theory, step: Step) -> Iterator[Example]:
        claim = step.fact
        indices = indices_in(*(side for r in (claim.relation, *claim.when) for side in (r.left, r.right)))
        for numbers in list(product(range(UNROLLED), repeat=len(indices)))[: 2 * UNROLLED]:
            with suppress(Unsettled, RecursionError):
                yield from _examples(theory, claim, dict(zip(indices, numbers, strict=True)))


def _nonlinear(fact: Fact) -> bool:
    """Whether a condition on the range is more than a comparison of symbols and numbers."""
    return fact.kind == "given" and not {fact.relation.left.op, fact.relation.right.op} <= {"apply", "number"}


def _ask(question: str, problem: Problem) -> Iterable[Any]:
    return getattr(importlib.import_module("proofs.search"), question)(problem)


def _weights(question: str, theory: Theory, step: Step, goal: Goal, proved: list[Fact]) -> Iterator[Weights]:
    scope = open_goal(theory, step, goal, proved)
    claim = slack(scope, goal.relation)
    if goal.relation.left.vector:
        return
    stated = [fact for fact in theory.facts if fact.kind != "given" or _nonlinear(fact)]
    stated = [fact for fact in stated if fact.kind != "named" or question == "find_weights"]
    known = [*_instances([*stated, *proved], step, goal), *([goal.hypothesis] if goal.hypothesis else [])]
    rows = _rows(scope, step, goal, known, proved)
    rows += _rows(scope, step, goal, _offered(scope), proved)
    rows = list({(value.key(), op): (fact, v, value, op) for fact, v, value, op in reversed(rows)}.values())
    view = _View(scope, [(value, op) for _, _, value, op in rows], (claim, goal.relation.op))
    for candidate in _ask(question, view.problem):
        yield tuple(
            (fact, view.term(weight) if along is None else view.term(weight) * along)
            for (fact, along, _, _), weight in zip(rows, map(sympy.sympify, candidate), strict=True)
            if weight != 0
        )


def _instances(facts: Sequence[Fact], step: Step, goal: Goal) -> Iterator[Fact]:
    """The facts, at the indices that the goal is likely to need."""
    for fact in facts:
        indices = [apply(index) for index in indices_in(fact.relation.left, fact.relation.right)]
        if goal.part != "base" or not indices:
            yield fact
        for k in indices:
            if goal.part == "step":
                yield fact.at(k, k + 1)
            elif goal.part == "base" or not indices_in(goal.relation.left, goal.relation.right):
                yield from (fact.at(k, n) for n in range(step.start + 1 if goal.part == "base" else UNROLLED))


def _rows(
    scope: Scope, step: Step, goal: Goal, facts: Iterable[Fact], proved: list[Fact]
) -> list[tuple[Fact, Term | None, Ratio, str]]:
    """Each usable fact as `value op 0`. A vector equation gives a row for its product with each vector."""
    rows: list[tuple[Fact, Term | None, Ratio, str]] = []
    equations = []
    for fact in facts:
        with suppress(Unsettled):
            value = slack(scope, admit(scope, step, goal, fact, proved))
            if fact.relation.left.vector:
                equations.append((fact, value))
            elif value.top or fact.relation.op in ("<", ">"):
                rows.append((fact, None, value, fact.relation.op))
    for (fact, value), atom in product(equations, [atom for atom in scope.atoms if atom < 0]):
        rows.append((fact, scope.atoms[atom].term, scope.inner(Ratio.atom(atom), value), "=="))
    return rows


def _applied(scope: Scope) -> list[Term]:
    return [atom.term for atom in scope.atoms.values() if atom.term.op == "apply"]


def _distinct(scope: Scope, function: Function) -> list[Term]:
    return list({scope.value(x).key(): x for x in function.points(_applied(scope))}.values())


def _offered(scope: Scope) -> Iterator[Fact]:
    for model in scope.theory.models:
        if isinstance(model, Function) and len(points := _distinct(scope, model)) <= MOST_POINTS:
            yield from model.facts_at(points)


class _Multiples(Scope):
    """For a counterexample, each linear map is taken to be a multiple of the identity."""

    def _map(self, node: Term, symbol: Symbol, flipped: bool, u: Term) -> Ratio:
        return self._unknown(Term("apply", symbol), symbol, []) * self.value(u)


def _examples(theory: Theory, claim: Fact, numbers: dict[Symbol, int]) -> Iterator[Example]:
    scope, fixed = _Multiples(theory), {index: term(n) for index, n in numbers.items()}
    scope.narrow(
        [*(f.relation for f in theory.facts if f.kind == "given"), *(c.substitute(fixed) for c in claim.when)]
    )
    stated = [fact.relation for fact in theory.facts if fact.kind in ("assumed", "cited")]
    if scope.range.empty or indices_in(*(side for r in stated for side in (r.left, r.right))):
        return

    def row(relation: Relation) -> tuple[Ratio, str]:
        value = slack(scope, relation)
        return (-scope.inner(value, value), ">=") if relation.left.vector else (value, relation.op)

    wanted, rows = row(claim.relation.substitute(fixed)), [row(relation) for relation in stated]
    for model in theory.models:
        used = _applied(scope)
        if isinstance(model, Function):
            used = [model(x) for x in _distinct(scope, model)] + [model.grad(x) for x in _sloped(model, used)]
        if (relations := model.realised_by(used)) is None:
            return
        rows += map(row, relations)
    view = _View(
        scope, [(value, op) for value, op in rows if value.top or op in ("<", ">")], wanted, every=True
    )
    for candidate in _ask("find_counterexample", view.problem):
        values, scales = view.values(*candidate)
        yield Example(claim, {apply(index): n for index, n in numbers.items()} | values, scales)


def _sloped(function: Function, used: list[Term]) -> list[Term]:
    """Where the gradient of a function with no declared property was taken."""
    plain = not function.convex and function.L is None
    return [node.args[-1] for node in used if plain and node.args[0] is function.slope]


class _View:
    """One goal in sympy's terms, and the way back."""

    def __init__(
        self, scope: Scope, rows: list[tuple[Ratio, str]], claim: tuple[Ratio, str], every: bool = False
    ) -> None:
        self.scope = scope
        self.atoms: dict[sympy.Symbol, int] = {}
        self._symbols: dict[int, sympy.Expr] = {}
        hypotheses = [(self.expr(value), _AS_AT_LEAST.get(op, op)) for value, op in rows]
        wanted, limits = (self.expr(claim[0]), _AS_AT_LEAST.get(claim[1], claim[1])), self._range()
        for atom in [
            atom for atom in scope.atoms if every and atom > 0 and scope.atoms[atom].term.op == "apply"
        ]:
            self._symbol(atom)
        self.vectors = [atom for atom in scope.atoms if atom < 0] if every else self._vectors()
        products: dict[sympy.Symbol, tuple[int, int]] = {}
        pairs = sorted(combinations_with_replacement(range(len(self.vectors)), 2), key=lambda p: p[0] != p[1])
        for i, j in pairs:
            symbol = self._symbol(scope.product(self.vectors[i], self.vectors[j]))
            products[sympy.Symbol(f"p{i}_{j}", real=True) if symbol in products else symbol] = i, j
        scalars = [symbol for symbol in self.atoms if symbol not in products]
        self.problem = Problem(
            scalars, [f"v{i}" for i in range(len(self.vectors))], products, limits, hypotheses, wanted
        )

    def expr(self, value: Ratio) -> sympy.Expr:
        value = self.scope.range.without_squared_roots(value).reduced()
        below = sympy.Mul(*(self._poly(dict(factor)) ** count for factor, count in value.below.items()))
        return self._poly(value.top) / value.scale / below

    def term(self, expr: sympy.Expr) -> Term:
        if expr in self.atoms:
            return self.scope.atoms[self.atoms[expr]].term
        if expr.is_Rational:
            return term(expr)
        if expr.is_Add:
            return reduce(operator.add, map(self.term, expr.as_ordered_terms()))
        top, below = sympy.fraction(expr)
        if below != 1:
            return self.term(top) / self.term(below)
        if isinstance(expr, sympy.Abs):
            return abs(self.term(expr.args[0]))
        if expr.is_Mul or expr.is_Pow:
            return reduce(operator.mul if expr.is_Mul else operator.pow, map(self.term, expr.args))
        raise Unsettled("the search suggested a weight that is not algebraic")

    def values(self, scalars: dict, rows: list[list], scales: list | None) -> tuple[dict, list | None]:
        numbers = {atom: scalars.get(symbol, 0) for symbol, atom in self.atoms.items()}
        if scales and any(self.scope.atoms[atom].term.args[0] in self._maps() for atom in numbers):
            rows, scales = (
                [[c * sympy.sqrt(d) for c, d in zip(row, scales, strict=True)] for row in rows],
                None,
            )
        numbers |= {atom: list(row) for atom, row in zip(self.vectors, rows, strict=True)}
        values, size = {}, max(map(len, rows), default=1)
        for atom, known in self.scope.atoms.items():
            if known.term.op == "apply" and known.term.args[0].sort == "map":
                values[known.term.args[0]] = (numbers[atom] * sympy.eye(size)).tolist()
            elif known.term.op == "apply":
                values[known.term] = numbers[atom]
        return values, scales

    def _maps(self) -> set[Symbol]:
        return {symbol for symbol in self.scope.theory.symbols if symbol.sort == "map"}

    def _poly(self, poly: Poly) -> sympy.Expr:
        return sympy.Add(*(sympy.Mul(c, *map(self._symbol, monomial)) for monomial, c in poly.items()))

    def _symbol(self, atom: int) -> sympy.Expr:
        if atom not in self._symbols:
            if atom in self.scope.range.roots:
                self._symbols[atom] = sympy.sqrt(self.expr(self.scope.range.roots[atom]))
            else:
                self._symbols[atom] = sympy.Symbol(f"s{atom}", real=True)
                self.atoms[self._symbols[atom]] = atom
        return self._symbols[atom]

    def _range(self) -> list[tuple[sympy.Expr, str]]:
        limits, evident = [], {*self.scope.products.values(), *self.scope.range.roots}
        for factor, signs in list(self.scope.range.conditions.items()):
            op = next((op for op, allowed in ALLOWED.items() if allowed == signs), None)
            if op and not (
                op == ">="
                and Ratio(dict(factor)).atoms() <= evident
                and len(factor) == len(factor[0][0]) == 1
            ):
                value = self.expr(Ratio(dict(factor)))
                limits.append((-value, _AS_AT_LEAST[op]) if op in _AS_AT_LEAST else (value, op))
        return limits

    def _vectors(self) -> list[int]:
        """Vectors whose inner products include all that occur; ⟨x, AᵀAx⟩ is taken as ‖Ax‖²."""
        pairs = [(pair, atom) for pair, atom in self.scope.products.items() if atom in self._symbols]
        chosen = {a for (a, b), _ in pairs if a == b}
        for (a, b), atom in pairs:
            if not any(other == atom and {*pair} <= chosen for pair, other in pairs):
                chosen |= {a, b}
        return sorted(chosen, reverse=True)
