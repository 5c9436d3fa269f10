"""Citing axioms, earlier lemmas, and what a quantifier or a condition says."""

import re
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from math import inf

from wcgverify.kernel.document import (
    Malformed,
    Rejected,
    read_object,
    read_table,
    read_text,
    require,
    show,
)
from wcgverify.kernel.proof.axioms import AXIOMS, REALS, SCOPES, WHOLES, Theorem
from wcgverify.kernel.proof.binders import either, quantified
from wcgverify.kernel.proof.formulas import any_of, settled
from wcgverify.kernel.proof.goals import Context
from wcgverify.kernel.proof.polynomials import Atom, read_atom
from wcgverify.kernel.proof.summing import INDEX, over_domain, over_steps
from wcgverify.kernel.proof.texts import mentioned, substitute
from wcgverify.kernel.proof.translation import Degree, outcome, sure, values, with_counts
from wcgverify.kernel.proof.variables import declared, variables_of
from wcgverify.kernel.syntax import GAMELESS, SORT_IN, TRUE, Claim, Node, parse, sorts_of

_IN_SCOPE = {"b": "b >= 0", "M": "0*size(M) == 0", "M2": "0*size(M2) == 0"}
_IN_SCOPE |= {"k": "0*factorial(k-1) == 0", **{n: f"0*factorial({n}) == 0" for n in WHOLES}}
_IN_SCOPE |= {x: f"0*root({x},1) == 0" for x in REALS if x != "b"}
"""What `multiset` and `numbers` ask of a term. These are defined just where it is in scope."""
_CONDITIONS = {
    x: parse(text, sorts_of(("k", *SCOPES["numbers"])), "") for x, text in _IN_SCOPE.items()
}
QUANTIFIERS = ("for-every", "for-some")
EITHER = "either"
_QUANTIFIED = ("min", "max", "all")
SORTS = {"players": "p", "all_profiles": "s", "resources": "e"}
"""Of the domains whose elements a proof may name."""
LETTERS = {"p": "p", "s": "R", "e": "e"}
"""A new name is the letter of its sort, and a number."""
Terms = dict[str, Node]
"""What stands for each variable of a theorem, by its op."""


def cite(context: Context, value: object) -> Context:
    """Add an instance of a theorem: its statement is not false if its hypotheses are true.

    With `defined`, it is true. A proved lemma has a value wherever its terms have.
    """
    name = read_text(read_table(value, "citation").get("cite"), "cite")
    if name in QUANTIFIERS:
        return _quantifier(context, value)
    if name == EITHER:
        return _either(context, value)
    context, label, given, statement = instance(context, value)
    options = [(given, False), (given, None), (statement, None), (statement, True)]
    if "defined" in read_table(value, "citation"):
        options.remove((statement, None))
    formula = any_of(*(outcome(node, truth, context.degree) for node, truth in options))
    has_variables = context.theorems[name].claim.variables
    return context.assume(label, settled(formula) if has_variables else formula)


def _either(context: Context, value: object) -> Context:
    """`of` is an indicator, which is 1 or 0 as its condition is true or false."""
    keys = read_object(value, "citation", ("cite", "where"))
    x = read_atom(read_object(keys["where"], "where", ("of",))["of"], context.atoms)
    require(x.word == "if", f"{show(x)} is not an indicator")
    return context.assume(f"{EITHER} of={x}", either(x))


def _quantifier(context: Context, value: object) -> Context:
    """`of` is an extreme or an `all`. `at` is any element, or names its witness."""
    keys = read_object(value, "citation", ("cite", "where"))
    where = read_object(keys["where"], "where", ("of", "at"))
    x, text = read_atom(where["of"], context.atoms), read_text(where["at"], "at")
    sort = SORTS.get(x.args[1]) if x.word in _QUANTIFIED else None
    if sort is None:
        raise Rejected(f"{show(x)} does not range over players, profiles or resources")
    if is_witness := keys["cite"] == "for-some":
        context = with_new_name(context, text, sort)
    name = sure(_parsed(text, context, "at", sort), context.degree)
    return context.assume(f"{keys['cite']} at={text} of={x}", quantified(x, name, is_witness))


