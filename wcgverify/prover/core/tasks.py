"""A claim to be proved, with what its proof may rest on."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from wcgverify.claims.claim import Claim
from wcgverify.claims.written.lines import Induction
from wcgverify.kernel import syntax
from wcgverify.kernel.proof.axioms import Theorem
from wcgverify.prover.core.library import Citation, theorems


class Text(NamedTuple):
    """A claim as a proof file holds it."""

    id: str
    over: str
    given: str
    statement: str
    define: tuple[str, ...] = ()
    variables: tuple[str, ...] = ()

    @staticmethod
    def of(claim: Claim) -> "Text":
        lists = tuple(map(str, claim.define)), tuple(claim.variables)
        return Text(claim.id, claim.over, claim.given, claim.statement, *lists)

    def document(self) -> dict[str, Any]:
        texts = self._asdict().items()
        lists = {key: list(lines) for key, lines in texts if isinstance(lines, tuple) and lines}
        return {key: text for key, text in texts if isinstance(text, str)} | lists


class Hint(NamedTuple):
    """A theorem to cite. The prover finds a term for each variable that has none here."""

    name: str
    terms: Mapping[str, syntax.Node]
    """By the theorem's variables, of which a declared x is `$x`."""
    is_sound: bool = True
    """Otherwise it is only taken as true, and what follows from it may be false."""


class Wanted(NamedTuple):
    """What a `take` asks for. The task's last hint is to be cited at such values."""

    variables: Mapping[str, str]
    """With their sorts."""
    condition: syntax.Node
    precedent: tuple[Citation, ...] = ()
    """What was cited to show that they exist."""


@dataclass(frozen=True)
class Task:
    claim: Text
    theorems: Mapping[str, Theorem] = field(default_factory=theorems)
    unasked: tuple[str, ...] = ()
    """The lemmas about games that the prover may cite of its own accord."""
    is_line: bool = False
    """Whether it is a step of a written proof, which should follow from its hints in few steps."""
    hints: tuple[Hint, ...] = ()
    """What the author cites, and then the lines above."""
    inductions: tuple[Induction, ...] = ()
    """Those that the author asks for, outermost first."""
    wanted: Wanted | None = None
    effort: float = 1
    """As a share of the usual work. With less, it tries no more degrees than the claim has."""
    makes_lemmas: bool = True
    """Those that the prover makes up rest on the base lemmas, so a base lemma may cite none."""

    @cached_property
    def parsed(self) -> syntax.Claim:
        return syntax.read_claim(self.claim.document(), "claim")
