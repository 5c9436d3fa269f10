"""Syntax trees as text in the claim language, which is how a proof file holds its terms."""

from collections.abc import Mapping
from itertools import count

from gmpy2 import mpq

from wcgverify.kernel.proof.polynomials import Atom
from wcgverify.kernel.syntax import Node
from wcgverify.model.numbers import exact_text
from wcgverify.prover.terms.trees import Value, Writer

_OR, _AND, _NOT, _COMPARISON, _SUM, _PRODUCT, _SIGN, _POWER, _WORD = range(9)
"""From the loosest binding to the tightest."""
_LEVELS = {"or": _OR, "and": _AND, "compare": _COMPARISON, "sum": _SUM, "product": _PRODUCT}
_LEVELS |= {"^": _POWER}
_LETTERS = {"p": "q", "e": "e", "s": "Q", "n": "c", "..": "l"}
"""For a bound variable, by its sort or its domain."""


def value_text(value: Value) -> str:
    """Text that the kernel translates back to this value. It may raise `NoText`."""
    return node_text(Writer().value(value))


def node_text(node: Node, renamed: Mapping[str, str] | None = None) -> str:
    """Text that parses to the same value. `renamed` gives other spellings for some variables."""
    node = _with_names(node)
    spellings = {x.op: x.op for x in node.walk() if not x.args}
    return _text(node, spellings | dict(renamed or {}), _OR)


def unmarked(text: str) -> str:
    """For a reader. The kernel writes a declared variable x as `$x`."""
    return text.replace("$", "")


def _with_names(node: Node) -> Node:
    """In each of its cases, the kernel has put an atom for a declared number, or its opposite."""
    inner = node.args[0] if node.op == "-" else node
    words = ("minus",) if node.op == "-" else ("real", "natural")
    if isinstance(inner.op, Atom) and inner.op.word in words:
        return Node(inner.op.args[0], "n")
    return node._replace(args=tuple(map(_with_names, node.args)))


def _text(node: Node, spellings: dict[str, str], lowest: int) -> str:
    """In parentheses, if it binds more loosely than `lowest`."""
    text, level = _written(node, spellings)
    return f"({text})" if level < lowest else text


def _written(node: Node, spellings: dict[str, str]) -> tuple[str, int]:
    op, args = node.op, node.args
    if op == "number":
        text = exact_text(mpq(node.number.numerator, node.number.denominator))
        return text, _PRODUCT if node.number.denominator > 1 or node.number < 0 else _WORD
    if op == "over":
        return _binder_text(node, spellings), _WORD
    if op in _LEVELS:
        return _chain_text(node, spellings), _LEVELS[op]
    if op == "not":
        return f"not {_text(args[0], spellings, _WORD)}", _NOT
    if op == "-":
        return f"-{_text(args[0], spellings, _POWER)}", _SIGN
    texts = [_text(arg, spellings, _OR) for arg in args]
    if op in ("..", "union"):
        return ("+" if op == "union" else "..").join(texts), _SUM
    if op == "{}":
        return f"{{{','.join(texts)}}}", _WORD
    if op == "all_profiles":
        return "profiles", _WORD
    return f"{op}({','.join(texts)})" if args else spellings[op], _WORD


def _chain_text(node: Node, spellings: dict[str, str]) -> str:
    if not node.args:
        return "0 == 0" if node.op == "and" else "0 != 0"
    level = _LEVELS[node.op]
    groups_to_the_left = level in (_SUM, _PRODUCT)
    text = _text(node.args[0], spellings, level if groups_to_the_left else level + 1)
    signs = node.signs or (node.op,) * (len(node.args) - 1)
    for sign, arg in zip(signs, node.args[1:], strict=True):
        text += sign if level > _COMPARISON else f" {sign} "
        text += _text(arg, spellings, _WORD if arg.op == "-" else level + 1)
    return text


def _binder_text(node: Node, spellings: dict[str, str]) -> str:
    variable, domain, body = node.args
    letter = _LETTERS[".." if domain.op == ".." else variable.sort]
    names = (letter + (str(i) if i > 1 else "") for i in count(1))
    taken = set(map(unmarked, spellings.values()))
    name = next(name for name in names if name not in taken)
    inside = _text(body, spellings | {variable.op: name}, _OR)
    return f"{node.signs[0]}({name} in {_text(domain, spellings, _OR)}: {inside})"
