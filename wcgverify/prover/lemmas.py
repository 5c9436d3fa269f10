"""Claims over `numbers`, proved by induction: users', bundled ones and made-up ones."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial
from hashlib import sha256
from itertools import chain, count, takewhile
from typing import Any, NamedTuple

from wcgverify.kernel.document import Undecided, work_limit
from wcgverify.kernel.proof.axioms import AXIOMS, Theorem
from wcgverify.kernel.proof.binders import free
from wcgverify.kernel.proof.failures import FALSE, failures
from wcgverify.kernel.proof.goals import Context, Goal
from wcgverify.kernel.proof.induction import induction
from wcgverify.kernel.proof.polynomials import ZERO
from wcgverify.kernel.proof.texts import mentioned, substitute
from wcgverify.kernel.syntax import TRUE, Claim, Node
from wcgverify.prover.citing.citations import Citations
from wcgverify.prover.citing.instances import add_logarithms
from wcgverify.prover.core.library import Case, Citation, Outline, Text, made_up, outlines, theorems
from wcgverify.prover.core.methods import MAX_ELEMENTS, Prover
from wcgverify.prover.core.tactics import Proof, Stuck, taking_turns
from wcgverify.prover.terms.atoms import SYMBOLIC
from wcgverify.prover.terms.text import node_text
from wcgverify.prover.terms.trees import number

LATER_STARTS = (1, 2, 4, 8)
"""How many more bases to take, where the step fails at the first few orders."""
MAX_BASES = 20
MAX_NESTING = 2
"""A lemma that is made up may need one of its own, unless that is about Ψ̂: too many are."""
LINEAR_ALLOWANCE = 150_000
"""For just adding up what an outline cites, before any estimate is sought."""
BUNDLED_WORK = 60_000_000

Lemma = dict[str, Any]
"""As in a proof file."""
LemmaProof = dict[str, Any] | list[Case]
"""As in a proof file: an induction, or the cases of the variables."""


class _Induction(NamedTuple):
    variable: str
    start: int = 0


Plan = list[_Induction]
"""The outermost comes first."""


class _Setting(NamedTuple):
    """Who proves a case, and what it may cite."""

    prover: Prover
    theorems: Mapping[str, Theorem]
    cites: tuple[Citation, ...]
    values: Mapping[str, str]
    """What each whole variable has become in this case."""


def new_lemma(
    prover: Prover, domains: Mapping[str, str], given: Node, statement: Node
) -> str | None:
    """The name under which the lemma may be cited, if it can be proved."""
    texts = "" if given == TRUE else node_text(given), node_text(statement)
    variables = tuple(f"{x} in {domain}" for x, domain in domains.items())
    name = "auxiliary-" + sha256("|".join((*variables, *texts)).encode()).hexdigest()[:8]
    most_nested = 1 if "psi" in mentioned(statement) else MAX_NESTING
    if name not in made_up and prover.nesting < most_nested:
        outline = Outline(Text(name, "numbers", *texts, variables=variables))
        inner = replace(prover, elements=MAX_ELEMENTS, nesting=prover.nesting + 1)
        with suppress(Stuck):
            plans = list(inductions(outline.parsed)) or [[]]
            made_up[name] = _lemma(outline, by_any_plan(inner, outline.parsed, plans))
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


def by_any_plan(prover: Prover, claim: Claim, plans: list[Plan]) -> LemmaProof:
    def attempt(plan: Plan, _: Goal) -> Proof:
        return Proof(_by_plan(Theorem(claim), plan, _Setting(prover, theorems(), (), {})))

    goal = Goal(Context("numbers", 0, {}, {}), ZERO, True)
    proof: LemmaProof = taking_turns(goal, [partial(attempt, plan) for plan in plans]).document
    return proof


def inductions(claim: Claim) -> Iterator[Plan]:
    """On the variables in orders, in the ends of sums, and under Ψ̂."""
    atoms = (x for start in failures(claim, 0, {}) for x in start.atoms.values())
    inside = free(tuple(x for x in atoms if x.word in (*SYMBOLIC, "sum")))
    domains = {x: domain for x, domain in reversed(claim.variables) if f"${x}" in inside}
    wholes = [_Induction(n, _least(claim, n)) for n in domains if domains[n] == "naturals"]
    multisets = [_Induction(M) for M in domains if domains[M] == "multisets"]
    yield from ([variable] for variable in (*wholes, *multisets))
    yield from ([M, n] for M in multisets for n in wholes)
    for later in LATER_STARTS[: 1 if multisets else None]:
        yield from ([n._replace(start=n.start + later)] for n in wholes)


def _least(claim: Claim, variable: str) -> int:
    """The least value that a hypothesis such as `n >= 2` leaves the variable."""
    for n in range(MAX_BASES if (variable, "naturals") in claim.variables else 0):
        given = substitute(claim.given, {f"${variable}": number(n)})
        if failures(claim._replace(given=given, statement=FALSE), 0, {}):
            return n
    return 0


def _by_plan(theorem: Theorem, plan: Plan, setting: _Setting) -> LemmaProof:
    if not plan:
        return _directly(theorem.claim, setting)
    (variable, start), *rest = plan
    domains = dict(theorem.claim.variables)
    elements = (x for x in chain("zyxw", map("z{}".format, count(1))) if x not in domains)
    origin = start if domains[variable] == "naturals" else next(elements)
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
    return [_case(claim, start, setting) for start in failures(claim, 0, setting.theorems)]


def _case(claim: Claim, start: Context, setting: _Setting) -> Case:
    citations = Citations(start, (*_hypotheses(setting), *setting.cites))
    if "log" in mentioned(claim.statement):
        hypotheses = (theorem.claim for theorem in setting.theorems.values() if theorem.fixed)
        add_logarithms(citations, claim, *hypotheses)
    if setting.cites:
        with suppress(Stuck, Undecided), work_limit(LINEAR_ALLOWANCE):
            return citations.prove(setting.prover, direct=False)
    return citations.prove(setting.prover, direct=True)


def _hypotheses(setting: _Setting) -> Iterator[Citation]:
    """Each as it stands and at the order of the present case, unless the outline says where."""
    for name, theorem in setting.theorems.items():
        if theorem.fixed and all(name != citation["cite"] for citation in setting.cites):
            words = mentioned(*theorem.claim[1:3]).difference(theorem.fixed)
            wholes = {n for n, x in theorem.claim.variables if x == "naturals" and f"${n}" in words}
            if where := {n: value for n, value in setting.values.items() if n in wholes}:
                yield {"cite": name, "where": where}
            yield {"cite": name}
