"""The kernel's terms and values as text in the claim language."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from itertools import count
from math import factorial

from gmpy2 import mpq

from wcgverify.kernel.proof.binders import BINDERS
from wcgverify.kernel.proof.formulas import Quotient
from wcgverify.kernel.proof.polynomials import Atom, Monomial, Number, Poly
from wcgverify.kernel.proof.recurrences import Multiset
from wcgverify.kernel.syntax import Node
from wcgverify.model.numbers import exact_text
from wcgverify.prover.terms.atoms import SYMBOLIC

_KINDS = {"p": "#player", "e": "#resource", "s": "#profile", "n": "#element"}
_LETTERS = {"#player": "q", "#resource": "e", "#profile": "Q", "#element": "c"}
_LETTERS |= dict.fromkeys(("#whole", "#positive"), "l")
"""For the variables of sums. No scope has a variable of such a name."""
_WITHOUT_TEXT = ("log+", "log-", "power+", "power-", "differ", "element", "symmetric", "all")


def _unused(letter: str, taken: Iterable[object]) -> str:
    names = (letter + (str(i) if i > 1 else "") for i in count(1))
    return next(name for name in names if name not in list(taken))


def node_text(node: Node, renamed: Mapping[str, str]) -> str:
    """Claim text that parses to the same value."""
    if node.op == "over":
        variable, domain, body = node.args
        is_whole = domain.op == ".."
        name = _unused(_LETTERS["#whole" if is_whole else _KINDS[variable.sort]], renamed.values())
        inside = node_text(body, {**renamed, variable.op: name})
        return f"{node.signs[0]}({name} in {node_text(domain, renamed)}: {inside})"
    args = [node_text(arg, renamed) for arg in node.args]
    if node.op in ("..", "all_profiles"):
        return "..".join(args) or "profiles"
    if node.op == "number":
        text = exact_text(mpq(node.number.numerator, node.number.denominator))
        return f"({text})" if node.number.denominator > 1 else text
    if node.signs:
        rest = "".join(f" {sign} {arg}" for sign, arg in zip(node.signs, args[1:], strict=True))
        return f"({args[0]}{rest})"
    if node.op in ("union", "{}"):
        return "+".join(args) if node.op == "union" else f"{{{','.join(args)}}}"
    if node.op in ("-", "not"):
        return f"({node.op} {args[0]})"
    return f"{node.op}({','.join(args)})" if args else renamed.get(node.op, node.op)


class NoText(Exception):
    """The claim language has no way to write an atom."""


Names = Mapping[str, str | Poly]
"""What stands for an atom, or for the name of a multiset."""


def value_text(value: Poly | Quotient | Multiset, names: Names | None = None) -> str:
    """Claim text that the kernel translates back to this value."""
    names = names or {}
    if isinstance(value, Multiset):
        elements = ",".join(value_text(x, names) for x in value.elements)
        parts = [_argument_text(M, names) for M in value.names]
        return "+".join(parts + [f"{{{elements}}}"] * bool(elements or not parts))
    if isinstance(value, Quotient):
        above, below = (value_text(p, names) for p in (value.above, value.below))
        return f"{_grouped(above)}/{_grouped(below)}" if value.factors else above
    p = value.substitute({x: new for x in value.atoms if isinstance(new := names.get(x), Poly)})
    terms = sorted(p.terms.items(), key=lambda term: (term[1] < 0, -len(term[0]), term[0]))
    return "+".join(_term_text(m, c, names) for m, c in terms).replace("+-", "-") or "0"


def _term_text(monomial: Monomial, c: Number, names: Names) -> str:
    factors = [
        _atom_text(x, names) if n == 1 else f"{_grouped(_atom_text(x, names))}^{n}"
        for x, n in sorted(Counter(monomial).items(), key=lambda item: item[0].word in SYMBOLIC)
    ]
    return "-" * (c < 0) + "*".join(factors if abs(c) == 1 and factors else [str(abs(c)), *factors])


def _argument_text(arg: object, names: Names) -> str:
    if isinstance(arg, Poly | Quotient | Multiset):
        return value_text(arg, names)
    if isinstance(arg, Atom) and arg not in names:
        return _atom_text(arg, names)
    return "profiles" if arg == "all_profiles" else str(names.get(str(arg), arg))


def _atom_text(x: Atom, names: Names) -> str:
    if x.word in _WITHOUT_TEXT:
        raise NoText
    if x.word in _LETTERS:
        return str(names.get(x, _LETTERS[x.word]))
    if x.word in BINDERS:
        variable, domain, term = x.args
        name = _unused(_LETTERS[variable.word], names.values())
        inside = value_text(term, {**names, variable: name})
        return f"{x.word}({name} in {_argument_text(domain, names)}: {inside})"
    args = [_argument_text(arg, names) for arg in x.args]
    if x.word == "..":
        return "..".join(args)
    if x.word == "power":
        return "^".join(map(_grouped, args))
    if x.word == "monomials":
        return f"(psi({args[0]},{args[1]})/{factorial(x.args[0])})"
    return f"{x.word}({','.join(args)})" if args else x


def _grouped(text: str) -> str:
    return text if re.fullmatch(r"\w+(\([\w,]*\))?", text) else f"({text})"


def comparison_text(p: Poly, strict: bool, names: Names | None = None) -> str:
    """p ≥ 0 or p > 0 as claim text, with the negative terms on the right."""
    names = names or {}
    sides = (Poly({m: c * s for m, c in p.terms.items() if c * s > 0}) for s in (1, -1))
    return (" > " if strict else " >= ").join(value_text(side, names) for side in sides)
