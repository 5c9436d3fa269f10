"""A case as a worked example, with every number that a reader needs to check it by hand."""

from collections.abc import Iterator
from typing import Any

from gmpy2 import mpq

from wcgverify.claims.case import Case, Reading
from wcgverify.claims.claim import Claim
from wcgverify.claims.evaluate import Comparison, judge, simplified
from wcgverify.claims.reals import Undefined, Unknown
from wcgverify.claims.syntax import Node
from wcgverify.claims.terms import term as value_of
from wcgverify.claims.traversal import asserted
from wcgverify.claims.variables import Variable
from wcgverify.model.psi import Multiset
from wcgverify.report.documents.examples.game_tables import (
    extreme_blocks,
    game_blocks,
    play_blocks,
    strategy_text,
)
from wcgverify.report.documents.wording.claim_text import (
    declared_symbol,
    hypotheses_line,
    statement_blocks,
)
from wcgverify.report.documents.wording.substitution import ARITHMETIC, substitution
from wcgverify.report.typesetting import numerals, typeset
from wcgverify.report.typesetting.blocks import (
    Block,
    Code,
    Document,
    Formula,
    Inline,
    Line,
    Math,
    Paragraph,
    joined,
)
from wcgverify.report.typesetting.notation import NOTATION

_SHOWN_ALREADY = ("d", "W", "eps", "k", "b")


def worked_example(claim: Claim, case: Case, noun: str = "claim") -> list[Block]:
    """Of a violation, or of a case in which the claim holds. `noun` is what to call the claim."""
    blocks = [*case_blocks(claim, case), *extreme_blocks(claim, case)]
    if values := list(_values(claim, case)):
        blocks.append(Paragraph(["Then ", *_listed(values), "."]))
    return blocks + _conclusion(claim, case, noun)


def case_blocks(claim: Claim, case: Case) -> list[Block]:
    declared = [_assigned(variable, claim, case) for variable in claim.declared]
    if claim.has_game:
        blocks = [*game_blocks(claim, case), *play_blocks(claim, case)]
        if declared:
            blocks.append(Paragraph(["Take also ", *joined(declared, last=" and "), "."]))
        return blocks
    taken: list[Line] = [[equation] for equation in _multiset_variables(claim, case)]
    taken += declared
    return [Paragraph(["Take ", *joined(taken, last=" and "), "."])] if taken else []


def _assigned(variable: Variable, claim: Claim, case: Case) -> Line:
    name, value = declared_symbol(variable, claim), case.values[variable]
    if variable.kind == "number":
        return [numerals.equation(name, value)]
    if variable.kind == "multiset":
        return [_multiset_equation(name, value)]
    return [name, " = ", _element(variable.node, value, case)]


def _multiset_equation(name: Math, multiset: Multiset) -> Math:
    elements = list(map(numerals.number, multiset.elements))
    text = ", ".join(element.text for element in elements)
    latex = ", ".join(element.latex for element in elements)
    return Math(f"{name.text} = {{{text}}}", rf"{name.latex} = \{{{latex}\}}")


def example_document(claim: Claim, case: Case) -> Document:
    blocks = [*statement_blocks(claim), *worked_example(claim, case)]
    return Document("A worked example", "" if claim.id == "claim" else claim.id, blocks)


def _listed(equations: list[Math]) -> Line:
    return joined([[equation] for equation in equations], last=" and ")


def _multiset_variables(claim: Claim, case: Case) -> list[Math]:
    shown = []
    for name, multiset in ("M", case.M), ("M2", case.M2):
        if name in claim.scope_variables and multiset is not None:
            shown.append(_multiset_equation(Math(name, NOTATION[name].pattern), multiset))
    for name, value in ("k", mpq(case.k)), ("b", case.b):
        if name in claim.scope_variables and value is not None:
            shown.append(numerals.equation(Math(name, name), value))
    return shown


def _values(claim: Claim, case: Case) -> Iterator[Math]:
    """Of each word, definition and sum of the claim that has one here."""
    nodes: dict[str, Node] = {}
    for tree in filter(None, (claim.statement_tree, claim.given_tree)):
        for node in _visible(tree):
            if _is_listed(node.written or node) and node.is_closed:
                nodes.setdefault(typeset.term(node).text, node)
    for node in nodes.values():
        if node.kind == "number":
            try:
                value = value_of(node)(Reading(case, allow_bounds=False))
            except (Undefined, Unknown):
                continue  # A guard in the claim keeps it from being read here.
            yield numerals.equation(typeset.term(node), value)


def _is_listed(shown: Node) -> bool:
    if shown.op in ("word", "use"):
        return shown.name not in ARITHMETIC + _SHOWN_ALREADY
    return shown.op in ("over", "if")


def _visible(node: Node) -> Iterator[Node]:
    """The terms of a text. Of a defined number, its arguments show, and not its body."""
    yield node
    for arg in (node.written if node.written and node.kind != "truth" else node).args:
        yield from _visible(arg)


def _conclusion(claim: Claim, case: Case, noun: str) -> list[Block]:
    outcome = judge(claim, case)
    met: Line = []
    if claim.given_tree:
        met = ["The hypotheses are met: ", *hypotheses_line(claim.given_tree), ". "]
    if outcome.telling is None:
        verdict = "false" if outcome.status == "violated" else "true"
        return [Paragraph([*met, Code(claim.statement), f" is {verdict} here."])]
    comparison = simplified(outcome.telling, case)
    is_violated = outcome.status == "violated"
    if not is_violated:
        lead = "The closest comparison is"
    elif comparison.truth:
        lead = f"The {noun} denies"
    elif any(node.op == "or" or node.name == "any" for node in asserted(claim.statement_tree)):
        lead = f"With its other alternatives false, the {noun} needs"
    else:
        lead = f"The {noun} needs"
    roles = bound_values(comparison, case)
    opening: Line = ["Where ", *roles, ", this"] if roles else ["Here this"]
    truth = "true" if comparison.truth else "false"
    return [
        Paragraph([*met, lead]),
        Formula(typeset.compared(comparison)),
        Paragraph([*opening, " reads ", *substitution(comparison, case), f", which is {truth}."]),
    ]


def bound_values(comparison: Comparison, case: Case) -> Line:
    """Under `all` or `any`, the elements that the comparison is about."""
    variables = {node.name: node for node in comparison.chain.walk() if node.op == "bound"}
    roles: list[Line] = [
        [
            typeset.term(variables[name], comparison.chain),
            " is ",
            _element(variables[name], value, case),
        ]
        for name, value in comparison.bound.items()
        if name in variables
    ]
    return joined(roles, last=" and ")


def _element(variable: Node, value: Any, case: Case) -> Inline:
    if variable.kind == "number":
        return numerals.number(value)
    if variable.kind == "profile":
        return Code(" ".join(strategy_text(case.game, strategy) for strategy in value.profile))
    return Code((case.game.players if variable.kind == "player" else case.game.resources)[value])
