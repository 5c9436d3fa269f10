"""How good a file of evidence is, so that a weaker result never takes its place.

A merit has one or more measures, each the larger the better. One file is as good as another if it
is so by every measure. A file about something else has no merit, which is None.
"""

import re
from collections.abc import Mapping
from contextlib import suppress
from math import inf
from typing import Any

from gmpy2 import mpq

from wcgverify.claims.claim import Claim
from wcgverify.formats.game_file import game_from
from wcgverify.formats.witness_file import case_from, claim_document
from wcgverify.landscape.landscape import Landscape
from wcgverify.model.errors import InputError
from wcgverify.search.instances.instance import instance_of
from wcgverify.search.shrinking.shrinker import rank_of
from wcgverify.verdicts.unknown import OpenClaim

Document = Mapping[str, Any]
Merit = tuple[Any, ...]

_PROOF, _WITNESS = 0, 1  # A witness settles what a proof up to some degree leaves open.


def is_as_good(one: Merit, other: Merit) -> bool:
    return all(x >= y for x, y in zip(one, other, strict=True))


def merit_for_claim(claim: Claim, document: Document) -> Merit | None:
    """A proof is better for more degrees, and a witness for being smaller."""
    if not _is_about(claim, document):
        return None
    if _is_proof(document):
        return ((_PROOF, _highest_degree(document)),)
    instance = instance_of(case_from(document, claim.declared), is_pair=claim.over == "pair")
    is_empty_run = claim.family == "run" and not document.get("moves")
    rank = rank_of(instance, is_empty_run=is_empty_run)
    return ((_WITNESS, *(-size for size in rank)),)


def merit_for_unknown(claim: OpenClaim, direction: int, document: Document) -> Merit | None:
    """Either side is better for a value nearer to the other, and a proof for more degrees too."""
    value = _value_in(claim, document)
    if value is None:
        return None
    if _is_proof(document):
        return -direction * value, _highest_degree(document)
    return direction * value, inf


def merit_as_hardest(
    degree: int, players: int, max_weight: mpq | None, document: Document
) -> Merit | None:
    """The best factor of a game that `hardest` could have found with these arguments."""
    game = game_from(document).rescaled()
    is_alike = game.profile_count == 2**players and len(game.players) == players
    if not is_alike or game.degree > degree or (max_weight and game.max_weight > max_weight):
        return None
    return (Landscape(game).best_factor,)


def _is_proof(document: Document) -> bool:
    return str(document["format"]).startswith("wcg-proof/")


def _highest_degree(proof: Document) -> float:
    return inf if proof.keys() & {"higher_degrees", "proof"} else int(proof["max_degree"])


def _is_about(claim: Claim, document: Document) -> bool:
    def words(fields: Document) -> list[list[str]]:
        texts = [fields.get(key) or "" for key in ("over", "given", "statement")]
        texts += [*(fields.get("variables") or ()), *(fields.get("define") or ())]
        return [text.split() for text in texts]

    return words(document["claim"]) == words(claim_document(claim))


def _value_in(claim: OpenClaim, document: Document) -> mpq | None:
    """The number that stands for C in the document's text."""
    text = str(document["claim"])
    in_parentheses = re.findall(r"\((-?[0-9]+(?:/[1-9][0-9]*)?)\)", text)
    for value in map(mpq, [*in_parentheses, *re.findall("[0-9]+", text)]):
        with suppress(InputError):
            if _is_about(claim.at(value), document):
                return value
    return None
