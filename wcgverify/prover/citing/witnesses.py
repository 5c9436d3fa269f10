"""Something to cite a lemma at, where a proof says `take X in DOMAIN with CONDITION`.

An axiom or a lemma names a player or a profile, such as an optimal one. A number comes from the
condition itself: for t^2 == x that is the root of x, and for t > x it is x + 1.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import islice, pairwise, product

from wcgverify.formats.proof_text import settable
from wcgverify.kernel.proof.axioms import AXIOMS
from wcgverify.kernel.proof.citations import LETTERS
from wcgverify.kernel.proof.texts import conjuncts, mentioned
from wcgverify.kernel.syntax import Node
from wcgverify.prover.citing.citations import Citations
from wcgverify.prover.citing.hints import add_hint
from wcgverify.prover.citing.plans import Branch, cite_around
from wcgverify.prover.citing.words import SPECIAL
from wcgverify.prover.core.methods import Prover
from wcgverify.prover.core.tactics import Tactic
from wcgverify.prover.core.tasks import Hint, Task, Wanted
from wcgverify.prover.terms.trees import number, word

MAX_SOURCES = 4
MAX_NUMBERS = 24
_ANY = {"s": "optimal-profile", "p": "costliest"}
"""Axioms that name something, for where nothing has a name yet."""


def suits(branch: Branch) -> bool:
    return branch.task.wanted is not None


def attempts(branch: Branch, prover: Prover) -> Iterator[Tactic]:
    wanted = branch.task.wanted
    assert wanted
    if wanted.precedent:
        yield branch.plan(prover, partial(_as_before, branch))
    tries = list(product(_at_numbers(branch.task, wanted), _sources(branch, wanted)))
    for library, direct in (False, False), (True, False), (True, True):
        for task, sources in tries:
            cite = partial(_cite, branch, task, sources, library)
            yield branch.plan(prover, cite, direct=direct)


def _as_before(branch: Branch) -> Citations:
    assert branch.task.wanted
    citations = branch.citing(branch.task.wanted.precedent)
    add_hint(citations, branch.task.hints[-1], [])
    return citations


def _cite(branch: Branch, task: Task, sources: list[str], library: bool) -> Citations:
    assert task.wanted
    citations = branch.citing()
    for name in sources:
        claim = citations.context.theorems[name].claim
        if claim.over != "game" and name not in AXIOMS:
            _name_any(citations, "s")
        add_hint(citations, _as_wanted(Hint(name, {}), task), [])
    citations.name_witnesses()
    for sort in task.wanted.variables.values():
        _name_any(citations, sort)
    task = replace(task, hints=tuple(_as_wanted(hint, task) for hint in task.hints))
    named = [citations.context.theorems[name].claim for name in sources]
    return cite_around(task, citations, named, library=library)


def _as_wanted(hint: Hint, task: Task) -> Hint:
    """An axiom names one thing only, so it is cited at the player and profile of the condition."""
    assert task.wanted
    if hint.name not in AXIOMS or not (some := AXIOMS[hint.name].some):
        return hint
    nodes = (x for x in task.wanted.condition.walk() if not x.args and not x.op.startswith("#"))
    names = [x for x in nodes if x.op not in task.wanted.variables]
    unset = {x: sort for x, sort in settable(AXIOMS[hint.name].claim).items() if x != some}
    terms = {x: name for name in reversed(names) for x in unset if unset[x] == name.sort}
    return hint._replace(terms={**terms, **hint.terms})


def _name_any(citations: Citations, sort: str) -> None:
    if sort == "p":
        _name_any(citations, "s")
    if sort in _ANY and not citations.named(sort):
        add_hint(citations, Hint(_ANY[sort], {}), [])


def _sources(branch: Branch, wanted: Wanted) -> Iterator[list[str]]:
    """What says that something exists: first nothing new, then what shares most words with it."""
    sorts = [sort for sort in wanted.variables.values() if sort in LETTERS]
    words, shared = mentioned(wanted.condition) & SPECIAL, {}
    for name in (*AXIOMS, *branch.task.unasked) if sorts else ():
        claim, _, some, _ = branch.start.theorems[name]
        is_of_sort = some and ("p" if some in "uv" else "s") in sorts
        own = mentioned(claim.statement) & SPECIAL
        if (is_of_sort or claim.statement.signs == ("any",)) and (own & words or not own):
            shared[name] = -len(own & words), len(own - words)
    ranked = sorted(shared, key=shared.__getitem__)[:MAX_SOURCES]
    is_exact = bool(ranked) and shared[ranked[0]][1] == 0 and shared[ranked[0]][0] < 0
    singles = [[name] for name in ranked]
    yield from singles[:1] * is_exact + [[]] + singles[is_exact:]
    if len(sorts) > 1:
        yield ranked


def _at_numbers(task: Task, wanted: Wanted) -> Iterator[Task]:
    """The task, with each guess at the numbers and multisets in its last hint."""
    guessed = {x: sort for x, sort in wanted.variables.items() if sort not in LETTERS}
    *others, (name, terms, _) = task.hints
    guesses = (dict.fromkeys(_guesses(x, sort, wanted)) for x, sort in guessed.items())
    for chosen in islice(product(*guesses), MAX_NUMBERS):
        hint = Hint(name, {**terms, **dict(zip(guessed, chosen, strict=True))})
        yield replace(task, hints=(*others, hint))


def _guesses(x: str, sort: str, wanted: Wanted) -> Iterator[Node]:
    if sort == "m":
        yield from (Node("{}", "m", elements) for elements in ((), (number(1),)))
        return
    links = [
        (sign, *sides)
        for part in conjuncts(wanted.condition)
        if part.op == "compare"
        for sign, pair in zip(part.signs, pairwise(part.args), strict=True)
        for sides in (pair, pair[::-1])
    ]
    solved = [
        (sign, value)
        for sign, side, other in links
        if wanted.variables.keys().isdisjoint(mentioned(other))
        and (value := _solved(x, side, other)) is not None
        and wanted.variables.keys().isdisjoint(mentioned(value))
    ]
    yield from (value for sign, value in solved if sign == "==")
    bounds = [value for sign, value in solved if sign != "=="]
    yield from (_operation("/", _operation("+", *pair), number(2)) for pair in pairwise(bounds))
    for value in bounds:
        yield from (value, _operation("+", value, number(1)), _operation("-", value, number(1)))
        yield from (word("floor", value), _operation("+", word("floor", value), number(1)))
    yield from map(number, (1, 0))


def _solved(x: str, side: Node, value: Node) -> Node | None:
    """The x at which the side has the value, if x occurs once, in a sum, a product or a base."""
    if side.op == x:
        return value
    inside = [i for i, arg in enumerate(side.args) if x in mentioned(arg)]
    if side.op == "^" and inside == [0]:
        return _solved(x, side.args[0], word("root", value, side.args[1]))
    if side.op not in ("sum", "product") or len(inside) != 1:
        return None
    forward, backward = "+-" if side.op == "sum" else "*/"
    signs = (forward, *side.signs)
    for sign, arg in zip(signs, side.args, strict=True):
        if x not in mentioned(arg):
            value = _operation(backward if sign == forward else forward, value, arg)
    if signs[inside[0]] == backward:
        value = _operation(backward, number(int(side.op == "product")), value)
    return _solved(x, side.args[inside[0]], value)


def _operation(sign: str, left: Node, right: Node) -> Node:
    return Node("sum" if sign in "+-" else "product", "n", (left, right), (sign,))
