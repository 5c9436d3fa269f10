"""A whole proof file: the proof of a claim, after those of the lemmas that it cites."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from math import inf

from wcgverify.kernel.proof.citations import EITHER, QUANTIFIERS
from wcgverify.prover.assembling.degrees import Body
from wcgverify.prover.core.library import Citation, Lemma

_UNNAMED = ("hypothesis-", EITHER, *QUANTIFIERS)


@dataclass(frozen=True)
class Proved:
    body: Body
    lemmas: Mapping[str, Lemma]
    """All that it cites, directly or not, each after those that it cites in turn."""
    beyond: str = ""
    """Of a bounded proof: the obligation that stayed open at higher degrees."""

    @property
    def max_degree(self) -> float:
        return top_degree(self.body)

    def as_lemmas(self, name: str) -> dict[str, Lemma]:
        return {**self.lemmas, name: {"name": name, **self.body}}


def top_degree(body: Body) -> float:
    return inf if "higher_degrees" in body else body.get("max_degree", inf)


def proof_document(proved: Proved, has_later_forms: bool = False) -> Body:
    """In the oldest version that surely holds it."""
    body, lemmas = proved.body, list(proved.lemmas.values())
    head: Body = {key: body[key] for key in ("claim", "max_degree") if key in body}
    has_variables = "variables" in body["claim"] or body["claim"]["over"] == "numbers"
    names_resources = any(
        "resource" in x.get("where", {}).get("of", "") for x in citations_in(body)
    )
    is_newest = has_variables or has_later_forms or names_resources or bool(lemmas)
    return {"format": f"wcg-proof/{3 if is_newest else 2}", **head, "lemmas": lemmas, **body}


def citations_in(proof: object) -> Iterator[Citation]:
    """In any part of a proof."""
    if isinstance(proof, dict):
        if "cite" in proof:
            yield proof
        for key in ("degrees", "higher_degrees", "citations", "proof", "lemma", "proofs"):
            yield from citations_in(proof.get(key))
    elif isinstance(proof, list):
        for part in proof:
            yield from citations_in(part)


def cited_in(proof: object) -> list[str]:
    """The names of the axioms and lemmas."""
    names = dict.fromkeys(citation["cite"] for citation in citations_in(proof))
    return [name for name in names if not name.startswith(_UNNAMED)]
