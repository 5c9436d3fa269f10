"""Claims as mathematics, in the order in which they were written."""

from wcgverify.claims.evaluate import Comparison
from wcgverify.claims.syntax import Node
from wcgverify.report.typesetting import grouping, numerals
from wcgverify.report.typesetting.blocks import Inline, Math, joined
from wcgverify.report.typesetting.formulas import CONNECTIVES, RELATIONS, as_latex, as_text
from wcgverify.report.typesetting.names import Names, as_written


def term(node: Node, within: Node | None = None) -> Math:
    """`within` is a formula that it is a part of, whose names it shares."""
    return _math(node, Names.free_in(within or node, node))


def _math(node: Node, names: Names) -> Math:
    return Math(as_text(node, names).source, as_latex(node, names).source)


def pieces(tree: Node) -> list[Math]:
    """A statement, cut before each comparison sign and connective so that it can wrap."""
    return _pieces(as_written(tree), Names.free_in(tree))


def _pieces(tree: Node, names: Names) -> list[Math]:
    if tree.op == "compare":
        first, *others = (_math(side, names) for side in tree.args)
        return [first, *map(_after_sign, tree.relations, others)]
    if tree.op not in CONNECTIVES:
        return [_math(tree, names)]
    left, right = (_operand_pieces(tree.op, as_written(arg), names) for arg in tree.args)
    return [*left, Math(tree.op, CONNECTIVES[tree.op]), *right]


def sides(tree: Node) -> list[list[Math]]:
    """Of a comparison, each after its sign, and cut before each + and − so that it can wrap."""
    names, tree = Names.free_in(tree), as_written(tree)
    first, *others = (_summands(side, names) for side in tree.args)
    signed = zip(tree.relations, others, strict=True)
    return [first, *([_after_sign(sign, side[0]), *side[1:]] for sign, side in signed)]


def _summands(node: Node, names: Names) -> list[Math]:
    whole, node = _math(node, names), as_written(node)
    if node.op not in ("+", "-") or node.value is not None:
        return [whole]
    left = _math(node.args[0], names)
    if not (whole.text.startswith(left.text) and whole.latex.startswith(left.latex)):
        return [whole]  # The left operand has gained parentheses.
    text, latex = whole.text.removeprefix(left.text), whole.latex.removeprefix(left.latex)
    return [*_summands(node.args[0], names), Math(text.lstrip(), "{}" + latex.lstrip())]


def _operand_pieces(op: str, node: Node, names: Names) -> list[Math]:
    text, latex = as_text(node, names), as_latex(node, names)
    grouped = grouping.joined_by(op, text), grouping.joined_by(op, latex)
    if grouped == (text, latex):
        return _pieces(node, names)
    return [Math(*(part.source for part in grouped))]


def _after_sign(sign: str, side: Math) -> Math:
    return Math(f"{sign} {side.text}", f"{{}}{RELATIONS[sign]} {side.latex}")


def compared(comparison: Comparison, nodes: list[Node] | None = None) -> list[Math]:
    """Its two sides, or these in their place, with its sign before the second."""
    left, right = (term(node, comparison.chain) for node in nodes or comparison.nodes)
    return [left, _after_sign(comparison.relation, right)]


def compared_values(comparison: Comparison, *, in_a_cell: bool = False) -> list[Math]:
    left, right = numerals.sides(comparison.left, comparison.right, in_a_cell=in_a_cell)
    return [left, _after_sign(comparison.relation, right)]


def definition(head: Node, body: Node) -> list[Math]:
    sign = Math("=", "=") if body.kind != "truth" else Math("means", r"\;\text{means}\;")
    names = Names.free_in(head, body)
    left, right = _math(head, names), _math(body, names)
    return [left, Math(f"{sign.text} {right.text}", f"{{}}{sign.latex} {right.latex}")]


def inline(parts: list[Math]) -> list[Inline]:
    """The pieces of a formula, for running text."""
    return joined([[part] for part in parts], " ")
