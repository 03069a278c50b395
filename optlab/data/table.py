"""Reading a delimited table. Every cell that is used must be a number, or a label in the target column."""

import difflib
import math
import unicodedata
from array import array
from collections.abc import Iterator

import numpy as np

from optlab.data.cells import OTHER_MARK, complaint, find_decimal_mark, is_missing, is_number, to_number
from optlab.data.dataset import Dataset
from optlab.data.layout import Layout, Row, find_layout, split_rows, used_width
from optlab.data.text import shown


def read_table(
    lines: list[str],
    target: str | None,
    ignore: list[str],
    delimiter: str | None,
    decimal: str | None,
    header_row: int | None,
    notes: list[str],
) -> Dataset:
    if decimal not in (None, ".", ","):
        raise ValueError(f"--decimal must be . or , not {decimal!r}")
    if header_row is not None and header_row < 0:
        raise ValueError(f"--header-row must be a line number, or 0 for none, not {header_row}")
    layout = find_layout(lines, delimiter, header_row, target, notes)
    names = [name or f"column {j + 1}" for j, name in enumerate(layout.names)]
    label, kept = _choose_columns(lines, layout, names, target, ignore, notes)
    used = ((line, [cells[j] for j in (*kept, label)]) for line, cells in _data_rows(lines, layout, []))
    mark = decimal or find_decimal_mark(used, layout.delimiter, notes)
    features = [names[j] for j in kept]
    values, labels, line_numbers = array("d"), [], array("q")
    converter = _Converter(features, mark, notes)
    for line, cells in _data_rows(lines, layout, notes):
        values.extend(converter.numbers(line, [cells[j] for j in kept]))
        labels.append(cells[label].strip())
        line_numbers.append(line)
    if not labels:
        raise ValueError("there are no rows of data")
    rows = np.frombuffer(line_numbers, dtype=np.int64)
    y = parse_labels(labels, rows, mark, f"column {shown(names[label])}")
    return Dataset(np.frombuffer(values).reshape(len(labels), -1), y, features, names[label], rows, notes)


def parse_labels(labels: list[str], lines: np.ndarray, mark: str, where: str) -> np.ndarray:
    """Numbers if every label is one, and otherwise the text."""
    numbers = {label: to_number(label, mark) for label in dict.fromkeys(labels)}
    for label, number in numbers.items():
        if is_missing(label) or (number is not None and math.isinf(number)):
            raise ValueError(f"line {lines[labels.index(label)]}, {where}: {complaint(label, mark)}")
        if "\n" in label:
            raise ValueError(f"line {lines[labels.index(label)]}, {where}: a quotation mark is left open")
    if None in numbers.values():
        return np.array([unicodedata.normalize("NFC", label) for label in labels], dtype=object)
    return np.array([numbers[label] for label in labels])


def _data_rows(lines: list[str], layout: Layout, notes: list[str]) -> Iterator[Row]:
    width, comments = len(layout.names), []
    for line, cells in split_rows(lines, layout.delimiter, layout.first_line):
        if cells[0].startswith("#") and not (used_width(cells) == width and any(map(is_number, cells))):
            comments.append(line)
        elif len(cells) == width or (len(cells) > width and used_width(cells) <= width):
            yield line, cells
        else:
            raise ValueError(_ragged(line, cells, layout))
    if comments:
        notes.append(f"Skipped {len(comments)} comment line(s) that start with #, from line {comments[0]}.")


def _ragged(line: int, cells: list[str], layout: Layout) -> str:
    width = len(layout.names)
    if len(cells) > width:
        extra = next(j for j in range(width, len(cells)) if cells[j].strip())
        return (
            f"line {line} has {used_width(cells)} cells, but the table has {width} columns: "
            f"{shown(cells[extra])} is in column {extra + 1}. "
            f"Remove the extra cell, or put quotation marks round any cell that contains {layout.delimiter!r}"
        )
    name = shown(layout.names[len(cells)]) if layout.names[len(cells)] else len(cells) + 1
    return (
        f"line {line} has {len(cells)} cell{'s' * (len(cells) > 1)}, but the table has {width} columns: "
        f"there is nothing for column {name}. Complete the row or delete it"
    )


