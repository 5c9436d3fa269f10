"""Why an inequality between numbers holds: its factors, its squares, and a few small cases.

For whole numbers, 5y²/3 + x²/3 − y(x+1) is (x − 3y/2)²/3 + y(11y − 12)/12, which settles y ≥ 2.
At y = 1 it is (x − 1)(x − 2)/3.
"""

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from math import ceil, floor

from wcgverify.claims.claim import Claim
from wcgverify.claims.written.chains import Chain
from wcgverify.kernel.document import Rejected
from wcgverify.kernel.proof import degree_atom
from wcgverify.kernel.proof.failures import FALSE, failures
from wcgverify.kernel.proof.formulas import Quotient
from wcgverify.kernel.proof.goals import Context
from wcgverify.kernel.proof.polynomials import ONE, Atom, Poly
from wcgverify.kernel.proof.ranges import WHOLE, End, Range, evident, range_of
from wcgverify.kernel.proof.texts import substitute
from wcgverify.kernel.proof.translation import sure
from wcgverify.kernel.syntax import Node
from wcgverify.prover.terms.atoms import PARAMETERS, SYMBOLIC, innermost_of
from wcgverify.prover.terms.trees import NoText
from wcgverify.prover.writing.passages import has_same_words, indented
from wcgverify.prover.writing.printing import Printer, Product, Term

_LONGEST = 150
_MOST_SMALL_CASES = 3
_MOST_TERMS = 6
_PLAIN_WORDS = PARAMETERS | {"b", "size", "load"}


def reasons_for(claim: Claim) -> tuple[str, ...]:
    """Lines that make its statement plain, if that is one comparison and there are such."""
    chain = Chain.of(claim.statement)
    if not chain or chain.relations not in (("<=",), ("<",), (">=",), (">",)):
        return ()
    with suppress(Rejected, NoText):
        (relation,), parsed = chain.relations, claim.in_kernel
        starts = settings(claim)
        context = _within_bounds(starts[0]) if starts else None
        sides = [substitute(x, context.meanings) for x in parsed.statement.args] if context else []
        if context and sides[0].sort == "n":
            less, more = (
                sure(side, context.degree) for side in sides[:: 1 if "<" in relation else -1]
            )
            small, large = (chain.first, chain.last)[:: 1 if "<" in relation else -1]
            difference = large if small == "0" else f"{large} - {_grouped(small)}"
            has_signs = any(x.op == "-" for start in starts for x in start.meanings.values())
            lines = _Signs(context, difference, ">" + relation[1:], has_signs).lines(more - less)
            return lines if all(len(line) <= _LONGEST + len(difference) for line in lines) else ()
    return ()


def settings(claim: Claim) -> list[Context]:
    """The cases of its variables, in which only its hypotheses are known."""
    unread = Node("and", "t", (FALSE, claim.in_kernel.statement))
    return failures(claim.in_kernel._replace(statement=unread), degree_atom(claim.over), {})


def _grouped(term: str) -> str:
    depth = 0
    for character in term:
        depth += (character == "(") - (character == ")")
        if depth == 0 and character in "+-":
            return f"({term})"
    return term


def _within_bounds(context: Context) -> Context:
    """With the least values that the hypotheses give single atoms."""
    for p, strict in context.facts.items():
        if len(p.atoms) == 1 and len(parts := p.powers_of(x := min(p.atoms))) == 2:
            low, (old, high) = (
                Fraction(-parts[0].constant, parts[1].constant),
                range_of(x, context.box),
            )
            if x.word in WHOLE:
                low, strict = Fraction(floor(low) + 1 if strict else ceil(low)), False
            if parts[1].constant > 0 and low >= old.above.constant:
                context = context.with_range(x, Range(End(Poly.of(low), open=strict), high))
    return context


