"""Lemmas over `numbers`, proved by induction: the bundled ones, and those made up on the way."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial
from hashlib import sha256
from itertools import takewhile
from typing import Any, NamedTuple

from wcgverify.kernel.document import Undecided, work_limit
from wcgverify.kernel.proof.axioms import AXIOMS, REALS, WHOLES, Theorem
from wcgverify.kernel.proof.citations import failures
from wcgverify.kernel.proof.goals import Goal, atoms_in
from wcgverify.kernel.proof.induction import induction
from wcgverify.kernel.proof.polynomials import ZERO
from wcgverify.kernel.proof.texts import mentioned
from wcgverify.kernel.proof.translation import outcome
from wcgverify.kernel.syntax import TRUE, Claim, Node
from wcgverify.prover.citing.citations import Citations
from wcgverify.prover.core.library import Citation, Outline, Text, made_up, outlines, theorems
from wcgverify.prover.core.methods import MAX_ELEMENTS, Prover
from wcgverify.prover.core.tactics import Proof, Stuck, taking_turns
from wcgverify.prover.terms.atoms import SYMBOLIC
from wcgverify.prover.terms.text import node_text

LATER_STARTS = (1, 2, 4, 8)
"""How many more bases to take, where the step fails at the first few orders."""
MAX_NESTING = 2
"""A lemma that is made up may need one of its own, unless that is about Ψ̂: too many are."""
LINEAR_ALLOWANCE = 150_000
"""For just adding up what an outline cites, before any estimate is sought."""
BUNDLED_WORK = 60_000_000

Lemma = dict[str, Any]
"""As in a proof file."""
LemmaProof = dict[str, Any]
"""As in a proof file: an induction, or a case."""


class _Induction(NamedTuple):
    variable: str
    start: int = 0


class _Setting(NamedTuple):
    """Who proves a case, and what it may cite."""

    prover: Prover
    theorems: Mapping[str, Theorem]
    cites: tuple[Citation, ...]
    values: Mapping[str, str]
    """What each whole variable has become in this case."""


def new_lemma(prover: Prover, given: Node, statement: Node) -> str | None:
    """The name under which the lemma may be cited, if it can be proved."""
    texts = "" if given == TRUE else node_text(given), node_text(statement)
    name = "auxiliary-" + sha256("|".join(texts).encode()).hexdigest()[:8]
    most_nested = 1 if "psi" in mentioned(statement) else MAX_NESTING
    if name not in made_up and prover.nesting < most_nested:
        outline = Outline(Text(name, "numbers", *texts))
        inner = replace(prover, elements=MAX_ELEMENTS, nesting=prover.nesting + 1)
        with suppress(Stuck):
            made_up[name] = _lemma(outline, _by_any_plan(inner, outline.parsed))
            theorems()[name] = Theorem(outline.parsed)
    return name if name in made_up else None


def number_lemma(prover: Prover, name: str) -> Lemma:
    """A bundled one. It may cite only the lemmas before it, so that none rests on itself."""
    outline, earlier = outlines()[name], takewhile(name.__ne__, outlines())
    unaided = replace(prover, nesting=MAX_NESTING)
    setting = _Setting(unaided, AXIOMS | {x: theorems()[x] for x in earlier}, outline.cites, {})
    plan = [_Induction(x, _least(outline.parsed, x)) for x in outline.induction]
    with work_limit(BUNDLED_WORK):
        return _lemma(outline, _by_plan(Theorem(outline.parsed), plan, setting))


def _lemma(outline: Outline, proof: object) -> Lemma:
    return {"name": outline.claim.id, "claim": outline.claim.document(), "proof": proof}


def _by_any_plan(prover: Prover, claim: Claim) -> LemmaProof:
    def attempt(plan: list[_Induction], _: Goal) -> Proof:
        return Proof(_by_plan(Theorem(claim), plan, _Setting(prover, theorems(), (), {})))

    goal = Goal(failures(claim, 0, {})[0], ZERO, True)
    proof: LemmaProof = taking_turns(
        goal, [partial(attempt, plan) for plan in _plans(claim)]
    ).document
    return proof


def _plans(claim: Claim) -> Iterator[list[_Induction]]:
    words = mentioned(claim.statement)
    wholes = [_Induction(n, _least(claim, n)) for n in WHOLES[::-1] if n in words]
    multisets = [_Induction(M) for M in ("M2", "M") if M in words]
    if _is_polynomial(claim):
        yield []
        return
    yield from ([variable] for variable in (*wholes, *multisets))
    yield from ([M, n] for M in multisets for n in wholes)
    for later in LATER_STARTS[: 1 if multisets else None]:
        yield from ([n._replace(start=n.start + later)] for n in wholes)


def _is_polynomial(claim: Claim) -> bool:
    return not any(x.word in SYMBOLIC for x in atoms_in(outcome(claim.statement, True, 0)))


def _least(claim: Claim, variable: str) -> int:
    """The least value that a hypothesis such as `n >= 2` leaves the variable."""
    comparisons = (x.args for x in claim.given.walk() if x.signs == (">=",))
    return max((int(y.number) for x, y in comparisons if x.op == variable), default=0)


def _by_plan(theorem: Theorem, plan: list[_Induction], setting: _Setting) -> LemmaProof:
    if not plan:
        return _directly(theorem.claim, setting)
    (variable, start), *rest = plan
    taken = mentioned(*theorem.claim[1:3])
    origin = start if variable in WHOLES else next(x for x in REALS[::-1] if x not in taken)
    *bases, step = induction(theorem, variable, origin)

    def case(part: Theorem, here: _Setting, value: str) -> LemmaProof:
        here = here._replace(values={**here.values, variable: value})
        if rest and part is not step:
            with suppress(Stuck):
                return _directly(part.claim, here)
        return _by_plan(part, rest, here)

    proofs = [case(base, setting, str(n)) for n, base in enumerate(bases)]
    hypothesis = {f"hypothesis-{variable}": theorem._replace(fixed=step.fixed)}
    assumed = setting._replace(theorems={**setting.theorems, **hypothesis})
    proofs.append(case(step, assumed, f"{variable}+1"))
    return {"induction": variable, "from": origin, "proofs": proofs}


def _directly(claim: Claim, setting: _Setting) -> LemmaProof:
    (start,) = failures(claim, 0, setting.theorems)
    citations = Citations(start, (*_hypotheses(setting), *setting.cites))
    if setting.cites:
        with suppress(Stuck, Undecided), work_limit(LINEAR_ALLOWANCE):
            return citations.prove(setting.prover, direct=False)
    return citations.prove(setting.prover, direct=True)


def _hypotheses(setting: _Setting) -> Iterator[Citation]:
    """Each as it stands and at the order of the present case, unless the outline says where."""
    for name, theorem in setting.theorems.items():
        if theorem.fixed and all(name != citation["cite"] for citation in setting.cites):
            free = mentioned(*theorem.claim[1:3]).intersection(WHOLES).difference(theorem.fixed)
            if where := {n: value for n, value in setting.values.items() if n in free}:
                yield {"cite": name, "where": where}
            yield {"cite": name}
