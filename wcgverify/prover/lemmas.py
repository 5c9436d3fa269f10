"""Claims over `numbers`, proved by induction: users', standard ones and made-up ones."""

from collections import ChainMap
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial
from hashlib import sha256
from itertools import chain, count
from typing import Any, NamedTuple

from wcgverify.claims.written.induction import last_value, least_value
from wcgverify.claims.written.lines import HYPOTHESIS, Induction
from wcgverify.kernel.document import Undecided, part_of_work
from wcgverify.kernel.proof.axioms import Theorem
from wcgverify.kernel.proof.binders import free
from wcgverify.kernel.proof.failures import failures
from wcgverify.kernel.proof.goals import Context, Goal
from wcgverify.kernel.proof.induction import induction
from wcgverify.kernel.proof.polynomials import ZERO
from wcgverify.kernel.proof.texts import mentioned, substitute
from wcgverify.kernel.syntax import TRUE, Claim, Node
from wcgverify.prover.citing.citations import Citations
from wcgverify.prover.citing.hints import add_hint, citation_at
from wcgverify.prover.citing.instances import add_logarithms
from wcgverify.prover.core.library import Case, made_up, made_up_theorems
from wcgverify.prover.core.methods import MAX_ELEMENTS, Prover
from wcgverify.prover.core.tactics import Proof, Stuck, taking_turns
from wcgverify.prover.core.tasks import Hint, Task, Text
from wcgverify.prover.terms.atoms import SYMBOLIC, order_in
from wcgverify.prover.terms.text import node_text
from wcgverify.prover.terms.trees import number

LATER_STARTS = (1, 2, 4, 8)
"""How many more bases to take, where the step fails at the first few orders."""
MAX_NESTING = 2
"""A lemma that is made up may need one of its own, unless that is about Ψ̂: too many are."""
LINEAR_ALLOWANCE = 150_000
"""For just adding up what the author cites, before any estimate is sought."""
MADE_UP = "auxiliary-"

LemmaProof = dict[str, Any] | list[Case]
"""As in a proof file: an induction, or the cases of the variables."""
Plan = list[Induction]
"""The outermost comes first."""


class _Setting(NamedTuple):
    """Who proves a case, and what it may cite."""

    prover: Prover
    theorems: Mapping[str, Theorem]
    hints: tuple[Hint, ...]
    values: Mapping[str, Node]
    """What each whole variable has become in this case."""


def new_lemma(
    prover: Prover, domains: Mapping[str, str], given: Node, statement: Node
) -> str | None:
    """The name under which the lemma may be cited, if it can be proved."""
    texts = "" if given == TRUE else node_text(given), node_text(statement)
    variables = tuple(f"{x} in {domain}" for x, domain in domains.items())
    name = MADE_UP + sha256("|".join((*variables, *texts)).encode()).hexdigest()[:8]
    most_nested = 1 if "psi" in mentioned(statement) else MAX_NESTING
    if name not in made_up and prover.nesting < most_nested:
        task = Task(Text(name, "numbers", *texts, variables=variables))
        inner = replace(prover, elements=MAX_ELEMENTS, nesting=prover.nesting + 1, lemmas=())
        with suppress(Stuck):
            proof = by_any_plan(inner, task, list(inductions(task.parsed)) or [[]])
            made_up[name] = {"name": name, "claim": task.claim.document(), "proof": proof}
            made_up_theorems[name] = Theorem(task.parsed)
    return name if name in made_up else None


def by_any_plan(prover: Prover, task: Task, plans: list[Plan]) -> LemmaProof:
    def attempt(plan: Plan, _: Goal) -> Proof:
        setting = _Setting(prover, task.theorems, task.hints, {})
        return Proof(_by_plan(Theorem(task.parsed), plan, setting))

    goal = Goal(Context("numbers", 0, {}, {}), ZERO, True)
    proof: LemmaProof = taking_turns(goal, [partial(attempt, plan) for plan in plans]).document
    return proof


