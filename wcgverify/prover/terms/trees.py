"""The kernel's values as syntax trees of the claim language: the way back from its translation."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from math import factorial

from wcgverify.kernel.proof.binders import BINDERS
from wcgverify.kernel.proof.formulas import Fact, Formula, Quotient
from wcgverify.kernel.proof.polynomials import ZERO, Atom, Monomial, Number, Poly
from wcgverify.kernel.proof.recurrences import Multiset
from wcgverify.kernel.syntax import Node
from wcgverify.prover.terms.atoms import FLAGS, SYMBOLIC

Value = Poly | Quotient | Multiset
Names = Mapping[str, str | Poly]
"""What stands for an atom, or for the name of a multiset."""

_SORT_OF_BOUND = {"#player": "p", "#resource": "e", "#profile": "s"}
_SORT_OF_BOUND |= dict.fromkeys(("#element", "#whole", "#positive"), "n")
_SIGNED_PARTS = {"log+": ("log", 1), "log-": ("log", -1), "power+": ("power", 1)}
_SIGNED_PARTS |= {"power-": ("power", -1)}


class NoText(Exception):
    """No term of the claim language is translated to this atom."""


def number(value: Number) -> Node:
    return Node("number", "n", number=value)


def word(op: str, *args: Node) -> Node:
    return Node(op, "n", args)


def compared(left: Node, sign: str, right: Node) -> Node:
    return Node("compare", "t", (left, right), (sign,))


def joined(connective: str, parts: Iterable[Node]) -> Node:
    """By `and` or `or`."""
    args = tuple(dict.fromkeys(parts))
    if len(args) == 1:
        return args[0]
    return Node(connective, "t", args, (connective,) * (len(args) - 1))


def _chain(op: str, args: list[Node], signs: Iterable[str]) -> Node:
    return args[0] if len(args) == 1 else Node(op, "n", tuple(args), tuple(signs))


def _negated(term: Node) -> Node:
    if term.op == "product":
        return term._replace(args=(_negated(term.args[0]), *term.args[1:]))
    return word("-", term)


@dataclass(frozen=True)
class Writer:
    names: Names = field(default_factory=dict)
    for_reading: bool = False
    """Whether a term will do that means the same, although the kernel translates it otherwise."""

    def value(self, value: Value) -> Node:
        if isinstance(value, Multiset):
            parts = [self._argument(name) for name in value.names]
            if value.elements or not parts:
                parts.append(Node("{}", "m", tuple(map(self.value, value.elements))))
            return parts[0] if len(parts) == 1 else Node("union", "m", tuple(parts))
        if isinstance(value, Quotient):
            sides = [value.above, value.below] if value.factors else [value.above]
            return _chain("product", [self.value(p) for p in sides], "/")
        return self._sum(self._renamed(value))

    def comparison(self, p: Poly, strict: bool) -> Node:
        """p ≥ 0 or p > 0, with the negative terms on the right."""
        left, right = map(self._sum, positive_and_negative(self._renamed(p)))
        return compared(left, ">" if strict else ">=", right)

    def fact(self, p: Poly, strict: bool) -> Node:
        """That a flag is positive says that it is true, and that it is at most 0, false."""
        for flag in (x for x in p.atoms if x.word in FLAGS):
            if (p, strict) == (Poly.of(flag), True):
                return self._truth(flag)
            if (p, strict) == (-Poly.of(flag), False):
                return Node("not", "t", (self._truth(flag),))
        return self.comparison(p, strict)

    def _renamed(self, p: Poly) -> Poly:
        new = {x: self.names[x] for x in p.atoms & self.names.keys()}
        p = p.substitute({x: q for x, q in new.items() if isinstance(q, Poly)})
        negatives = (x for x in p.atoms if x.word == "minus")
        return p.substitute({x: -Poly.of(Atom("real", *x.args)) for x in negatives})

    def _sum(self, p: Poly) -> Node:
        terms = sorted(p.terms.items(), key=lambda term: (term[1] < 0, -len(term[0]), term[0]))
        if not terms:
            return number(0)
        args = [self._product(monomial, max(c, -c)) for monomial, c in terms]
        if terms[0][1] < 0:
            args[0] = _negated(args[0])
        return _chain("sum", args, ("-" if c < 0 else "+" for _, c in terms[1:]))

    def _product(self, monomial: Monomial, c: Number) -> Node:
        factors = [number(c)] if c != 1 or not monomial else []
        for x, n in sorted(Counter(monomial).items(), key=lambda item: item[0].word in SYMBOLIC):
            base = self._atom(x)
            factors.append(base if n == 1 else Node("^", "n", (base, number(n)), ("^",)))
        return _chain("product", factors, "*" * (len(factors) - 1))

    def _atom(self, x: Atom) -> Node:
        if x.word == "if":  # The kernel takes this text by cases, which say no less.
            return replace(self, for_reading=True)._paraphrased(x)
        if x.word in (*_SIGNED_PARTS, *FLAGS, "element"):
            return self._paraphrased(x)
        if x.word in _SORT_OF_BOUND:
            return Node(str(x), _SORT_OF_BOUND[x.word])
        args = [self._argument(arg) for arg in x.args]
        if x.word in ("real", "natural"):
            return args[0]
        if x.word in BINDERS:
            return Node("over", "n", tuple(args), (x.word,))
        if x.word == "power":
            return Node("^", "n", tuple(args), ("^",))
        if x.word == "monomials":
            return _chain("product", [word("psi", *args), number(factorial(x.args[0]))], "/")
        return word(x.word, *args)

    def _argument(self, arg: object) -> Node:
        if isinstance(arg, Value):
            return self.value(arg)
        if isinstance(arg, int):
            return number(arg)
        if isinstance(arg, Atom) and arg not in self.names:
            return self._atom(arg)
        return word(str(self.names.get(str(arg), arg)))

    def _paraphrased(self, x: Atom) -> Node:
        if not self.for_reading:
            raise NoText
        if x.word in FLAGS:
            return word("if", self._truth(x), number(1), number(0))
        if x.word not in _SIGNED_PARTS:
            return word(str(x))
        whole, sign = _SIGNED_PARTS[x.word]
        term = self._atom(Atom(whole, *x.args))
        return word("max", term if sign > 0 else _negated(term), number(0))

    def _truth(self, flag: Atom) -> Node:
        if flag.word == "all":
            variable, domain, condition = flag.args
            args = self._atom(variable), self._argument(domain), self._formula(condition.true)
            return Node("over", "t", args, ("all",))
        if flag.word == "if":
            return self._formula(flag.args[0].true)
        names = tuple(map(self._argument, flag.args))
        if flag.word == "differ":
            return compared(names[0], "!=", names[1])
        return Node(flag.word, "t", names)

    def _formula(self, formula: Formula) -> Node:
        parts = (
            self.fact(*item)
            if isinstance(item, Fact)
            else joined("or", map(self._formula, item.options))
            for item in formula
        )
        return joined("and", parts)


def positive_and_negative(p: Poly) -> tuple[Poly, Poly]:
    """Two polynomials with positive coefficients, whose difference is p."""
    positive = Poly({monomial: c for monomial, c in p.terms.items() if c > 0})
    return positive, positive - p if p.terms else ZERO
