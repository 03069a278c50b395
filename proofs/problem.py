"""A goal in plain sympy, as the untrusted search sees it."""

from __future__ import annotations

from dataclasses import dataclass

from sympy import Expr, Symbol


@dataclass(frozen=True)
class Problem:
    """A pair (e, op) means `e op 0`, with op one of >=, >, == and, in the range only, !=."""

    scalars: list[Symbol]  # parameters and function values alike
    vectors: list[str]
    products: dict[Symbol, tuple[int, int]]  # the symbol stands for ⟨vᵢ, vⱼ⟩, i ≤ j
    range: list[tuple[Expr, str]]
    hypotheses: list[tuple[Expr, str]]
    claim: tuple[Expr, str]
