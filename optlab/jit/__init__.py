"""Everything that touches Numba's machinery, so that kernels elsewhere are plain mathematics."""

from optlab.jit.blocks import Block, Indices, Ints, Mat, Vec
from optlab.jit.calls import call_float, call_int, call_python, call_void
from optlab.jit.decorators import address_of, inner, kernel

__all__ = [
    "Block",
    "Indices",
    "Ints",
    "Mat",
    "Vec",
    "address_of",
    "call_float",
    "call_int",
    "call_python",
    "call_void",
    "inner",
    "kernel",
]
