"""Numbers for people: exact where that can be read, and marked where they are rounded."""

from gmpy2 import mpq

from wcgverify.claims.reals import Enclosure, Real, ends, middle
from wcgverify.model.numbers import brief, decimal_text
from wcgverify.report.typesetting.blocks import Math

_LONGEST_EXACT = 40
_LONGEST_PLAIN = len("11/8")  # Such a fraction is read at a glance.
_LONGEST_IN_A_CELL = 8
_NEAR_ONE = mpq(1, 10_000)  # Closer to 1, a decimal shows the distance, which would round away.
_DIGITS, _DIGITS_IN_A_CELL, _MOST_DIGITS = 6, 4, 60


def number(value: Real) -> Math:
    """Exact unless it is too long to read, and then marked as rounded."""
    if isinstance(value, Enclosure):
        return _enclosed(value, _DIGITS)
    text = brief(value, _LONGEST_EXACT)
    return _rounded(text[1:]) if text.startswith("≈") else Math(text, text)


def _rounded(text: str) -> Math:
    return Math(f"≈{text}", r"{\approx}" + _decimal_latex(text))


def _enclosed(value: Enclosure, digits: int) -> Math:
    lower, upper = (decimal_text(end, digits) for end in ends(value))
    if lower == upper:
        return _rounded(lower)
    return Math(f"{lower}…{upper}", rf"{_decimal_latex(lower)}\ldots {_decimal_latex(upper)}")


def decimal(value: Real, digits: int = _DIGITS_IN_A_CELL) -> Math:
    text = decimal_text(middle(value), digits)
    return Math(text, _decimal_latex(text))


def _decimal_latex(text: str) -> str:
    mantissa, _, exponent = text.partition("e")
    if not exponent:
        return mantissa
    return ("" if mantissa == "1" else rf"{mantissa}\cdot ") + f"10^{{{exponent}}}"


def with_decimal(value: Real, digits: int = _DIGITS) -> Math:
    """A fraction with its decimal beside it, or the decimal alone if the fraction is too long."""
    exact = number(value)
    is_long = exact.text.startswith("≈")
    if isinstance(value, Enclosure):
        return _enclosed(value, digits)
    if not (is_long or "/" in exact.text):
        return exact
    start, rest = "", value
    if abs(value - 1) < _NEAR_ONE:
        start, rest = "1 + " if value > 1 else "1 - ", abs(value - 1)
    shown = decimal(rest, digits)
    text, latex = start + shown.text, start + shown.latex
    if is_long:
        return Math("≈" + text, r"{\approx}" + latex)
    sign, command = ("=", "=") if mpq(shown.text) == rest else ("≈", r"\approx")
    return Math(f"{exact.text} {sign} {text}", f"{exact.latex} {command} {latex}")


def equation(left: Math, value: Real) -> Math:
    right = number(value) if len(number(value).text) <= _LONGEST_PLAIN else with_decimal(value)
    if right.text.startswith("≈"):
        latex = right.latex.removeprefix(r"{\approx}")
        return Math(f"{left.text} ≈ {right.text[1:]}", rf"{left.latex} \approx {latex}")
    return Math(f"{left.text} = {right.text}", f"{left.latex} = {right.latex}")


def side(value: Real, digits: int = _DIGITS) -> Math:
    """Of a comparison: exact, with its decimal if it is not read at a glance."""
    exact, shown = number(value), with_decimal(value, digits)
    if len(exact.text) <= _LONGEST_PLAIN or not shown.text.startswith(f"{exact.text} "):
        return exact if len(exact.text) <= _LONGEST_PLAIN else shown
    text, latex = shown.text.removeprefix(exact.text), shown.latex.removeprefix(exact.latex)
    if text.startswith(" = "):
        return Math(text.removeprefix(" = "), latex.removeprefix(" = "))
    return Math(f"{exact.text} ({text.strip()})", rf"{exact.latex}\ ({{}}{latex})")


def short(value: Real, digits: int = _DIGITS_IN_A_CELL) -> Math:
    """For a cell of a table."""
    exact, shown = number(value), decimal(value, digits)
    longest = _LONGEST_PLAIN if "/" in exact.text else _LONGEST_IN_A_CELL
    if len(exact.text) <= longest or "…" in exact.text:
        return exact
    if not isinstance(value, Enclosure) and mpq(shown.text) == value:
        return shown
    return _rounded(shown.text)


def sides(left: Real, right: Real, *, in_a_cell: bool = False) -> list[Math]:
    """Of a comparison. Numbers that differ are given with enough digits to look different."""
    show = short if in_a_cell else side
    for digits in range(_DIGITS_IN_A_CELL if in_a_cell else _DIGITS, _MOST_DIGITS):
        if not _are_apart(left, right) or _look_apart(left, right, digits):
            return [show(left, digits), show(right, digits)]
    # They agree in more digits than anybody would compare.
    base, gap = side(right), side(left - right)
    text, latex = f"{base.text} + ({gap.text})", f"{base.latex} + ({gap.latex})"
    return [Math(text, latex), base]


def _are_apart(left: Real, right: Real) -> bool:
    return ends(left)[1] < ends(right)[0] or ends(right)[1] < ends(left)[0]


def _look_apart(left: Real, right: Real, digits: int) -> bool:
    smaller, larger = sorted((left, right), key=middle)
    return decimal_text(ends(smaller)[1], digits) != decimal_text(ends(larger)[0], digits)


def literal(value: mpq) -> Math:
    """A number in a formula, which is never rounded: 2.619 rather than 2619/1000."""
    exact = number(value)
    if exact.text.startswith("≈"):
        return _in_full(value)
    if "/" not in exact.text:
        return exact
    shown = decimal(value, len(exact.text))
    is_shorter = len(shown.text) < len(exact.text) and "e" not in shown.text
    return shown if is_shorter and mpq(shown.text) == value else exact


def _in_full(value: mpq) -> Math:
    """As a decimal if it has one, as every number in the text of a claim has."""
    digits = _DIGITS
    while digits < 2 * (value.numerator.bit_length() + value.denominator.bit_length()):
        if mpq((shown := decimal(value, digits)).text) == value:
            return shown
        digits *= 2
    return Math(str(value), str(value))


def latency(coefficients: tuple[mpq, ...]) -> Math:
    texts, latexes = [], []
    for k, a in reversed(list(enumerate(coefficients))):
        if not a:
            continue
        factor = Math("", "") if a == 1 and k else number(a)
        monomial = Math("x" * k, "x" * k) if k < 2 else Math(f"x^{k}", f"x^{{{k}}}")
        above, bar, below = factor.latex.partition("/")
        texts.append("*".join(filter(None, (factor.text, monomial.text))))
        latexes.append((rf"\tfrac{{{above}}}{{{below}}}" if bar else above) + monomial.latex)
    return Math(" + ".join(texts) or "0", " + ".join(latexes) or "0")
