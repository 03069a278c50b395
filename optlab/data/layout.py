"""Finding the table in a text file: its delimiter, its header, and any title above it."""

import csv
import itertools
import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from optlab.data.cells import is_missing, is_number
from optlab.data.text import shown

Row = tuple[int, list[str]]  # a line number and the cells

_DELIMITERS = ("\t", ";", ",", "|", " ")
_SPELLINGS = {"tab": "\t", "\\t": "\t", "space": " "}
_SAMPLE_ROWS, _SAMPLE_CELLS = 200, 20_000


class Layout(NamedTuple):
    delimiter: str
    names: list[str]  # "" for a column that has none
    first_line: int  # of the data


def split_rows(lines: list[str], delimiter: str, first_line: int = 1) -> Iterator[Row]:
    """The rows that are not blank."""
    source: Iterator[str] = itertools.islice(lines, first_line - 1, None)
    if delimiter == " ":
        source = (line.replace("\t", " ").strip() for line in source)
    reader, line = csv.reader(source, delimiter=delimiter, skipinitialspace=True), first_line
    try:
        for cells in reader:
            if any(map(str.strip, cells)):
                yield line, cells
            line = first_line + reader.line_num
    except csv.Error as error:
        raise ValueError(
            f"line {line} cannot be split into cells; is a quotation mark left open? ({error})"
        ) from None


def used_width(cells: list[str]) -> int:
    """The number of cells up to the last that is not empty."""
    return next((j + 1 for j in reversed(range(len(cells))) if cells[j].strip()), 0)


def find_layout(
    lines: list[str], delimiter: str | None, header_row: int | None, target: str | None, notes: list[str]
) -> Layout:
    declared = re.fullmatch(r'"?sep=(.)"?\s*', lines[0])  # Excel's own hint
    start = header_row or 1 + bool(declared)
    delimiter = _SPELLINGS.get(delimiter or "", delimiter) or (declared and declared[1])
    if delimiter is None:
        delimiter = max(_DELIMITERS, key=lambda candidate: _plausibility(lines, candidate, start))
    if len(delimiter) != 1 or delimiter in '"\n\r':
        raise ValueError(f"--delimiter must be one character, 'tab' or 'space', not {delimiter!r}")
    rows = _sample(lines, delimiter, start)
    if header_row and (not rows or rows[0][0] != header_row):
        raise ValueError(f"--header-row is {header_row}, but there is nothing on that line")
    width = _usual_width(rows)
    if width < 2:
        raise ValueError(
            "found no table with a target and at least one other column. Expected CSV, TSV or LIBSVM; "
            "if the cells are separated in another way, use --delimiter"
        )
    header = _find_header(rows, width, target) if header_row is None else 0 if header_row else None
    top = (
        header if header is not None else next((i for i, row in enumerate(rows) if not _is_title(row[1])), 0)
    )
    if top:
        notes.append(
            f"Skipped {top} line{'s' * (top > 1)} above the table, starting with {shown(rows[0][1][0])}."
        )
    if header is None:
        notes.append("Found no header, so the columns are numbered. If there is one, use --header-row.")
        return Layout(delimiter, [""] * width, rows[top][0])
    first = header + 1
    if header_row is None and first + 1 < len(rows) and _is_units(rows[first][1], rows[first + 1 :]):
        notes.append(f"Skipped line {rows[first][0]}, which is under the header and has no numbers (units?).")
        first += 1
    if first == len(rows):
        raise ValueError(f"there are no rows of numbers below the header on line {rows[header][0]}")
    return Layout(delimiter, _names(rows[header][1], width, delimiter), rows[first][0])


def _is_units(cells: list[str], below: list[Row]) -> bool:
    """Whether a row is words alone, none of them a repeat of a label below."""
    labels = {cell for _, row in below for cell in row if cell}
    plain = not any(map(is_number, cells)) and labels.isdisjoint(cells) and any(map(is_number, below[0][1]))
    return plain and not any(is_missing(cell) for cell in cells if cell.strip()) and used_width(cells) > 1


