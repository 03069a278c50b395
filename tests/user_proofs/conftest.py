import re
from fractions import Fraction

import pytest

import proofs


@pytest.fixture
def homework():
    """Build a proof from lines of Python, with the usual symbols declared."""

    def build(text):
        p = proofs.Proof("homework")
        names = {name: getattr(proofs, name) for name in proofs.__all__} | {"p": p, "F": Fraction}
        words = set(re.findall(r"\w+", text))
        names |= {name: p.vectors(name) for name in ["u", "v", "w", "x", "y", "g", "xp"] if name in words}
        names |= {
            name: p.scalars(name)
            for name in ["a", "b", "c", "t", "L", "mu", "f0", "f1", "fs"]
            if name in words
        }
        exec(text, names)
        return p

    return build
