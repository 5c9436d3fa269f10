"""The instances of what a written proof cites, and of its lines above."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import islice, product

from wcgverify.formats.proof_text import settable
from wcgverify.kernel.document import Rejected, Undecided, spend
from wcgverify.kernel.proof.axioms import AXIOMS
from wcgverify.kernel.proof.citations import LETTERS, cite, instance
from wcgverify.kernel.proof.formulas import NEVER, Choice, Fact, Formula
from wcgverify.kernel.proof.goals import Context
from wcgverify.kernel.proof.polynomials import Monomial
from wcgverify.kernel.proof.texts import mentioned, substitute
from wcgverify.kernel.proof.translation import outcome
from wcgverify.kernel.syntax import Claim, Node
from wcgverify.prover.citing.citations import Citations, assumed, switches
from wcgverify.prover.citing.matching import Binding, bindings
from wcgverify.prover.core.library import Citation
from wcgverify.prover.core.tasks import Hint, Task
from wcgverify.prover.terms.atoms import is_parameter
from wcgverify.prover.terms.text import node_text

MAX_NAMED = 24
"""Of the instances of one hint at players, profiles and resources."""
MAX_MATCHED = 6
"""Of its instances at numbers and multisets."""
_FEW_TRIES, _FEW_MATCHED = 10, 2
_PRICE_OF_A_TRY = 300
_WHOLE_DOMAINS = {"p": "players", "e": "resources"}


def add_hints(citations: Citations, task: Task, *, widely: bool = False) -> None:
    targets = _targets(citations, task) if task.hints else []
    for hint in task.hints:
        if hint.name in citations.context.theorems:
            add_hint(citations, hint, targets, widely=widely)
            _add_sums(citations, hint, task.parsed.statement)


def has_open_numbers(hint: Hint, task: Task) -> bool:
    sorts = settable(task.theorems[hint.name].claim) if hint.name in task.theorems else {}
    return any(sort not in LETTERS and x not in hint.terms for x, sort in sorts.items())


def _targets(citations: Citations, task: Task) -> list[Node]:
    """The line, also at each named player and resource, and the line above."""
    statement = task.parsed.statement
    above = (citations.context.theorems.get(hint.name) for hint in task.hints[-1:])
    targets = [statement, *(x.claim.statement for x in above if x and _is_here(x.claim, task))]
    for node in (node for node in statement.walk() if node.op == "over"):
        variable, _, body, *_ = node.args
        names = citations.named(variable.sort) if variable.sort in LETTERS else []
        targets += [substitute(body, {variable.op: Node(x, variable.sort)}) for x in names]
    return targets


def _is_here(claim: Claim, task: Task) -> bool:
    return claim.over == task.parsed.over and {*claim.variables} <= {*task.parsed.variables}


def add_hint(
    citations: Citations,
    hint: Hint,
    targets: Sequence[Node],
    pool: Sequence[Node] = (),
    *,
    like: Context | None = None,
    widely: bool = False,
) -> None:
    """Numbers come from the targets and the pool, and should suit the facts of `like`.

    Unless it looks `widely`, it tries few, and takes an author who sets some variables to mean
    that the others stand for themselves.
    """
    context = citations.context
    claim, _, some, _ = context.theorems[hint.name]
    terms = _usable(hint, context)
    if some:
        sort = settable(claim)[some]
        if citations.has_cited(hint.name):
            return
        terms[some] = Node(citations.new_name(LETTERS[sort]), sort)
    sorts = {x: sort for x, sort in settable(claim).items() if x not in terms}
    numbers = {x: sort for x, sort in sorts.items() if sort not in LETTERS}
    for named in islice(_at_names(citations, claim, sorts, terms), MAX_NAMED):
        fixed = terms | named
        if not numbers:
            citations.add(citation_at(context, hint.name, fixed))
            continue
        own = [Node(y, numbers[x]) for x in numbers if (y := _namesake(x, context))]
        tried = [dict(zip(numbers, own, strict=True))] if len(own) == len(numbers) else []
        if widely or not (tried and any(x != term.op for x, term in hint.terms.items())):
            found = bindings([claim.statement, claim.given], numbers, targets, [*pool, *own])
            tried += islice(found, None if widely else _FEW_TRIES)
            ranked = _likeliest(like or context, hint.name, fixed, tried)
            tried = ranked[: MAX_MATCHED if widely else _FEW_MATCHED]
        for binding in tried:
            citations.add(citation_at(context, hint.name, fixed | binding))


def _usable(hint: Hint, context: Context) -> Binding:
    """A line above may speak of a variable that this one lacks. Any term may then stand for it."""
    known = {*context.variables, *context.meanings}
    terms = {x: t for x, t in hint.terms.items() if t.op != x or x in known}
    if context.theorems[hint.name].claim.over == context.over == "multiset":
        terms |= {"k": _degree(context)} if terms.get("k", Node("k", "n")).op == "k" else {}
    return terms


def _degree(context: Context) -> Node:
    degree = context.degree
    return Node("number", "n", number=degree) if isinstance(degree, int) else Node("k", "n")


def _namesake(x: str, context: Context) -> str | None:
    name = x.removeprefix("$")
    return next((y for y in (f"${name}", name) if y in context.variables), None)


def _at_names(
    citations: Citations, claim: Claim, sorts: Mapping[str, str], terms: Binding
) -> Iterator[Binding]:
    """Every way to set its players, profiles and resources."""
    context = citations.context
    free = {x: sort for x, sort in sorts.items() if sort in LETTERS}
    moves: list[Binding] = [{}]
    if claim.over == "move" and free.keys() & {"S", "u", "T"}:
        moves = [move for move in _moves(citations, terms) if _agrees(move, terms, context)]
    elif claim.over == context.over and claim.over[-1].isdigit():
        own = "STu" if claim.over.startswith("step") else "ST"
        moves = [{x: Node(x, free[x]) for x in own if x in free}]
    elif claim.over.startswith("step"):  # It is added up along the run.
        moves = [{x: Node(x, sort) for x, sort in free.items() if not x.startswith("$")}]
    for move in moves:
        rest = [x for x in free if x not in move]
        for chosen in product(*(_elements(citations, free[x]) for x in rest)):
            yield {x: t for x, t in move.items() if x in free} | dict(
                zip(rest, chosen, strict=True)
            )


def _elements(citations: Citations, sort: str) -> list[Node]:
    names = citations.named(sort)
    names += [T for _, _, T in switches(citations.start)] if sort == "s" else []
    return [Node(name, sort) for name in names]


def _moves(citations: Citations, terms: Binding) -> Iterator[Binding]:
    context = citations.context
    known = [move for S, u, T in sorted(context.moves) for move in ((S, u, T), (T, u, S))]
    known += switches(context)
    known += [(S, u, S) for S in citations.named("s") for u in citations.named("p")][:MAX_MATCHED]
    for S, u, T in dict.fromkeys(known):
        yield {"S": Node(S, "s"), "u": Node(u, "p"), "T": Node(T, "s")}
    if (moved := terms.get("T")) and moved.op == "switch":
        yield {"S": moved.args[0], "u": moved.args[1], "T": moved}


def _agrees(move: Binding, terms: Binding, context: Context) -> bool:
    is_chosen = "T" in terms and terms["T"].op not in (*context.variables, "switch")
    shared = (move.keys() & terms.keys()) - ({"T"} if is_chosen else set())
    return all(term_text(context, move[x]) == term_text(context, terms[x]) for x in shared)


def term_text(context: Context, term: Node) -> str:
    """In this case, a declared player may be one that has another name."""
    return node_text(term, {x: t.op for x, t in context.meanings.items() if t.sort == "p"})


def citation_at(context: Context, name: str, terms: Binding) -> Citation:
    """It says `defined` where the statement could otherwise be taken to have no value."""
    citation = _plain(context, name, terms)
    try:
        defined = citation | {"defined": True}
        statement = instance(context, defined)[3]
        return citation if outcome(statement, None, context.degree) == NEVER else defined
    except Undecided:
        raise
    except Rejected:
        return citation


def _plain(context: Context, name: str, terms: Binding) -> Citation:
    texts = {x.removeprefix("$"): term_text(context, term) for x, term in terms.items()}
    where = {x: text for x, text in sorted(texts.items()) if text != x}
    return {"cite": name, "where": where} if where else {"cite": name}


def _likeliest(
    context: Context, name: str, fixed: Binding, candidates: Sequence[Binding]
) -> list[Binding]:
    """Those whose instances speak of most of what the facts speak of, and of little else."""
    monomials = set(_monomials(assumed(context)))
    atoms = {x for monomial in monomials for x in monomial}
    unknowns = {_unknowns(monomial) for monomial in monomials}
    empty = replace(context, facts={}, choices={}, atoms={})
    scores: dict[Formula, tuple[tuple[float, ...], Binding]] = {}
    for binding in candidates:
        spend(_PRICE_OF_A_TRY)
        try:
            said = _conclusion(assumed(cite(empty, _plain(context, name, fixed | binding))))
        except Undecided:
            raise
        except Rejected:
            continue
        own = set(_monomials(said))
        if own - {()} and said not in scores:
            strangers = {x for monomial in own for x in monomial} - atoms
            alike = sum(_unknowns(monomial) in unknowns for monomial in own) / len(own)
            score = -len(strangers), alike, len(own & monomials) / len(own), len(own & monomials)
            scores[said] = score, binding
    ranked = sorted(scores.values(), key=lambda item: item[0], reverse=True)
    return [binding for _, binding in ranked]


def _conclusion(formula: Formula) -> Formula:
    """The other options of a citation deny the lemma's hypotheses."""
    if len(formula) == 1 and isinstance(formula[0], Choice):
        return formula[0].options[-1] if formula[0].options else ()
    return formula


