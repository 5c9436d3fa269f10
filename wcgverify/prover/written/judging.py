"""Judging a written proof. Every step is tried briefly before any is tried at length."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from math import inf
from typing import Any, Literal, Protocol

from wcgverify.claims.catalogue import Entry
from wcgverify.claims.claim import Claim
from wcgverify.claims.written.lines import HYPOTHESIS, Line, WrittenProof
from wcgverify.claims.written.setting import Step
from wcgverify.claims.written.steps import Argument
from wcgverify.kernel.document import Malformed, Rejected, work_limit
from wcgverify.kernel.proof import check_lemma
from wcgverify.kernel.proof.axioms import AXIOMS, Theorem
from wcgverify.model.errors import InputError
from wcgverify.prover.assembling.cases import NoProof
from wcgverify.prover.assembling.degrees import Body
from wcgverify.prover.assembling.document import Proved, citations_in, cited_in, top_degree
from wcgverify.prover.core.library import Citation, Lemma
from wcgverify.prover.core.tracing import announce, listening
from wcgverify.prover.written.results import NOT_REACHED, JudgedProof, LineVerdict
from wcgverify.prover.written.sources import Sources
from wcgverify.prover.written.step_tasks import task_of

BRIEFLY = 0.2
"""As a share of the prover's usual work."""
WORK_FOR_A_STEP = {BRIEFLY: 1_500_000, 1: 12_000_000}
"""For all its cases and degrees together, so that a line that stays open holds up no other."""

Effort = Literal["stored", "brief", "long"]


class Refuter(Protocol):
    def __call__(
        self, claim: Claim, effort: Effort, related: Sequence[Entry]
    ) -> Mapping[str, Any] | None:
        """A witness that the kernel has accepted. `stored` tries those of related claims."""


@dataclass
class _Result:
    """Of one step."""

    body: Body | None = None
    beyond: str = ""
    assumes: tuple[str, ...] = ()
    """The unproved claims that the body cites."""
    missing: str = NOT_REACHED
    witness: Mapping[str, Any] | None = None
    is_checked: bool = False

    @property
    def is_proved(self) -> bool:
        return self.body is not None and not self.assumes and not self.witness

    @property
    def is_settled(self) -> bool:
        return bool(self.witness) or (self.is_proved and top_degree(self.body or {}) == inf)


