"""The kernel's polynomials as a person would write them: collected and factored."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from wcgverify.kernel.proof.formulas import Quotient
from wcgverify.kernel.proof.goals import Context
from wcgverify.kernel.proof.polynomials import ONE, ZERO, Atom, Poly
from wcgverify.kernel.proof.ranges import evident
from wcgverify.kernel.proof.translation import values
from wcgverify.kernel.syntax import Node
from wcgverify.prover.sampling.samples import OutOfRange, samples
from wcgverify.prover.terms.atoms import SYMBOLIC, is_parameter, is_symbolic
from wcgverify.prover.terms.factoring import factorisation
from wcgverify.prover.terms.text import node_text, unmarked
from wcgverify.prover.terms.trees import Names, Value, Writer, positive_and_negative

CONSTANTS = ("mu", "varpi", "rho")
"""Words that the kernel writes out, and that a reader wants back."""
_IS_A_FACTOR = re.compile(r"[\w$@]+(\([^()]*(\([^()]*\)[^()]*)*\))?")

Term = tuple["Product", str]
"""A coefficient, and the text of what it multiplies."""


@dataclass(frozen=True)
class Product:
    """A number times powers of polynomials, or of words."""

    constant: Fraction
    powers: Mapping[Poly | str, int] = field(default_factory=dict)

    @staticmethod
    def of(x: Poly | Quotient) -> "Product":
        if isinstance(x, Quotient):
            return Product.of(x.above) / Product.of(x.below)
        constant, factors = factorisation(with_plain_logarithms(x))
        return Product(constant, dict(factors))

    def __mul__(self, other: "Product") -> "Product":
        powers = Counter(self.powers)
        powers.update(other.powers)
        return Product(self.constant * other.constant, {p: n for p, n in powers.items() if n})

    def __truediv__(self, other: "Product") -> "Product":
        return self * Product(1 / other.constant, {p: -n for p, n in other.powers.items()})

    def __abs__(self) -> "Product":
        return Product(abs(self.constant), self.powers)


UNIT = Product(Fraction(1))


@dataclass(frozen=True)
class Printer:
    context: Context
    names: Names = field(default_factory=dict)
    """What stands for an atom or a multiset."""
    spellings: Mapping[str, str] = field(default_factory=dict)
    """Texts for the atoms that stand in for a user's words."""
    constants: Sequence[str] = ()
    """Those of `CONSTANTS` that may be used."""

    def text(self, value: Value) -> str:
        tree = Writer(self.names, for_reading=True).value(value)
        return unmarked(node_text(tree, self.spellings))

    def factored(self, value: Poly | Quotient) -> str:
        return self.sum([(self.upright(Product.of(value)), "")])

    def upright(self, product: Product) -> Product:
        """With each factor turned so that it is positive where the variables range."""
        turned = {p for p in product.powers if isinstance(p, Poly) and self._seems_negative(p)}
        sign = (-1) ** abs(sum(product.powers[p] for p in turned))
        powers = {
            -p if isinstance(p, Poly) and p in turned else p: n for p, n in product.powers.items()
        }
        return Product(product.constant * sign, powers)

    def _seems_negative(self, p: Poly) -> bool:
        """Either way would be correct."""
        box = self.context.box
        if evident(-p, False, box) or evident(p, False, box):
            return not evident(p, False, box)
        leading = max(p.terms, key=len)
        if len(p.atoms) == 1 and () in p.terms:
            return p.terms[leading] < 0
        try:
            return bool(samples(box, generic=True)[2](p) < 0)
        except OutOfRange:
            return False

    def sum(self, terms: Sequence[Term]) -> str:
        text = ""
        for coefficient, factor in terms:
            sign = "-" if coefficient.constant < 0 else "+"
            text += f" {sign} " if text else sign.strip("+")
            text += self._term(abs(coefficient), factor)
        return text or "0"

    def _term(self, coefficient: Product, factor: str) -> str:
        """With ρ, μ or ϖ for its value, where that is shorter."""
        versions = [coefficient]
        for name in self.constants:
            ((_, value),) = values(Node(name, "n"), self.context.degree)
            unit = Product(Fraction(1), {name: 1}) / Product.of(value)
            versions += [coefficient * unit, coefficient / unit]
        return min((self._product(version, factor) for version in versions), key=len)

    def _product(self, product: Product, factor: str) -> str:
        above, below = (
            self._factors({p: n * side for p, n in product.powers.items() if n * side > 0})
            for side in (1, -1)
        )
        above += [factor] if factor else []
        number = product.constant
        if not below:
            return "*".join([str(number)] * (number != 1 or not above) + above)
        above = [str(number.numerator)] * (number.numerator != 1 or not above) + above
        below = [str(number.denominator)] * (number.denominator != 1) + below
        return "*".join(above) + "/" + (below[0] if len(below) == 1 else f"({'*'.join(below)})")

    def _factors(self, powers: dict[Poly | str, int]) -> list[str]:
        powers, texts = _folded(powers), []
        for p in sorted(powers, key=_place):
            text = p if isinstance(p, str) else self._collected(p)
            is_one = isinstance(p, str) or len(p.terms) == 1
            if powers[p] > 1:
                text = (
                    f"{text}^{powers[p]}"
                    if _IS_A_FACTOR.fullmatch(text)
                    else f"({text})^{powers[p]}"
                )
            texts.append(text if is_one or powers[p] > 1 else f"({text})")
        return texts

    def _collected(self, p: Poly) -> str:
        """A sum with powers of a variable order is collected in those."""
        parts = p.collect({x for x in p.atoms if x.word in SYMBOLIC})
        if len(parts) == 1 or len(parts) == len(p.terms):
            return self.text(p)
        products = (Product.of(c * Poly({m: 1})) for m, c in sorted(parts.items(), reverse=True))
        terms = sorted(map(self.upright, products), key=lambda product: product.constant < 0)
        return self.sum([(term, "") for term in terms])

    def comparison(self, terms: Sequence[Term], strict: bool) -> str:
        """That their sum is ≥ 0, with the negative ones on the left."""
        less = [(abs(c), factor) for c, factor in terms if c.constant < 0]
        more = [(c, factor) for c, factor in terms if c.constant > 0]
        if not less:
            return f"{self.sum(more)} {'>' if strict else '>='} 0"
        return f"{self.sum(less)} {'<' if strict else '<='} {self.sum(more)}"

    def scaled(self, terms: Sequence[Term]) -> list[Term]:
        """Divided by a positive coefficient: that of a lone smaller side, or one that shortens."""
        less = [abs(c) for c, _ in terms if c.constant < 0]
        is_lone = len(less) == 1 and not less[0].powers
        divisors = less if is_lone else [UNIT, *(abs(c) for c, _ in terms if self._is_positive(c))]
        versions = ([(c / divisor, factor) for c, factor in terms] for divisor in divisors)
        return min(versions, key=lambda version: len(self.comparison(version, False)))

    def _is_positive(self, product: Product) -> bool:
        polys = (p for p in product.powers if isinstance(p, Poly))
        return all(evident(p, True, self.context.box) for p in polys)

    def terms(self, p: Poly) -> dict[tuple[Atom, ...], Product]:
        """The coefficients, which are in the parameters, of what is left."""
        p = with_plain_logarithms(p)
        parts = p.collect({x for x in p.atoms if not is_parameter(x)})
        ordered = sorted(parts.items(), key=lambda part: (-len(part[0]), part[0]))
        return {monomial: self.upright(Product.of(c)) for monomial, c in ordered}

    def inequality(self, p: Poly, strict: bool) -> str:
        terms = self.terms(p)
        if len(terms) == 1 or any(x.word in ("load", "size") for m in terms for x in m):
            return self.in_numbers(p, strict)
        texts = [(c, self.text(Poly({m: 1})) if m else "") for m, c in terms.items()]
        return self.comparison(self.scaled(texts), strict)

    def in_numbers(self, p: Poly, strict: bool) -> str:
        """Each side is factored if that shortens it, and the smaller has no number in front."""
        p = with_plain_logarithms(p)
        if is_symbolic(p):
            parts = p.collect({x for x in p.atoms if x.word in SYMBOLIC})
            products = (
                Product.of(c * Poly({m: 1})) for m, c in sorted(parts.items(), reverse=True)
            )
            return self.comparison([(self.upright(x), "") for x in products], strict)
        more, less = positive_and_negative(p)
        if not less.terms:
            return f"{self.text(more)} {'>' if strict else '>='} 0"
        scale = 1 / Product.of(less).constant if len(less.atoms) else Fraction(1)
        sides = (self._shortest(side * scale) for side in (less, more))
        return f" {'<' if strict else '<='} ".join(sides)

    def _shortest(self, p: Poly) -> str:
        expanded = sorted(p.terms.items(), key=lambda term: (-len(term[0]), -term[1], term[0]))
        plain = self.sum([(Product.of(Poly({m: c})), "") for m, c in expanded])
        factors = [f for f in Product.of(p).powers if isinstance(f, Poly)] if p.terms else []
        is_product = len(factors) > 1 or (factors and len(factors[0].terms) < len(p.terms))
        return min([self.factored(p), plain], key=len) if is_product else plain