class _Signs:
    def __init__(self, context: Context, difference: str, relation: str, has_signs: bool) -> None:
        """With `has_signs`, a variable may be negative, and only squares have a sign."""
        self._context, self._printer = context, Printer(context)
        self._difference, self._relation, self._has_signs = difference, relation, has_signs

    def lines(self, gap: Quotient) -> tuple[str, ...]:
        p = gap.above
        if not p.atoms or any(x.word not in _PLAIN_WORDS for x in innermost_of(p)):
            return ()
        below = Product.of(gap.below)
        if self._is_product_of_signs(p):
            return self._chain([(self._printer.upright(Product.of(gap)), "")])
        squares, rest = _completed(p)
        terms: list[Term] = [
            (Product(c) / below, f"({self._printer.text(q)})^2") for c, q in squares
        ]
        if squares and (not rest.terms or self._is_plainly_positive(rest)):
            return self._chain([*terms, *self._as_terms(rest, below)])
        if squares and not gap.factors and (cases := tuple(self._cases(p, terms, rest))):
            return cases
        shifted = self._shifted(p)
        return self._chain([(c / below, factor) for c, factor in shifted]) if shifted else ()

    def _chain(self, terms: list[Term], lead: str = "") -> tuple[str, ...]:
        value = self._printer.sum(terms)
        if has_same_words(value, self._difference):
            return ()
        return (f"{lead}{self._difference} == {value} {self._relation} 0",)

    def _as_terms(self, p: Poly, below: Product) -> list[Term]:
        if not p.terms:
            return []
        if len(Product.of(p).powers) > 1 or len(p.terms) == 1:
            return [(self._printer.upright(Product.of(p) / below), "")]
        return [(Product.of(Poly({m: c})) / below, "") for m, c in sorted(p.terms.items())[::-1]]

    def _is_plainly_positive(self, p: Poly) -> bool:
        if self._has_signs:
            is_even = all(m.count(x) % 2 == 0 for m in p.terms for x in m)
            return is_even and min(p.terms.values()) > 0
        return min(p.terms.values()) > 0 or self._is_product_of_signs(p)

    def _is_product_of_signs(self, p: Poly) -> bool:
        """Each factor is a square, or short and of one sign. Or they are neighbouring wholes."""
        factors = [(f, n) for f, n in Product.of(p).powers.items() if isinstance(f, Poly)]
        odd = [f for f, n in factors if n % 2]
        if self._has_signs:
            return all(_is_even(f) for f in odd)
        is_short = all(len(f.terms) <= 2 or _has_one_sign(f) for f in odd)
        open_signs = [
            f for f in odd if not any(evident(f * s, False, self._context.box) for s in (1, -1))
        ]
        is_given = all(
            f.primitive in self._context.facts or (-f).primitive in self._context.facts
            for f in open_signs
        )
        is_whole = all(x.word in WHOLE for f in open_signs for x in f.atoms)
        are_neighbours = (
            len(open_signs) == 2 and is_whole and (open_signs[0] - open_signs[1]) ** 2 == ONE
        )
        return (is_short or are_neighbours) and (is_given or are_neighbours)

    def _cases(self, p: Poly, squares: list[Term], rest: Poly) -> Iterator[str]:
        """The rest is in one whole variable, and negative only at its first few values."""
        if len(rest.atoms) != 1 or (y := min(rest.atoms)).word not in WHOLE:
            return
        name, least = (
            self._printer.text(Poly.of(y)),
            int(range_of(y, self._context.box).low.above.constant),
        )
        starts = range(least + 1, least + _MOST_SMALL_CASES + 1)
        beyond = (
            n for n in starts if evident(rest, False, frozenset({(y, Range(End(Poly.of(n))))}))
        )
        if (start := next(beyond, None)) is None:
            return
        for n in range(least, start):
            there = p.substitute({y: Poly.of(n)})
            terms = self._as_terms(there, Product(Fraction(1)))
            yield f"case {name} == {n}:"
            yield from indented(self._chain(terms))
        yield f"case {name} >= {start}:"
        yield from indented(self._chain([*squares, (self._printer.upright(Product.of(rest)), "")]))

    def _shifted(self, p: Poly) -> list[Term]:
        """In the distances of the variables from their least values, if no term is negative."""
        lows = {
            x: range_of(x, self._context.box).low.above for x in p.atoms if x.word not in SYMBOLIC
        }
        lows = {x: low for x, low in lows.items() if low.terms and not low.atoms}
        moved = p.substitute({x: low + x for x, low in lows.items()})
        if self._has_signs or len(moved.terms) > _MOST_TERMS or min(moved.terms.values()) < 0:
            return []
        terms = []
        for monomial, c in sorted(moved.terms.items(), key=lambda term: -len(term[0])):
            factors = {Poly.of(x) - lows.get(x, Poly({})): monomial.count(x) for x in monomial}
            terms.append((Product(Fraction(c), dict(factors.items())), ""))
        return terms


def _has_one_sign(p: Poly) -> bool:
    return min(p.terms.values()) > 0 or max(p.terms.values()) < 0


def _is_even(p: Poly) -> bool:
    return _has_one_sign(p) and all(m.count(x) % 2 == 0 for m in p.terms for x in m)


def _completed(p: Poly) -> tuple[list[tuple[Fraction, Poly]], Poly]:
    """Multiples of squares, and what is left once no atom has a square with a number in front."""
    for x in sorted(p.atoms, key=lambda x: _order_of_choice(p, x)):
        parts = p.powers_of(x)
        if len(parts) == 3 and not parts[2].atoms and parts[2].constant > 0 and parts[1].terms:
            if x.word in WHOLE and p.atoms == {x}:
                break
            a = Fraction(parts[2].constant)
            root = parts[1] * (1 / (2 * a)) + x
            more, rest = _completed(p - root * root * a)
            return [(a, root), *more], rest
    return [], p


def _order_of_choice(p: Poly, x: Atom) -> tuple[int, Atom]:
    """That whose square has the simplest root."""
    parts = p.powers_of(x)
    return len(parts[1].terms) if len(parts) > 1 else 0, x
