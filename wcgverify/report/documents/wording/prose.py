"""A catalogue's sentences, with the formulas between backticks typeset."""

import re
from collections.abc import Callable
from contextlib import suppress

from wcgverify.claims.claim import Claim
from wcgverify.claims.syntax import Node
from wcgverify.model.errors import InputError
from wcgverify.report.documents.wording.claim_text import inline_formula, symbol
from wcgverify.report.typesetting.blocks import Inline
from wcgverify.report.typesetting.text import one_line

_SCOPES = "step2", "run2", "multiset"
"""Between them, they have every variable."""
_LETTERS = "u", "v", "S", "T", "M", "M2"
"""The variables that are no numbers, and so no formulas."""


def prose(text: str, read: Callable[[str], Node] | None = None) -> list[Inline]:
    """What is not a formula of the claim language stays text, backticks and all.

    `read` knows the names of a proof, and raises `InputError` for anything else.
    """
    line: list[Inline] = []
    for index, part in enumerate(re.split("`([^`]+)`", one_line(text))):
        line += (_formula(part, read) or [f"`{part}`"]) if index % 2 else [part] * bool(part)
    return line


def _formula(text: str, read: Callable[[str], Node] | None) -> list[Inline]:
    with suppress(InputError):
        if read:
            return inline_formula(read(text))
    if text in _LETTERS:
        return [symbol(text)]
    for over in _SCOPES:
        with suppress(InputError):
            return inline_formula(Claim(text, over=over).statement_tree)
        with suppress(InputError):
            tree = Claim(f"{text} == 0", over=over).statement_tree
            if len(tree.relations) == 1:
                return inline_formula(tree.args[0])
    return []
