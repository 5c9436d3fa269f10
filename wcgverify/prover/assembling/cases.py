"""One case of a claim: ways to fill its context with citations, tried from the leanest."""

from contextlib import suppress
from dataclasses import replace

from wcgverify.kernel.document import Rejected, Undecided, part_of_work, work_left, work_limit
from wcgverify.kernel.proof.algebra import split
from wcgverify.kernel.proof.citations import cite
from wcgverify.kernel.proof.goals import Context, Goal
from wcgverify.kernel.proof.polynomials import ZERO
from wcgverify.kernel.proof.translation import Degree
from wcgverify.prover.assembling.obligations import obligation_text, to_refute_text
from wcgverify.prover.citing.citations import Citations, exception_to_all, with_citations_inside
from wcgverify.prover.citing.hints import has_open_numbers
from wcgverify.prover.citing.plans import Branch
from wcgverify.prover.core.library import Case, Citation
from wcgverify.prover.core.methods import Prover
from wcgverify.prover.core.tactics import Stuck
from wcgverify.prover.core.tasks import Task
from wcgverify.prover.core.tracing import announce, listening, traced
from wcgverify.prover.lemmas import MAX_NESTING
from wcgverify.prover.strategy import PLANS, PROVER

WORK_AT_DEGREE_SIX = 5_000_000
"""For one attempt at one degree, in the kernel's units. It stays below the kernel's own limit."""
WORK_FOR_EVERY_DEGREE = 3_000_000
MAX_WORK = 90_000_000
TRIMMING_WORK = 150_000
MAX_BRANCHES = 12
"""Beyond so many ways for a claim to fail, they share their citations."""


class NoProof(Exception):
    """Its text is the obligation that stayed open."""


def work_at(degree: Degree) -> float:
    if not isinstance(degree, int):
        return WORK_FOR_EVERY_DEGREE
    return min(MAX_WORK, WORK_AT_DEGREE_SIX * max(0.5, (degree / 6) ** 3))


Memory = dict[tuple[int, ...], list[Citation]]
"""What each way for the claim to fail needed at the degree before."""


def prover_for(task: Task) -> Prover:
    """A lemma that may be false makes no goal hopeless, so it is dear to try on each resource."""
    usable = (hint for hint in task.hints if hint.is_sound or task.effort == 1)
    lemmas = [hint for hint in usable if has_open_numbers(hint, task)]
    return replace(PROVER, lemmas=lemmas, nesting=0 if task.makes_lemmas else MAX_NESTING)


def prove_case(task: Task, start: Context, memory: Memory, automatic: bool) -> Case:
    """Each way for the claim to fail, such as each link of a chain, gets citations of its own."""

    def branch(goal: Goal, path: tuple[int, ...], done: frozenset[str], room: int) -> Case:
        if exception := exception_to_all(goal.context, done):
            x, citation = exception
            named = goal._replace(context=cite(goal.context, citation))
            inside = with_citations_inside(branch(named, path, done | {x}, room))
            return {"citations": [citation], "proof": inside}
        choices = goal.context.choices
        label = next((name for name in choices if name not in done), None)
        if label is None or len(choices[label].options) > room:
            earlier = tuple(memory.get(path, ()))
            case = _prove_branch(Branch(task, goal.context, automatic, done, earlier))
            memory[path] = case["citations"]
            return case
        goals = split(goal, label)
        share = room // max(1, len(goals))
        cases = (branch(g, (*path, i), done | {label}, share) for i, g in enumerate(goals))
        proofs = list(map(with_citations_inside, cases))
        return {"citations": [], "proof": {"rule": "split", "choice": label, "proofs": proofs}}

    return branch(Goal(start, ZERO, True), (), frozenset(), MAX_BRANCHES)


def _prove_branch(branch: Branch) -> Case:
    start, task = branch.start, branch.task
    announce(lambda: f"To refute: {to_refute_text(start)}")
    failures, reason = [], "the search used up its allowance of work"
    for plan in (plan for plan in PLANS if plan.suits(branch)):
        if work_left() <= 0:
            break
        for tactic in plan.attempts(branch, prover_for(task)):
            try:
                with part_of_work(task.effort * plan.share * work_at(start.degree)):
                    case: Case = traced(plan.name, tactic, Goal(start, ZERO, True)).document
                is_trimmed = branch.automatic and not (branch.earlier or task.is_line)
                return _leanest(case, start, branch.done) if is_trimmed else case
            except Stuck as stuck:
                failures.append(stuck)
            except (Undecided, RecursionError):
                continue
            except Rejected as error:
                reason = str(error)
    with work_limit(TRIMMING_WORK):  # None may be left.
        raise NoProof(obligation_text(failures, start) if failures else reason)


def _leanest(case: Case, start: Context, done: frozenset[str]) -> Case:
    """A linear program takes any facts that serve. A reader wants no more than are needed."""
    for citation in reversed(case["citations"]):
        if citation in case["citations"]:
            with suppress(Stuck, Undecided), work_limit(TRIMMING_WORK), listening(None):
                fewer = (other for other in case["citations"] if other != citation)
                case = Citations(start, fewer).prove(PROVER, direct=False, done=done)
    return case
