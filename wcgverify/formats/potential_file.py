"""The format `wcg-potential/1`, read only once the kernel has accepted it."""

from pathlib import Path

from wcgverify.formats.documents import mapping, read_document, require_format
from wcgverify.kernel import Malformed, recheck
from wcgverify.model.errors import InputError
from wcgverify.model.numbers import rational
from wcgverify.model.potential import Potential

FORMAT = "wcg-potential/1"


def read_potential(path: Path) -> Potential:
    document = read_document(path)
    try:
        return potential_from(document)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def potential_from(value: object) -> Potential:
    document = mapping(value, "potential")
    require_format(document, FORMAT)
    try:
        judgement = recheck(document)
    except Malformed as error:
        raise InputError(str(error)) from None
    if not judgement.accepted:
        raise InputError(f"the kernel rejects this potential: {judgement.reason}")
    bound = document.get("max_weight")
    terms = sorted(document["terms"], key=lambda term: rational(term["k"], "k"))
    return Potential(
        max_weight=None if bound is None else rational(bound, "max_weight"),
        rho=rational(document["rho"], "rho"),
        terms=tuple(
            (
                tuple(rational(a, "load") for a in term["load"]),
                tuple(rational(a, "weight") for a in term["weight"]),
            )
            for term in terms
        ),
        document=document,
    )
