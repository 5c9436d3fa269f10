"""Claims and numbers as mathematics, in the order in which they were written."""

from gmpy2 import mpq

from wcgverify.claims.evaluate import Comparison
from wcgverify.claims.reals import Enclosure, Real, middle, real_text
from wcgverify.claims.syntax import BINDERS, Node
from wcgverify.model.numbers import brief, decimal_text
from wcgverify.report.typesetting.blocks import Inline, Math, joined
from wcgverify.report.typesetting.notation import (
    NOTATION,
    Symbol,
    definition_symbol,
    name_latex,
    symbol_of,
)

_LONGEST_EXACT = 40
_LONGEST_PLAIN = len("11/8")  # Such a fraction is read at a glance.
_LONGEST_IN_A_CELL = 8
_NEAR_ONE = mpq(1, 10_000)  # Closer to 1, a decimal shows the distance, which would round away.
_RELATIONS = {"<": "<", "<=": r"\le", ">": ">", ">=": r"\ge", "==": "=", "!=": r"\ne"}
_IMPLIES, _OR, _AND, _COMPARE, _SUM, _PRODUCT, _POWER, _ATOM = range(8)
_BINDING = {
    "implies": _IMPLIES, "or": _OR, "and": _AND, "not": _COMPARE, "compare": _COMPARE,
    "+": _SUM, "-": _SUM, "neg": _SUM, "*": _PRODUCT, "/": _PRODUCT, "^": _POWER,
}  # fmt: skip


def number(value: Real) -> Math:
    """Exact unless it is too long to read, and then marked as rounded."""
    text = real_text(value) if isinstance(value, Enclosure) else brief(value, _LONGEST_EXACT)
    if "…" in text:
        return Math(text, r"\ldots ".join(map(_decimal_latex, text.split("…"))))
    if text.startswith("≈"):
        return Math(text, r"{\approx}" + _decimal_latex(text[1:]))
    return Math(text, text)


def decimal(value: Real, digits: int = 4) -> Math:
    text = decimal_text(middle(value), digits)
    return Math(text, _decimal_latex(text))


def _decimal_latex(text: str) -> str:
    mantissa, _, exponent = text.partition("e")
    if not exponent:
        return mantissa
    return ("" if mantissa == "1" else rf"{mantissa}\cdot ") + f"10^{{{exponent}}}"


def with_decimal(value: Real, digits: int = 6) -> Math:
    """A fraction with its decimal beside it, or the decimal alone if the fraction is too long."""
    exact = number(value)
    is_long = exact.text.startswith("≈")
    if isinstance(value, Enclosure) or not (is_long or "/" in exact.text):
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


def side(value: Real) -> Math:
    """Of a comparison: exact, with its decimal if it is not read at a glance."""
    exact, shown = number(value), with_decimal(value)
    if len(exact.text) <= _LONGEST_PLAIN or not shown.text.startswith(f"{exact.text} "):
        return exact if len(exact.text) <= _LONGEST_PLAIN else shown
    text, latex = shown.text.removeprefix(exact.text), shown.latex.removeprefix(exact.latex)
    if text.startswith(" = "):
        return Math(text.removeprefix(" = "), latex.removeprefix(" = "))
    return Math(f"{exact.text} ({text.strip()})", rf"{exact.latex}\ ({{}}{latex})")


def short(value: Real) -> Math:
    """For a cell of a table."""
    exact, shown = number(value), decimal(value)
    longest = _LONGEST_PLAIN if "/" in exact.text else _LONGEST_IN_A_CELL
    if len(exact.text) <= longest or "…" in exact.text:
        return exact
    if not isinstance(value, Enclosure) and mpq(shown.text) == value:
        return shown
    return Math(f"≈{shown.text}", r"{\approx}" + shown.latex)


def compared(comparison: Comparison, left: Math, right: Math) -> list[Math]:
    """Two pieces, with the sign of the comparison before the second."""
    sign = comparison.relation
    return [left, Math(f"{sign} {right.text}", f"{{}}{_RELATIONS[sign]} {right.latex}")]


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


