"""Check a run against a catalogue: every claim, at every iteration, for every player."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from wcgverify.checker.atoms import Columns
from wcgverify.checker.certified import certified_tallies
from wcgverify.checker.pairs import Pairs
from wcgverify.checker.sweep import Finding, Sweep
from wcgverify.checker.tally import Tally
from wcgverify.claims.case import Case, Setting
from wcgverify.claims.catalogue import Catalogue, Entry
from wcgverify.claims.claim import Claim
from wcgverify.claims.evaluate import judge
from wcgverify.claims.reals import Undefined
from wcgverify.dynamics.choices import objection
from wcgverify.dynamics.rule import Move, Rule
from wcgverify.dynamics.run import Run
from wcgverify.model.errors import InputError, quote
from wcgverify.model.numbers import brief
from wcgverify.model.psi import Multiset
from wcgverify.model.state import State


@dataclass(frozen=True)
class Audit:
    run: Run
    tallies: dict[str, Tally]
    faults: tuple[str, ...]
    """Where the run itself departs from the algorithm."""

    def passes(self, *, strict: bool) -> bool:
        """Known errata count only if `strict`."""
        return not self.faults and not any(
            tally.violation and (strict or not tally.is_known_erratum)
            for tally in self.tallies.values()
        )


def audit_run(run: Run, catalogue: Catalogue, on_step: Callable[[], object] | None = None) -> Audit:
    game, rule = run.game, run.rule
    start, end = State(game, game.start), State(game, run.profile)
    case = Case(Setting(game, visited=(start, end)), rule.epsilon)
    watches = [_Watch(entry, rule) for entry in catalogue.entries.values()]
    faults, pairs = [], Pairs(len(run.moves), end)

    def check(family: str, step: int | None, columns: Columns, **variables: Any) -> None:
        for watch in watches:
            if watch.claim.family == family and not watch.tally.excluded:
                watch.check(step, replace(case, **variables), columns)

    def check_pairs(step: int, state: State, columns: Columns) -> None:
        for (i, first), (j, second) in pairs.with_profile(step, state):
            check("pair", step, columns, S=first, T=second, stages=(i, j))

    check("game", None, Columns())
    check_pairs(0, start, Columns())
    check("profile", 0, Columns(), S=start)
    for step, (before, move, after) in enumerate(run.replay(), start=1):
        columns = Columns()
        if fault := objection(before, rule, move):
            faults.append(f"step {step}: {fault}")
        else:
            check("step", step, columns, S=before, T=after, u=move.player)
        check("move", step, columns, S=before, T=after, u=move.player)
        check("profile", step, columns, S=after)
        if any(watch.claim.over == "pair" for watch in watches):
            check_pairs(step, after, columns)
        _check_multisets(watches, step, before, move)
        if on_step:
            on_step()
    if fault := objection(end, rule, None):
        faults.append(fault)
    if not faults:
        check("run", None, Columns(), S=start, T=end, moves=run.moves)

    tallies = {watch.claim.id: watch.tally for watch in watches}
    for tally in certified_tallies(run) if rule.potential else ():
        if tallies.setdefault(tally.entry.claim.id, tally) is not tally:
            raise InputError(f"the claim id {quote(tally.entry.claim.id)} is taken by --potential")
    return Audit(run, tallies, tuple(faults))


class _Watch:
    """One claim over the course of a run."""

    def __init__(self, entry: Entry, rule: Rule) -> None:
        self.claim = claim = entry.claim
        self.tally = Tally(entry, _exclusion(claim, rule))
        self._free = claim.free_players
        self._sweep = Sweep(claim, self._free[-1]) if self._free else None

    def check(self, step: int | None, case: Case, columns: Columns) -> None:
        try:
            if len(self._free) < 2:
                self._check(step, case, columns)
                return
            for u in range(len(case.game.players)):
                case = case.with_player("u", u)
                self._check(step, case, columns)
        except Undefined as error:
            where = self._where(step, case)
            raise Undefined(f"claim {quote(self.claim.id)} is undefined {where}: {error}") from None

    def _check(self, step: int | None, case: Case, columns: Columns) -> None:
        if self._sweep is None:
            outcome = judge(self.claim, case)
            if outcome.status != "not-applicable":
                self.tally.record(step, 1, [Finding.of(outcome)], lambda _: case)
            return
        case_of = partial(case.with_player, self._free[-1])
        self.tally.record(step, *self._sweep.findings(case, columns), case_of)

    def _where(self, step: int | None, case: Case) -> str:
        where = "in this run" if step is None else f"at step {step}" if step else "at the start"
        if case.stages:
            where = "with S after {} steps and T after {}".format(*case.stages)
        if case.M is not None and case.b is not None:
            elements = ", ".join(map(brief, case.M.elements[:10]))
            return f"{where}, with M = {{{elements}}}, k = {case.k} and b = {brief(case.b)}"
        if len(self._free) == 2 or self.claim.family in ("move", "step"):
            return f"{where}, with u = {quote(case.game.players[case.u])}"
        return where


def _exclusion(claim: Claim, rule: Rule) -> str | None:
    if claim.algorithm not in (None, rule.algorithm):
        return f"about Algorithm {claim.algorithm}"
    if claim.algorithm and rule.potential:
        return "about Algorithm 2 with the paper's ρ"
    return None


def _check_multisets(watches: list[_Watch], step: int, before: State, move: Move) -> None:
    """On the resources that the move changes: M is the others' weights there, b the mover's."""
    relevant = [watch for watch in watches if watch.claim.over == "multiset"]
    if not relevant:
        return
    game = before.game
    changed = sorted(set(before.profile[move.player]).symmetric_difference(move.strategy))
    multisets = [
        Multiset(before.weights_on(link, without=move.player))
        for link in changed
        if link < len(game.resources)
    ]
    for multiset in multisets:
        multiset.psi(game.degree + 1)  # One table serves every order and every union.
    for watch in relevant:
        for case in _multiset_cases(watch.claim, multisets, game.degree + 1):
            case.b = game.weights[move.player]
            watch.check(step, case, Columns())


def _multiset_cases(claim: Claim, multisets: list[Multiset], top_order: int) -> Iterator[Case]:
    for first in multisets:
        for second in multisets if "M2" in claim.variables else (first,):
            for k in range(1, top_order + 1) if "k" in claim.variables else (1,):
                yield Case(M=first, M2=second, k=k)
