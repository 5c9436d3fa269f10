"""Refusing 1/0, 9^9^9 and endless sums as a claim is read, not in the middle of a long job."""

from contextlib import suppress

from wcgverify.claims.case import Case, Reading
from wcgverify.claims.reals import MAX_POWER_BITS, Undefined, Unknown, ends
from wcgverify.claims.syntax import Node
from wcgverify.claims.terms import MAX_TERMS, TOO_MANY_TERMS, elements, is_constant, term
from wcgverify.kernel.syntax import MAX_NESTED_SUMS


def require_computable(node: Node) -> None:
    """Raises `Undefined`. The node's arguments have passed already."""
    with suppress(Unknown):
        if node.op == "over":
            _require_domains(node)
        if node.kind == "number" and node.args and is_constant(node):
            term(node)(Reading(Case()))
        elif node.op in ("/", "^") and is_constant(node.args[1]):
            lower, upper = ends(term(node.args[1])(Reading(Case())))
            if node.op == "/" and lower == 0 == upper:
                raise Undefined("division by zero")
            if node.op == "^" and max(-lower, upper) > MAX_POWER_BITS:
                raise Undefined(f"a power is past the limit of {MAX_POWER_BITS:,} bits")


def _require_domains(binder: Node) -> None:
    if binder.name in ("min", "max") and _known_size(binder.args[1]) == 0:
        raise Undefined(f"{binder.name} over an empty domain")
    depth, terms = _nesting(binder)
    if depth > MAX_NESTED_SUMS:
        raise Undefined(f"sums are nested past the limit of {MAX_NESTED_SUMS} levels")
    if terms > MAX_TERMS:
        raise Undefined(TOO_MANY_TERMS)


def _known_size(domain: Node) -> int | None:
    return len(elements(domain, Reading(Case()))) if is_constant(domain) else None


def _nesting(node: Node) -> tuple[int, int]:
    """How deeply sums nest, and how many terms their constant domains alone make."""
    inner = [(0, 1), *map(_nesting, node.args)]
    depth = max(depth for depth, _ in inner)
    if node.op != "over":
        return depth, max(terms for _, terms in inner)
    return depth + 1, (_known_size(node.args[1]) or 1) * inner[-1][1]
