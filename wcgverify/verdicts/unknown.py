"""A claim with the unknown `C`, and the value of C at which one case stops breaking it."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache

from gmpy2 import mpq

from wcgverify.claims.case import Case
from wcgverify.claims.claim import Claim
from wcgverify.claims.declarations import declaration_lines, declared_names
from wcgverify.claims.evaluate import Outcome
from wcgverify.claims.syntax import Source, tokens
from wcgverify.model.errors import InputError
from wcgverify.model.long_work import OutOfTime
from wcgverify.model.numbers import exact_text
from wcgverify.model.rationals import simplest_within
from wcgverify.search.judging.judgement import outcome_of

_ANY_VALUE = "C = 997"  # For reading the text: a constant part is unlikely to be undefined at it.
_NO_UNKNOWN = "the claim has no unknown C; write C for the constant to sharpen"
FARTHEST, _SMALLEST = mpq(10**9), mpq(1, 10**6)
_FINEST = mpq(1, 10**13)  # Fractions with denominators of six digits lie further apart.


@dataclass(frozen=True)
class OpenClaim:
    """A claim that defines C. That definition is only a stand-in."""

    claim: Claim

    def __post_init__(self) -> None:
        if not any(map(_defines_unknown, self.claim.define)):
            raise InputError(_NO_UNKNOWN)

    def at(self, value: mpq) -> Claim:
        return _at(self.claim, value)

    def outcome(self, value: mpq, case: Case) -> Outcome | None:
        """None where the claim has no value."""
        try:
            return outcome_of(self.at(value), case)
        except InputError:
            return None

    def fails(self, value: mpq, case: Case) -> bool:
        outcome = self.outcome(value, case)
        return outcome is not None and outcome.status == "violated"

    def is_attained(self, value: mpq, case: Case) -> bool:
        """Whether the claim holds in the case with the two sides of its deciding sign equal."""
        outcome = self.outcome(value, case)
        telling = outcome.telling if outcome and outcome.status == "holds" else None
        return bool(telling and isinstance(telling.left, mpq) and telling.left == telling.right)

    def critical(self, value: mpq, case: Case, direction: int) -> tuple[mpq, mpq]:
        """From a value at which the case fails, on to the last one found and the next after it.

        If the case stops failing at a short fraction, that is one of the two, unless the time runs
        out first.
        """
        step = max(abs(value), mpq(1))
        beyond = value + direction * step
        with suppress(OutOfTime):
            while self.fails(beyond, case):
                value, step = beyond, 4 * step
                beyond = value + direction * step
                if abs(value) > FARTHEST:
                    return value, beyond
            while abs(beyond - value) > _FINEST * max(abs(value), _SMALLEST):
                margin = (beyond - value) / 4
                middle = simplest_within(value + margin, beyond - margin)
                outcome = self.outcome(middle, case)
                if outcome is None or outcome.status == "undecided":  # As with a long exponent.
                    break
                value, beyond = (
                    (middle, beyond) if outcome.status == "violated" else (value, middle)
                )
            middle = simplest_within(value, beyond)
            if middle.denominator <= min(value.denominator, beyond.denominator):
                return (middle, beyond) if self.fails(middle, case) else (value, middle)
        return value, beyond


def require_unknown(texts: Sequence[str], variables: Sequence[str]) -> None:
    """Before a typed claim is read, since its errors would advise to declare a `c` or rename C."""
    if "C" in declared_names(declaration_lines(variables, "variables")):
        raise InputError("variables: C is the unknown to sharpen; leave it out of the variables")
    if not any("C" in _words(text) for text in texts):
        raise InputError(_NO_UNKNOWN)


def with_unknown(define: Sequence[str]) -> list[str]:
    """With a stand-in for C, as late as it can come, since errors name definitions by number."""
    if any(map(_defines_unknown, define)):
        return list(define)
    place = next((n for n, line in enumerate(define) if "C" in _words(line)), len(define))
    return [*define[:place], _ANY_VALUE, *define[place:]]


def _words(text: object) -> list[str]:
    return [token.text for token in tokens(Source(str(text), "define"))]


def _defines_unknown(line: object) -> bool:
    return _words(line)[:2] == ["C", "="]


@lru_cache(maxsize=256)
def _at(claim: Claim, value: mpq) -> Claim:
    number = (
        exact_text(value) if value.denominator == 1 and value >= 0 else f"({exact_text(value)})"
    )

    def filled(text: str) -> str:
        for token in reversed(list(tokens(Source(text, "claim")))):
            if token.text == "C":
                text = text[: token.start] + number + text[token.end :]
        return text

    define = [filled(line) for line in claim.define if not _defines_unknown(line)]
    statement, given = filled(claim.statement), filled(claim.given)
    return Claim(statement, over=claim.over, given=given, define=define, variables=claim.variables)