def _monomials(formula: Formula) -> Iterator[Monomial]:
    for item in formula:
        if isinstance(item, Fact):
            yield from item.poly.terms
        else:
            yield from (monomial for option in item.options for monomial in _monomials(option))


def _unknowns(monomial: Monomial) -> Monomial:
    return tuple(x for x in monomial if not is_parameter(x))


def _add_sums(citations: Citations, hint: Hint, statement: Node) -> None:
    """Over the players or the resources, and over each domain of a sum in the line."""
    context = citations.context
    claim = context.theorems[hint.name].claim
    terms = _usable(hint, context)
    sorts = {x: sort for x, sort in settable(claim).items() if x not in terms}
    if hint.name in AXIOMS or claim.statement.op != "compare":
        return
    sums = [x.args[:2] for x in statement.walk() if x.signs == ("sum",) and x.op == "over"]
    for x in (x for x in sorts if x.startswith("$")):
        domains = [_WHOLE_DOMAINS[sorts[x]]] if sorts[x] in _WHOLE_DOMAINS else []
        closed = (d for index, d in sums if index.sort == sorts[x] and "#" not in str(mentioned(d)))
        domains += [term_text(context, domain) for domain in closed]
        others = {y: sort for y, sort in sorts.items() if y != x}
        numbers = {y: _namesake(y, context) for y, sort in others.items() if sort not in LETTERS}
        fixed = terms | {y: Node(name, others[y]) for y, name in numbers.items() if name}
        for named in islice(_at_names(citations, claim, others, terms), MAX_MATCHED):
            for domain in dict.fromkeys(domains):
                citations.add(_plain(context, hint.name, fixed | named) | {"sum": {x[1:]: domain}})
