"""Proofs: the goals come from the claim's text, and the file only says which rule to apply."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from math import inf
from typing import Any

from wcgverify.kernel.document import (
    Malformed,
    Rejected,
    bits,
    part_of_work,
    read_list,
    read_object,
    read_table,
    read_text,
    read_whole,
    require,
    show,
    spend,
)
from wcgverify.kernel.game import MAX_DEGREE
from wcgverify.kernel.potential import Potential, check_potential
from wcgverify.kernel.proof import algebra, multisets, resources
from wcgverify.kernel.proof.axioms import AXIOMS, SCOPES, Theorem
from wcgverify.kernel.proof.citations import cite
from wcgverify.kernel.proof.failures import failures
from wcgverify.kernel.proof.goals import Context, Goal
from wcgverify.kernel.proof.induction import induction
from wcgverify.kernel.proof.polynomials import ZERO, Atom, Poly, read_atom, read_poly
from wcgverify.kernel.proof.ranges import End, Range
from wcgverify.kernel.syntax import Claim, read_claim

LEAVES = {"evident": algebra.is_evident, "known": algebra.is_known}
RULES: dict[str, tuple[Callable[..., list[Goal]], tuple[str, ...]]] = {
    "square": (algebra.square, ("of",)),
    "products": (algebra.products, ("terms",)),
    "contradiction": (algebra.contradiction, ()),
    "split": (algebra.split, ("choice",)),
    "cut": (algebra.cut, ("atom", "at")),
    "bound": (algebra.bound, ("atom", "by", "strict")),
    "cite": (lambda g, lemma: [g._replace(context=cite(g.context, lemma))], ("lemma",)),
    "resources": (resources.resources, ("strict_seat",)),
    "unit-resources": (partial(resources.resources, unit=True), ("strict_seat",)),
    "resource": (resources.resource, ("name",)),
    "players": (resources.players, ("name",)),
    "peel": (multisets.peel, ("multiset",)),
    "induction": (multisets.induction, ("multiset",)),
    "symmetric-basis": (multisets.symmetric_basis, ("multiset", "shift")),
}
_KEYS = ("claim", "max_degree", "degrees")
Theorems = Mapping[str, Theorem]


def check_proof(document: object) -> str:
    is_first_version = read_table(document, "proof").get("format") == "wcg-proof/1"
    more = () if is_first_version else ("higher_degrees",)
    is_of_numbers = not is_first_version and "proof" in read_table(document, "proof")
    own_keys = ("claim", "proof") if is_of_numbers else _KEYS
    optional = () if is_of_numbers else more
    keys = read_object(document, "proof", ("format", "lemmas", *own_keys), optional)
    theorems = dict(AXIOMS)
    for i, value in enumerate(read_list(keys["lemmas"], "lemmas")):
        place = f"lemmas[{i}]"
        name = read_text(read_table(value, place).get("name"), f"{place}.name")
        if name in theorems:
            raise Malformed(f"{place}.name", f"{show(name)} is taken")
        theorems[name] = check_lemma(value, place, theorems, more)
    if is_of_numbers:
        theorem = _of_numbers(keys, (), theorems, "the claim")
    else:
        theorem = _check_theorem(keys, theorems, "the claim")
    claim = theorem.claim
    return f"the claim holds {proved_range(claim.over, theorem.max_degree, bool(claim.variables))}"


def check_lemma(
    value: object, place: str, theorems: Theorems, more: tuple[str, ...] = ("higher_degrees",)
) -> Theorem:
    """What the lemma shows, if the theorems hold. The first version has no `more` keys."""
    table = read_table(value, place)
    name = f"the lemma {show(table.get('name'))}"
    if more and "proof" in table:
        lemma = read_object(value, place, ("name", "claim", "proof"))
        return _of_numbers(lemma, SCOPES["numbers"], theorems, name)
    if more and "potential" in table:
        return _existence(read_object(value, place, ("name", "potential"))["potential"])
    return _check_theorem(read_object(value, place, ("name", *_KEYS), more), theorems, name)


def proved_range(over: str, max_degree: float, has_variables: bool = False) -> str:
    if over == "numbers":
        return "for all values of its variables"
    letter = degree_atom(over)
    degrees = f"every {letter}" if max_degree == inf else f"{letter} ≤ {max_degree}"
    values = "all values of its variables, " if has_variables else ""
    if over == "multiset":
        return f"for {values}multisets of any size, all real elements ≥ 0 and b ≥ 0, and {degrees}"
    return (
        f"for {values}any number of players and resources, real weights ≥ 1 and coefficients ≥ 0, "
        f"and {degrees}"
    )


def degree_atom(over: str) -> Atom:
    return Atom("k" if over == "multiset" else "d")


def failures_above(claim: Claim, degree: int, theorems: Theorems) -> list[Context]:
    """The claim fails at some degree above this one."""
    d, above = degree_atom(claim.over), Range(End(Poly.of(degree + 1)))
    return [context.with_range(d, above) for context in failures(claim, d, theorems)]


@contextmanager
def _checking(otherwise: str) -> Iterator[None]:
    try:
        with part_of_work():
            yield
    except Rejected as error:
        raise Rejected(f"{otherwise}: {error}") from None


def _check_theorem(keys: dict[str, object], theorems: Theorems, name: str) -> Theorem:
    claim, top = read_claim(keys["claim"], "claim"), read_whole(keys["max_degree"], "max_degree")
    require(claim.over != "numbers", "a claim over numbers has no degrees")
    if not 1 <= top <= MAX_DEGREE:
        raise Malformed("max_degree", f"expected 1 to {MAX_DEGREE}, got {show(top)}")
    degrees = read_list(keys["degrees"], "degrees")
    count, is_bounded = len(degrees), "higher_degrees" not in keys
    require(count == top or not is_bounded, f"{name} has {count} proofs for {top} degrees")
    for degree, cases in enumerate(degrees, 1):
        with _checking(f"{name} is not proved at degree {degree}"):
            _check_cases(failures(claim, degree, theorems), cases)
    if is_bounded:
        return Theorem(claim, top)
    with _checking(f"{name} is not proved from degree {count + 1} on"):
        _check_cases(failures_above(claim, count, theorems), keys["higher_degrees"])
    return Theorem(claim)


def _existence(document: object) -> Theorem:
    """No player can gain a factor above ρ where a ρ-approximate potential is least."""
    with _checking("a potential is not certified"):
        return Theorem(read_claim(existence_claim(check_potential(document)), "potential"))


def existence_claim(potential: Potential) -> dict[str, str]:
    require(bits(potential.rho) + bits(potential.max_weight or 1) < 10_000, "a bound is too long")
    weights = "" if potential.max_weight is None else f" and W <= {potential.max_weight}"
    given, statement = f"d <= {potential.degree}{weights}", f"best_factor <= {potential.rho}"
    return {"over": "game", "given": given, "statement": statement}


def _of_numbers(
    keys: dict[str, object], letters: tuple[str, ...], theorems: Theorems, name: str
) -> Theorem:
    theorem = Theorem(read_claim(keys["claim"], "claim", {"numbers": letters}))
    with _checking(f"{name} is not proved"):
        _check_numbers(theorem, keys["proof"], theorems)
    return theorem


def _check_numbers(theorem: Theorem, value: object, theorems: Theorems) -> None:
    if isinstance(value, list) or "induction" not in read_table(value, "proof"):
        cases = value if isinstance(value, list) else [value]
        return _check_cases(failures(theorem.claim, 0, theorems), cases)
    keys = read_object(value, "proof", ("induction", "from", "proofs"))
    variable = read_text(keys["induction"], "induction")
    *bases, step = induction(theorem, variable, keys["from"])
    proofs = read_list(keys["proofs"], "proofs")
    require(len(proofs) == len(bases) + 1, "an induction needs a proof of each base and the step")
    for base, proof in zip(bases, proofs, strict=False):
        _check_numbers(base, proof, theorems)
    hypothesis = {f"hypothesis-{variable}": theorem._replace(fixed=step.fixed)}
    return _check_numbers(step, proofs[-1], {**theorems, **hypothesis})


def _check_cases(contexts: list[Context], value: object) -> None:
    cases = read_list(value, "degrees")
    require(len(cases) == len(contexts), "the cases of the variables do not match the claim")
    for context, case in zip(contexts, cases, strict=True):
        keys = read_object(case, "degrees", ("citations", "proof"))
        for citation in read_list(keys["citations"], "citations"):
            context = cite(context, citation)
        check(Goal(context, ZERO, True), keys["proof"])


def check(goal: Goal, proof: object) -> None:
    for subgoal, subproof in apply_rule(goal, proof):
        check(subgoal, subproof)


def apply_rule(goal: Goal, proof: object) -> list[tuple[Goal, object]]:
    """The goals that the proof's first rule leaves, each with its proof."""
    spend(10)
    if isinstance(proof, str) and proof in LEAVES:
        require(LEAVES[proof](goal), f"an inequality that is said to be {proof} is not")
        return []
    name = read_text(read_table(proof, "proof").get("rule"), "proof.rule")
    if name not in RULES:
        raise Malformed("proof.rule", f"unknown rule {show(name)}")
    rule, parameters = RULES[name]
    keys = read_object(proof, f"rule {name}", ("rule", "proofs", *parameters))
    goals = rule(goal, *(_read(key, keys[key], goal.context.atoms) for key in parameters))
    proofs = keys["proofs"]
    proofs = [proofs] * len(goals) if proofs == "evident" else read_list(proofs, "proofs")
    require(len(proofs) == len(goals), f"{name} leaves {len(goals)} goals, not {len(proofs)}")
    return list(zip(goals, proofs, strict=True))


def _read(key: str, value: object, atoms: Mapping[str, Atom]) -> Any:
    if key == "lemma":
        return value
    if key == "terms":
        return [
            [read_poly(p, key, atoms) for p in read_list(t, key)] for t in read_list(value, key)
        ]
    if key == "strict":
        if not isinstance(value, bool):
            raise Malformed(key, f"expected true or false, got {show(value)}")
        return value
    if key == "strict_seat":
        return read_whole(value, key)
    if key in ("choice", "multiset", "name"):
        return read_text(value, key)
    return read_atom(value, atoms) if key == "atom" else read_poly(value, key, atoms)
