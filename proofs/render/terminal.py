"""A derivation as a student reads it in a terminal."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator

from rich.text import Text

from proofs.render.explanation import Argument, Explanation, Line
from proofs.render.names import printable

STYLES = {
    "proved": "green",
    "checked": "green",
    "cited": "yellow",
    "refuted": "red",
    "unproved": "bold yellow",
}
HOW_TO_READ = "In each step, larger side − smaller side = Σ weight × hypothesis + the squares, exactly."


def account(explanation: Explanation, width: int = 110) -> list[Text]:
    e = explanation
    lines = [Text.assemble((e.name, "bold"), ": ", (e.verdict, STYLES[e.verdict]), f"  {e.title}".rstrip())]
    for heading, items in (("Hypotheses", e.hypotheses), ("Definitions", e.definitions)):
        if items:
            lines += [
                Text(),
                Text(heading, "bold"),
                *(part for item in items for part in _wrapped(item.text, 2, width)),
            ]
    if e.reason:
        lines += [Text(), *_wrapped(f"Not proved: {e.reason.text}.", 0, width)]
        lines += _argument(e.contradiction, width) if e.contradiction else []
    elif e.steps:
        lines += [Text(), Text("Steps", "bold")]
        if any(line.arguments for line in e.steps):
            lines += _wrapped(HOW_TO_READ, 2, width, "dim")
        for line in e.steps:
            lines += [Text(), *_step(line, width)]
    closing = [*e.notes, ("Named facts", ", ".join(e.facts)), ("Cited, not checked", "; ".join(e.cited))]
    lines += [Text()] * any(words for _, words in closing)
    for heading, words in closing:
        lines += _wrapped(f"{heading}: {words}", 0, width) if words else []
    return lines


def place(line: Line) -> str:
    """file:line, as short as it can be."""
    if not line.where:
        return ""
    file, number = line.where
    return printable(f"{file.removeprefix(os.getcwd() + os.sep)}:{number}")


def _step(line: Line, width: int) -> Iterator[Text]:
    where = f"  {place(line)}" if line.status == "unproved" or line.reason else ""
    name = f"{line.name}  " if line.name else ""
    yield Text.assemble(
        (f"  {line.number}. {name}", "bold"), (f"[{line.status}]", STYLES[line.status]), where
    )
    yield from _wrapped(
        line.claim.text + (f"   {line.condition.text}" if line.condition else ""), 5, width, "cyan"
    )
    for argument in line.arguments:
        yield from _argument(argument, width)
    if line.reason:
        yield from _wrapped(line.reason.text, 7, width)
    if line.counterexample:
        *values, sides = (value.text for value in line.counterexample)
        yield from _wrapped("counterexample: " + ";  ".join(values), 7, width)
        yield from _wrapped(f"every hypothesis holds, yet the two sides are {sides}", 7, width)


def _argument(argument: Argument, width: int) -> Iterator[Text]:
    indent = 9 if argument.title else 7
    empty = not argument.uses and not argument.squares
    if argument.title:
        yield from _wrapped(argument.title.text + (": nothing is left over" if empty else ":"), 7, width)
    elif empty:
        yield from _wrapped("the two sides are equal once expanded", 7, width)
    for use in argument.uses:
        weight = "given" if use.weight is None else use.weight.text
        start = weight if use.weight is None else f"({weight}) ×" if " " in weight else f"{weight} ×"
        yield from _wrapped(f"{start} {use.label}:  {use.relation.text}", indent, width)
    for square in argument.squares:
        yield from _wrapped(f"+ {square.text}  ≥ 0", indent, width)


def _wrapped(text: str, indent: int, width: int, style: str = "") -> list[Text]:
    """Break before a relation or a sign outside brackets where possible, and hang the later lines."""
    lines, room = [], max(width - indent, 30)
    while len(text) > room:
        spaces = [found.start() for found in re.finditer(" ", text[: room + 1]) if found.start() > room // 3]
        cut = min(spaces, key=lambda at: (_awkwardness(text, at), -at), default=room)
        lines.append(text[:cut].rstrip())
        text, room = text[cut:].lstrip(), max(width - indent - 4, 26)
    return [Text(" " * (indent + 4 * bool(i)) + line, style) for i, line in enumerate([*lines, text])]


def _awkwardness(text: str, at: int) -> int:
    before, after = text[:at], text[at + 1 : at + 2]
    depth = sum(map(before.count, "(⟨[")) - sum(map(before.count, ")⟩]")) + before.count("‖") % 2
    easy = (
        after in "≤≥=<>+−"
        or before.endswith((";", ","))
        or (before[-2:].isalpha() and text[at + 1 : at + 3].isalpha())
    )
    return 2 * depth + (not easy)
