"""Refusing 1/0, 9^9^9 and endless sums as a claim is read, not in the middle of a long job."""

from collections.abc import Callable
from contextlib import suppress

from gmpy2 import mpq

from wcgverify.claims import operations, reals
from wcgverify.claims.case import MAX_TERMS, TOO_MANY_TERMS, Case, Reading
from wcgverify.claims.reals import PastLimit, Real, Undefined, Unknown
from wcgverify.claims.syntax import Node
from wcgverify.claims.terms import is_constant, term, truth
from wcgverify.claims.vocabulary import WORDS
from wcgverify.kernel.syntax import MAX_NESTED_SUMS


class Constants:
    """Those of one claim, or of one list of definitions. They share one budget of work."""

    def __init__(self) -> None:
        self._reading = Reading(Case())

    def require_computable(self, node: Node, *, is_guarded: bool = False) -> None:
        """Raises `Undefined`. The node's arguments have passed already.

        A guarded node may never be evaluated, so it need only keep to the limits.
        """
        try:
            self._require_value(node)
        except Undefined as error:
            if isinstance(error, PastLimit) or not is_guarded:
                raise

    def _require_value(self, node: Node) -> None:
        with suppress(Unknown):
            if node.op == "over":
                self._require_domains(node)
            if node.kind == "number" and node.args and is_constant(node):
                term(node)(self._reading)
            elif node.op == "over" and is_constant(node):
                self._require_affordable(node)
            else:
                self._require_arguments(node)

    def _require_affordable(self, quantifier: Node) -> None:
        """Whether it has a value is left to the case, in which a hypothesis may guard it."""
        try:
            truth(quantifier, self._reading, [])
        except PastLimit:
            raise
        except Undefined:
            return

    def _require_arguments(self, node: Node) -> None:
        for position, arg in enumerate(node.args):
            check = self._check(node, position)
            if check and is_constant(arg):
                check(term(arg)(self._reading))

    def _check(self, node: Node, position: int) -> Callable[[Real], object] | None:
        """What refuses that argument, whatever the others are."""
        match node.op, position:
            case "word", _:
                return WORDS[node.name].checks.get(position)
            case "set", _:
                return operations.element
            case "..", _:
                return operations.end_of_range
            case "/", 1:
                return lambda divisor: reals.divide(mpq(1), divisor)
            case "^", 1:
                return lambda exponent: operations.power(self._reading, mpq(1), exponent)
        return None

    def _require_domains(self, binder: Node) -> None:
        depth, terms = self._nesting(binder)
        if depth > MAX_NESTED_SUMS:
            raise PastLimit(f"sums are nested past the limit of {MAX_NESTED_SUMS} levels")
        if terms > MAX_TERMS:
            raise PastLimit(TOO_MANY_TERMS)
        if binder.name in ("min", "max") and self._known_size(binder.args[1]) == 0:
            raise Undefined(f"{binder.name} over an empty domain")

    def _known_size(self, domain: Node) -> int | None:
        if not is_constant(domain):
            return None
        try:
            if domain.kind == "multiset":
                return len(term(domain)(self._reading).elements)
            first, last = (operations.end_of_range(term(x)(self._reading)) for x in domain.args)
        except PastLimit:
            raise
        except Undefined:  # It is guarded, or it would not have passed.
            return None
        return max(0, last - first + 1)

    def _nesting(self, node: Node) -> tuple[int, int]:
        """How deeply sums nest, and how many terms their constant domains alone make."""
        inner = [(0, 1), *map(self._nesting, node.args)]
        depth = max(depth for depth, _ in inner)
        if node.op != "over":
            return depth, max(terms for _, terms in inner)
        return depth + 1, (self._known_size(node.args[1]) or 1) * inner[-1][1]
