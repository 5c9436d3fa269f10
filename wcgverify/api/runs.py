"""Running and auditing the two algorithms."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from pathlib import Path
from typing import Literal

from wcgverify.api.claims import require_claim
from wcgverify.api.game import CongestionGame, FilePath, NamedProfile, named_profile, unwrap
from wcgverify.checker.audit import audit_run
from wcgverify.checker.summary import sides_of
from wcgverify.checker.tally import Tally
from wcgverify.claims.catalogue import Catalogue
from wcgverify.claims.claim import Claim
from wcgverify.claims.reals import Enclosure
from wcgverify.dynamics.rule import Rule
from wcgverify.dynamics.run import Run, run_algorithm
from wcgverify.formats.catalogue_file import load_catalogue
from wcgverify.formats.game_file import read_profile
from wcgverify.formats.potential_file import read_potential
from wcgverify.formats.saving import write_json
from wcgverify.formats.trace_file import trace_document
from wcgverify.model.errors import InputError
from wcgverify.model.numbers import describe, read_epsilon, to_fraction, whole


@dataclass(frozen=True)
class Move:
    """Costs and potentials are hatted for Algorithm 1."""

    player: str
    strategy: tuple[str, ...]
    cost_before: Fraction
    cost_after: Fraction
    potential_before: Fraction
    potential_after: Fraction


@dataclass(frozen=True)
class Solution:
    algorithm: int
    epsilon: Fraction
    moves: tuple[Move, ...]
    profile: tuple[tuple[str, ...], ...]
    factor: Fraction
    """Achieved, in the original game."""
    guarantee: Fraction
    _run: Run = field(repr=False, compare=False)

    def save(self, path: FilePath) -> None:
        """As a trace for `recheck`."""
        write_json(Path(path), trace_document(self._run))


@dataclass(frozen=True)
class ClaimAudit:
    """`step`, `left` and `right` are of the first violation, or else of the tightest case."""

    status: Literal["holds", "violated", "not-applicable", "undecided"]
    checks: int
    step: int | None = None
    left: Fraction | None = None
    """None where a side is not known as a rational."""
    right: Fraction | None = None
    covered: str | None = None
    """In words, the values that declared variables were given."""


@dataclass(frozen=True)
class Audit:
    solution: Solution
    claims: Mapping[str, ClaimAudit]


def solve(
    game: CongestionGame,
    *,
    algorithm: int,
    epsilon: object,
    start: NamedProfile | None = None,
    potential: FilePath | None = None,
) -> Solution:
    """Run Algorithm 1 or 2 of Ren, Wu, Xu and Yang to its end."""
    model = unwrap(game)
    model.require_condition_1("rescaled() changes the units exactly and keeps every cost ratio")
    if start is not None:
        model = replace(model, start=read_profile(start, model, "start"))
    certified = None if potential is None else read_potential(Path(potential))
    number = whole(algorithm, "algorithm", least=1, most=2)
    run = run_algorithm(model, Rule.of(model, number, read_epsilon(epsilon), certified))
    return Solution(
        algorithm=number,
        epsilon=to_fraction(run.rule.epsilon),
        moves=tuple(
            Move(
                model.players[step.player],
                tuple(model.link_names(step.strategy)),
                *map(to_fraction, step[2:]),
            )
            for step in run.steps
        ),
        profile=named_profile(model, run.profile),
        factor=to_fraction(run.factor),
        guarantee=to_fraction(run.rule.guarantee),
        _run=run,
    )


def audit(solution: Solution, claims: Iterable[Claim] | None = None) -> Audit:
    """Check every iteration of a run against these claims, by default the paper's."""
    if not isinstance(solution, Solution):
        raise InputError(f"solution: expected the result of solve(), found {describe(solution)}")
    if isinstance(claims, Claim | Mapping):
        raise InputError(f"claims: expected a list of Claim, found {describe(claims)}")
    catalogue = load_catalogue() if claims is None else Catalogue()
    for claim in claims or ():
        catalogue = catalogue.with_claim(require_claim(claim))
    result = audit_run(solution._run, catalogue)
    if result.faults:
        raise RuntimeError(f"the run departs from the algorithm: {result.faults[0]}")
    return Audit(solution, {name: _claim_audit(x) for name, x in result.tallies.items()})


def _claim_audit(tally: Tally) -> ClaimAudit:
    seen = tally.tightest
    sides = seen and sides_of(seen)
    if not (seen and sides):
        step = seen.step if seen else None
        return ClaimAudit(tally.status, tally.checks, step, covered=tally.covered)
    left, right = (
        None if isinstance(side, Enclosure) else to_fraction(side)
        for side in (sides.left, sides.right)
    )
    return ClaimAudit(tally.status, tally.checks, seen.step, left, right, tally.covered)
