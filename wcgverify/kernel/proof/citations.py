"""The start of a proof: the claim is assumed to fail, and axioms and earlier lemmas are cited."""

import re
from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from math import inf

from wcgverify.kernel.document import (
    Malformed,
    Rejected,
    Undecided,
    read_object,
    read_table,
    read_text,
    require,
    show,
)
from wcgverify.kernel.proof.axioms import REALS, SCOPES, WHOLES, Theorem
from wcgverify.kernel.proof.binders import quantified
from wcgverify.kernel.proof.formulas import ALWAYS, NEVER, Formula, all_of, any_of, fact, is_absurd
from wcgverify.kernel.proof.goals import Context
from wcgverify.kernel.proof.multisets import counts, with_atoms
from wcgverify.kernel.proof.polynomials import Atom, Poly, read_atom
from wcgverify.kernel.proof.ranges import End, Range
from wcgverify.kernel.proof.texts import counted, mentioned, substitute
from wcgverify.kernel.proof.translation import Degree, outcome, values
from wcgverify.kernel.syntax import Claim, Node, parse, sorts_of

_IN_SCOPE = {"b": "b >= 0", "M": "0*size(M) == 0", "M2": "0*size(M2) == 0"}
_IN_SCOPE |= {"k": "0*factorial(k-1) == 0", **{n: f"0*factorial({n}) == 0" for n in WHOLES}}
_IN_SCOPE |= {x: f"0*root({x},1) == 0" for x in REALS if x != "b"}
"""What `multiset` and `numbers` ask of a term. These are defined just where it is in scope."""
_CONDITIONS = {
    x: parse(text, sorts_of(("k", *SCOPES["numbers"])), "") for x, text in _IN_SCOPE.items()
}
GAMELESS = ("multiset", "numbers")
QUANTIFIERS = ("for-every", "for-some")
_QUANTIFIED = ("min", "max", "all")
(_UNIT,) = fact(-Poly.of(Atom("W")) + 1)


def failures(claim: Claim, degree: Degree, theorems: Mapping[str, Theorem]) -> list[Context]:
    """The claim is false or undefined: with v the same as u and, if it mentions v, with another."""
    variables, over = sorts_of(SCOPES[claim.over]), claim.over
    start = Context(over, degree, variables, theorems)
    if over in GAMELESS:
        ends = {M: [Poly.of(Atom(word, M)) for word in ("least", "greatest")] for M in ("M", "M2")}
        start = replace(start, multisets={M: Range(*map(End, ends[M])) for M in ends})
        start = with_atoms(start, *(p for M in ends for p in (*ends[M], *counts(M))))
    else:
        start = with_atoms(start, Poly.of(Atom("W")))
    if over in ("move", "step1", "step2"):
        start = replace(start, moves=frozenset({("S", "u", "T")}))
    given, statement = (substitute(text, {"v": Node("u", "p")}) for text in claim[1:3])
    same = replace(start, variables={x: sort for x, sort in variables.items() if x != "v"})
    contexts = [same.assume("claim", _failure(given, statement, degree))]
    if "v" in mentioned(claim.given, claim.statement):
        two = all_of(fact(Poly.of(Atom("differ", "u", "v")), True), fact(Poly.of(Atom("N")) - 2))
        contexts.append(start.assume("players", two).assume("claim", _failure(*claim[1:3], degree)))
    return contexts


def as_read(given: Node, statement: Node, degree: Degree) -> tuple[Node, Node]:
    """A hypothesis is read only if those before it are true. After W ≤ 1, a load is a count."""
    parts = given.args if given.op == "and" else (given,)
    if n := next((i for i, x in enumerate(parts, 1) if _UNIT in outcome(x, True, degree)), 0):
        return Node("and", "t", (*parts[:n], *map(counted, parts[n:]))), counted(statement)
    return given, statement


def _failure(given: Node, statement: Node, degree: Degree) -> Formula:
    given, statement = as_read(given, statement, degree)
    undefined, met = outcome(given, None, degree), outcome(given, True, degree)
    if met == NEVER:
        return undefined
    try:
        broken = any_of(outcome(statement, None, degree), outcome(statement, False, degree))
    except Rejected as error:
        if isinstance(error, Undecided) or (isinstance(degree, int) and not is_absurd(met)):
            raise
        broken = ALWAYS  # No rule covers it at this degree, which the hypotheses may exclude.
    return any_of(undefined, all_of(met, broken))


def cite(context: Context, value: object) -> Context:
    """Add an instance of a theorem: its statement is not false if its hypotheses are true."""
    if read_table(value, "citation").get("cite") in QUANTIFIERS:
        return _quantifier(context, value)
    context, label, given, statement = instance(context, value)
    options = [(given, False), (given, None), (statement, None), (statement, True)]
    formula = any_of(*(outcome(node, truth, context.degree) for node, truth in options))
    return context.assume(label, formula)


