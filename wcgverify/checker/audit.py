"""Check a run against a catalogue: every claim, at every iteration, for every player."""

import json
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import product
from typing import Any

from gmpy2 import mpq

from wcgverify.checker.certified import certified_tallies
from wcgverify.checker.coverage import Coverage
from wcgverify.checker.pairs import Pairs
from wcgverify.checker.records import Finding, Records
from wcgverify.checker.sweep import Sweep
from wcgverify.checker.tally import Tally
from wcgverify.claims import work
from wcgverify.claims.case import Case, Reading, Setting
from wcgverify.claims.catalogue import Catalogue, Entry
from wcgverify.claims.claim import Claim
from wcgverify.claims.evaluate import judge, judge_statement
from wcgverify.claims.reals import PastLimit, Undefined
from wcgverify.claims.terms import truth
from wcgverify.dynamics.choices import objection
from wcgverify.dynamics.rule import Move, Rule
from wcgverify.dynamics.run import Run
from wcgverify.formats.witness_file import values_document
from wcgverify.model.errors import InputError, quote
from wcgverify.model.numbers import brief
from wcgverify.model.psi import Multiset
from wcgverify.model.state import State

_ALLOWANCE_PER_PART = 1_000
"""Units of work for one evaluation: for each player on each resource, and each listed profile."""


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
    game = run.game
    setting = Setting(game, visited=(State(game, game.start), State(game, run.profile)))
    parts = len(game.players) * len(game.resources)
    evaluations = work.Series(
        lambda: _ALLOWANCE_PER_PART * (parts + len(setting.states)), work.MAX_EXCESS
    )
    with work.series(evaluations):
        return _audit(run, catalogue, setting, on_step)


def _audit(
    run: Run, catalogue: Catalogue, setting: Setting, on_step: Callable[[], object] | None
) -> Audit:
    rule, (start, end) = run.rule, setting.visited
    case = Case(setting, rule.epsilon)
    faults, pairs, records = [], Pairs(len(run.moves), end), Records()
    watches: dict[Claim, _Watch] = {}
    by_family: defaultdict[str, list[_Watch]] = defaultdict(list)
    for entry in catalogue.entries.values():
        if entry.claim not in watches:
            watch = watches[entry.claim] = _Watch(entry, rule, records)
            by_family[entry.claim.family] += [] if watch.tally.excluded else [watch]

    def check(family: str, step: int | None, **variables: Any) -> None:
        here = replace(case, **variables)
        for watch in by_family[family]:
            watch.check(step, here)

    def check_pairs(step: int, state: State) -> None:
        for (i, first), (j, second) in pairs.with_profile(step, state):
            check("pair", step, S=first, T=second, stages=(i, j))

    for watch in by_family["numbers"]:
        watch.check_each(None, [(Case(), False)])
    check("game", None)
    check_pairs(0, start)
    check("profile", 0, S=start)
    for step, (before, move, after) in enumerate(run.replay(), start=1):
        if fault := objection(before, rule, move):
            faults.append(f"step {step}: {fault}")
        else:
            check("step", step, S=before, T=after, u=move.player)
        check("move", step, S=before, T=after, u=move.player)
        check("profile", step, S=after)
        if by_family["pair"]:
            check_pairs(step, after)
        _check_multisets(by_family["multiset"], step, before, move)
        if on_step:
            on_step()
    if fault := objection(end, rule, None):
        faults.append(fault)
    if not faults:
        check("run", None, S=start, T=end, moves=run.moves)

    tallies = {x.claim.id: watches[x.claim].tally.for_entry(x) for x in catalogue.entries.values()}
    for tally in certified_tallies(run) if rule.potential else ():
        if tallies.setdefault(tally.entry.claim.id, tally) is not tally:
            raise InputError(f"the claim id {quote(tally.entry.claim.id)} is taken by --potential")
    return Audit(run, tallies, tuple(faults))


class _Watch:
    """One text of a claim, over the course of a run."""

    def __init__(self, entry: Entry, rule: Rule, records: Records) -> None:
        self.claim = claim = entry.claim
        self.tally = Tally(entry, _exclusion(claim, rule))
        self._free = claim.free_players
        self._coverage = Coverage(claim) if claim.declared else None
        is_swept = self._free and not claim.declared
        self._sweep = Sweep(claim, self._free[-1], records) if is_swept else None

    def check(self, step: int | None, case: Case) -> None:
        """For every value of the claim's free players."""
        if self._sweep is None:
            for players in product(range(len(case.game.players)), repeat=len(self._free)):
                for name, player in zip(self._free, players, strict=True):
                    case = case.with_player(name, player)
                self.check_each(step, [(case, False)])
            return
        for u in range(len(case.game.players)) if len(self._free) == 2 else (case.u,):
            case = case.with_player("u", u)
            try:
                checks, findings = self._sweep.findings(case)
            except Undefined as error:
                raise self._undefined(step, case, error) from None
            self.tally.record(step, checks, findings, partial(case.with_player, self._free[-1]))

    def check_each(self, step: int | None, cases: list[tuple[Case, bool]]) -> None:
        """Each case comes with whether its hypotheses are known to be met."""
        claim, findings = self.claim, []
        if coverage := self._coverage:
            cases = [(valued, is_met) for case, is_met in cases for valued in coverage.cases(case)]
            self.tally.covered = coverage.account
        for index, (case, is_met) in enumerate(cases):
            try:
                outcome = judge_statement(claim, Reading(case)) if is_met else judge(claim, case)
            except Undefined as error:
                raise self._undefined(step, case, error) from None
            if outcome.status != "not-applicable":
                findings.append(Finding.of(outcome, index))
        self.tally.record(step, len(findings), findings, lambda index: cases[index][0])

    def _undefined(self, step: int | None, case: Case, error: Undefined) -> Undefined:
        where = self._where(step, case)
        if case.values:
            values = json.dumps(values_document(self.claim, case), ensure_ascii=False)
            where += f", at the values {values}"
        trouble = "cannot be judged" if isinstance(error, PastLimit) else "is undefined"
        return Undefined(f"claim {quote(self.claim.id)} {trouble} {where}: {error}")

    def _where(self, step: int | None, case: Case) -> str:
        if case.stages:
            where = "with S after {} steps and T after {}".format(*case.stages)
        elif step is None:
            where = "in this run" if self.claim.has_game else "in this audit"
        else:
            where = f"at step {step}" if step else "at the start"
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
    if not watches:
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
    b = game.weights[move.player]
    for watch in watches:
        watch.check_each(step, list(_multiset_cases(watch.claim, multisets, b, game.degree + 1)))


def _multiset_cases(
    claim: Claim, multisets: list[Multiset], b: mpq, top_order: int
) -> Iterator[tuple[Case, bool]]:
    """The hypotheses before the first that reads k or a declared variable are judged just once."""
    premise = claim.given_tree
    while premise and ("k" in premise.words() or premise.free):
        premise = premise.args[0] if premise.op == "and" else None
    for first in multisets:
        for second in multisets if "M2" in claim.scope_variables else (first,):
            try:
                holds = not premise or truth(premise, Reading(Case(M=first, M2=second, b=b)), [])
            except Undefined:
                holds = None  # Judging the case says where.
            if holds is not False:
                is_met = bool(holds) and premise is claim.given_tree
                for k in range(1, top_order + 1) if "k" in claim.scope_variables else (1,):
                    yield Case(M=first, M2=second, k=k, b=b), is_met
