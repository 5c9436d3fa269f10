"""Catalogues and written proofs, as the functions of the API take them."""

import weakref
from collections.abc import Sequence
from copy import copy
from os import PathLike
from pathlib import Path

from wcgverify.api.game import FilePath
from wcgverify.claims.catalogue import Catalogue
from wcgverify.claims.claim import Claim
from wcgverify.claims.written.lines import WrittenProof
from wcgverify.formats.catalogue_file import load_catalogue
from wcgverify.model.errors import InputError
from wcgverify.verdicts.known_proofs import definitions_for, require_usable

_homes: dict[int, Catalogue] = {}
"""The catalogue of each loaded claim. By identity, since claims with the same text are equal."""


def load_claims(path: FilePath | None = None) -> dict[str, Claim]:
    """The claims of a catalogue by id; without a path, the paper's.

    `prove` and `check` know their proofs, and the claims that those cite.
    """
    paper = load_catalogue()
    if path is None:
        return {name: entry.claim for name, entry in paper.entries.items()}
    catalogue = load_catalogue([Path(path)])
    theirs = paper.entries.keys() - {entry.claim.id for entry in catalogue.displaced.values()}
    own = (entry.claim for name, entry in catalogue.entries.items() if name not in theirs)
    return {claim.id: _at_home(claim, catalogue) for claim in own}


def _at_home(claim: Claim, catalogue: Catalogue) -> Claim:
    claim = copy(claim)  # The catalogue holds the original, which would never be let go.
    _homes[id(claim)] = catalogue
    weakref.finalize(claim, _homes.pop, id(claim))
    return claim


def catalogue_for(claim: Claim, claims: FilePath | Sequence[FilePath] | None) -> Catalogue:
    if claims is None:
        return _homes.get(id(claim)) or load_catalogue()
    paths = []
    for path in claims if isinstance(claims, list | tuple) else [claims]:
        if not isinstance(path, str | PathLike):
            found = type(path).__name__
            raise InputError(f"claims: expected the path of a catalogue, found a {found}")
        paths.append(Path(path))
    return load_catalogue(paths)


def given_proof(text: str | None, claim: Claim, catalogue: Catalogue) -> WrittenProof | None:
    if text is None:
        return None
    if not isinstance(text, str):
        raise InputError(f"proof: expected the text of a proof, found a {type(text).__name__}")
    proof = WrittenProof(text, definitions=definitions_for(claim, catalogue))
    require_usable(proof, claim, catalogue)
    return proof