def _choose_columns(
    lines: list[str],
    layout: Layout,
    names: list[str],
    target: str | None,
    ignore: list[str],
    notes: list[str],
) -> tuple[int, list[int]]:
    """The target's position, and those of the features."""
    left_out = {_position("--ignore", name, names) for name in ignore}
    label = None if target is None else _position("--target", target, names)
    if label in left_out:
        raise ValueError(f"column {shown(names[label or 0])} is the target, so it cannot be ignored")
    for j in range(len(names)):
        if not layout.names[j] and j != label and j not in left_out and (j == 0 or any(layout.names)):
            column = (cells[j].strip() for _, cells in _data_rows(lines, layout, []))
            if reason := _filler(column, numbering=j == 0 and any(layout.names)):
                notes.append(f"Left out column {j + 1}, which has no name and {reason}.")
                left_out.add(j)
    kept = [j for j in range(len(names)) if j not in left_out and j != label]
    if label is None and kept:
        label = kept.pop()
        notes.append(f"Took the last column, {shown(names[label])}, as the target; --target chooses another.")
    if label is None or not kept:
        raise ValueError("no column is left to predict from")
    return label, kept


def _filler(column: Iterator[str], numbering: bool) -> str | None:
    """Why a column holds no data, if that is so."""
    first = next(column, "")
    if not first:
        return None if any(column) else "is empty"
    if (
        numbering
        and first in ("0", "1")
        and all(cell == str(i) for i, cell in enumerate(column, int(first) + 1))
    ):
        return "only numbers the rows"
    return None


def _position(option: str, wanted: str, names: list[str]) -> int:
    """A column by its exact name, by its name in any letter case, or by its number from 1."""

    def folded(name: str) -> str:
        return " ".join(unicodedata.normalize("NFKC", name).casefold().split())

    wanted = str(wanted)
    matches = [j for j, name in enumerate(names) if name == wanted]
    matches = matches or [j for j, name in enumerate(names) if folded(name) == folded(wanted)]
    if len(matches) > 1:
        places = " and ".join(str(j + 1) for j in matches)
        raise ValueError(f"{option} {shown(wanted)} matches columns {places}; give its number instead")
    if matches:
        return matches[0]
    if wanted.isdecimal() and len(wanted) < 10 and 1 <= int(wanted) <= len(names):
        return int(wanted) - 1
    spellings = {folded(name): name for name in names}
    near = difflib.get_close_matches(folded(wanted), spellings, n=1)
    hint = f" Did you mean {shown(spellings[near[0]])}?" if near else ""
    listed = ", ".join(map(shown, names[:20])) + ", …" * (len(names) > 20)
    raise ValueError(f"{option} {shown(wanted)} is not a column.{hint} The columns are {listed}")


class _Converter:
    """Turns a row's cells into numbers: at once where they are plain, and otherwise one by one."""

    def __init__(self, features: list[str], mark: str, notes: list[str]) -> None:
        self.features, self.mark, self.notes, self.grouped = features, mark, notes, False

    def numbers(self, line: int, cells: list[str]) -> list[float]:
        joined = "".join(cells)
        if OTHER_MARK[self.mark] not in joined and "_" not in joined:
            try:
                values = list(map(float, cells if self.mark == "." else [c.replace(",", ".") for c in cells]))
                if math.isfinite(sum(values)):
                    return values
            except ValueError:
                pass
        return [self._number(line, name, cell) for name, cell in zip(self.features, cells, strict=True)]

    def _number(self, line: int, name: str, cell: str) -> float:
        value = to_number(cell, self.mark)
        if value is None or math.isinf(value):
            raise ValueError(
                f"line {line}, column {shown(name)}: {complaint(cell, self.mark)}. "
                f"--ignore {shown(name)} leaves the column out, and --target {shown(name)} predicts it"
            )
        if OTHER_MARK[self.mark] in cell and not self.grouped:
            self.grouped = True
            self.notes.append(f"Read {shown(cell)} on line {line} as {value:.15g}, with its digits grouped.")
        return value
