"""A whole proof file: the proof of a claim, after those of the lemmas that it cites."""

from collections.abc import Iterator
from functools import lru_cache

from wcgverify.kernel.document import Undecided
from wcgverify.kernel.proof.axioms import AXIOMS
from wcgverify.kernel.proof.citations import EITHER, QUANTIFIERS
from wcgverify.prover.assembling.cases import NoProof
from wcgverify.prover.assembling.degrees import Body, prove_body
from wcgverify.prover.core.library import made_up, outlines, theorems
from wcgverify.prover.core.tactics import Stuck
from wcgverify.prover.core.tracing import listening
from wcgverify.prover.lemmas import Lemma, number_lemma
from wcgverify.prover.strategy import PROVER

DEFAULT_MAX_DEGREE = 6
_UNNAMED = ("hypothesis-", EITHER, *QUANTIFIERS)


def proof_document(body: Body, has_later_forms: bool = False) -> Body:
    """The file: the body, with the lemmas that it cites, in the oldest version that holds them."""
    lemmas: dict[str, Lemma] = {}
    with listening(None):  # The bundled lemmas are not what a user asks about.
        _gather(body, lemmas)
    head: Body = {key: body[key] for key in ("claim", "max_degree") if key in body}
    claims = [part["claim"] for part in (body, *lemmas.values()) if "claim" in part]
    has_variables = any("variables" in claim or claim["over"] == "numbers" for claim in claims)
    return {
        "format": "wcg-proof/3" if has_variables or has_later_forms else "wcg-proof/2",
        **head,
        "lemmas": list(lemmas.values()),
        **body,
    }


def cited_in(proof: object) -> Iterator[str]:
    """The names of the axioms and lemmas that any part of a proof cites."""
    if isinstance(proof, dict):
        if isinstance(name := proof.get("cite"), str) and not name.startswith(_UNNAMED):
            yield name
        for key in ("degrees", "higher_degrees", "citations", "proof", "lemma", "proofs"):
            yield from cited_in(proof.get(key))
    elif isinstance(proof, list):
        for part in proof:
            yield from cited_in(part)


def _gather(proof: Body, lemmas: dict[str, Lemma]) -> None:
    """Add the lemmas that a proof cites, each after those that it cites in turn."""
    for name in cited_in(proof):
        if name not in AXIOMS and name not in lemmas:
            lemma = proved_lemma(name)
            _gather(lemma, lemmas)
            lemmas[name] = lemma


@lru_cache(maxsize=512)
def proved_lemma(name: str) -> Lemma:
    """For every degree: a bundled lemma is cited without a thought of its range."""
    try:
        if name in made_up:
            return made_up[name]
        if theorems()[name].claim.over == "numbers":
            return number_lemma(PROVER, name)
        body, obligation = prove_body(outlines()[name], DEFAULT_MAX_DEGREE, automatic=False)
    except (NoProof, Stuck, Undecided) as error:
        body, obligation = {}, str(error) or "Its outline leads to no proof"
    if obligation:
        raise NoProof(f"In the lemma {name}. {obligation}")
    return {"name": name, **body}
