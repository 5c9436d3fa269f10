"""What the rule for resources makes of an inequality, in words."""

import re
from collections.abc import Collection
from fractions import Fraction
from typing import NamedTuple

from wcgverify.kernel.document import Rejected
from wcgverify.kernel.proof.binders import put
from wcgverify.kernel.proof.formulas import Quotient
from wcgverify.kernel.proof.goals import Context, Goal
from wcgverify.kernel.proof.polynomials import Atom, Poly
from wcgverify.kernel.proof.resources import resource_cases
from wcgverify.kernel.proof.shares import MAXIMA, SUMS, coefficient_in
from wcgverify.kernel.proof.translation import values
from wcgverify.kernel.syntax import Node
from wcgverify.prover.terms.text import unmarked
from wcgverify.report.documents.proofs.algebra import Product, inequality, math
from wcgverify.report.documents.proofs.knowledge import Knowledge
from wcgverify.report.documents.proofs.letters import Letters
from wcgverify.report.documents.proofs.steps import Step
from wcgverify.report.typesetting.blocks import Inline, Line, joined

_ZERO = Node("0", "n")
_SHARED = {*SUMS, *MAXIMA, "over"}


class Resource(NamedTuple):
    """One of the goals that the rule leaves."""

    order: str
    seats: tuple[tuple[str, str], ...]

    @staticmethod
    def of(goal: Goal) -> "Resource":
        order, users = goal.case.removeprefix("x^").split(", used by ")
        return Resource(order, tuple(re.findall(r"(\$?\w+) in (\$?\w+)", users)))

    def users(self, every_seat: Collection[tuple[str, str]]) -> str:
        """Such as: u in S but not T, not by v."""
        parts, absent, players = [], [], sorted({player for player, _ in every_seat})
        for player in players:
            profiles = sorted(profile for other, profile in every_seat if other == player)
            used = " and ".join(x for x in profiles if (player, x) in self.seats)
            unused = " or ".join(x for x in profiles if (player, x) not in self.seats)
            parts += [f"{player} in {used}" + f" but not {unused}" * bool(unused)] * bool(used)
            absent += [f"not by {player}"] * (not used)
        return ", ".join(parts + absent) if parts else f"players other than {' and '.join(players)}"


def others_line(whole: Goal, is_unit: bool, argument: str, letters: Letters) -> list[Inline]:
    """What the letters for a resource's other users stand for in the text that follows."""
    others = resource_cases(whole, is_unit)[2][0].others
    places = [""]
    if len(others) > 1:
        places = [f" in {unmarked(S)} alone" for _, (S,) in others[:2]] + [" in both"]
    parts: list[Line] = []
    for (name, _), place in zip(others, places, strict=True):
        (letter,) = math(letters.put_in(name))
        is_named = re.search(rf"\b{letter.text}\b", argument)
        weights: list[Inline] = ["the weights ", letter, " and "] if is_named else []
        load = math(letters.put_in(f"{'size' if is_unit else 'load'}({name})"))
        subject = "those" if parts else "other users"
        parts.append([f"{subject}{place} have ", *weights, "the load ", *load])
    return [", whose ", *joined(parts, "; "), "." + " Loads are whole numbers." * is_unit]


def share_inequality(whole: Step, local: Step, known: Knowledge) -> str:
    """The inequality as it was written, with shares for the sums, if it was written anywhere."""
    context, poly, strict, _ = local.goal
    link = known.link(whole.goal.poly, context)
    is_linear = link and all(_is_linear(side, context) for side in (link.left, link.right))
    if link is None or not is_linear or not isinstance(context.degree, Atom):
        return inequality(poly, strict, context)
    cases = resource_cases(whole.goal, whole.rule == "unit-resources")[2]
    resource = cases[whole.children.index(local)]

    def with_shares(node: Node) -> Node:
        if node.op in _SHARED:
            value: Quotient = values(node, context.degree)[0][1]
            words = (x for x in value.above.atoms if coefficient_in(x) or x.word in MAXIMA)
            text = _share_text(put(value, {x: resource.share(x) for x in words}), context)
            return _ZERO if text == "0" else Node(f"({text})", "n")
        return _without_zeros(node._replace(args=tuple(map(with_shares, node.args))))

    try:
        sides = link._replace(left=with_shares(link.left), right=with_shares(link.right))
    except Rejected:  # A term that stands on both sides need have no share.
        return inequality(poly, strict, context)
    return sides.text(strict)


def _is_linear(node: Node, context: Context) -> bool:
    """Only then may shares stand for sums: a share of a quotient is not a quotient of shares."""
    if node.op in _SHARED:
        cases = values(node, context.degree)
        return len(cases) == 1 and not any(map(_has_shares, cases[0][1].factors))
    inner = [arg for arg in node.args if any(x.op in _SHARED for x in arg.walk())]
    if node.op == "product":
        divisors = [x for sign, x in zip(node.signs, node.args[1:], strict=True) if sign == "/"]
        if len(inner) > 1 or any(arg in divisors for arg in inner):
            return False
    elif inner and node.op not in ("sum", "-"):
        return False
    return all(_is_linear(arg, context) for arg in inner)


def _has_shares(p: Poly) -> bool:
    return any(coefficient_in(x) or x.word in MAXIMA for x in p.atoms)


def _share_text(value: Quotient, context: Context) -> str:
    """A quotient by k+1 is split into partial fractions, as potentials are written."""
    above, below = (p.powers_of(Atom("j")) for p in (value.above, value.below))
    parts = [value]
    if len(above) == len(below) == 2 and not below[1].atoms:
        whole = above[1] * (1 / Fraction(below[1].constant))
        parts = [Quotient(value.above - whole * value.below, value.factors), Quotient(whole)]
    return "+".join(Product.of(x).text(context) for x in parts if x.above.terms) or "0"


def _without_zeros(node: Node) -> Node:
    if node.op == "product" and _ZERO in node.args:
        return _ZERO
    if node.op != "sum":
        return node
    kept = [(s, x) for s, x in zip(("+", *node.signs), node.args, strict=True) if x != _ZERO]
    if not kept:
        return _ZERO
    (sign, head), *rest = kept
    head = head if sign == "+" else Node("-", "n", (head,))
    signs, args = tuple(s for s, _ in rest), (head, *(x for _, x in rest))
    return Node("sum", "n", args, signs) if rest else head
