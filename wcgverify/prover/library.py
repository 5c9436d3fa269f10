"""The outlines of the bundled proofs: auxiliary lemmas, and what each proof cites."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

from wcgverify.claims.claim import Claim
from wcgverify.formats.bundled import PROOFS_CHECKS
from wcgverify.formats.catalogue_file import load_catalogue
from wcgverify.formats.documents import read_document
from wcgverify.formats.witness_file import claim_document
from wcgverify.kernel import syntax

FOLDER = PROOFS_CHECKS / "outlines"

Citation = dict[str, Any]
"""As in a proof file: `cite`, and optionally `where`."""


@dataclass(frozen=True)
class Outline:
    """A claim and what its proof may cite. The prover finds the instances and the algebra."""

    claim: Claim
    cites: tuple[Citation, ...] = ()
    standard: bool = False
    """Whether the automatic prover may cite the claim."""

    @cached_property
    def parsed(self) -> syntax.Claim:
        return syntax.read_claim(claim_document(self.claim), "claim")


@cache
def outlines() -> Mapping[str, Outline]:
    catalogue, found = load_catalogue(), {}
    for path in sorted(FOLDER.glob("*.toml")):
        for table in read_document(path).get("proof", ()):
            name = table["id"]
            if "statement" in table:
                given = table.get("given", "")
                claim = Claim(table["statement"], over=table["over"], given=given, id=name)
            else:
                claim = catalogue.entry(name).claim
            cites = tuple(map(_citation, table.get("cites", ())))
            found[name] = Outline(claim, cites, table.get("standard", False))
    return found


def _citation(entry: str | Mapping[str, str]) -> Citation:
    if isinstance(entry, str):
        return {"cite": entry}
    return {"cite": entry["cite"], "where": {x: entry[x] for x in entry if x != "cite"}}


def outline_for(claim: Claim) -> Outline | None:
    """By the claim's text alone."""
    parsed = Outline(claim).parsed
    return next((outline for outline in outlines().values() if outline.parsed == parsed), None)


def printed_citations() -> Mapping[str, list[str]]:
    table: Mapping[str, list[str]] = read_document(FOLDER / "as-printed.toml")["rests_on"]
    return table
