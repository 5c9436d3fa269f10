"""Errors that mean bad input, as opposed to a false claim or a fault of ours."""

from collections.abc import Iterable
from difflib import get_close_matches

_LONGEST_QUOTE = 60


class InputError(ValueError):
    """Bad input. The message names the place and the cause."""


class TooLarge(InputError):
    """Input past a stated limit."""


def quote(text: str) -> str:
    """Users' text as it may stand in a message: quoted, on one line and short."""
    return repr(text if len(text) <= _LONGEST_QUOTE else text[:_LONGEST_QUOTE] + "…")


def suggestion(word: str, known: Iterable[str]) -> str:
    """The end of a message that names the nearest known word, or "" if none is near."""
    words = list(known)
    nearest = [other for other in words if other.lower() == word.strip().lower()]
    nearest = nearest or get_close_matches(word[:_LONGEST_QUOTE], words, n=1, cutoff=0.5)
    return f"; did you mean {quote(nearest[0])}?" if nearest else ""
