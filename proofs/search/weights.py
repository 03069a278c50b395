"""Finding weights, also as functions of the parameters.

Proofs that people write are tight somewhere: a weight is zero, a term cancels, a determinant vanishes. So
the search imposes one such equation after another, exactly, until no freedom is left. A small SDP at a few
sample parameters tells which equations leave a proof possible.
"""

from collections.abc import Callable, Hashable, Iterator
from fractions import Fraction
from functools import cache, cached_property
from itertools import combinations, islice
from time import process_time
from typing import Any

import numpy as np
import sympy
from scipy.linalg import block_diag
from sympy.polys.matrices import DomainMatrix
from sympy.polys.rings import PolyRing

from proofs.search.counterexamples import by_solving
from proofs.search.family import Family, Layout
from proofs.search.sdp import Affine, minimise, rescaling
from proofs.search.system import System

SECONDS = 10.0  # of processor time, quartered for each further way of telling parameters from free variables
PATIENCE = 0.4  # seconds, after which it is worth asking whether the claim is true at all
MOST_TERMS = 60  # in a coefficient of an equation
MOST_HYPOTHESES = 150
MOST_CANDIDATES = 12
TOLERANCE = 2e-7

Choice = tuple[Hashable, np.ndarray]  # a name that stays the same in parts of the family, and an equation


def search(system: System, homogeneous: bool = False) -> Iterator[list[sympy.Expr]]:
    """Candidate weights. `homogeneous` says that any positive multiple of a proof is one too."""
    conditions = [system.claim, *system.hypotheses, *system.range]
    divisors = {i for c in conditions for monomial in c.bottom for i in monomial}
    if len(system.hypotheses) > MOST_HYPOTHESES or divisors & system.products.keys():
        return
    unranged = set(system.scalars) - {i for c in system.range for i in c.variables}
    splits = [system.linear_in(among, degree) for degree in (1, 2) for among in (system.scalars, unranged)]
    splits += [set()] * (not system.products)
    started, refuted = process_time(), cache(lambda: any(by_solving(system)))

    def is_false() -> bool:
        return process_time() > started + PATIENCE and refuted()

    seen: list[list[sympy.Expr]] = []
    for n, free in enumerate(dict.fromkeys(map(frozenset, splits))):
        layout = Layout(system, set(free))
        family: Family | None = layout.whole()
        if family and homogeneous:
            size = family.table[:, layout.strict].sum(axis=1)
            size[0] -= 1
            family = family.where(size)
        for weights in islice(
            _Search(SECONDS / 4**n, is_false).explore(family) if layout.samples else (), MOST_CANDIDATES
        ):
            if weights not in seen:
                seen.append(weights)
                yield weights


class _Search:
    def __init__(self, seconds: float, is_false: Callable[[], bool]) -> None:
        self.deadline, self.is_false = process_time() + seconds, is_false

    def explore(self, family: Family | None) -> Iterator[list[sympy.Expr]]:
        family = family and family.settled()
        if family is None:
            return
        if not family.unknowns:
            yield family.member()
            return
        probe = _Probe(family)
        if (centre := probe.solve()) is None:
            return
        for name, equation in self.choices(family, centre, probe.room):
            if process_time() > self.deadline or self.is_false():
                return
            name = name or tuple(equation)
            if name in family.rejected or all(map(family.layout.is_zero, equation[1:])):
                continue
            if (
                max(len(c.numer) + len(c.denom) for c in equation) <= MOST_TERMS
                and probe.solve(equation) is not None
            ):
                yield from self.explore(family.where(equation))
            family.rejected.add(name)

    def choices(self, family: Family, centre: np.ndarray, room: float) -> Iterator[Choice]:
        """Equations to try, those that lead to the plainest proofs first."""
        layout, blocks = family.layout, family.blocks()
        diagonal = [column for block in blocks for column in np.diag(block)[::-1]]
        for column in (*reversed(layout.signed), *diagonal, *reversed(layout.weights)):
            yield ("zero", column), family.table[:, column]
        yield from _constants(
            family, centre, (1, 2, 12) if room < 1e-6 or layout.parameters else (1, 2, 12, 10**3, 10**8)
        )
        for block in blocks:
            for column in block[np.triu_indices(len(block), 1)]:
                yield ("zero", column), family.table[:, column]
        for size in (2, 3, 4):
            for block in blocks:
                for rows in combinations(range(len(block)), size):
                    yield from self.from_minor(family, block[np.ix_(rows, rows)])
        yield from _constants(family, centre, (100, 10**4))

    def from_minor(self, family: Family, columns: np.ndarray) -> Iterator[Choice]:
        """The affine factors of a determinant, and of its derivatives, which vanish where it is greatest."""
        field, entries = family.layout.field, family.table[:, columns]
        used = [0, *(u for u in range(1, len(entries)) if any(entries[u].flat))]
        terms = sum(len(c.numer) + len(c.denom) for c in entries[used].flat if c)
        if len(used) == 1 or terms ** len(columns) > 10**7 or process_time() > self.deadline:
            return
        ring = PolyRing([*field.symbols, *(sympy.Dummy() for _ in used[1:])], sympy.QQ)
        unknowns = [ring.one, *ring.gens[field.ngens :]]
        common = field.ring.one
        for c in entries[used].flat:
            common = common.lcm(c.denom)

        def polynomial(entry: np.ndarray) -> Any:
            parts = ((c.numer * common.exquo(c.denom)).set_ring(ring) for c in entry)
            return sum((part * unknown for part, unknown in zip(parts, unknowns, strict=True)), ring.zero)

        rows = [[polynomial(entries[used, i, j]) for j in range(len(columns))] for i in range(len(columns))]
        determinant = DomainMatrix(rows, columns.shape, ring.to_domain()).charpoly()[-1]
        for poly in (determinant, *(determinant.diff(unknown) for unknown in unknowns[1:])):
            for factor, _ in poly.factor_list()[1] if 0 < len(poly) < 300 else ():
                if max(sum(powers[field.ngens :]) for powers in factor) == 1:
                    equation = np.full(len(entries), field.zero, dtype=object)
                    for powers, c in factor.items():
                        u = used[powers[field.ngens :].index(1) + 1] if any(powers[field.ngens :]) else 0
                        equation[u] += field(field.ring({powers[: field.ngens]: c}))
                    yield None, equation


