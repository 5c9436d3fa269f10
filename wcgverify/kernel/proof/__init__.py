"""Proofs: the goals come from the claim's text, and the file only says which rule to apply."""

from collections.abc import Callable, Mapping
from typing import Any

from wcgverify.kernel.document import (
    Malformed,
    Rejected,
    read_list,
    read_object,
    read_table,
    read_text,
    read_whole,
    require,
    show,
    spend,
    work_limit,
)
from wcgverify.kernel.game import MAX_DEGREE
from wcgverify.kernel.proof import algebra, multisets, resources
from wcgverify.kernel.proof.axioms import AXIOMS, Theorem
from wcgverify.kernel.proof.citations import cite, failures
from wcgverify.kernel.proof.goals import Goal
from wcgverify.kernel.proof.polynomials import ZERO, Atom, read_atom, read_poly
from wcgverify.kernel.syntax import Claim, read_claim

LEAVES = {"evident": algebra.is_evident, "known": algebra.is_known}
RULES: dict[str, tuple[Callable[..., list[Goal]], tuple[str, ...]]] = {
    "square": (algebra.square, ("of",)),
    "products": (algebra.products, ("terms",)),
    "contradiction": (algebra.contradiction, ()),
    "split": (algebra.split, ("choice",)),
    "cut": (algebra.cut, ("atom", "at")),
    "bound": (algebra.bound, ("atom", "by", "strict")),
    "resources": (resources.resources, ("strict_seat",)),
    "peel": (multisets.peel, ("multiset",)),
    "induction": (multisets.induction, ("multiset",)),
    "symmetric-basis": (multisets.symmetric_basis, ("multiset", "shift")),
}
_KEYS = ("claim", "max_degree", "degrees")


def check_proof(document: object) -> str:
    keys = read_object(document, "proof", ("format", "lemmas", *_KEYS))
    theorems = dict(AXIOMS)
    for i, value in enumerate(read_list(keys["lemmas"], "lemmas")):
        lemma = read_object(value, f"lemmas[{i}]", ("name", *_KEYS))
        name = read_text(lemma["name"], f"lemmas[{i}].name")
        if name in theorems:
            raise Malformed(f"lemmas[{i}].name", f"{show(name)} is taken")
        theorems[name] = _check_theorem(lemma, theorems, f"the lemma {show(name)}")
    claim, max_degree, _ = _check_theorem(keys, theorems, "the claim")
    return f"the claim holds {proved_range(claim.over, int(max_degree))}"


def proved_range(over: str, max_degree: int) -> str:
    if over == "multiset":
        return f"for multisets of any size, all real elements ≥ 0 and b ≥ 0, and k ≤ {max_degree}"
    return (
        "for any number of players and resources, real weights ≥ 1 and coefficients ≥ 0, "
        f"and d ≤ {max_degree}"
    )


def _check_theorem(keys: dict[str, object], theorems: Mapping[str, Theorem], name: str) -> Theorem:
    claim, top = read_claim(keys["claim"], "claim"), read_whole(keys["max_degree"], "max_degree")
    if not 1 <= top <= MAX_DEGREE:
        raise Malformed("max_degree", f"expected 1 to {MAX_DEGREE}, got {show(top)}")
    degrees = read_list(keys["degrees"], "degrees")
    require(len(degrees) == top, f"{name} has {len(degrees)} proofs for {top} degrees")
    for degree, cases in enumerate(degrees, 1):
        try:
            with work_limit():
                _check_degree(claim, degree, cases, theorems)
        except Rejected as error:
            raise Rejected(f"{name} is not proved at degree {degree}: {error}") from None
    return Theorem(claim, top)


def _check_degree(
    claim: Claim, degree: int, value: object, theorems: Mapping[str, Theorem]
) -> None:
    contexts, cases = failures(claim, degree), read_list(value, "degrees")
    require(len(cases) == len(contexts), "the cases of u and v do not match the claim")
    for context, case in zip(contexts, cases, strict=True):
        keys = read_object(case, "degrees", ("citations", "proof"))
        for citation in read_list(keys["citations"], "citations"):
            context = cite(context, citation, theorems)
        check(Goal(context, ZERO, True), keys["proof"])


def check(goal: Goal, proof: object) -> None:
    spend(10)
    if isinstance(proof, str) and proof in LEAVES:
        require(LEAVES[proof](goal), f"an inequality that is said to be {proof} is not")
        return
    name = read_text(read_table(proof, "proof").get("rule"), "proof.rule")
    if name not in RULES:
        raise Malformed("proof.rule", f"unknown rule {show(name)}")
    rule, parameters = RULES[name]
    keys = read_object(proof, f"rule {name}", ("rule", "proofs", *parameters))
    goals = rule(goal, *(_read(key, keys[key], goal.context.atoms) for key in parameters))
    proofs = keys["proofs"]
    proofs = [proofs] * len(goals) if proofs == "evident" else read_list(proofs, "proofs")
    require(len(proofs) == len(goals), f"{name} leaves {len(goals)} goals, not {len(proofs)}")
    for subgoal, subproof in zip(goals, proofs, strict=True):
        check(subgoal, subproof)


def _read(key: str, value: object, atoms: Mapping[str, Atom]) -> Any:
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
    if key in ("choice", "multiset"):
        return read_text(value, key)
    return read_atom(value, atoms) if key == "atom" else read_poly(value, key, atoms)
