"""A syntax tree as terminal text and as LaTeX, from which HTML is made.

`grouping` decides the parentheses and `names` the variables, so that both mean what the tree means.
"""

import re

from gmpy2 import mpq

from wcgverify.claims.syntax import BINDERS, Node
from wcgverify.kernel.definitions import LATER_WORDS
from wcgverify.report.typesetting import grouping
from wcgverify.report.typesetting.grouping import Binding, Printed, operand
from wcgverify.report.typesetting.names import Names, as_written
from wcgverify.report.typesetting.notation import NOTATION, Symbol, definition_symbol, symbol_of
from wcgverify.report.typesetting.numerals import literal

RELATIONS = {"<": "<", "<=": r"\le", ">": ">", ">=": r"\ge", "==": "=", "!=": r"\ne"}
CONNECTIVES = {"and": r"\;\text{and}\;", "or": r"\;\text{or}\;"}
_MULTISETS_OF_PROOFS = ("M", "M2", "X", "Y", "Z")
_NAME = r"\\(?:text|mathit|mathsf)\{[^{}]{2,}\}"
_UNCLEAR_START = re.compile(rf"\d|\\frac|\\min|\\max|{_NAME}(?!\()")
_UNCLEAR_END = re.compile(rf"({_NAME}|\\log\\left\(.*\\right\))$")
_MAY_BE_A_FUNCTION = re.compile(r"(\b[CL]|\\alpha|\\Phi|\\mathsf\{.\})$")


def as_text(node: Node, names: Names) -> Printed:
    """In the claim language."""
    node = as_written(node)
    if node.value is not None:
        text = literal(node.value).text
        return Printed(text, Binding.PRODUCT if "/" in text else Binding.ATOM)
    if node.op == "over":
        names = names.binding(node.args[0], node.args[1:])
    parts = [as_text(arg, names) for arg in node.args]
    sources = [part.source for part in parts]
    match node.op:
        case "bound":
            return Printed(names.printed[node.name].text)
        case "over":
            variable, domain, body, *filters = sources
            return Printed(f"{node.name}({variable} in {' if '.join([domain, *filters])}: {body})")
        case "..":
            return Printed("..".join(sources))
        case "word" | "use" | "domain":
            return Printed(f"{node.name}({','.join(sources)})" if parts else node.name)
        case "if":
            return Printed(f"if({', '.join(sources)})")
        case "set":
            return Printed("{" + ",".join(sources) + "}")
        case "neg":
            return grouping.negative(parts[0])
        case "not":
            return grouping.denial("not ", parts[0])
        case "compare":
            return grouping.chain(parts, node.relations)
    sign = node.op if node.op in ("*", "/", "^") else f" {node.op} "
    return grouping.infix(node.op, parts[0], sign, parts[1], regroups=node.op in CONNECTIVES)


def as_latex(node: Node, names: Names) -> Printed:
    node = as_written(node)
    if node.value is not None:
        return _number(node.value)
    if node.op == "over":
        return _binder(node, names.binding(node.args[0], node.args[1:]))
    parts = [as_latex(arg, names) for arg in node.args]
    sources = [part.source for part in parts]
    match node.op:
        case "bound":
            return Printed(names.printed[node.name].latex)
        case "domain" if not parts:
            return Printed(rf"\text{{{node.name}}}")
        case "word" | "use" | "domain":
            return _word(node, parts, names)
        case "if":
            return _cases(*sources)
        case "..":
            return Printed(rf"\{{{sources[0]}, \ldots, {sources[1]}\}}")
        case "set":
            return Printed(r"\{" + ", ".join(sources) + r"\}" if parts else r"\emptyset")
        case "neg":
            return grouping.negative(parts[0])
        case "not":
            return grouping.denial(r"\text{not}\;", parts[0])
        case "compare":
            return grouping.chain(parts, ["{}" + RELATIONS[sign] for sign in node.relations])
        case "/":
            above, below = map(_flat, node.args, sources)
            return Printed(rf"\frac{{{above}}}{{{below}}}", Binding.POWER)
        case "^":
            return _power(*parts)
        case "*":
            return grouping.infix("*", parts[0], _times(*parts), parts[1], regroups=True)
    signs = {**CONNECTIVES, "implies": r" \Rightarrow ", "-": " - "}
    signs["+"] = r" \cup " if _is_multiset(node) else " + "
    regroups = node.op in CONNECTIVES
    return grouping.infix(node.op, parts[0], signs[node.op], parts[1], regroups=regroups)


