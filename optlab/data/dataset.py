"""What a reader returns, and `read_data`, which picks the reader."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np


@dataclass
class Dataset:
    X: Any  # dense from a table, CSR from a LIBSVM file
    y: np.ndarray  # numbers if every label is one, and otherwise text
    features: list[str]
    target: str
    lines: np.ndarray  # each row's line in the file
    notes: list[str]  # whatever was skipped or assumed


def read_data(
    path: str | Path,
    target: str | None = None,
    ignore: Sequence[str] | None = None,
    *,
    encoding: str | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    header_row: int | None = None,
) -> Dataset:
    """Read a CSV, TSV or LIBSVM file, compressed or not. What is not given is found from its contents."""
    from optlab.data import libsvm, table, text

    ignore = [ignore] if isinstance(ignore, str) else list(ignore or ())
    notes: list[str] = []
    try:
        lines = text.read_lines(Path(path), encoding, notes)
        if delimiter is not None or not libsvm.is_libsvm(lines):
            return table.read_table(lines, target, ignore, delimiter, decimal, header_row, notes)
        if target is not None or ignore or decimal not in (None, ".") or header_row:
            raise ValueError(
                "this is a LIBSVM file, whose target is the first entry of each line; "
                "--target, --ignore, --decimal and --header-row are for tables"
            )
        return libsvm.read_libsvm(lines, notes)
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from None
