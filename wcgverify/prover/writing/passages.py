"""The pieces of a draft."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from wcgverify.claims.syntax import Source
from wcgverify.claims.written.rewriting import rewritten

INDENT = "    "
LONGEST = 220
"""A longer formula tells a reader nothing."""


class Passage(NamedTuple):
    """Lines that stand or fall together."""

    lines: tuple[str, ...]
    main: int | None = None
    """Which of them might be the one inequality that matters."""
    weight: int = 0
    """How much it matters."""


Slot = list[Passage]
"""Versions of one passage, the best first."""


@dataclass
class Draft:
    slots: list[Slot]
    preamble: list[Slot]
    """Lemmas about numbers, which come before the rest."""
    opening: tuple[str, ...] = ()
    """Lines that open blocks around the slots, each inside the last."""
    ending: tuple[str, ...] = ()
    """The last lines of the innermost block."""
    closing: tuple[str, ...] = ()
    """Lines after all blocks."""


def indented(lines: Iterable[str], depth: int = 1) -> tuple[str, ...]:
    return tuple(INDENT * depth + line for line in lines)


def because(truth: str, reasons: Iterable[str]) -> str:
    listed = ", ".join(reasons)
    return f"{truth}{INDENT}by {listed}" if listed else truth


def has_same_words(first: str, second: str) -> bool:
    """In any order. It only guides the layout."""
    return sorted(re.findall(r"\w+", first)) == sorted(re.findall(r"\w+", second))


def with_terms(text: str, terms: Mapping[str, str]) -> str:
    """In parentheses, unless the name is a whole argument or side, or the term is one word."""
    marks = {name: f"_{i}_" for i, name in enumerate(terms)}
    text = rewritten(Source(" ".join(text.split()), ""), marks)
    for name, mark in marks.items():
        term = terms[name]
        alone = rf"(^|[(,{{<>=]\s*|\b(?:and|or|implies) ){mark}(?=\s*($|[),}}<>=!]|and\b|or\b))"
        text = re.sub(alone, lambda match, term=term: match[1] + term, text)  # type: ignore[misc]
        text = text.replace(mark, term if _is_one_word(term) else f"({term})")
    return text


def _is_one_word(term: str) -> bool:
    depth = 0
    for character in term:
        depth += (character in "({") - (character in ")}")
        if depth == 0 and character in "+-*/^ ":
            return False
    return True
