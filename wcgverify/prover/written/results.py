"""What is known of a written proof, line by line."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, Literal

from wcgverify.claims.claim import Claim
from wcgverify.claims.written.lines import WrittenProof

NOT_REACHED = "The prover was stopped before it had an answer"


@dataclass(frozen=True)
class LineVerdict:
    """With the lines above taken as true."""

    line: int
    text: str
    verdict: Literal["proved", "refuted", "undecided"]
    max_degree: int | None = None
    """Of a line that is proved only up to some degree."""
    witness: Mapping[str, Any] | None = None
    """A document that the kernel has accepted, against the line as a claim."""
    missing: str = ""
    """Of an undecided line: the obligation that stayed open."""
    proved_if: tuple[str, ...] = ()
    """Of an undecided line: the unproved claims from which it follows."""
    rests_on: tuple[str, ...] = ()
    """The claims and standard lemmas that its certificate cites."""
    uses: tuple[int, ...] = ()
    """The lines above that its certificate cites."""


@dataclass(frozen=True)
class JudgedProof:
    claim: Claim
    proof: WrittenProof
    lines: tuple[LineVerdict, ...]
    ending: LineVerdict
    """That the claim follows from the lines. Its `line` is where that stayed open, or else 0."""
    main: int = 0
    """The line with the one inequality that matters, or 0."""

    @property
    def is_complete(self) -> bool:
        return all(x.verdict == "proved" for x in (*self.lines, self.ending))

    @property
    def proved_if(self) -> tuple[str, ...]:
        """The unproved claims that it cites, if it lacks nothing else."""
        parts = (*self.lines, self.ending)
        if any(x.verdict != "proved" and not x.proved_if for x in parts):
            return ()
        return tuple(dict.fromkeys(name for x in parts for name in x.proved_if))

    def undecided(self, why: str) -> "JudgedProof":
        """Without any verdict that rests on a certificate."""

        def opened(x: LineVerdict) -> LineVerdict:
            return x if x.witness else LineVerdict(x.line, x.text, "undecided", missing=why)

        return replace(self, lines=tuple(map(opened, self.lines)), ending=opened(self.ending))


def unjudged(claim: Claim, proof: WrittenProof) -> JudgedProof:
    lines = (LineVerdict(x.number, x.text, "undecided") for x in proof.walk() if x.has_verdict)
    ending = LineVerdict(0, "", "undecided")
    return JudgedProof(claim, proof, tuple(lines), ending).undecided(NOT_REACHED)


def as_one_line(claim: Claim, max_degree: int | None, rests_on: tuple[str, ...]) -> JudgedProof:
    """Of a claim that is proved, and not written out."""
    text = " ".join(claim.statement.split())
    line = LineVerdict(1, text, "proved", max_degree, rests_on=rests_on)
    return JudgedProof(claim, WrittenProof(text + "\n"), (line,), LineVerdict(0, "", "proved"))
