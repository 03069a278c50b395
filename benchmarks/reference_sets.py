"""Readers for the public problem sets: Moré–Garbow–Hillstrom and Hock–Schittkowski (JSON), and NIST's regressions."""

import json
import re
from pathlib import Path
from typing import Any, NamedTuple


class Regression(NamedTuple):
    name: str
    formula: str
    starts: list[list[float]]
    certified: list[float]


def read_problems(path: Path) -> list[dict[str, Any]]:
    return json.loads(path.read_text())


def reaches_minimum(f: float, published: list[float]) -> bool:
    return any(abs(f - minimum) <= 1e-5 * abs(minimum) + 1e-9 for minimum in published)


def read_regression(path: Path) -> Regression:
    """One of NIST's nonlinear regressions, written out as a sum of squares."""
    lines = path.read_text().splitlines()
    rows = [line.split() for line in lines[40:60] if re.match(r"\s*b\d+\s*=", line)]
    equation = re.search(
        r"^\s*(y|log\[y\])\s*=(.*?)\+\s*e\s*$", "\n".join(lines[25:40]), re.DOTALL | re.MULTILINE
    )
    if equation is None:
        raise ValueError(f"{path} states no model")
    residual = " ".join(f"{equation[1]} - ({equation[2]})".replace("[", "(").replace("]", ")").split())
    names = lines[59].split()[1:]
    terms = []
    for line in filter(str.strip, lines[60:]):
        row = dict(zip(names, line.split(), strict=True))
        terms.append(re.sub(r"\b(?:y|x\d?)\b", lambda match, row=row: f"({row[match[0]]})", residual))  # type: ignore[misc]
    starts = [[float(row[column]) for row in rows] for column in (2, 3)]
    return Regression(
        path.stem, " + ".join(f"({term})^2" for term in terms), starts, [float(row[4]) for row in rows]
    )


def read_regressions(folder: Path) -> list[Regression]:
    return [read_regression(path) for path in sorted(folder.glob("*.dat")) if path.stem != "Longley"]
