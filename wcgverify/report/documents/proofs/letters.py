"""The letters that a proof brings in, kept apart from those that the claim defines or declares."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

_KERNEL_TERMS = {r"load\(X0\)": "L", r"load\(X1\)": "K", r"load\(X2\)": "B", r"(?<!\$)\bj\b": "k"}
_KERNEL_TERMS |= {r"size\(U0\)": "L", r"size\(U1\)": "K", r"size\(U2\)": "B"}
_KERNEL_TERMS |= {rf"(?<!\$)\b[XU]{i}\b": letter for i, letter in enumerate("XYZ")}
"""The other users of a resource, their loads, and its degree."""
_OF_A_RULE = re.compile(r"j|[pRXU]\d+")
_LETTER = re.compile(r"(?<!\$)\b[A-Za-z]\d*\b(?!\()")
"""The kernel expands definitions and marks declared variables, so this is none of the user's."""


@dataclass(frozen=True)
class Letters:
    taken: frozenset[str] = frozenset()
    declared: frozenset[str] = frozenset()

    @staticmethod
    def avoiding(definitions: Iterable[str], variables: Iterable[str] = ()) -> "Letters":
        defined = (re.split(r"[(=]", line)[0].strip() for line in definitions)
        declared = frozenset(variables)
        return Letters(declared.union(defined), declared)

    def marked(self, term: str) -> str:
        """A citation may name a declared variable without its `$`, unless a rule has that name."""
        plain = {name for name in self.declared if not _OF_A_RULE.fullmatch(name)}
        return re.sub(r"\$?\w+", lambda match: "$" * (match[0] in plain) + match[0], term)

    def put_in(self, text: str) -> str:
        """A text in the kernel's terms, with the letters that the reader sees."""
        for pattern, letter in _KERNEL_TERMS.items():
            text = re.sub(pattern, letter, text)
        return _LETTER.sub(lambda match: self._fresh(match[0]), text)

    def _fresh(self, letter: str) -> str:
        while letter in self.taken:
            letter += "0"
        return letter
