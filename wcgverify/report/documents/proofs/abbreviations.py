"""The kernel expands definitions. A reader wants their names back."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress

from wcgverify.kernel.document import Malformed, Rejected
from wcgverify.kernel.proof.polynomials import Atom
from wcgverify.kernel.proof.texts import counted
from wcgverify.kernel.proof.translation import values
from wcgverify.kernel.syntax import read_claim
from wcgverify.prover.terms.text import node_text, value_text
from wcgverify.prover.terms.trees import NoText

Abbreviations = Mapping[str, str]
"""From the pattern of an expansion to the use that it stands for."""


def abbreviations(definitions: Sequence[str]) -> Abbreviations:
    """Of the definitions whose value is a sum or an extreme, and whose parameters are profiles."""
    names = ["deviation", *(re.split(r"[(=]", line)[0].strip() for line in definitions)]
    found = {}
    for use in (name + arguments for name in names for arguments in ("(S)", "(S,T)")):
        with suppress(Malformed, Rejected, NoText):
            for text in _expansions(use, definitions):
                if " in " in text and all(re.search(rf"\b{x}\b", text) for x in _profiles(use)):
                    found[_pattern(text)] = re.sub(r"(?<=[(,])[ST]\b", r"\\g<\g<0>>", use)
    return found


def abbreviated(text: str, known: Abbreviations) -> str:
    for pattern in sorted(known, key=len, reverse=True):
        text = re.sub(pattern, known[pattern], text)
    return text


def _profiles(use: str) -> list[str]:
    return use[use.index("(") + 1 : -1].split(",")


def _expansions(use: str, definitions: Sequence[str]) -> Iterator[str]:
    """As written, and as the kernel normalises it if that is a single term."""
    claim = {"over": "pair", "statement": f"{use} >= 0", "define": list(definitions)}
    term = read_claim(claim, "definition").statement.args[0]
    yield node_text(term)
    for _, value in values(counted(term), Atom("d"))[:1]:
        if value is not None and list(value.above.terms.values()) == [1] and not value.factors:
            yield value_text(value) if len(value.above.atoms) == 1 else ""


def _pattern(text: str) -> str:
    seen: set[str] = set()

    def group(match: re.Match[str]) -> str:
        name, is_first = match[0], match[0] not in seen
        seen.add(name)
        return rf"(?P<{name}>\w+)" if is_first else f"(?P={name})"

    return r"(?<!\w)" + re.sub(r"\b[ST]\b", group, re.escape(text))
