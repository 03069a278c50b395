"""From a file's bytes to its lines: compression, encoding and line ends."""

import bz2
import codecs
import gzip
import io
import lzma
import os
import re
import zlib
from pathlib import Path

_COMPRESSED = {rb"\x1f\x8b": gzip.open, rb"BZh\d1AY": bz2.open, rb"\xfd7zXZ": lzma.open}
_NOT_TEXT = {
    b"PK\x03\x04": "a spreadsheet or a zip archive",
    b"\xd0\xcf\x11\xe0": "a spreadsheet",
    b"PAR1": "a Parquet file",
    b"\x93NUMPY": "a NumPy array",
    b"%PDF": "a PDF document",
}
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
#: Which of the first four bytes are zero when unmarked text starts with two Latin letters.
_ZEROS = {
    (0, 1, 1, 1): "utf-32-le",
    (1, 1, 1, 0): "utf-32-be",
    (0, 1, 0, 1): "utf-16-le",
    (1, 0, 1, 0): "utf-16-be",
}


def memory_size() -> int:
    try:
        return os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    except (AttributeError, ValueError):
        return 2**34


def shown(text: str, most: int = 60) -> str:
    """A user's text for a message: quoted, cut short, and with control characters escaped."""
    return repr(text if len(text) <= most else text[: most - 1] + "…")


def read_lines(path: Path, encoding: str | None, notes: list[str]) -> list[str]:
    """The lines of a file, each with a newline at its end."""
    text = _decode(_expand(path.read_bytes()), encoding, notes).rstrip("\x1a\0")
    if "\0" in text:
        raise ValueError("this is not a text file. Save it as CSV, or name its encoding with --encoding")
    if not text.strip():
        raise ValueError("the file is empty")
    text = text.replace("\ufeff", "").replace("\r\n", "\n").replace("\r", "\n")
    return re.findall(r"[^\n]*\n", text + "\n")


def _expand(raw: bytes) -> bytes:
    for magic, opener in _COMPRESSED.items():
        if re.match(magic, raw):
            limit, expanded = memory_size() // 8, io.BytesIO()
            try:
                with opener(io.BytesIO(raw)) as file:  # type: ignore[operator]
                    while expanded.write(file.read(2**20)):
                        if expanded.tell() > limit:
                            raise ValueError(f"it expands to more than {limit >> 20} MB, too much to hold")
            except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
                raise ValueError(f"the compressed file is damaged or cut short ({error})") from None
            return expanded.getvalue()
    return raw


def _decode(raw: bytes, encoding: str | None, notes: list[str]) -> str:
    for magic, kind in _NOT_TEXT.items():
        if raw.startswith(magic):
            raise ValueError(f"this is {kind}, not a text file. Save the table as CSV")
    marked = next((name for mark, name in _MARKS.items() if raw.startswith(mark)), None)
    known = encoding or marked or _ZEROS.get(tuple(int(byte == 0) for byte in raw[:4]))  # type: ignore[arg-type]
    try:
        return raw.decode(known or "utf-8")
    except LookupError:
        raise ValueError(f"unknown encoding {encoding!r}; try utf-8, cp1252 or cp1251") from None
    except UnicodeDecodeError as error:
        line = raw.count(b"\n", 0, error.start) + 1
    if known:
        raise ValueError(f"line {line} is not valid {known}. Name the file's encoding with --encoding")
    # Numbers read the same in every legacy code page, so a wrong guess can only misspell a name.
    notes.append(
        f"Line {line} is not UTF-8, and was read as Windows-1252. If names look wrong, use --encoding."
    )
    legacy = {0xDC00 + byte: bytes([byte]).decode("cp1252", "backslashreplace") for byte in range(128, 256)}
    return raw.decode("utf-8", "surrogateescape").translate(legacy)