def with_plain_logarithms(p: Poly) -> Poly:
    parts = (x for x in p.atoms if x.word in ("log+", "log-"))
    whole = {x: Poly.of(Atom("log", *x.args)) if x.word == "log+" else ZERO for x in parts}
    return p.substitute(whole) if whole else p


def _place(p: Poly | str) -> tuple[bool, bool, int, str]:
    """Plain factors first, then powers, then what they multiply."""
    if isinstance(p, str):
        return False, False, 0, p
    is_word = len(p.terms) == 1 and not all(map(is_parameter, p.atoms)) and not is_symbolic(p)
    return (
        is_word and not any(x.word in ("load", "size") for x in p.atoms),
        is_symbolic(p),
        p.size,
        str(p),
    )


def _folded(powers: dict[Poly | str, int]) -> dict[Poly | str, int]:
    """x·x^k is x^(k+1), and (k+1)·k! is (k+1)!."""
    for p, n in powers.items():
        for x in p.atoms if isinstance(p, Poly) and len(p.terms) == len(p.atoms) == n == 1 else ():
            if x.word == "power" and x.args[0].below == ONE:
                factor, higher = x.args[0].above, Atom("power", x.args[0], x.args[1] + 1)
            elif x.word == "factorial":
                factor, higher = x.args[0] + 1, Atom("factorial", x.args[0] + 1)
            else:
                continue
            if factor in powers:
                left = Counter(powers) - Counter([p, factor]) + Counter([Poly.of(higher)])
                return _folded(dict(left))
    return powers
