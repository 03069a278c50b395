"""How a symbol's name is printed: alpha as α, x0 as x₀, x_star as x*."""

import re

_GREEK_NAMES = (
    "alpha beta gamma delta epsilon zeta eta theta kappa lambda mu nu xi pi rho sigma tau phi chi psi omega "
    "Gamma Delta Theta Lambda Sigma Phi Psi Omega"
)
_SIGN_COMMANDS = (
    r"\le \ge \ne - \cdot \times \| \langle \rangle \nabla \partial \surd \infty \to ' \succeq \preceq "
    r"\ldots \frac12 \circ \in ^\top ^k ^+ ^- _k _i _j _+ _- _n _0 _1 _2 _3 ^2 ^3"
)
_GREEK = dict(zip(_GREEK_NAMES.split(), "αβγδεζηθκλμνξπρστφχψωΓΔΘΛΣΦΨΩ", strict=True))
_COMMANDS = {letter: "\\varphi" if name == "phi" else f"\\{name}" for name, letter in _GREEK.items()}
_SYMBOLS = _COMMANDS | dict(zip("≤≥≠−·×‖⟨⟩∇∂√∞→′⪰⪯…½∘∈ᵀᵏ⁺⁻ₖᵢⱼ₊₋ₙ₀₁₂₃²³", _SIGN_COMMANDS.split(), strict=True))
_ESCAPES = {"–": "--", "\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
_ESCAPES |= {"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}"} | {
    c: f"\\{c}" for c in "{}$&#_%"
}
_LOW = dict(zip("0123456789+−()aehijklmnoprstuvx,", "₀₁₂₃₄₅₆₇₈₉₊₋₍₎ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓ,", strict=True))
_HIGH = dict(zip("0123456789+−()ijkmnb", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ⁱʲᵏᵐⁿᵇ", strict=True))
_PARTS = re.compile(r"([∇∂]?)(.+?)(_bar)?(?:_?(\d+)|_(?!star$)([^\W_]+))?(\*|_?star|\+|')?")


def lowered(text: str) -> str:
    tight = text.replace(" ", "")
    return "".join(map(_LOW.__getitem__, tight)) if set(tight) <= set(_LOW) else f"[{text}]"


def raised(text: str) -> str:
    tight = text.replace(" ", "")
    return "".join(map(_HIGH.__getitem__, tight)) if set(tight) <= set(_HIGH) else f"^({text})"


def printable(text: str) -> str:
    """An author's words on one line, without control characters."""
    return "".join(c if c.isprintable() else " " for c in text)


def escaped(text: str) -> str:
    """Words as LaTeX text that says just what they say."""
    return "".join(f"${{}}{_SYMBOLS[c]}$" if c in _SYMBOLS else _ESCAPES.get(c, c) for c in printable(text))


def name(written: str, latex: bool, index: str = "") -> str:
    """A name, with any index joined to its own subscript."""
    parts = _PARTS.fullmatch(written)
    assert parts, "names are validated when they are declared"
    operator, base, bar, digits, word, mark = (part or "" for part in parts.groups())
    base, mark = _GREEK.get(base, base), "*" if mark.endswith("star") else mark
    if not latex:
        low = (
            lowered(digits)
            if digits
            else lowered(word)
            if len(word) == 1 and word in _LOW
            else word and f"_{word}"
        )
        marks = {"+": "⁺", "'": "′"}
        return (
            operator + base + "\u0304" * bool(bar) + low + (index and lowered(index)) + marks.get(mark, mark)
        )
    base = _word(base)
    low = ",".join(filter(None, [digits or (word and _word(word)), index]))
    high = {"*": "^{*}", "+": "^{+}"}.get(mark, mark)
    start = f"{_SYMBOLS[operator]} " if operator else ""
    return start + (f"\\bar{{{base}}}" if bar else base) + (f"_{{{low}}}" if low else "") + high


def _word(word: str) -> str:
    if not all(c.isascii() or c in _COMMANDS for c in word):
        return f"\\text{{{escaped(word)}}}"
    if len(word) == 1 and word != "_":
        return _COMMANDS.get(word, word)
    return (
        "\\mathrm{"
        + "".join(f"{_COMMANDS[c]} " if c in _COMMANDS else _ESCAPES.get(c, c) for c in word)
        + "}"
    )
