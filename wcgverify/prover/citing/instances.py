"""The instances of a theorem at the players, profiles and terms that are at hand."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import permutations, product

from wcgverify.kernel.proof.axioms import AXIOMS
from wcgverify.kernel.proof.binders import free
from wcgverify.kernel.proof.formulas import Quotient
from wcgverify.kernel.proof.goals import Context
from wcgverify.kernel.proof.polynomials import ONE, ZERO, Poly
from wcgverify.kernel.proof.texts import mentioned
from wcgverify.kernel.syntax import GAMELESS, SCOPES, Claim, Node
from wcgverify.prover.citing.citations import Citations, assumed, sides, switches
from wcgverify.prover.citing.hints import term_text
from wcgverify.prover.citing.words import ALGORITHM_OF, SPECIAL
from wcgverify.prover.terms.text import node_text, value_text
from wcgverify.prover.terms.trees import NoText, number, word

_MAX_LOGARITHMS = 5
_GEOMETRIC_FROM = {ZERO: "geometric-sum", ONE: "geometric-sum-from-one"}


def add_instances(
    citations: Citations, name: str, words: set[str], player: str | None = None
) -> None:
    """For all the players at hand, or for this one."""
    claim, _, some, _ = citations.context.theorems[name]
    own = mentioned(claim.given, claim.statement)
    is_plain = not some and not claim.variables and claim.over not in ("numbers", "reals")
    if is_plain and own & SPECIAL <= words:
        for where in list(_choices(citations, claim.over, own, is_axiom=name in AXIOMS)):
            if player is None or player in where.values():
                citations.cite(name, **where)


def _choices(
    citations: Citations, over: str, own: set[str], is_axiom: bool
) -> Iterator[dict[str, str]]:
    """The ways to set the variables that a theorem mentions."""
    context, players, profiles = citations.context, citations.named("p"), citations.named("s")
    fixed: list[dict[str, str]] = [{}]
    choices = {"u": players, "v": players, "S": profiles} if over == "profile" else {"v": players}
    if over == "pair":
        choices = {"u": players, "v": players, "S": profiles, "T": profiles}
    if over == "profile" and is_axiom and "u" not in own:
        choices["S"] = profiles + [T for _, _, T in switches(citations.start)]
    if over == "multiset":
        multisets = citations.named("m")
        fixed = [{"k": str(context.degree) if over == context.over else "1"}]
        choices = {"M": multisets if is_axiom else [M for M in multisets if M == "M"]}
    elif context.over in GAMELESS:
        return
    elif over == "move":
        moves = [move for S, u, T in sorted(context.moves) for move in ((S, u, T), (T, u, S))]
        moves += switches(context)
        moves += [(S, u, S) for S in profiles for u in players] if is_axiom else []
        fixed = [dict(zip("SuT", move, strict=True)) for move in moves]
    elif over in ("run1", "run2"):
        choices["u"] = players
    if over in ALGORITHM_OF and ALGORITHM_OF[over] != ALGORITHM_OF.get(context.over):
        return
    choices = {x: names for x, names in choices.items() if x in own and x in SCOPES[over]}
    for where, chosen in product(fixed, product(*choices.values())):
        yield where | dict(zip(choices, chosen, strict=True))


def add_geometric_sums(citations: Citations) -> None:
    """The closed form of each sum of x^l over a range that starts at 0 or 1."""
    sums = [x.args for x in citations.context.atoms.values() if x.word == "sum"]
    for variable, domain, term in sums:
        order = Poly.of(variable)
        powers = [x for x in term.above.atoms if x.word == "power" and x.args[1] == order]
        if powers and term == Quotient.of(powers[0]) and variable not in free(powers[0].args[0]):
            low, high = domain.args
            with suppress(KeyError, NoText):
                terms = {"n": value_text(high), "x": value_text(powers[0].args[0])}
                citations.cite(_GEOMETRIC_FROM[low], **terms)


def add_logarithms(citations: Citations, *claims: Claim) -> None:
    texts_of_claims = (text for claim in claims for text in claim[1:3])
    nodes = [node for text in texts_of_claims for node in text.walk() if node.op == "log"]
    arguments = list(dict.fromkeys(node.args[0] for node in nodes))
    for whole in (x for x in arguments if x.op == "product"):
        *rest, y = whole.args
        x = whole._replace(args=tuple(rest), signs=whole.signs[:-1]) if rest[1:] else rest[0]
        name = "log-product" if whole.signs[-1] == "*" else "log-quotient"
        citations.cite(name, x=term_text(citations.context, x), y=term_text(citations.context, y))
        arguments += [x, y]
    texts = list(dict.fromkeys(["1", *(term_text(citations.context, x) for x in arguments)]))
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