def inline(parts: list[Math]) -> list[Inline]:
    """The pieces of a formula, for running text."""
    return joined([[part] for part in parts], " ")


def term(node: Node) -> Math:
    return Math(_text(node), _latex(node))


def pieces(tree: Node) -> list[Math]:
    """A statement, cut before each comparison sign and connective so that it can wrap."""
    tree = _as_written(tree)
    if tree.op == "compare":
        sides = list(map(term, tree.args))
        return sides[:1] + [
            Math(f"{sign} {side.text}", rf"{{}}{_RELATIONS[sign]} {side.latex}")
            for sign, side in zip(tree.relations, sides[1:], strict=True)
        ]
    if tree.op in ("and", "or") and all(_binding(arg) >= _binding(tree) for arg in tree.args):
        connective = Math(tree.op, rf"\;\text{{{tree.op}}}\;")
        return [*pieces(tree.args[0]), connective, *pieces(tree.args[1])]
    return [term(tree)]


def definition(head: Node, body: Node) -> list[Math]:
    sign = Math("=", "=") if body.kind != "truth" else Math("means", r"\;\text{means}\;")
    right = term(body)
    return [term(head), Math(f"{sign.text} {right.text}", f"{{}}{sign.latex} {right.latex}")]


def _as_written(node: Node) -> Node:
    return node.written or node


def _literal(value: mpq) -> Math:
    """A number in a formula: 2.619 rather than 2619/1000."""
    exact = number(value)
    if "/" not in exact.text:
        return exact
    shown = decimal(value, len(exact.text))
    is_shorter = len(shown.text) < len(exact.text) and "e" not in shown.text
    return shown if is_shorter and mpq(shown.text) == value else exact


def _is_fraction(node: Node) -> bool:
    return node.value is not None and "/" in _literal(node.value).text


def _binding(node: Node) -> int:
    node = _as_written(node)
    if _is_fraction(node):
        return _PRODUCT
    return _BINDING.get(node.op, _ATOM)


def _text(node: Node, least: int = _IMPLIES) -> str:
    node = _as_written(node)
    binding, args = _binding(node), node.args
    if node.value is not None:
        text = _literal(node.value).text
    elif node.op == "bound":
        text = node.label
    elif node.op == "over":
        text = "{}({} in {}: {})".format(node.name, *map(_text, args))
    elif node.op == "..":
        text = "..".join(map(_text, args))
    elif node.op in ("word", "use", "domain"):
        text = f"{node.name}({','.join(map(_text, args))})" if args else node.name
    elif node.op == "set":
        text = "{" + ",".join(map(_text, args)) + "}"
    elif node.op in ("neg", "not"):
        text = ("-" if node.op == "neg" else "not ") + _text(args[0], binding + 1)
    elif node.op == "compare":
        text = " ".join(piece.text for piece in pieces(node))
    else:
        sign = node.op if binding >= _PRODUCT else f" {node.op} "
        text = (
            _text(args[0], binding + (node.op in ("^", "implies")))
            + sign
            + _text(args[1], binding + 1)
        )
    return f"({text})" if binding < least else text


def _latex(node: Node, least: int = _IMPLIES) -> str:
    node = _as_written(node)
    latex = _bare_latex(node)
    is_fraction = node.op == "/" or _is_fraction(node)
    binding = _POWER if is_fraction or node.name == "factorial" else _binding(node)
    if node.op == "over":
        binding = _PRODUCT if BINDERS[node.name] == "number" else _IMPLIES
    elif node.op in ("word", "use") and _symbol(node).is_open:
        binding = _PRODUCT
    return _parenthesised(latex) if binding < least else latex


def _parenthesised(latex: str) -> str:
    return rf"\left({latex}\right)" if r"\frac" in latex or r"\sum" in latex else f"({latex})"


