"""What the audited claims promise of a whole run, read off the form of their statements."""

from typing import NamedTuple

from gmpy2 import mpq

from wcgverify.checker.audit import Audit
from wcgverify.claims.case import Reading
from wcgverify.claims.ceilings import judge_steps, step_ceilings
from wcgverify.claims.reals import Real, ends
from wcgverify.claims.syntax import Node
from wcgverify.claims.terms import term
from wcgverify.claims.vocabulary import MOVING


class Decay(NamedTuple):
    """Each step lowers the potential by at least `amount`, or by that share of it."""

    amount: mpq
    is_share: bool


def step_bounds(audit: Audit) -> dict[str, Real]:
    """The bound of each applicable claim that has one."""
    bounds = {}
    for name, tally in audit.tallies.items():
        claim, seen = tally.entry.claim, tally.tightest
        if seen and not claim.declared and any(step_ceilings(claim.statement_tree)):
            _, bounds[name] = judge_steps(claim, seen.case, allow_bounds=True)
    return {name: bound for name, bound in bounds.items() if bound is not None}


def decays(audit: Audit) -> dict[str, Decay]:
    """From claims that held throughout and begin `P(S) - P(T) >= X` or `… >= X * P(S)`."""
    potential = "hphi" if audit.run.rule.hatted else "phi"
    found = {}
    for name, tally in audit.tallies.items():
        claim, seen = tally.entry.claim, tally.closest
        tree, given = claim.statement_tree, claim.given_tree
        if tally.status != "holds" or tally.entry.expect == "fails" or claim.family != "step":
            continue
        if not seen or claim.declared or tree.op != "compare" or (given and given.words() & MOVING):
            continue
        drop, amount = tree.args[:2]
        if tree.relations[0][0] != ">" or drop.op != "-":
            continue
        if not (_is(drop.args[0], potential, "S") and _is(drop.args[1], potential, "T")):
            continue
        is_share = amount.op == "*" and _is(amount.args[1], potential, "S")
        amount = amount.args[0] if is_share else amount
        if not amount.words() & MOVING:
            found[name] = Decay(ends(term(amount)(Reading(seen.case)))[0], is_share)
    return {name: decay for name, decay in found.items() if decay.amount > 0}


def _is(node: Node, word: str, profile: str) -> bool:
    return node.name == word and node.args[0].name == profile
