"""Definitions, as texts. The parser reads a body anew at each use, with the arguments in place."""

import re
from collections.abc import Collection
from pathlib import Path
from typing import NamedTuple

from wcgverify.kernel.document import Malformed, show

MAX_DEFINITIONS = 200
NAME = r"[^\W\d]\w*"
_HEAD = re.compile(rf"\s*({NAME})\s*(?:\((\s*{NAME}\s*(?:,\s*{NAME}\s*)*)\)\s*)?=")

_LINES = Path(__file__).with_name("words.txt").read_text(encoding="utf-8").splitlines()
LIBRARY = [line for line in _LINES if line and not line.startswith("#")]


class Definition(NamedTuple):
    parameters: list[str]
    body: str
    place: str
    earlier: dict[str, "Definition"]
    """All that the body may use, so there is no recursion."""


def read_definition(
    text: str, place: str, earlier: dict[str, Definition], taken: Collection[str]
) -> dict[str, Definition]:
    """The earlier definitions and this one."""
    head = _HEAD.match(text)
    if head is None:
        raise Malformed(place, "expected NAME = … or NAME(PARAMETERS) = …")
    name, parameters = head[1], re.findall(NAME, head[2] or "")
    if name in earlier or name in taken or len(set(parameters)) < len(parameters):
        raise Malformed(place, f"the name {show(name)} is taken, or a parameter is repeated")
    body = text[head.end() :].rjust(len(text))
    return earlier | {name: Definition(parameters, body, place, earlier)}
