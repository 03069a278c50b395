"""Certificates of worst cases, and their recheck. Nothing here imports a solver or uses floating point.

A verdict rests on method.py, bounds.py (the upper bound, by the checker), example.py (the lower) and `check`.
"""

from pathlib import Path

from proofs.certificates.bounds import is_proved
from proofs.certificates.example import attained, is_real, no_faster_than
from proofs.certificates.guarantee import Guarantee
from proofs.certificates.stored import Certificate, StepsCertificate, loads

__all__ = ["Guarantee", "recheck"]

MAX_BYTES = 50_000_000


def recheck(path: str | Path) -> Guarantee:
    """Check a saved certificate from scratch."""
    try:
        with open(path, "rb") as file:
            text = file.read(MAX_BYTES + 1)
        if len(text) > MAX_BYTES:
            raise ValueError("it is too large to be a certificate")
        certificate = loads(text)
    except ValueError as error:
        raise ValueError(f"cannot read {path}: {error}") from None
    return check(certificate)


def check(certificate: Certificate) -> Guarantee:
    method, upper, lower = certificate.method, certificate.upper, certificate.lower
    if isinstance(certificate, StepsCertificate):
        example = certificate.example
        reached = attained(method, certificate.criterion, example) if is_real(method, example) else None
        met = reached is not None and reached >= lower
        beaten = reached is not None and upper is not None and reached > upper
    else:
        met = no_faster_than(method, lower)
        beaten = met and upper is not None and lower > upper
    proved = not beaten and is_proved(certificate)
    verdict = "refuted" if beaten else "proved" if proved and met else "unproved"
    return Guarantee(verdict, upper if proved else None, lower if met else None, certificate)
