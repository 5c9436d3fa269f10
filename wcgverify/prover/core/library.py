"""The outlines of the bundled proofs: auxiliary lemmas, and what each proof cites."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any, NamedTuple

from wcgverify.claims.claim import Claim
from wcgverify.formats.bundled import PROOFS_CHECKS
from wcgverify.formats.catalogue_file import load_catalogue
from wcgverify.formats.documents import read_document
from wcgverify.kernel import syntax
from wcgverify.kernel.proof.axioms import AXIOMS, Theorem

FOLDER = PROOFS_CHECKS / "outlines"
Citation = dict[str, Any]
"""As in a proof file: `cite`, and optionally `where`."""
Case = dict[str, Any]
"""As in a proof file: `citations` and `proof`."""
made_up: dict[str, dict[str, Any]] = {}
"""The lemmas that the prover has made up and proved, as a proof file holds them."""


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
        lists = tuple(claim.define), tuple(claim.variables)
        return Text(claim.id, claim.over, claim.given, claim.statement, *lists)

    def document(self) -> dict[str, Any]:
        texts = self._asdict().items()
        lists = {key: list(lines) for key, lines in texts if isinstance(lines, tuple) and lines}
        return {key: text for key, text in texts if isinstance(text, str)} | lists


@dataclass(frozen=True)
class Outline:
    """A claim and what its proof may cite. The prover finds the instances and the algebra."""

    claim: Text
    cites: tuple[Citation, ...] = ()
    standard: bool = False
    """Whether the automatic prover may cite the claim."""
    induction: tuple[str, ...] = ()
    """Of a lemma over `numbers`: the variables to induct on, outermost first."""

    @cached_property
    def parsed(self) -> syntax.Claim:
        return syntax.read_claim(self.claim.document(), "claim")


@cache
def outlines() -> Mapping[str, Outline]:
    catalogue, found = load_catalogue(), {}
    for path in sorted(FOLDER.glob("*.toml")):
        document = read_document(path)
        for table in document.get("proof", ()):
            name = table["id"]
            if "statement" in table:
                claim = Text(name, table["over"], table.get("given", ""), table["statement"])
                texts = claim.given, claim.statement
                used = syntax.used_definitions(texts, document.get("define", ()))
                claim = claim._replace(define=tuple(used), variables=(*table.get("variables", ()),))
            else:
                claim = Text.of(catalogue.entry(name).claim)
            cites, plan = map(_citation, table.get("cites", ())), table.get("induction", ())
            found[name] = Outline(claim, (*cites,), table.get("standard", False), (*plan,))
    return found


def _citation(entry: str | Mapping[str, str]) -> Citation:
    if isinstance(entry, str):
        return {"cite": entry}
    return {"cite": entry["cite"], "where": {x: entry[x] for x in entry if x != "cite"}}


@cache
def theorems() -> dict[str, Theorem]:
    """Lemmas are taken for granted here. Those that a proof ends up citing are proved after it.

    The lemmas that the prover makes up are added as it proves them.
    """
    return AXIOMS | {name: Theorem(outline.parsed) for name, outline in outlines().items()}


@cache
def base_lemmas() -> tuple[str, ...]:
    """The lemmas over `numbers` whose instances the prover finds by itself."""
    found = outlines().items()
    return tuple(name for name, x in found if x.standard and x.claim.over == "numbers")


def outline_for(claim: Claim) -> Outline | None:
    """By the claim's text alone."""
    parsed = Outline(Text.of(claim)).parsed
    return next((outline for outline in outlines().values() if outline.parsed == parsed), None)
