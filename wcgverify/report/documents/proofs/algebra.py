"""The kernel's polynomials as a person would write them: collected, factored and typeset."""

import re
from collections import Counter
from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction

from wcgverify.claims import syntax
from wcgverify.claims.syntax import Source, parse
from wcgverify.kernel.proof.formulas import Quotient
from wcgverify.kernel.proof.goals import Context, Goal
from wcgverify.kernel.proof.polynomials import ONE, ZERO, Atom, Poly
from wcgverify.kernel.proof.ranges import evident, range_of
from wcgverify.kernel.proof.translation import values
from wcgverify.kernel.syntax import Node
from wcgverify.prover.sampling.samples import OutOfRange, samples
from wcgverify.prover.terms.atoms import (
    SYMBOLIC,
    innermost,
    innermost_of,
    is_parameter,
    is_symbolic,
)
from wcgverify.prover.terms.factoring import factorisation
from wcgverify.prover.terms.text import unmarked, value_text
from wcgverify.prover.terms.trees import NoText
from wcgverify.report.typesetting import typeset
from wcgverify.report.typesetting.blocks import Math

CONSTANTS = ("mu", "varpi", "rho")
_TOLD_ELSEWHERE = ("j", "element")
_NEEDLESS_DOT = re.compile(r" \\cdot (?!\d|\\frac|\\m[ai])")


def math(text: str) -> list[Math]:
    """Claim text, in pieces between which a line may break."""
    tree = parse(Source(unmarked(text), "proof"))
    pieces = typeset.pieces(_with_declared(tree, re.findall(r"\$(\w+)", text)))
    return [Math(piece.text, _NEEDLESS_DOT.sub(r"\\,", piece.latex)) for piece in pieces]


def _with_declared(tree: syntax.Node, names: Collection[str]) -> syntax.Node:
    """A declared variable is typeset as a letter, although a word may have its name."""
    if tree.op == "word" and not tree.args and tree.name in names:
        return replace(tree, op="bound", declared_in="reals")
    return replace(tree, args=tuple(_with_declared(arg, names) for arg in tree.args))


@dataclass(frozen=True)
class Product:
    """A number times powers of polynomials, or of texts."""

    constant: Fraction
    powers: dict[Poly | str, int]

    @staticmethod
    def of(x: Poly | Quotient) -> "Product":
        if isinstance(x, Quotient):
            return Product.of(x.above) / Product.of(x.below)
        constant, factors = factorisation(_with_plain_logarithms(x))
        return Product(constant, dict(factors))

    def __mul__(self, other: "Product") -> "Product":
        powers = Counter(self.powers)
        powers.update(other.powers)
        return Product(self.constant * other.constant, {p: n for p, n in powers.items() if n})

    def __truediv__(self, other: "Product") -> "Product":
        return self * Product(1 / other.constant, {p: -n for p, n in other.powers.items()})

    def text(self, context: Context, constants: Collection[str] = ()) -> str:
        """With ρ, μ or ϖ for its value, where that is shorter."""
        best = self._upright(context)
        for name in (name for name in CONSTANTS if name in constants):
            ((_, value),) = values(Node(name, "n"), context.degree)
            unit = Product(Fraction(1), {name: 1}) / Product.of(value)
            best = min(best, best * unit, best / unit, key=lambda x: len(x._written()))
        return best._written()

    def _upright(self, context: Context) -> "Product":
        """With each factor turned so that it is positive where the variables range."""
        flipped = {p for p in self.powers if isinstance(p, Poly) and _seems_negative(p, context)}
        sign = (-1) ** abs(sum(self.powers[p] for p in flipped))
        powers = {
            -p if isinstance(p, Poly) and p in flipped else p: n for p, n in self.powers.items()
        }
        return Product(self.constant * sign, powers)

    def _written(self) -> str:
        if not self.constant:
            return "0"
        above, below = (
            _product_text(abs(number), {p: n * s for p, n in self.powers.items() if n * s > 0})
            for number, s in zip(self.constant.as_integer_ratio(), (1, -1), strict=True)
        )
        return "-" * (self.constant < 0) + (above if below == "1" else f"({above})/({below})")


def _with_plain_logarithms(p: Poly) -> Poly:
    parts = (x for x in p.atoms if x.word in ("log+", "log-"))
    return p.substitute(
        {x: Poly.of(Atom("log", *x.args)) if x.word == "log+" else ZERO for x in parts}
    )


def _product_text(number: int, powers: dict[Poly | str, int]) -> str:
    powers = _folded(powers)
    texts = [str(number)] * (number != 1 or not powers)
    for p in sorted(powers, key=_place):
        text = p if isinstance(p, str) else _sum_text(p)
        texts.append(f"({text})" + f"^{powers[p]}" * (powers[p] > 1))
    return "*".join(texts)


