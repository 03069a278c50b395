"""Sharing a pass over large data between cores.

The rows are cut into parts by the size of the data alone, and the parts' results are added in order, so no
result depends on the number of threads. Threads last for one pass: there is no pool for a fork to break.
"""

import os
import threading
from collections.abc import Callable

import numpy as np

_WORK_PER_PART = 1_000_000  # operations; starting a thread costs about a fifth of this
_MOST_PARTS = 8


def cut(rows: int, work: int, output: int) -> np.ndarray:
    """Where each part starts, then where the last ends. Each part writes `output` numbers of its own."""
    affordable = min(work // max(_WORK_PER_PART, 16 * output), rows, _MOST_PARTS)
    parts = 1 << (max(affordable, 1).bit_length() - 1)
    return np.arange(parts + 1, dtype=np.int64) * rows // parts


def thread_limit() -> int:
    for name in ("NUMBA_NUM_THREADS", "OMP_NUM_THREADS"):
        if os.environ.get(name, "").isdecimal():
            return max(int(os.environ[name]), 1)
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def each_part(work: Callable[[int], None], parts: int) -> None:
    """Call `work(part)` once for each part. It should release the GIL."""
    pending, errors = list(range(parts)), []

    def drain() -> None:
        while True:
            try:
                part = pending.pop()
            except IndexError:
                return
            try:
                work(part)
            except Exception as error:
                errors.append(error)

    helpers = []
    try:
        for _ in range(min(parts, thread_limit()) - 1 if parts > 1 else 0):
            helper = threading.Thread(target=drain)
            try:
                helper.start()
            except RuntimeError:  # no more threads are to be had: this one does the rest
                break
            helpers.append(helper)
        drain()
    finally:
        pending.clear()
        for helper in helpers:
            helper.join()
    if errors:
        raise errors[0]
