"""Errors that mean bad input, as opposed to a false claim or a fault of ours."""

import logging
import re
import unicodedata
from collections.abc import Iterable

_LONGEST_QUOTE = 60
_MOST_SUGGESTIONS = 4
_LONG_WORD = 8

notify = logging.getLogger("wcgverify").warning
"""A notice for the user. The command line prints it on standard error."""


class InputError(ValueError):
    """Bad input. The message names the place and the cause."""


class TooLarge(InputError):
    """Input past a stated limit."""


def quote(text: str) -> str:
    """Users' text as it may stand in a message: quoted, on one line and short."""
    return repr(text if len(text) <= _LONGEST_QUOTE else text[:_LONGEST_QUOTE] + "…")


def suggestion(word: str, known: Iterable[str]) -> str:
    """The end of a message that names what was likely meant, or "" if nothing is likely."""
    typed, words = word.strip().lower(), list(known)
    likely = (
        [other for other in words if _letters(other) == _letters(typed) != ""]
        or [other for other in words if _is_slip(_letters(typed), _letters(other))]
        or [other for other in words if other.lower().startswith(typed + "-")]
    )
    if not 0 < len(likely) <= _MOST_SUGGESTIONS:
        return ""
    return f"; did you mean {' or '.join(map(quote, likely))}?"


def _letters(word: str) -> str:
    return re.sub(r"[\s_-]", "", unicodedata.normalize("NFKC", word).lower())


def _is_slip(typed: str, meant: str) -> bool:
    """One letter wrong, missing, added or swapped; in a long word, two."""
    if len(typed) > _LONGEST_QUOTE or abs(len(typed) - len(meant)) > 2:
        return False
    # Another number, or the opposite extreme, is another thing.
    marks = [re.findall(r"\d+|min|max", word) for word in (typed, meant)]
    if all(marks) and marks[0] != marks[1]:
        return False
    if len(typed) < 4 or typed[0] != meant[:1]:
        # Most such changes give another word, but not a doubled or a swapped letter.
        is_long = len(typed) >= _LONG_WORD - 2
        return (is_long or set(typed) == set(meant)) and _within(1, typed, meant)
    return _within(2 if len(typed) >= _LONG_WORD else 1, typed, meant)


def _within(slips: int, a: str, b: str) -> bool:
    while a and b and a[0] == b[0]:
        a, b = a[1:], b[1:]
    if a == b or not slips:
        return a == b
    mended = [(a[1:], b), (a, b[1:]), (a[1:], b[1:]), (a[1:2] + a[:1] + a[2:], b)]
    return any(_within(slips - 1, *pair) for pair in mended)
