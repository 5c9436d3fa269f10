"""What an audit has seen of one claim."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

from gmpy2 import mpq

from wcgverify.checker.records import Finding
from wcgverify.claims.case import Case
from wcgverify.claims.catalogue import Entry
from wcgverify.claims.evaluate import Comparison, Status
from wcgverify.model.numbers import log10


@dataclass(frozen=True)
class Observation:
    step: int | None
    """The step, or the profile after that many steps. None for a game or a whole run."""
    case: Case
    comparison: Comparison | None
    slack: mpq | None


@dataclass
class Tally:
    entry: Entry
    excluded: str | None = None
    """Why the claim is not about this run at all."""
    covered: str | None = None
    """The values that declared variables were given."""
    checks: int = 0
    """Cases that met the hypotheses, or were not known to miss them."""
    undecided: bool = False
    violation: Observation | None = None
    """The first."""
    violated_steps: set[int | None] = field(default_factory=set)
    closest: Observation | None = None
    """The tightest among the cases in which the claim held."""
    log_slacks: dict[int, float | None] = field(default_factory=dict)
    """For plots: log₁₀(larger side / smaller side − 1) at each step's tightest, None if equal."""

    @property
    def status(self) -> Status:
        if self.violation:
            return "violated"
        if self.undecided:
            return "undecided"
        return "holds" if self.checks else "not-applicable"

    @property
    def tightest(self) -> Observation | None:
        return self.violation or self.closest

    @property
    def is_known_erratum(self) -> bool:
        return self.violation is not None and self.entry.expect == "fails"

    def for_entry(self, entry: Entry) -> "Tally":
        """The same results under another id of the same text."""
        trees = (x.claim.statement_tree.walk() for x in (self.entry, entry))
        twins = dict(zip(*trees, strict=True))

        def moved(seen: Observation | None) -> Observation | None:
            if seen is None or seen.comparison is None:
                return seen
            chain = twins[seen.comparison.chain]
            return replace(seen, comparison=replace(seen.comparison, chain=chain))

        return replace(
            self, entry=entry, violation=moved(self.violation), closest=moved(self.closest)
        )

    def record(
        self, step: int | None, checks: int, findings: list[Finding], case_of: Callable[[int], Case]
    ) -> None:
        """`case_of` gives the case of a finding's `which`."""
        self.checks += checks

        def observed(finding: Finding) -> Observation:
            telling = finding.outcome.telling
            return Observation(step, case_of(finding.which), telling, finding.slack)

        tightest = None
        for finding in findings:
            status, slack = finding.outcome.status, finding.slack
            if status == "violated":
                self.violated_steps.add(step)
                self.violation = self.violation or observed(finding)
            elif status == "undecided":
                self.undecided = True
            elif slack is not None and (tightest is None or slack < tightest[0]):
                tightest = slack, finding
        if tightest is None:
            return
        slack, finding = tightest
        if self.closest is None or (self.closest.slack is not None and slack < self.closest.slack):
            self.closest = observed(finding)
        if step is not None and slack < 1:
            size = log10(slack / (1 - slack)) if slack else None
            known = self.log_slacks.get(step, size)
            self.log_slacks[step] = None if size is None or known is None else min(size, known)
