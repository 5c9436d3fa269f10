"""Where every engine hands in its cases: exact judgement, the kernel's, and the budget."""

import time
from collections.abc import Callable

from gmpy2 import mpq

from wcgverify.claims.case import Case
from wcgverify.claims.claim import Claim
from wcgverify.claims.evaluate import Outcome
from wcgverify.formats.witness_file import case_document
from wcgverify.model.long_work import OutOfTime
from wcgverify.model.numbers import exact_text
from wcgverify.search.instances.hints import hints_of
from wcgverify.search.instances.instance import Instance, first_cases_of
from wcgverify.search.judging.judgement import is_accepted, outcome_of, slack_of
from wcgverify.search.judging.tally import Tally

_CASES_PER_INSTANCE = 400  # A crowd has too many pairs of u and v to try them all.


class Found(Exception):
    """Ends an engine's work."""

    def __init__(self, case: Case) -> None:
        super().__init__()
        self.case = case


class OutOfBudget(Exception):
    """Ends an engine's work: the cases or the time are used up."""


class Examiner:
    def __init__(
        self,
        claim: Claim,
        *,
        cases: float = float("inf"),
        deadline: float = float("inf"),
        tightest: bool = False,
        wanted: Callable[[Case, Outcome], bool] | None = None,
        shrunk: Callable[[Claim, Case, float], list[Case]] = lambda _, case, __: [case],
    ) -> None:
        """`deadline` is on the monotonic clock. A violation that is not `wanted` is passed over.
        `shrunk` gives the versions of a violation to offer the kernel, in turn."""
        self.claim, self.tally = claim, Tally()
        self._most_cases, self._deadline = cases, deadline
        self._tightest, self._wanted, self._shrunk = tightest, wanted, shrunk
        self._least_slack: mpq | None = None

    def screen(self, count: int) -> None:
        """Account for cases that are about to be tried."""
        if self.tally.cases + count > self._most_cases or time.monotonic() > self._deadline:
            raise OutOfBudget
        self.tally.cases += count

    def examine_instance(self, instance: Instance) -> None:
        for case in first_cases_of(self.claim, instance, _CASES_PER_INSTANCE):
            self.examine(case)

    def examine(self, case: Case) -> Outcome | None:
        """None if the claim has no value in the case."""
        self.screen(1)
        tally = self.tally
        try:
            outcome = outcome_of(self.claim, case)
        except OutOfTime:
            tally.cases -= 1  # A case that was cut short was not tried.
            raise
        tally.judged += 1
        if outcome is None:
            tally.undefined += 1
            if tally.first_undefined is None:
                tally.first_undefined = case_document(self.claim, case)
        elif outcome.status == "holds":
            self._note_met(case)
            if self._tightest:
                self._note_slack(case, slack_of(outcome))
        elif outcome.status == "undecided":
            tally.undecided += 1
            tally.first_limit = tally.first_limit or outcome.limit
        elif outcome.status == "violated" and (not self._wanted or self._wanted(case, outcome)):
            for version in self._shrunk(self.claim, case, self._deadline):
                if is_accepted(self.claim, version):
                    self._note_met(version)
                    raise Found(version)
            tally.undecided += 1  # The kernel cannot follow.
        return outcome

    def _note_met(self, case: Case) -> None:
        self.tally.met += 1
        if case.setting:
            game = case.game
            sizes = {"N": len(game.players), "E": len(game.resources), "d": game.degree}
            sizes["steps"] = len(case.moves)
            if hints_of(self.claim).enumerates:
                sizes["profiles"] = game.profile_count or 0
        elif self.claim.over == "multiset":
            sizes = {"size": len(case.M.elements) if case.M else 0, "k": case.k}
        else:
            return
        largest = self.tally.largest
        for name, size in sizes.items():
            if size > largest.get(name, 0):
                largest[name] = size

    def _note_slack(self, case: Case, slack: mpq | None) -> None:
        if slack is not None and (self._least_slack is None or slack < self._least_slack):
            self._least_slack = slack
            self.tally.closest = case_document(self.claim, case)
            self.tally.closest_slack = exact_text(slack)