def instance(context: Context, value: object) -> tuple[Context, str, Node, Node]:
    """The context with any new name, a label, and the theorem's two texts with the terms put in."""
    keys = read_object(value, "citation", ("cite",), ("where", "sum", "defined"))
    name, where = read_text(keys["cite"], "cite"), read_table(keys.get("where", {}), "where")
    require(name in context.theorems, f"{show(name)} is neither an axiom nor an earlier lemma")
    theorem, texts = context.theorems[name], {x: read_text(where[x], "where") for x in where}
    claim, some = _as_cited(theorem.claim, context), theorem.some
    if some:
        context = with_new_name(context, texts.get(some, ""), sorts_of([some])[some])
    index, domain = _index(context, theorem, keys["sum"]) if "sum" in keys else ({}, None)
    words = mentioned(claim.given, claim.statement) | {*some}
    terms = _terms(context, theorem.claim, words - index.keys(), texts)
    if "defined" in keys:
        is_added_up = bool(index) or claim.over != theorem.claim.over
        _check_defined(context, name, terms, keys["defined"], is_added_up)
    context = _check_scope(context, claim.over, terms, some)
    _check_fixed(context, name, terms)
    _check_degree(context, name, terms)
    given, statement = _with_terms(claim, terms | index, context.degree)
    label = " ".join([name, *(f"{x}={texts[x]}" for x in sorted(texts))])
    if domain is not None:
        (variable,) = index.values()
        given, statement = over_domain(variable, domain, given, statement)
        label += f" sum={keys['sum']}"
    return context, label, given, statement


def _as_cited(claim: Claim, context: Context) -> Claim:
    """A run is a chain of its algorithm's steps, so there a claim about them is added up."""
    if claim.over.startswith("step") and context.over == f"run{claim.over[-1]}":
        return claim._replace(over=context.over, statement=over_steps(claim.given, claim.statement))
    return claim


def _index(context: Context, theorem: Theorem, value: object) -> tuple[Terms, Node]:
    """`{"x": DOMAIN}` adds up over a declared x. Returns what stands for x, and the domain.

    The theorem must hold for every x, and the hypothesis of an induction need not.
    """
    entries = list(read_table(value, "sum").items())
    require(len(entries) == 1, "a citation is added up over one variable")
    require(not theorem.fixed, "the hypothesis of an induction is not added up")
    name, text = entries[0]
    total = _parsed(f"sum(_ in {read_text(text, 'sum')}: 0)", context, "sum", "n")
    require(total.op == "over", "a citation is added up over no domain")
    variable, domain, _ = total.args
    sort = SORT_IN.get(declared(theorem.claim).get(f"${name}", ""))
    require(sort == variable.sort, f"{show(name)} is not declared in that domain")
    return {f"${name}": Node(INDEX, variable.sort)}, domain


def _check_defined(
    context: Context, name: str, terms: Terms, value: object, is_added_up: bool
) -> None:
    """A lemma's proof shows that its statement has a value, if its variables have.

    Nothing shows that of an axiom, such as a law of the logarithm, or of the domain of a sum.
    """
    if value is not True:
        raise Malformed("defined", f"expected true, got {show(value)}")
    require(name not in AXIOMS, "an axiom may be undefined")
    require(not is_added_up, "a lemma that is added up may be undefined")
    for term in terms.values():
        cases = values(term, context.degree)
        require(all(x is not None for _, x in cases), "a term may be undefined")


def _check_fixed(context: Context, name: str, terms: Terms) -> None:
    """The hypothesis of an induction is known only at the present values of its variables."""
    for x in terms.keys() & context.theorems[name].fixed:
        present = context.meanings.get(x, Node(x, terms[x].sort))
        require(terms[x] == present, f"{show(name)} is not known there")