def _quantifier(context: Context, value: object) -> Context:
    """`of` is an extreme or an `all`. `at` is any player or profile, or names its witness."""
    keys = read_object(value, "citation", ("cite", "where"))
    where = read_object(keys["where"], "where", ("of", "at"))
    x, text = read_atom(where["of"], context.atoms), read_text(where["at"], "at")
    sort = {"players": "p", "all_profiles": "s"}.get(x.args[1]) if x.word in _QUANTIFIED else None
    if sort is None:
        raise Rejected(f"{show(x)} does not range over the players or the profiles")
    if is_witness := keys["cite"] == "for-some":
        context = with_new_name(context, text, sort)
    ((_, name),) = values(_parsed(text, context, "at", sort), context.degree)
    return context.assume(f"{keys['cite']} at={text} of={x}", quantified(x, name, is_witness))


def instance(context: Context, value: object) -> tuple[Context, str, Node, Node]:
    """The context with any new name, a label, and the theorem's two texts with the terms put in."""
    keys = read_object(value, "citation", ("cite",), ("where",))
    name, where = read_text(keys["cite"], "cite"), read_table(keys.get("where", {}), "where")
    require(name in context.theorems, f"{show(name)} is neither an axiom nor an earlier lemma")
    (over, given, statement, _), max_degree, some, fixed = context.theorems[name]
    texts = {x: read_text(text, "where") for x, text in where.items()}
    if over.startswith("step") and context.over == f"run{over[-1]}":
        over, statement = context.over, _summed(given, statement)
    if some:
        context = with_new_name(context, texts.get(some, ""), sorts_of([some])[some])
    terms = _terms(context, over, mentioned(given, statement) | {*some}, texts)
    context = _check_scope(context, over, terms, some)
    require(all(terms[x].op == x for x in fixed if x in terms), f"{show(name)} is not known there")
    degree: Degree | Fraction = context.degree
    if over == "multiset":
        degree = terms["k"].number if terms["k"].op == "number" else Atom("k")
    is_covered = max_degree == inf or (not isinstance(degree, Atom) and degree <= max_degree)
    require(is_covered, f"{show(name)} is out of range")
    if over in GAMELESS:
        given = Node("and", "t", (*(c for x, c in _CONDITIONS.items() if x in terms), given))
    label = " ".join([name, *(f"{x}={texts[x]}" for x in sorted(texts))])
    return context, label, substitute(given, terms), substitute(statement, terms)


def _terms(context: Context, over: str, words: set[str], texts: dict[str, str]) -> dict[str, Node]:
    """The term for each variable that matters; by default the variable of the same name."""
    needed = words | {"multiset": {"k"}, "move": {"S", "u", "T"}}.get(over, set())
    variables = [x for x in SCOPES.get(over, ("x", "y")) if x in needed - {"eps", "steps"}]
    require(set(texts) <= set(variables), "a citation sets a variable that does not matter")
    sorts = sorts_of(variables)
    return {x: _parsed(texts.get(x, x), context, f"where.{x}", sorts[x]) for x in variables}


def _parsed(text: str, context: Context, place: str, sort: str) -> Node:
    try:
        return parse(text, context.variables, place, sort)
    except Malformed as error:  # What a term may name depends on the claim and on other citations.
        raise Rejected(f"a citation has a term with no meaning here ({error})") from None


def with_new_name(context: Context, name: str, sort: str) -> Context:
    is_new = re.fullmatch("p[0-9]+" if sort == "p" else "R[0-9]+", name)
    require(is_new and name not in context.variables, f"{show(name)} is not a new name")
    return replace(context, variables=context.variables | {name: sort})


def _check_scope(context: Context, over: str, terms: dict[str, Node], some: str) -> Context:
    """The terms must be a case of the theorem's scope. A chosen T is noted as a move."""
    require(over in (*GAMELESS, "reals") or context.over not in GAMELESS, "there is no game here")
    chosen = [term for term in terms.values() if some and terms[some].op in mentioned(term)]
    require(len(chosen) <= 1, "a new name stands for two variables")
    if over == "move":
        S, u, T = (terms[x] for x in ("S", "u", "T"))
        if some == "T":
            require(not S.args, "a move starts from a profile without a name")
            return replace(context, moves=context.moves | {(S.op, u.op, T.op)})
        is_switch = T.args[:2] == (S, u) or S.args[:2] == (T, u)
        is_known = {(S.op, u.op, T.op), (T.op, u.op, S.op)} & context.moves
        require(S == T or is_switch or is_known, "the citation is not of a move")
    elif over not in ("game", "profile", "pair", "reals", *GAMELESS):
        fixed = {"step": "STu", "run": "ST"}.get(over[:-1], "")
        same = over == context.over and all(terms[x].op == x for x in fixed if x in terms)
        require(same, f"a claim over {over} does not apply here")
    return context


def _summed(given: Node, statement: Node) -> Node:
    """From F(S) − F(T) ≥ c for every step, F(S) − F(T) ≥ steps·c for a run."""
    message = "a claim about steps is not of the form F(S) - F(T) >= c"
    require(statement.signs in ((">=",), (">",)), message)
    drop, c = statement.args
    require(drop.signs == ("-",), message)
    before, after = drop.args
    require(substitute(before, {"S": Node("T", "s")}) == after, message)
    require(mentioned(before).isdisjoint("Tuv") and mentioned(given, c).isdisjoint("STuv"), message)
    return Node(
        "compare", "t", (drop, Node("product", "n", (Node("steps", "n"), c), ("*",))), (">=",)
    )