def _constants(family: Family, centre: np.ndarray, denominators: tuple[int, ...]) -> Iterator[Choice]:
    """A weight is a plain number, near the one in the numerical solution."""
    for denominator in denominators:
        for column in family.layout.weights:
            value = Fraction(centre[column]).limit_denominator(denominator)
            equation = family.table[:, column].copy()
            equation[0] -= family.layout.field(sympy.QQ(*value.as_integer_ratio()))
            yield (column, value), equation


class _Probe:
    """Asks whether a family holds a proof at every sample."""

    def __init__(self, family: Family) -> None:
        self.family, self.room = family, 0.0

    @cached_property
    def tables(self) -> list[np.ndarray]:
        return list(np.moveaxis(self._numbers(self.family.table), -1, 0))

    def _numbers(self, elements: np.ndarray) -> np.ndarray:
        numbers = np.zeros((*elements.shape, len(self.family.layout.samples)))
        for place, element in np.ndenumerate(elements):
            if element:
                numbers[place] = self.family.layout.values(element)
        return numbers

    @cached_property
    def shape(self) -> tuple[list[int], list[np.ndarray]]:
        return [n for n in self.family.layout.signed if not self.family.vanishes(n)], self.family.blocks()

    def solve(self, equation: np.ndarray | None = None) -> np.ndarray | None:
        """All columns at the first sample's most central proof; None if some sample has no proof."""
        first = None
        for n, table in enumerate(self.tables):
            extra = np.zeros((len(table), 0)) if equation is None else self._numbers(equation)[:, [n]]
            if not (np.isfinite(table).all() and np.isfinite(extra).all()):
                continue
            room, columns = self._at_sample(table, extra)
            if room < -TOLERANCE:
                return None
            if first is None:
                self.room, first = room, columns
        return first

    def _at_sample(self, table: np.ndarray, equations: np.ndarray) -> tuple[float, np.ndarray]:
        """Maximise the room in every inequality, up to 1/10, among unknowns of moderate size."""
        signed, blocks = self.shape
        scales, lengths = rescaling(np.array([block_diag(*(row[b] for b in blocks)) for row in table]))
        forms = [table[:, block] for block in blocks]
        for form, factors in zip(forms, np.split(lengths, np.cumsum([len(b) for b in blocks])), strict=False):
            form *= np.outer(factors, factors) * scales[:, None, None]
        sizes = np.max([np.abs(form).max(axis=(1, 2)) for form in forms] or [0 * scales], axis=0)
        sizes[sizes < 1e-9 * sizes.max() + 1e-300] = sizes.max() or 1
        scales = (scales / sizes * sizes[0] / scales[0])[:, None]
        table, equations, count = table * scales, equations * scales, len(table) - 1

        def with_room(values: np.ndarray, room: np.ndarray) -> Affine:
            return Affine(values[0], np.array([*values[1:], -room]))

        def level(values: np.ndarray) -> np.ndarray:
            return values / np.maximum(np.abs(values).max(axis=0), 1e-300)

        box = np.vstack([np.ones(2 * count), 1e-4 * np.hstack([np.eye(count), -np.eye(count)])])
        limits = np.hstack([level(table[:, signed]), 0.1 * np.eye(count + 1)[:, :1], box])
        matrices = []
        for form in (form / sizes[:, None, None] for form in forms):
            lengths = np.sqrt(np.maximum(np.abs(np.diagonal(form, axis1=1, axis2=2)).max(axis=0), 1e-12))
            matrices.append(with_room(form / np.outer(lengths, lengths), np.eye(len(lengths))))
        found = minimise(
            -np.eye(count + 1)[-1],
            with_room(level(equations), np.zeros(equations.shape[1])),
            with_room(limits, 1.0 * (np.arange(limits.shape[1]) <= len(signed))),
            matrices,
            tol=1e-9,
        )
        if found is None or not found.feasible:
            return -np.inf, table[0]
        room = found.x[-1] if found.accurate or abs(found.x[-1]) > 1e-4 else 0.0
        return room, np.append(1, found.x[:-1]) @ table
