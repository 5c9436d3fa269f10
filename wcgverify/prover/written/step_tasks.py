"""A step of a written proof, as a task for the prover."""

from collections.abc import Collection, Mapping
from dataclasses import replace

from wcgverify.claims.syntax import Kind
from wcgverify.claims.written.induction import with_element
from wcgverify.claims.written.lines import HYPOTHESIS
from wcgverify.claims.written.setting import Cited, Step, Use
from wcgverify.formats.proof_text import settable
from wcgverify.kernel.proof.axioms import Theorem
from wcgverify.kernel.syntax import Claim, Node
from wcgverify.prover.core.library import Citation
from wcgverify.prover.core.tasks import Hint, Task, Text, Wanted
from wcgverify.prover.written.sources import Sources

_AS_A_NUMBER: dict[Kind | None, str] = {
    "multiset": "size({})", "profile": "total({})", "player": "weight({})", "resource": "a({},0)",
}  # fmt: skip
"""The kernel reads only truths, so a term is read inside one."""


def task_of(
    step: Step,
    names: Mapping[Step, str],
    sources: Sources,
    known: Mapping[str, Theorem | None],
    doubtful: Collection[str],
    precedent: tuple[Citation, ...],
) -> Task:
    """`known` overrides what some lemmas and steps say, and None withholds one.

    The `doubtful` ones are not proved.
    """
    above = {names[use.step]: Theorem(use.step.claim.in_kernel) for use in step.setting.above}
    own = above | {name: theorem for name, theorem in known.items() if theorem}
    hints = [_cited(step, cited, sources) for cited in step.cited]
    hints += [_above(use, names[use.step]) for use in step.setting.above]
    hints = [hint._replace(is_sound=hint.name not in doubtful) for hint in hints]
    withheld = {name for name, theorem in known.items() if theorem is None}
    text = Text.of(step.claim)
    task = sources.task(text if step.own_text else text._replace(id=names[step]), own)
    return replace(
        task,
        unasked=tuple(name for name in task.unasked if name not in withheld),
        is_line=step.own_text is None or bool(hints),
        hints=tuple(hint for hint in hints if hint.name not in withheld),
        inductions=step.inductions,
        wanted=_wanted(step.denial, step.setting.above[-1], precedent) if step.denial else None,
    )


def _cited(step: Step, cited: Cited, sources: Sources) -> Hint:
    name = cited.id if cited.id == HYPOTHESIS else sources.names.get(cited.id, cited.id)
    lemma = step.claim.in_kernel if name == HYPOTHESIS else sources.theorems[name].claim
    setting, terms = replace(with_element(step.inductions, step.setting), hypotheses=()), {}
    for x in settable(lemma):
        if term := cited.terms.get(x.removeprefix("$")):
            pattern = _AS_A_NUMBER.get(term.tree.kind, "({})")
            side = setting.claim(pattern.format(term.text) + " == 0").in_kernel.statement.args[0]
            terms[x] = side if term.tree.kind == "number" else side.args[0]
    return Hint(name, terms)


def _above(use: Use, name: str) -> Hint:
    sorts = _sorts(use.step.claim.in_kernel, use, is_open=False)
    return Hint(name, {x: Node(x, sort) for x, sort in sorts.items()})


def _sorts(claim: Claim, use: Use, *, is_open: bool) -> dict[str, str]:
    opened = {f"${name}" for name in use.open}
    return {x: sort for x, sort in settable(claim).items() if (x in opened) == is_open}


def _wanted(denial: Step, use: Use, precedent: tuple[Citation, ...]) -> Wanted:
    claim = denial.claim.in_kernel
    return Wanted(_sorts(claim, use, is_open=True), claim.statement.args[0], precedent)