@dataclass
class Judge:
    argument: Argument
    sources: Sources
    max_degree: int
    refute: Refuter | None = None
    own: Sequence[Entry] = ()
    """The entry whose proof it is, if there is one."""
    _results: dict[Step, _Result] = field(init=False)

    def __post_init__(self) -> None:
        steps = self.argument.steps
        self._results = {step: _Result() for step in steps}
        self._names = _names(self.argument)
        self._steps = {name: step for step, name in self._names.items()}
        cited = (x.id for step in steps for x in step.cited if x.id != HYPOTHESIS)
        names = (self.sources.names.get(x) for x in dict.fromkeys(cited))
        self._known = {name: self._as_proved(name) for name in names if name}
        """What each cited claim is proved to say, or None."""
        self._checked: dict[str, Theorem] = {}
        self._rounds = [
            self._prove_briefly,
            self._hunt_briefly,
            self._prove_at_length,
            self._hunt_at_length,
        ]
        """Those that are left."""

    def _as_proved(self, name: str) -> Theorem | None:
        with listening(None):
            proved = self.sources.proved(name)
        if proved is None:
            return None
        return self.sources.theorems[name]._replace(max_degree=proved.max_degree)

    def run(
        self, on_progress: Callable[[], object] = lambda: None, *, at_length: bool = True
    ) -> None:
        while self._rounds and (at_length or self._rounds[0] != self._prove_at_length):
            attempt = self._rounds.pop(0)
            for step, result in self._results.items():
                if not result.is_settled:
                    attempt(step)
                    if attempt != self._prove_briefly or not result.is_proved:
                        on_progress()

    def _prove_briefly(self, step: Step) -> None:
        self._hunt(step, "stored")
        if not self._results[step].witness:
            self._prove(step, BRIEFLY)

    def _prove_at_length(self, step: Step) -> None:
        is_lost = step.owner is None and any(x.witness for x in self._results.values())
        if self._results[step].body is None and not is_lost:
            self._prove(step, 1)

    def _prove(self, step: Step, effort: float) -> None:
        """With all that it cites, and then without what is not proved."""
        announce(lambda: f"Line {step.line.number}: {step.said or step.statement}")
        unproved = [name for name, theorem in self._known.items() if theorem is None]
        result, granted = self._results[step], {x: t for x, t in self._known.items() if t}
        try:
            body, beyond = self._attempt(step, granted, effort)
            result.body, result.beyond = body, beyond
            result.assumes = tuple(name for name in cited_in(body) if name in unproved)
            if result.assumes:
                result.body, result.beyond = self._attempt(step, self._known, BRIEFLY)
                result.assumes = ()
        except NoProof as error:
            result.missing = str(error)

    def _attempt(
        self, step: Step, known: Mapping[str, Theorem | None], effort: float
    ) -> tuple[Body, str]:
        above = (x.step for x in step.setting.above if x.step in self._results)
        doubtful = {self._names[x] for x in above if not self._results[x].is_proved}
        doubtful |= {name for name, theorem in self._known.items() if theorem is None}
        task = task_of(step, self._names, self.sources, known, doubtful, self._precedent(step))
        with work_limit(WORK_FOR_A_STEP[effort] if task.is_line or effort < 1 else inf):
            return self.sources.prove(replace(task, effort=effort), self.max_degree)

    def _precedent(self, step: Step) -> tuple[Citation, ...]:
        """What showed that there is something to take."""
        takes = (x for x in self._results if x.denial is step.denial and x is not step)
        bodies = [self._results[x].body for x in takes] if step.denial else []
        found = (x for x in citations_in(bodies) if self._steps.get(x["cite"]) is not step.denial)
        return tuple({str(citation): citation for citation in found}.values())

    def _hunt_briefly(self, step: Step) -> None:
        """A hunt cannot assume a false "for all numbers", so the prover has its turn first."""
        unsaid = (x.step for x in step.setting.above if not x.truth and x.step in self._results)
        if not any(self._results[x].witness for x in unsaid):
            self._hunt(step, "brief")

    def _hunt_at_length(self, step: Step) -> None:
        self._hunt(step, "long")

    def _hunt(self, step: Step, effort: Effort) -> None:
        names = (self.sources.names.get(cited.id, "") for cited in step.cited)
        cited = [self.sources.entries[name] for name in names if name]
        related = [entry for entry in (*cited, *self.own) if entry.witness]
        if effort == "stored" and not related:
            return
        if self.refute and step.owner and (claim := self._as_claim(step)):
            self._results[step].witness = self.refute(claim, effort, related)

    def _as_claim(self, step: Step) -> Claim | None:
        """The lines above that are proved need not be hypotheses: they follow from the others."""
        doubtful = [x.truth for x in step.setting.above if x.truth and not self._is_sound(x.step)]
        statement = step.statement if step.said is None else step.said
        try:
            claim = step.setting.claim(statement, doubtful) if statement else None
        except InputError:  # It is past a limit of the language.
            return None
        return claim and replace(claim, id=f"line {step.line.number}")

    def _is_sound(self, step: Step) -> bool:
        result = self._results.get(step, _Result())
        used = (x for x in self._used_by(result) if x is not step.denial)
        return result.is_settled and result.is_proved and all(map(self._is_sound, used))

    def _used_by(self, result: _Result) -> list[Step]:
        return [self._steps[name] for name in cited_in(result.body) if name in self._steps]

    def proved(self) -> Proved | None:
        """One proof of the claim, with every step as a lemma. The kernel has yet to see it."""
        if not all(result.is_proved for result in self._results.values()):
            return None
        lemmas: dict[str, Lemma] = {}
        known, beyond = dict(self._known), ""
        for step, result in self._results.items():
            name, body = self._names[step], result.body
            assert body
            try:
                if any(x in known for x in cited_in(body) if x in self._steps):
                    body, _ = self._attempt(step, known, 1)  # It may not cite those at all degrees.
                lemmas |= self.sources.lemmas_under(body, self._steps)
            except NoProof:
                return None
            beyond = beyond or (result.beyond and f"In line {step.line.number}. {result.beyond}")
            if top_degree(body) < inf:
                known[name] = Theorem(step.claim.in_kernel, top_degree(body))
            if step.own_text:
                return Proved(body, lemmas, beyond if top_degree(body) < inf else "")
            if not _rests_on_denial(step):
                lemmas[name] = {"name": name, **body}
        raise AssertionError("the last step is the claim")

    def judged(self, *, is_certified: bool = False) -> JudgedProof:
        """The kernel checks each step, unless it is to check them all in one certificate."""
        for step, result in self._results.items():
            is_left = not is_certified or _rests_on_denial(step)
            if is_left and result.body and not result.is_checked:
                self._check(step, result)
        claim, proof = self.argument.claim, self.argument.proof
        lines = (self._verdict(line) for line in proof.walk() if line.has_verdict)
        return JudgedProof(claim, proof, tuple(lines), self._verdict(None), _main_line(proof))

    def _check(self, step: Step, result: _Result) -> None:
        assert result.body
        granted = {self._names[x.step]: Theorem(x.step.claim.in_kernel) for x in step.setting.above}
        granted |= {name: self.sources.theorems[name] for name in result.assumes}
        try:
            with work_limit(inf):
                for name, lemma in self.sources.lemmas_under(result.body, granted).items():
                    if name not in self._checked:
                        self._checked[name] = check_lemma(lemma, name, AXIOMS | self._checked)
                lemma = {"name": self._names[step], **result.body}
                check_lemma(lemma, "step", AXIOMS | self._checked | granted)
        except (Rejected, Malformed, NoProof, RecursionError) as error:
            result.body, result.assumes = None, ()
            result.missing = f"The kernel refused the proof: {error}"
        result.is_checked = True

    def _verdict(self, line: Line | None) -> LineVerdict:
        """Of a line, or of the steps that no line answers for."""
        number, text = (line.number, line.text) if line else (0, "")
        own = {step: result for step, result in self._results.items() if step.owner is line}
        for result in own.values():
            if result.witness:
                return LineVerdict(number, text, "refuted", witness=result.witness)
        for step, result in own.items():
            if result.body is None:
                missing = _lead(step) + result.missing
                return LineVerdict(number or step.line.number, text, "undecided", missing=missing)
        if assumed := self.sources.ids_of(dict.fromkeys(_each(own, lambda x: x.assumes))):
            return LineVerdict(number, text, "undecided", proved_if=assumed)
        top = min((top_degree(x.body or {}) for x in own.values()), default=inf)
        cited = dict.fromkeys(_each(own, lambda x: cited_in(x.body)))
        used = {x.line.number for x in _each(own, self._used_by) if x.role == "line"} - {number}
        return LineVerdict(
            number,
            text,
            "proved",
            max_degree=None if top == inf else int(top),
            rests_on=self.sources.ids_of(cited),
            uses=tuple(sorted(used)),
        )


