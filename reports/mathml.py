"""Mathematics typeset at build time, as MathML, which browsers draw with no script."""

import functools
import html
import re
from typing import Any

from latex2mathml.converter import convert
from markupsafe import Markup

from optlab.diagnosis.rate import Rate
from proofs.render.formulas import Math, Sentence
from reports.text import literal

_NAMESPACE = ' xmlns="http://www.w3.org/1998/Math/MathML"'
_FORMULA = re.compile(r"\$\$(.+?)\$\$|\$([^$\n]+)\$([.,;:]?)", re.DOTALL)


@functools.lru_cache(maxsize=4096)
def typeset(latex: str, display: bool = False) -> Markup:
    """The formula, with every character that Markdown or a template could read written as an entity."""
    xml = convert(latex).replace(_NAMESPACE, "").replace(' display="inline"', "")
    xml = re.sub(r"(?<=>)[^<]+", lambda text: literal(html.unescape(text[0])), xml)
    # Browsers space a bar or a nabla as an operator, and stretch it to the tallest thing in the row.
    xml = re.sub(
        r"<mo(?![^>]*(?:form=|fence=\"true))[^>]*>([‖∇∂…]|&#124;)</mo>",
        r'<mi mathvariant="normal">\1</mi>',
        xml,
    )
    xml = re.sub(r"<m[io]>([⟨⟩])</m[io]>", r'<mo stretchy="false" lspace="0" rspace="0">\1</mo>', xml)
    xml = xml.replace("<mo>/</mo>", '<mo lspace="0" rspace="0">/</mo>')
    return Markup(xml.replace("<math", '<math displaystyle="true"', 1) if display else xml)


def typeset_all(prose: str) -> str:
    """Typeset what stands between dollar signs. This is for the site's own prose, never for a user's words."""

    def replace(found: re.Match[str]) -> str:
        if found[1]:
            pieces = " ".join(typeset(piece, True) for piece in found[1].split(r"\qquad"))
            return f'<div class="display">{pieces}</div>'
        return f'<span class="whole">{typeset(found[2])}{found[3]}</span>' if found[3] else typeset(found[2])

    return _FORMULA.sub(replace, prose)


def shown(item: Any, display: bool = False) -> Markup:
    """A formula or a sentence of a derivation. A long formula is several, so that lines can break."""
    if isinstance(item, Sentence):
        return Markup().join(shown(part) for part in item.parts)
    if isinstance(item, Math):
        # The empty group before a later piece makes its leading sign a binary one.
        pieces = (typeset("{}" * bool(i) + chunk, display) for i, chunk in enumerate(item.chunks))
        return Markup('<span class="formula">{}</span>').format(Markup("<wbr>").join(pieces))
    return literal(item or "")


def rate_shown(rate: Rate | None, index: str = "k", exact: bool = False) -> Markup:
    if rate is None or rate.kind == "unknown":
        return Markup("—")
    if rate.exponent is not None:
        return typeset(f"{index}^{{{-rate.exponent:{'g' if exact else '.2f'}}}}")
    if rate.factor is None:
        return literal(rate.kind)
    places = 3 + sum(0 < 1 - rate.factor < 10.0**-power for power in range(2, 9))
    return typeset(f"{rate.factor:.{places}f}^{{{index}}}")