def _check_degree(context: Context, name: str, terms: Terms) -> None:
    """A lemma that is proved up to some degree says nothing of a higher or a variable one."""
    theorem = context.theorems[name]
    degree: Degree | Fraction = context.degree
    if theorem.claim.over == "multiset":
        degree = terms["k"].number if terms["k"].op == "number" else Atom("k")
    is_within = not isinstance(degree, Atom) and degree <= theorem.max_degree
    require(is_within or theorem.max_degree == inf, f"{show(name)} is out of range")


def _with_terms(claim: Claim, terms: Terms, degree: Degree) -> tuple[Node, Node]:
    """The claim's two texts. It holds only of values in its domains, so those are hypotheses."""
    given, statement = substitute(claim.given, terms), substitute(claim.statement, terms)
    if ".." in mentioned(given, statement):
        given, statement = with_counts(given, statement, degree)
    if claim.over not in GAMELESS and not claim.variables:
        return given, statement
    conditions = _CONDITIONS if claim.over in GAMELESS else {}
    conditions = conditions | {x: _in_domain(x, domain) for x, domain in declared(claim).items()}
    in_scope = (substitute(c, terms) for x, c in conditions.items() if x in terms)
    return Node("and", "t", (*in_scope, given)), statement


@lru_cache(maxsize=1000)
def _in_domain(x: str, domain: str) -> Node:
    """True of a term that has a value in the domain, and otherwise undefined."""
    word = {"naturals": "factorial", "multisets": "size"}.get(domain)
    if word is None:  # Its sort says enough, and an undefined term spoils whatever reads it.
        return TRUE
    return parse(f"0*{word}({x[1:]}) == 0", {x: SORT_IN[domain]}, "", has_game=False)


def _terms(context: Context, claim: Claim, words: set[str], texts: dict[str, str]) -> Terms:
    """The term for each variable that matters; by default the variable of the same name."""
    needed = words | {"multiset": {"k"}, "move": {"S", "u", "T"}}.get(claim.over, set())
    sorts = variables_of(claim)
    names = {x.removeprefix("$"): x for x in sorts if x in needed - {"eps", "steps"}}
    require(texts.keys() <= names.keys(), "a citation sets a variable that does not matter")
    return {
        x: _parsed(texts.get(name, name), context, f"where.{name}", sorts[x])
        for name, x in names.items()
    }


def _parsed(text: str, context: Context, place: str, sort: str) -> Node:
    try:
        term = parse(text, context.variables, place, sort, context.over not in GAMELESS)
    except Malformed as error:  # What a term may name depends on the claim and on other citations.
        raise Rejected(f"a citation has a term with no meaning here ({error})") from None
    return substitute(term, context.meanings)


def with_new_name(context: Context, name: str, sort: str) -> Context:
    is_new = re.fullmatch(f"{LETTERS[sort]}[0-9]+", name)
    require(is_new and name not in context.variables, f"{show(name)} is not a new name")
    return replace(context, variables=context.variables | {name: sort})


def _check_scope(context: Context, over: str, terms: Terms, some: str) -> Context:
    """The terms must be a case of the theorem's scope. A chosen T is noted as a move."""
    require(over in (*GAMELESS, "reals") or context.over not in GAMELESS, "there is no game here")
    chosen = [term for term in terms.values() if some and terms[some].op in mentioned(term)]
    require(len(chosen) <= 1, "a new name stands for two variables")
    if over == "move":
        S, u, T = (terms[x] for x in ("S", "u", "T"))
        if some == "T":
            require(not S.args and not u.args, "a move has a profile or a player without a name")
            return replace(context, moves=context.moves | {(S.op, u.op, T.op)})
        is_switch = T.args[:2] == (S, u) or S.args[:2] == (T, u)
        is_known = {(S.op, u.op, T.op), (T.op, u.op, S.op)} & context.moves
        require(S == T or is_switch or is_known, "the citation is not of a move")
    elif over not in ("game", "profile", "pair", "reals", *GAMELESS):
        fixed = {"step": "STu", "run": "ST"}.get(over[:-1], "")
        same = over == context.over and all(terms[x].op == x for x in fixed if x in terms)
        require(same, f"a claim over {over} does not apply here")
    return context