def _bare_latex(node: Node) -> str:
    args = node.args
    if node.value is not None:
        above, bar, below = _literal(node.value).latex.partition("/")
        return rf"\frac{{{above}}}{{{below}}}" if bar else above
    match node.op:
        case "word" | "use":
            return _word_latex(node)
        case "domain":
            return _word_latex(node) if args else rf"\text{{{node.name}}}"
        case "bound":
            return name_latex(node.label, "mathit")
        case "over":
            return _binder_latex(node)
        case "..":
            return rf"\{{{_latex(args[0])}, \ldots, {_latex(args[1])}\}}"
        case "implies":
            return rf"{_latex(args[0], _OR)} \Rightarrow {_latex(args[1], _OR)}"
        case "set":
            return r"\{" + ", ".join(map(_latex, args)) + r"\}" if args else r"\emptyset"
        case "compare":
            return " ".join(piece.latex for piece in pieces(node))
        case "neg":
            return "-" + _latex(args[0], _PRODUCT)
        case "not":
            return r"\text{not}\;" + _latex(args[0], _SUM)
        case "and" | "or":
            return rf"\;\text{{{node.op}}}\;".join(_latex(arg, _binding(node)) for arg in args)
        case "/":
            return rf"\frac{{{_flat_latex(args[0])}}}{{{_flat_latex(args[1])}}}"
        case "^":
            base = _latex(args[0], _ATOM)
            is_raised = "^" in base and not base.endswith(")")
            return f"{_parenthesised(base) if is_raised else base}^{{{_latex(args[1])}}}"
        case "*":
            left = _latex(args[0], _ATOM if _ends_in_binder(args[0]) else _PRODUCT)
            return rf"{left} \cdot {_latex(args[1], _PRODUCT)}"
    sign = r"\cup" if _is_multiset(node) else node.op
    return f"{_latex(args[0], _SUM)} {sign} {_latex(args[1], _PRODUCT)}"


def _is_multiset(node: Node) -> bool:
    """The terms of a proof come without kinds."""
    if node.op == "+":
        return _is_multiset(node.args[0])
    return node.kind == "multiset" or node.op == "set" or node.name in ("M", "M2", *"XYZ")


def _symbol(node: Node) -> Symbol:
    """The terms of a proof do not mark the uses of definitions."""
    is_use = node.op == "use" or (bool(node.args) and node.name not in NOTATION)
    return definition_symbol(node.name, len(node.args)) if is_use else symbol_of(node.name)


def _flat_latex(node: Node) -> str:
    """A number with a bar of its own would be tiny above or below another."""
    value = _as_written(node).value
    return _latex(node) if value is None else _literal(value).latex


def _ends_in_binder(node: Node) -> bool:
    """It would seem to take in a factor that follows."""
    node = _as_written(node)
    return node.op == "over" or (node.op == "*" and _ends_in_binder(node.args[1]))


def _binder_latex(node: Node) -> str:
    variable, domain, body = node.args
    ranges = rf"{_latex(variable)} \in {_latex(domain)}"
    if BINDERS[node.name] == "truth":
        quantifier = r"\forall" if node.name == "all" else r"\exists"
        return rf"{quantifier} {ranges}:\; {_latex(body)}"
    limits = f"_{{{ranges}}}"
    if node.name == "sum" and domain.op == "..":
        first, last = map(_latex, domain.args)
        limits = f"_{{{_latex(variable)}={first}}}^{{{last}}}"
    return rf"\{node.name}{limits} {_latex(body, _PRODUCT)}"


def _word_latex(node: Node) -> str:
    if node.name == "factorial":
        return _latex(node.args[0], _ATOM) + "!"
    arguments = list(map(_latex, node.args))
    latex = _symbol(node).fill(arguments)
    for arg, text in zip(node.args, arguments, strict=True):
        if arg.name == "switch":  # It brings its own parentheses.
            latex = latex.replace(f"({text})", text)
    return latex
