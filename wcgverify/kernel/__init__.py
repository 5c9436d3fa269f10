"""The kernel: judges evidence from the document alone, with the standard library alone."""

from dataclasses import dataclass

from wcgverify.kernel.document import (
    Malformed,
    Rejected,
    Undefined,
    part_of_work,
    read_format,
    read_table,
    show,
    work_for,
    work_limit,
)
from wcgverify.kernel.potential import check_potential
from wcgverify.kernel.proof import check_proof
from wcgverify.kernel.syntax import used_definitions
from wcgverify.kernel.trace import check_trace
from wcgverify.kernel.witness import check_witness

__all__ = ["Judgement", "Malformed", "recheck"]


@dataclass(frozen=True)
class Judgement:
    """Whether evidence of some kind was accepted, and one sentence that says why."""

    accepted: bool
    kind: str
    reason: str
    claim: str = ""
    """The text that a witness or a proof is about."""
    warnings: tuple[str, ...] = ()
    """What a reader might overlook. They come from outside the kernel, and change no verdict."""

    def __bool__(self) -> bool:
        return self.accepted


def _check_potential(document: object) -> str:
    with part_of_work():
        potential = check_potential(document)
    weights = "any W" if potential.max_weight is None else f"W ≤ {show(potential.max_weight)}"
    return (
        f"this is a ρ-approximate potential with ρ = {show(potential.rho)} for every game with "
        f"d ≤ {potential.degree} and {weights}"
    )


_CHECKS = {
    "witness": check_witness,
    "trace": check_trace,
    "proof": check_proof,
    "potential": _check_potential,
}


def recheck(document: object) -> Judgement:
    """Judge parsed JSON, whose numbers are int, Decimal or str. Raises Malformed if it is that."""
    keys = read_table(document, "evidence")
    kind = read_format(keys.get("format"), "format", _CHECKS)
    try:
        with work_limit(work_for(document)):
            accepted, reason = True, _CHECKS[kind](document)
    except Undefined as error:
        accepted, reason = False, f"the claim is undefined here: {error}"
    except Rejected as error:
        accepted, reason = False, str(error)
    except RecursionError:
        accepted, reason = False, "the evidence is nested too deeply for the kernel"
    return Judgement(accepted, kind, reason.rstrip(".") + ".", _claim_text(keys.get("claim")))


def _claim_text(claim: object) -> str:
    if not isinstance(claim, dict):
        return ""
    over, given, statement = (
        text if isinstance(text := claim.get(key), str) else ""
        for key in ("over", "given", "statement")
    )
    if isinstance(declarations := claim.get("variables"), list) and declarations:
        over += f", for all {' and '.join(map(str, declarations))}"
    whole = f"Over {over}{', given ' * bool(given.strip())}{given}: {statement}"
    lines = list(map(str, claim["define"])) if isinstance(claim.get("define"), list) else []
    if used := used_definitions((given, statement), lines):
        whole += f", where {'; '.join(used)}"
    return " ".join(whole.split())
