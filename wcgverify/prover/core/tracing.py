"""What was tried, on which goal, and why it stopped: the lines of `prove --verbose`."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from itertools import groupby

from wcgverify.kernel.document import Rejected, Undecided, work_limit
from wcgverify.kernel.proof.goals import Goal
from wcgverify.prover.core.tactics import Proof, Stuck, Tactic
from wcgverify.prover.terms.display import inequality_text

MAX_DEPTH = 4
MAX_STEPS = 10
"""Under any one step. The first ones are shown, and the last, which settled its outcome."""
MAX_GOAL_LENGTH = 160
_INDENT = "  "

Listener = Callable[[str], object]


@dataclass
class _Step:
    method: str
    goal: Goal
    outcome: str = "interrupted"
    stuck_at: Goal | None = None
    steps: list["_Step"] = field(default_factory=list)


@dataclass
class _Trace:
    listener: Listener
    under_way: list[_Step] = field(default_factory=list)


_trace: ContextVar[_Trace | None] = ContextVar("trace", default=None)


@contextmanager
def listening(listener: Listener | None) -> Iterator[None]:
    """Within the block, this listener gets each line, and any earlier one gets none."""
    token = _trace.set(_Trace(listener) if listener else None)
    try:
        yield
    finally:
        _trace.reset(token)


def announce(heading: Callable[[], str]) -> None:
    """The heading is written only if somebody listens."""
    if (trace := _trace.get()) and not trace.under_way:
        with work_limit():
            trace.listener(heading())


def traced(method: str, tactic: Tactic, goal: Goal) -> Proof:
    """Run the tactic. An outermost one is named as it starts, and told in full when it ends."""
    trace = _trace.get()
    if trace is None or len(trace.under_way) == MAX_DEPTH:
        return tactic(goal)
    step = _Step(method, goal)
    if trace.under_way:
        trace.under_way[-1].steps.append(step)
    else:
        trace.listener(f"{_INDENT}{method} ...")
    trace.under_way.append(step)
    try:
        return _noting_outcome(step, tactic)
    finally:
        trace.under_way.pop()
        if not trace.under_way:
            with work_limit():  # Writing takes none of the prover's work.
                for line in [*_lines_under(step, 2), _INDENT + _line(step)]:
                    trace.listener(line)


def _noting_outcome(step: _Step, tactic: Tactic) -> Proof:
    try:
        proof = tactic(step.goal)
    except Stuck as stuck:
        step.outcome, step.stuck_at = stuck.why, stuck.goal
        raise
    except (Undecided, RecursionError):
        step.outcome = "out of work"
        raise
    except Rejected as error:
        step.outcome = f"refused, as {error}"
        raise
    step.outcome = "proved"
    return proof


def _lines_under(parent: _Step, depth: int) -> Iterator[str]:
    """Attempts in a row that ended alike are told once, by the last of them."""
    alike = groupby(parent.steps, lambda step: (step.method, step.goal.poly, step.outcome))
    runs = [list(run) for _, run in alike]
    left_out = len(runs) - MAX_STEPS
    for place, run in enumerate(runs, 1):
        if place == len(runs) and left_out > 0:
            yield f"{_INDENT * depth}({left_out} more)"
        if place < MAX_STEPS or place == len(runs):
            count = f" ({len(run)} attempts)" if len(run) > 1 else ""
            yield _INDENT * depth + _line(run[-1]) + count
            yield from _lines_under(run[-1], depth + 1)


def _line(step: _Step) -> str:
    on = f", on {_goal_text(step.goal)}" if step.goal.poly.terms else ""
    part, at = step.stuck_at, ""
    if part and part.poly.terms and part.poly != step.goal.poly and not step.steps:
        at = f" at {_goal_text(part)}"
    return f"{step.method}{on}: {step.outcome}{at}"


def _goal_text(goal: Goal) -> str:
    text = inequality_text(goal.poly, goal.strict)
    return text if len(text) <= MAX_GOAL_LENGTH else text[:MAX_GOAL_LENGTH] + " ..."