def inductions(claim: Claim) -> Iterator[Plan]:
    """On the variables in orders, in the ends of sums, and under Ψ̂."""
    atoms = (x for start in failures(claim, 0, {}) for x in start.atoms.values())
    reached = tuple(x for x in atoms if x.word in (*SYMBOLIC, "sum"))
    inside = free(reached)
    domains = {x: domain for x, domain in reversed(claim.variables) if f"${x}" in inside}
    starts = {n: least_value(claim, n) for n in domains if domains[n] == "naturals"}
    wholes = [Induction(n, start) for n, start in starts.items()]
    orders = free(tuple(order_in(x) if x.word in SYMBOLIC else x for x in reached))
    for n in starts:
        if orders == {f"${n}"} and (last := last_value(claim, n)):
            yield [Induction(n, last)]  # Each value is a base, and the step has nothing to show.
            return
    multisets = [Induction(M) for M in domains if domains[M] == "multisets"]
    yield from ([variable] for variable in (*wholes, *multisets))
    yield from ([M, n] for M in multisets for n in wholes)
    for later in LATER_STARTS[: 1 if multisets else None]:
        yield from ([Induction(n, start + later)] for n, start in starts.items())


def _by_plan(theorem: Theorem, plan: Plan, setting: _Setting) -> LemmaProof:
    if not plan:
        return _directly(theorem.claim, setting)
    (variable, start, element), *rest = plan
    domains = dict(theorem.claim.variables)
    elements = (x for x in chain("zyxw", map("z{}".format, count(1))) if x not in domains)
    origin = (element or next(elements)) if start is None else start
    *bases, step = induction(theorem, variable, origin)

    def case(part: Theorem, here: _Setting, value: Node) -> LemmaProof:
        if start is not None:
            here = here._replace(values={**here.values, f"${variable}": value})
        if rest and part is not step:
            with suppress(Stuck):
                return _directly(part.claim, here)
        return _by_plan(part, rest, here)

    proofs = [case(base, setting, number(n)) for n, base in enumerate(bases)]
    name = f"{HYPOTHESIS}-{variable}"
    hypothesis = {name: theorem._replace(fixed=step.fixed)}
    # The author's `hypothesis` is that of the innermost induction.
    hints = (
        x._replace(name=name) if x.name == HYPOTHESIS and not rest else x for x in setting.hints
    )
    theorems = ChainMap(hypothesis, setting.theorems)  # type: ignore[arg-type]
    following = Node("sum", "n", (Node(f"${variable}", "n"), number(1)), ("+",))
    proofs.append(case(step, setting._replace(theorems=theorems, hints=(*hints,)), following))
    return {"induction": variable, "from": origin, "proofs": proofs}


def _directly(claim: Claim, setting: _Setting) -> LemmaProof:
    return [_case(claim, start, setting) for start in failures(claim, 0, setting.theorems)]


def _case(claim: Claim, start: Context, setting: _Setting) -> Case:
    citations = Citations(start)
    hypotheses = {name: x for name, x in setting.theorems.items() if x.fixed}
    for name, theorem in hypotheses.items():
        _add_hypothesis(citations, name, theorem, setting)
    for hint in (hint for hint in setting.hints if hint.name in start.theorems):
        add_hint(citations, hint, [claim.statement], widely=not hint.terms)
    if "log" in mentioned(claim.statement):
        add_logarithms(citations, claim, *(theorem.claim for theorem in hypotheses.values()))
    if setting.hints:
        with suppress(Stuck, Undecided), part_of_work(LINEAR_ALLOWANCE):
            statement = substitute(claim.statement, start.meanings)
            return citations.prove(setting.prover, direct=False, led_by=statement)
    return citations.prove(setting.prover, direct=True)


def _add_hypothesis(citations: Citations, name: str, theorem: Theorem, setting: _Setting) -> None:
    """As it stands and at the order of the present case, unless the author says where."""
    if all(name != hint.name for hint in setting.hints):
        words = mentioned(*theorem.claim[1:3]).difference(theorem.fixed)
        here = {n: value for n, value in setting.values.items() if n in words}
        for terms in [here, {}] if here else [here]:
            citations.add(citation_at(citations.context, name, terms))
