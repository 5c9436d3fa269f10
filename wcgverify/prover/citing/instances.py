"""The instances of a theorem at the players, profiles and terms that are at hand."""

from collections.abc import Iterator
from itertools import permutations, product

from wcgverify.kernel.proof.axioms import AXIOMS
from wcgverify.kernel.proof.goals import Context
from wcgverify.kernel.proof.texts import mentioned
from wcgverify.kernel.syntax import GAMELESS, SCOPES, Claim, Node
from wcgverify.prover.citing.citations import Citations, assumed, sides, switches
from wcgverify.prover.citing.words import ALGORITHM_OF, SPECIAL
from wcgverify.prover.terms.text import node_text
from wcgverify.prover.terms.trees import number, word

_MAX_LOGARITHMS = 5


def add_instances(
    citations: Citations, name: str, words: set[str], player: str | None = None
) -> None:
    """For all the players at hand, or for this one."""
    claim, _, some, _ = citations.context.theorems[name]
    own = mentioned(claim.given, claim.statement)
    if not some and claim.over not in ("numbers", "reals") and own & SPECIAL <= words:
        for where in list(_choices(citations, claim.over, own, is_axiom=name in AXIOMS)):
            if player is None or player in where.values():
                citations.cite(name, **where)


def _choices(
    citations: Citations, over: str, own: set[str], is_axiom: bool
) -> Iterator[dict[str, str]]:
    """The ways to set the variables that a theorem mentions."""
    context, players, profiles = citations.context, citations.named("p"), citations.named("s")
    fixed: list[dict[str, str]] = [{}]
    free = {"u": players, "v": players, "S": profiles} if over == "profile" else {"v": players}
    if over == "multiset":
        multisets = citations.named("m")
        fixed = [{"k": str(context.degree) if over == context.over else "1"}]
        free = {"M": multisets if is_axiom else [M for M in multisets if M == "M"]}
    elif context.over in GAMELESS:
        return
    elif over == "move":
        moves = [move for S, u, T in sorted(context.moves) for move in ((S, u, T), (T, u, S))]
        moves += switches(context)
        moves += [(S, u, S) for S in profiles for u in players] if is_axiom else []
        fixed = [dict(zip("SuT", move, strict=True)) for move in moves]
    elif over in ("run1", "run2"):
        free["u"] = players
    if over in ALGORITHM_OF and ALGORITHM_OF[over] != ALGORITHM_OF.get(context.over):
        return
    free = {x: names for x, names in free.items() if x in own and x in SCOPES[over]}
    for where, chosen in product(fixed, product(*free.values())):
        yield where | dict(zip(free, chosen, strict=True))


def add_logarithms(citations: Citations, claim: Claim) -> None:
    nodes = [node for text in claim[1:3] for node in text.walk() if node.op == "log"]
    arguments = list(dict.fromkeys(node.args[0] for node in nodes))
    for whole in (x for x in arguments if x.op == "product"):
        *rest, y = whole.args
        x = whole._replace(args=tuple(rest), signs=whole.signs[:-1]) if rest[1:] else rest[0]
        name = "log-product" if whole.signs[-1] == "*" else "log-quotient"
        citations.cite(name, x=_text(citations, x), y=_text(citations, y))
        arguments += [x, y]
    texts = list(dict.fromkeys(["1", *(_text(citations, x) for x in arguments)]))
    texts = texts[:_MAX_LOGARITHMS]
    for name, (a, b) in product(("log-order", "log-tangent"), permutations(texts, 2)):
        citations.cite(name, x=a, y=b)


def add_roots(citations: Citations, start: Context) -> None:
    """Bound each Ψ̂ of a multiset by a power of the root of the highest order in the claim."""
    orders = (x.args for x, _ in sides(assumed(start)) if x.word == "monomials")
    for M, top in {str(M): int(str(n)) for n, M in sorted(orders)}.items():
        for k in range(top - 1, 0, -1) if top <= int(start.degree) + 1 else ():
            highest = word("root", word("psi", number(top), Node(M, "m")), number(top))
            citations.cite("psi-roots", M=M, n=str(k), r=node_text(highest))


def _text(citations: Citations, node: Node) -> str:
    meanings = citations.context.meanings.items()
    return node_text(node, {x: term.op for x, term in meanings if term.sort == "p"})
