"""Definitions, as texts. The parser reads a body anew at each use, with the arguments in place."""

import re
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import NamedTuple

from wcgverify.kernel.document import Malformed, show

MAX_DEFINITIONS = 200
NAME = r"[^\W\d]\w*"
_HEAD = re.compile(rf"\s*({NAME})\s*(?:\((\s*{NAME}\s*(?:,\s*{NAME}\s*)*)\)\s*)?=")

_LINES = Path(__file__).with_name("words.txt").read_text(encoding="utf-8").splitlines()
LIBRARY = [line for line in _LINES if line and not line.startswith("#")]
IN_LIBRARY = "words.txt"
"""The place of its definitions."""
LATER_WORDS = frozenset({"uses", "index", "if"})
"""They came after a release in which users could choose these names, so users still can."""


class Definition(NamedTuple):
    parameters: list[str]
    body: str
    place: str
    earlier: dict[str, "Definition"]
    """All that the body may use, so there is no recursion."""


def is_later_word(name: str, defined: Mapping[str, Definition]) -> bool:
    """Whether it is one of `LATER_WORDS`, and no user's definition has taken its name."""
    return name in LATER_WORDS and (name not in defined or defined[name].place == IN_LIBRARY)


def read_definition(
    text: str, place: str, earlier: dict[str, Definition], taken: Collection[str]
) -> dict[str, Definition]:
    """The earlier definitions and this one."""
    head = _HEAD.match(text)
    if head is None:
        raise Malformed(place, "expected NAME = … or NAME(PARAMETERS) = …")
    name, parameters = head[1], re.findall(NAME, head[2] or "")
    is_defined = name in earlier and not is_later_word(name, earlier)
    if is_defined or name in taken or len(set(parameters)) < len(parameters):
        raise Malformed(place, f"the name {show(name)} is taken, or a parameter is repeated")
    body = text[head.end() :].rjust(len(text))
    return earlier | {name: Definition(parameters, body, place, earlier)}