def _place(p: Poly | str) -> tuple[bool, bool, int, str]:
    """Plain factors first, then powers, then what they multiply."""
    if isinstance(p, str):
        return False, False, 0, p
    return not all(map(is_parameter, p.atoms)) and p.size == 1, is_symbolic(p), p.size, str(p)


def _folded(powers: dict[Poly | str, int]) -> dict[Poly | str, int]:
    """x·x^k is x^(k+1), and (k+1)·k! is (k+1)!."""
    for p, n in powers.items():
        for x in p.atoms if isinstance(p, Poly) and p.size == len(p.atoms) == n == 1 else ():
            if x.word == "power" and not x.args[0].factors:
                factor, higher = x.args[0].above, Atom("power", x.args[0], x.args[1] + 1)
            elif x.word == "factorial":
                factor, higher = x.args[0] + 1, Atom("factorial", x.args[0] + 1)
            else:
                continue
            if factor in powers:
                left = Counter(powers) - Counter([p, factor]) + Counter([Poly.of(higher)])
                return _folded(dict(left))
    return powers


def _sum_text(p: Poly) -> str:
    """A sum with symbolic atoms is collected in them."""
    main = {x for x in p.atoms if x.word in SYMBOLIC}
    parts = p.collect(main)
    if len(parts) == 1 or len(parts) == len(p.terms):
        return value_text(p)
    terms = [Product.of(c * Poly({m: 1}))._written() for m, c in sorted(parts.items())[::-1]]
    return "+".join(sorted(terms, key=lambda text: text.startswith("-"))).replace("+-", "-")


def inequality(p: Poly, strict: bool, context: Context) -> str:
    """Collected in the atoms that matter, with each term on the side where it is positive."""
    p = _with_plain_logarithms(p)
    main = {x for x in p.atoms if x.word not in SYMBOLIC and not is_parameter(x)}
    if is_symbolic(p):
        main = {x for x in main if x.word not in ("load", "size", "b")}
        main |= {x for x in p.atoms if x.word in SYMBOLIC and (not main or x.word == "psi")}
    sign = " > " if strict else " >= "
    if len(factorisation(p)[1]) > 1 and (len(p.collect(main)) == 1 or not is_symbolic(p)):
        return Product.of(p).text(context) + sign + "0"
    parts = p.collect(main) if len(p.collect(main)) > 1 else p.collect(p.atoms)
    sides: tuple[list[str], list[str]] = ([], [])
    for m, c in sorted(parts.items(), key=lambda part: (-len(part[0]), part[0])):
        is_right = _seems_negative(c, context)
        term = Product.of(Poly({m: 1}) * (-c if is_right else c))
        sides[is_right].append(term.text(context))
    left, right = ("+".join(side).replace("+-", "-") or "0" for side in sides)
    return f"{left}{sign}{right}" if sides[0] else f"{right}{sign.replace('>', '<')}0"


def narrowed_ends(goal: Goal) -> list[str]:
    """What hypotheses and cases have added to the usual ranges, if the goal needs it."""
    box, found = goal.context.box, []
    usual = frozenset((x, ends) for x, ends in box if x.word in _TOLD_ELSEWHERE)
    if evident(goal.poly, goal.strict, usual):
        return []
    atoms = innermost_of(goal.poly)
    atoms |= {y for x in atoms for end in range_of(x, box) for y in end.above.atoms}
    for x in sorted(atoms):
        for end, before, sign in zip(range_of(x, box), range_of(x, usual), "><", strict=True):
            if end != before and end.below.terms:
                with suppress(NoText):
                    value = Quotient(end.above, () if end.below == ONE else (end.below,))
                    left, right = value_text(Poly.of(x)), value_text(value)
                    found.append(f"{left} {sign}{'=' * (not end.open)} {right}")
    return found


def weakest(goal: Goal) -> tuple[list[tuple[Atom, Atom]], Goal] | None:
    """The goal with d lowered to the resource's degree, or W to a weight, if it grows with them."""
    p, box, corner = goal.poly, goal.context.box, []
    for x, word in (Atom("d"), "j"), (Atom("W"), "weight"):
        below, parts = [y for y in p.atoms if y.word == word], p.powers_of(x)
        is_inside = any(x in innermost(y) for y in p.atoms - {x})
        is_growing = len(parts) == 2 and evident(parts[1], False, box)
        if len(below) == 1 and is_growing and not is_inside:
            lowered = p.substitute({x: Poly.of(below[0])}).primitive
            if evident(lowered, goal.strict, box):
                p = lowered
                corner.append((x, below[0]))
    return (corner, goal._replace(poly=p)) if corner else None


def _seems_negative(c: Poly, context: Context) -> bool:
    """Either side would be correct."""
    if evident(-c, False, context.box) or evident(c, False, context.box):
        return not evident(c, False, context.box)
    try:
        return bool(samples(context.box, generic=True)[2](c) < 0)
    except OutOfRange:
        return False