def _main_line(proof: WrittenProof) -> int:
    """A guess: what the first `for` block ends in, or else the first line that cites something."""
    ends = (x.block[-1] for x in proof.walk() if x.form in ("for", "each step"))
    candidates = (*ends, *(x for x in proof.walk() if x.reasons))
    return next((x.number for x in candidates if x.form in ("truth", "continued")), 0)


def _each(own: Mapping[Step, _Result], parts: Callable[[_Result], Sequence[Any]]) -> Iterator[Any]:
    return (part for result in own.values() for part in parts(result))


def _rests_on_denial(step: Step) -> bool:
    """It shows that there is something to take. The certificate finds that where it is used."""
    return step.denial is not None and step.role == "line"


def _lead(step: Step) -> str:
    """Which step stayed open, where that is not plain from the line."""
    if _rests_on_denial(step):
        return "Nothing was found that meets the condition. "
    if step.line.form == "case" and step.role == "line":
        return "The cases were not shown to cover everything. "
    if step.line.form == "for" and step.role == "line":
        return "The range was not shown to start at 0 or above. "
    if step.line.form == "induction" and step.role == "line":
        return f"The base, {step.statement}, stayed open. "
    if step.role == "join":
        return f"{step.statement} does not follow after line {step.line.number}. "
    return ""


def _names(argument: Argument) -> dict[Step, str]:
    """In a certificate, such as: line 3 of lemma-2. A further step at that line is 3.1."""
    denials = (step.denial for step in argument.steps if step.denial)
    counts: Counter[int] = Counter()
    names = {}
    for step in dict.fromkeys([*argument.steps, *denials]):
        earlier, number = counts[step.line.number], step.line.number
        counts[number] += 1
        names[step] = f"line {number}{f'.{earlier}' if earlier else ''} of {argument.claim.id}"
    return names
