"""Any text as LaTeX that prints it, with nothing but pdflatex's own fonts."""

import unicodedata

from wcgverify.report.typesetting.text import visible

_SPECIAL = {
    **{character: "\\" + character for character in "#$%&_{}"},
    "\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "~": r"\textasciitilde{}",
    "<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", '"': r"\textquotedbl{}",
    "'": r"\textquotesingle{}", "`": r"\textasciigrave{}",
    # Braces keep these from opening an optional argument or joining a ligature.
    "[": "{[}", "]": "{]}", "*": "{*}", "-": "-{}", ",": ",{}",
    "ß": r"\ss{}", "ø": r"\o{}", "Ø": r"\O{}", "ł": r"\l{}", "Ł": r"\L{}", "æ": r"\ae{}",
    "Æ": r"\AE{}", "œ": r"\oe{}", "Œ": r"\OE{}", "đ": r"\dj{}", "Đ": r"\DJ{}", "ı": r"\i{}",
    "–": "--{}", "—": "---{}", "‘": "`{}", "’": "'{}", "“": "``", "”": "''", "…": r"\ldots{}",
    "§": r"\S{}", "\u00a0": "~",
}  # fmt: skip
_GREEK = (
    "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi o pi rho varsigma "
    "sigma tau upsilon varphi chi psi omega"
)
_MATH = {
    **{chr(ord("α") + n): "\\" + name for n, name in enumerate(_GREEK.split())}, "ο": "o",
    "Γ": r"\Gamma", "Δ": r"\Delta", "Θ": r"\Theta", "Λ": r"\Lambda", "Π": r"\Pi", "Σ": r"\Sigma",
    "Φ": r"\Phi", "Ψ": r"\Psi", "Ω": r"\Omega", "ϖ": r"\varpi", "ϵ": r"\epsilon", "≤": r"\le",
    "≥": r"\ge", "≠": r"\ne", "≈": r"\approx", "·": r"\cdot", "×": r"\times", "−": "-",
    "∪": r"\cup", "∈": r"\in", "∞": r"\infty", "→": r"\to", "√": r"\surd", "±": r"\pm",
    "∅": r"\emptyset", "⁺": "{}^{+}", "ₖ": "{}_{k}", "ₙ": "{}_{n}", "ₑ": "{}_{e}", "ᵏ": "{}^{k}",
    "ᵤ": "{}_{u}", "₋": "{}_{-}",
    "ₜ": "{}_{t}", "′": "{}'",
    **{digit: f"{{}}^{{{n}}}" for n, digit in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")},
    **{digit: f"{{}}_{{{n}}}" for n, digit in enumerate("₀₁₂₃₄₅₆₇₈₉")},
}  # fmt: skip
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327",
        "`'^~=u.\"rHvc",
        strict=True,
    )
)
_HAT = "\u0302"
_LONGEST_UNBROKEN = 24


def escape(text: str, *, breakable: bool = False) -> str:
    """A character that the fonts lack is printed as its code point. `breakable` suits commands."""
    clusters: list[str] = []
    for character in unicodedata.normalize("NFC", visible(text)):
        if clusters and unicodedata.combining(character):
            clusters[-1] += character
        else:
            clusters.append(character)
    parts, unbroken = [], 0
    for cluster in clusters:
        parts.append(_cluster(cluster))
        unbroken = 0 if cluster == " " else unbroken + 1
        if unbroken > _LONGEST_UNBROKEN or (breakable and cluster in "/*"):
            parts.append("\\allowbreak%\n{}")  # The line end keeps within TeX's input buffer.
            unbroken = 0
    return "".join(parts)


def _cluster(cluster: str) -> str:
    if cluster in _SPECIAL:
        return _SPECIAL[cluster]
    if cluster.isascii():
        return cluster
    if cluster in _MATH:
        return rf"\ensuremath{{{_MATH[cluster]}}}"
    base, *marks = list(unicodedata.normalize("NFD", cluster))
    if base in _MATH and marks == [_HAT]:
        return rf"\ensuremath{{\hat{{{_MATH[base]}}}}}"
    if base.isascii() and base.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
        return f"\\{_ACCENTS[marks[0]]}{{{base}}}"
    return "".join(rf"{{[}}U+{ord(character):04X}{{]}}\allowbreak{{}}" for character in cluster)