def _times(left: Printed, right: Printed) -> str:
    """A dot only where two factors could be read as one number, one name or a function's value."""
    before, after = (operand(part, Binding.PRODUCT).source for part in (left, right))
    is_call = _MAY_BE_A_FUNCTION.search(before) and after.startswith(("(", r"\left("))
    is_unclear = _UNCLEAR_END.search(before) or _UNCLEAR_START.match(after)
    return r" \cdot " if left.is_open or is_call or is_unclear else r"\,"


def _number(value: mpq) -> Printed:
    latex = literal(value).latex
    above, bar, below = latex.partition("/")
    if bar:
        return Printed(rf"\frac{{{above}}}{{{below}}}", Binding.POWER)
    return Printed(latex, Binding.PRODUCT if "^" in latex else Binding.ATOM)


def _flat(node: Node, latex: str) -> str:
    """A number with a bar of its own would be tiny above or below another."""
    value = as_written(node).value
    return latex if value is None else literal(value).latex


def _power(base: Printed, exponent: Printed) -> Printed:
    return Printed(f"{operand(base, Binding.ATOM).source}^{{{exponent.source}}}", Binding.POWER)


def _cases(condition: str, first: str, second: str) -> Printed:
    """It has no closing brace, so it takes parentheses in a sum or a product."""
    rows = rf"{first} & \text{{if}}\; {condition} \\ {second} & \text{{otherwise}}"
    return Printed(rf"\begin{{cases}} {rows} \end{{cases}}", Binding.COMPARE)


def _is_multiset(node: Node) -> bool:
    """The terms of a proof come without kinds."""
    if node.kind:
        return node.kind == "multiset"
    if node.op == "+":
        return any(map(_is_multiset, node.args))
    return node.op == "set" or (node.op == "word" and node.name in ("users", *_MULTISETS_OF_PROOFS))


def _binder(node: Node, names: Names) -> Printed:
    variable, domain, body, *filters = (as_latex(arg, names) for arg in node.args)
    ranges = rf"{variable.source} \in {domain.source}"
    if filters:
        ranges += rf"\;\text{{with}}\; {operand(filters[0], Binding.IMPLIES).source}"
    if BINDERS[node.name] == "truth":
        quantifier = r"\forall" if node.name == "all" else r"\exists"
        return Printed(rf"{quantifier} {ranges}:\; {body.source}", Binding.QUANTIFIER)
    limits = f"_{{{ranges}}}"
    if node.name == "sum" and node.args[1].op == ".." and not filters:
        first, last = (as_latex(end, names).source for end in node.args[1].args)
        limits = f"_{{{variable.source}={first}}}^{{{last}}}"
    return grouping.indexed(rf"\{node.name}{limits}", body)


def _symbol(node: Node) -> Symbol:
    """The terms of a proof have no kinds, and do not tell a later word from a definition."""
    is_use = node.op == "use" or (bool(node.args) and node.name not in NOTATION)
    is_use = is_use or (node.kind is None and node.name in LATER_WORDS)
    return definition_symbol(node.name, len(node.args)) if is_use else symbol_of(node.name)


def _word(node: Node, parts: list[Printed], names: Names) -> Printed:
    if node.name == "factorial":
        parts = [operand(parts[0], Binding.ATOM)]
    symbol = _symbol(node)
    latex = symbol.fill([part.source for part in parts], names.taken_at(node))
    for arg, part in zip(node.args, parts, strict=True):
        if as_written(arg).name == "switch":  # It brings its own parentheses.
            latex = latex.replace(f"({part.source})", part.source)
    is_closed = symbol.is_base and not symbol.is_open
    return Printed(latex, Binding.ATOM if is_closed else Binding.POWER, symbol.is_open)
