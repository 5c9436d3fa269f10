"""An audit as `--json` shows it."""

from typing import Any

from wcgverify.checker.audit import Audit
from wcgverify.checker.tally import Observation, Tally
from wcgverify.claims.claim import Claim
from wcgverify.claims.evaluate import Comparison, simplified
from wcgverify.formats.trace_file import run_document
from wcgverify.formats.witness_file import case_document, real_document, values_document


def audit_document(audit: Audit) -> dict[str, Any]:
    claims = {name: _tally_document(tally) for name, tally in audit.tallies.items()}
    return run_document(audit.run) | {"faults": list(audit.faults), "claims": claims}


def players_of(claim: Claim, observation: Observation) -> dict[str, str]:
    """The names behind `u` and `v`, as far as they matter."""
    case = observation.case
    return {name: case.game.players[getattr(case, name)] for name in claim.bound_players}


def sides_of(observation: Observation) -> Comparison | None:
    """With exact sides where algebra can give them."""
    return observation.comparison and simplified(observation.comparison, observation.case)


def reason_not_applicable(tally: Tally, audit: Audit) -> str:
    if tally.excluded:
        return tally.excluded
    if not audit.run.moves and tally.entry.claim.family in ("move", "step", "multiset"):
        return "the run makes no step"
    return "hypotheses not met"


def _tally_document(tally: Tally) -> dict[str, Any]:
    claim = tally.entry.claim
    declared = {"variables": list(claim.variables), "covered": tally.covered}
    return {
        **(declared if claim.declared else {}),
        "status": tally.status,
        "checks": tally.checks,
        "tightest": tally.tightest and _observation_document(claim, tally.tightest),
        "violation": tally.violation and _observation_document(claim, tally.violation),
        "known_erratum": tally.is_known_erratum,
    }


def _observation_document(claim: Claim, observation: Observation) -> dict[str, Any]:
    document: dict[str, Any] = {"step": observation.step, **players_of(claim, observation)}
    if claim.over == "multiset":
        document |= case_document(claim, observation.case)
    if claim.declared:
        document["values"] = values_document(claim, observation.case)
    if stages := observation.case.stages:
        document |= {"S_after_steps": stages[0], "T_after_steps": stages[1]}
    if sides := sides_of(observation):
        document |= {
            "left": real_document(sides.left),
            "relation": sides.relation,
            "right": real_document(sides.right),
        }
    return document
