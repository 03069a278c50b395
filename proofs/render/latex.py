"""Derivations as LaTeX."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from proofs.render.explanation import HOW_TO_READ, Argument, Explanation, Line
from proofs.render.formulas import Math
from proofs.render.names import escaped

_PREAMBLE = r"""\documentclass{article}
\usepackage[margin=25mm]{geometry}
\usepackage{amsmath,amssymb}
\allowdisplaybreaks
\raggedright
\begin{document}
"""


def document(sections: Iterable[str]) -> str:
    return _PREAMBLE + "".join(f"\n{text}\n" for text in sections) + "\n\\end{document}\n"


def section(e: Explanation) -> str:
    lines = [heading(e.name, e.qualified), f"{escaped(e.subject)}.\n" if e.title else ""]
    for line in e.conclusions if e.title else ():
        lines += [_display(line.claim), line.condition.latex + "\n" if line.condition else ""]
    for title, items in (
        ("Hypotheses", [item.latex for item in e.hypotheses]),
        ("Definitions", [f"${item.latex}$" for item in e.definitions]),
    ):
        lines += [f"\\subsection*{{{title}}}", *_list("itemize", items)] if items else []
    if e.reason:
        lines += [
            f"Not proved: {e.reason.latex}.\n",
            *(_argument(e.contradiction) if e.contradiction else ()),
        ]
    elif e.steps:
        lines += ["\\subsection*{Steps}", escaped(HOW_TO_READ)]
        lines += _list("enumerate", ["\n".join(_step(line)) for line in e.steps])
    lines += [f"\\paragraph{{{title}.}} {escaped(words)}" for title, words in e.closing]
    return "\n".join(filter(None, lines))


def heading(name: str, verdict: str) -> str:
    return f"\\section*{{{escaped(name)}: {verdict}}}"


def _list(kind: str, items: list[str]) -> list[str]:
    return [f"\\begin{{{kind}}}", *(f"\\item{{}} {item}" for item in items), f"\\end{{{kind}}}"]


def _display(formula: Math) -> str:
    lines = formula.lines(70)
    if len(lines) == 1:
        return f"\\[ {lines[0]} \\]"
    return "\\begin{multline*}\n" + " \\\\{}\n".join(lines) + "\n\\end{multline*}"


def _step(line: Line) -> Iterator[str]:
    name = f"\\textbf{{{escaped(line.name)}}} " if line.name else ""
    yield f"{name}({line.status})" + (f", {line.condition.latex}:" if line.condition else "")
    yield _display(line.claim)
    for argument in line.arguments:
        yield from _argument(argument)
    if line.reason:
        yield f"\\par {line.reason.latex}."
    if line.counterexample:
        *values, sides = (f"${value.latex}$" for value in line.counterexample)
        yield f"\\par Counterexample: {', '.join(values)}."
        yield f"Every hypothesis holds, yet the two sides are {sides}."


def _argument(argument: Argument) -> Iterator[str]:
    if argument.title:
        yield f"\\par\\emph{{{argument.title.latex}}}"
    items = [
        ("given" if use.weight is None else f"weight ${use.weight.latex}$ on")
        + f" {escaped(use.label)}: ${use.relation.latex}$"
        for use in argument.uses
    ]
    items += [f"left over: ${square.latex}$ {escaped(argument.sign)} 0" for square in argument.squares]
    yield from _list("itemize", items) if items else ["\\par Nothing is left over."]