def _sample(lines: list[str], delimiter: str, start: int) -> list[Row]:
    rows, cells = [], 0
    for row in itertools.islice(split_rows(lines, delimiter, start), _SAMPLE_ROWS):
        rows.append(row)
        cells += len(row[1])
        if cells > _SAMPLE_CELLS and len(rows) >= 10:
            break
    return rows


def _usual_width(rows: list[Row]) -> int:
    with_numbers = [row for row in rows if any(map(is_number, row[1]))] or rows
    counts = Counter(used_width(cells) for _, cells in with_numbers)
    return max(counts, key=lambda width: (width > 1, counts[width], width), default=0)


def _plausibility(lines: list[str], delimiter: str, start: int) -> float:
    """Rows count for a delimiter when it splits them into cells with no other delimiter left in them."""
    try:
        rows = _sample(lines, delimiter, start)
    except ValueError:
        return 0.0
    width = _usual_width(rows)
    shares = [
        (0.1 + sum(map(is_number, cells)) / used_width(cells)) * (1 if used_width(cells) == width else 0.5)
        for _, cells in rows
        if used_width(cells) > 1
    ]
    # Commas and spaces occur inside cells, so tabs and semicolons in every row outrank them.
    return sum(shares) / max(len(rows), 1) * (4 if delimiter in "\t;|" else 2 if delimiter == "," else 1)


def _is_title(cells: list[str]) -> bool:
    filled = [cell for cell in cells if cell.strip()]
    return cells[0].startswith("#") or (len(filled) == 1 and not is_number(filled[0]))


def _find_header(rows: list[Row], width: int, target: str | None) -> int | None:
    """The header's place among the rows: above the first full row of data, with words over the numbers."""
    body = [cells for _, cells in rows[len(rows) // 2 :]]
    numeric = [j for j in range(width) if 2 * sum(j < len(c) and is_number(c[j]) for c in body) >= len(body)]
    candidates: list[int] = []
    mixed = None
    for i, (line, cells) in enumerate(rows):
        if sum(bool(cell.strip()) for cell in cells) < max(2, (width + 1) // 2) and (
            width > 2 or _is_title(cells)
        ):
            continue
        if used_width(cells) < width and any(map(is_number, cells)):
            continue  # a title with a number in it, or a short row that is reported later
        above = [cells[j] for j in numeric if j < len(cells)]
        words = [cell for cell in above if not is_number(cell) and not is_missing(cell)]
        named = target is not None and target.strip().casefold() in (c.strip("# ").casefold() for c in cells)
        if named and not is_number(target or "") and (words or not candidates):
            return i
        if not numeric or (i == 0 and width > 2 and _counts_up(cells)):
            return i
        if any(map(is_number, above)):
            if candidates or not words:
                break
            mixed = mixed if cells[0].startswith("#") else mixed or (line, words[0])
        elif words:
            candidates.append(i)
    if mixed and not candidates:
        raise ValueError(
            f"line {mixed[0]} has both numbers and text ({shown(mixed[1])}), so it may be a header or data. "
            f"Use --header-row {mixed[0]} if it is the header, and --header-row 0 if there is none"
        )
    # Of the last two rows of words, the upper is the header unless it names fewer columns, as a title would.
    return max(candidates[-2:], key=lambda i: _named_columns(rows[i][1]), default=None)


def _named_columns(cells: list[str]) -> tuple[int, int]:
    names = {cell.strip() for cell in cells} - {""}
    return len(names), -max(len(name.split()) > 3 for name in names)


def _counts_up(cells: list[str]) -> bool:
    """Whether these are the names 0, 1, 2, … that pandas gives to columns."""
    return len(cells) > 3 and cells[cells[0] == "" :] == [
        str(j) for j in range(len(cells) - (cells[0] == ""))
    ]


def _names(cells: list[str], width: int, delimiter: str) -> list[str]:
    names = [" ".join(cell.split()) for cell in cells]
    if delimiter == " " and names[0] == "#" and len(names) > width:
        del names[0]
    names[0] = names[0].removeprefix("# ")  # as NumPy writes a header
    return names[: max(used_width(names), width)]
