"""The kernel expands definitions. A reader wants their names back."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import islice, product

from wcgverify.claims.claim import Claim
from wcgverify.claims.definitions import Line as Definition
from wcgverify.claims.definitions import read_definitions
from wcgverify.claims.syntax import Node as Tree
from wcgverify.claims.syntax import Source, parse
from wcgverify.claims.variables import Variable
from wcgverify.claims.written.setting import Setting
from wcgverify.kernel.document import Rejected
from wcgverify.kernel.proof.goals import Context
from wcgverify.kernel.proof.polynomials import Atom, Poly
from wcgverify.kernel.proof.texts import counted, substitute
from wcgverify.kernel.proof.translation import sure
from wcgverify.kernel.syntax import SCOPES, Node
from wcgverify.model.errors import InputError
from wcgverify.prover.terms.atoms import is_parameter
from wcgverify.prover.terms.text import unmarked

_DOMAINS = {"p": "players", "s": "profiles", "e": "resources"}
_SORTS = {"player": "p", "profile": "s", "resource": "e"}
_MOST_USES = 12
"""Of one definition."""


def folded(
    p: Poly, claim: Claim, definitions: Sequence[Definition], context: Context
) -> tuple[Poly, dict[str, str], dict[Atom, Poly]]:
    """With an atom for each use of a definition; the texts of those atoms; and their values."""
    spellings: dict[str, str] = {}
    meanings: dict[Atom, Poly] = {}
    if not any(x.word in ("sum", "min", "max") for x in p.atoms):
        return p, spellings, meanings
    for text, value in _phrases(claim, definitions, context):
        own = {x for x in value.atoms if not is_parameter(x)}
        parts = p.collect(own)
        monomial = min((m for m in value.terms if len(m) == 1 and m[0] in own), default=None)
        if monomial in parts and any(x.word in ("sum", "min", "max") for x in own):
            assert monomial
            coefficient = parts[monomial] * (1 / Fraction(value.terms[monomial]))
            rest = p - coefficient * value
            if len(rest.collect(own)) + len(value.collect(own)) <= len(parts) + 1:
                atom = Atom(f"@{len(spellings)}")
                p, spellings[atom], meanings[atom] = rest + coefficient * atom, text, value
    return p, spellings, meanings


def _phrases(
    claim: Claim, definitions: Sequence[Definition], context: Context
) -> Iterator[tuple[str, Poly]]:
    new = {x: sort for x, sort in context.variables.items() if _is_new(x, sort, claim)}
    variables = (*claim.declared, *(Variable(x, _DOMAINS[sort]) for x, sort in new.items()))
    setting = Setting(claim.over, variables, (), tuple(definitions))
    names = {f"${x}": Node(x, sort) for x, sort in new.items()} | context.meanings
    for text in dict.fromkeys([*_uses(setting, context), *_binders(claim)]):
        with suppress(InputError, Rejected):
            term = substitute(setting.claim(f"{text} == 0").in_kernel.statement.args[0], names)
            value = sure(counted(term), context.degree)
            if not value.factors:
                yield text, value.above


def _is_new(name: str, sort: str, claim: Claim) -> bool:
    return sort in _DOMAINS and not name.startswith("$") and name not in SCOPES[claim.over]


def _uses(setting: Setting, context: Context) -> Iterator[str]:
    """Of each definition about players and profiles, the latest first."""
    with suppress(InputError):
        known = read_definitions(setting.definitions, setting.variables)
        for name, definition in reversed(list(known.items())):
            sorts = [_SORTS.get(x.kind or "") for x in definition.head.args]
            if definition.head.kind == "number" and all(sorts):
                names = (
                    [unmarked(x) for x, s in context.variables.items() if s == sort]
                    for sort in sorts
                )
                for args in islice(product(*names), _MOST_USES):
                    yield f"{name}({','.join(args)})" if args else name


def _binders(claim: Claim) -> Iterator[str]:
    """The sums and extremes that the claim spells out."""

    def outermost(tree: Tree) -> Iterator[Tree]:
        if tree.op == "over" and tree.name in ("sum", "min", "max"):
            yield tree
        else:
            yield from (found for arg in tree.args for found in outermost(arg))

    for text in filter(str.strip, (claim.given, claim.statement)):
        found = outermost(parse(Source(text, "")))
        yield from (" ".join(text[x.start : x.end].split()) for x in found)
