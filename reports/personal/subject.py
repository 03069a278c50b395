"""One page of a site about the user's own work."""

from dataclasses import dataclass, field
from typing import Any

from reports.plot import Figure


@dataclass
class Subject:
    kind: str  # names its template in reports/pages/personal
    title: str
    verdict: str
    summary: str
    values: dict[str, Any] = field(default_factory=dict)  # for the template
    figures: dict[str, Figure] = field(default_factory=dict)
