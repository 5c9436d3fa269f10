"""What a claim's text suggests about where to look."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from math import ceil, log

from gmpy2 import mpq

from wcgverify.claims.case import Case, Reading
from wcgverify.claims.claim import Claim
from wcgverify.claims.syntax import Node
from wcgverify.claims.terms import term
from wcgverify.claims.vocabulary import OVER_ALL_PROFILES
from wcgverify.model.errors import InputError
from wcgverify.model.numbers import log10

_ARITHMETIC = frozenset({"number", "+", "-", "*", "/", "^"})
_LONGEST_CONSTANT = 2_000
"""In bits."""
_LARGEST_SIZE, _WIDEST_LOG_RANGE = 5_000, 250  # The largest crowd; a square that is still a float.
_SIZE_OF_A_WORD = 30  # A sum of this size takes about as long as a claim of fast words.


@dataclass(frozen=True)
class Hints:
    constants: tuple[mpq, ...]
    """The positive numbers in the text."""
    targets: tuple[mpq, ...]
    """Those that stand beside an equality sign."""
    sizes: tuple[int, ...]
    """Whole numbers at and just past the constants, as counts or degrees."""
    log_range: float
    """The largest natural logarithm of a constant or of its inverse, as far as floats go."""
    enumerates: bool
    """Whether a word or a variable ranges over all profiles, so that games must stay small."""
    lists_profiles: bool
    """Whether a sum or a quantifier does, which is far slower."""
    effort: float
    """About how many times longer its sums make it to judge a case."""


@lru_cache(maxsize=64)
def hints_of(claim: Claim) -> Hints:
    nodes = [node for tree in claim.trees for node in tree.walk()]
    constants = _values(nodes)
    equated = (side for node in nodes if {"==", "!="} & set(node.relations) for side in node.args)
    sizes = {ceil(x) + past for x in constants if 2 <= x <= _LARGEST_SIZE for past in (0, 1)}
    declares_a_profile = any(variable.kind == "profile" for variable in claim.declared)
    return Hints(
        constants,
        _values(equated),
        tuple(sorted(map(int, sizes))),
        log_range=min(
            max((abs(log10(x)) for x in constants), default=0) * log(10), _WIDEST_LOG_RANGE
        ),
        enumerates=declares_a_profile or not claim.words.isdisjoint(OVER_ALL_PROFILES),
        lists_profiles=any(node.op == "domain" and node.name == "profiles" for node in nodes),
        effort=1 + sum(node.size for node in set(nodes) if node.op == "over") / _SIZE_OF_A_WORD,
    )


def _values(nodes: Iterable[Node]) -> tuple[mpq, ...]:
    values = set()
    for node in nodes:
        if all(part.op in _ARITHMETIC for part in node.walk()):
            with suppress(InputError):
                values.add(term(node)(Reading(Case())))
    return tuple(
        sorted(
            value
            for value in values
            if isinstance(value, mpq) and value > 0
            if max(value.numerator, value.denominator).bit_length() <= _LONGEST_CONSTANT
        )
    )
