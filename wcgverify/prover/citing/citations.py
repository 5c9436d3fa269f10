"""Choosing the instances of axioms and lemmas that a proof may need."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import count, permutations, product

from wcgverify.kernel.document import Rejected, Undecided
from wcgverify.kernel.proof.axioms import AXIOMS
from wcgverify.kernel.proof.binders import BINDERS
from wcgverify.kernel.proof.citations import cite
from wcgverify.kernel.proof.formulas import Fact, Formula
from wcgverify.kernel.proof.goals import Context, Goal
from wcgverify.kernel.proof.polynomials import ZERO, Atom, Poly
from wcgverify.kernel.proof.texts import mentioned
from wcgverify.kernel.syntax import HATTED, SCOPES, Claim, Node
from wcgverify.prover.core.library import Case, Citation
from wcgverify.prover.core.tactics import Proof, Tactic
from wcgverify.prover.refuting.search import Failed, Search
from wcgverify.prover.terms.text import node_text

ABOVE, BELOW = 1, -1
MAX_NESTED_QUANTIFIERS = 2
_ROUNDS = 4
"""No word brings another through more steps than this."""
_SORTS = {"players": "p", "all_profiles": "s"}
# To bound a word from this side, name what attains it by this axiom, then bound the next word.
_ATTAINED = {
    "max_cost": (ABOVE, "costliest", ""),
    "c_max": (ABOVE, "costliest-profile", "max_cost"),
    "factor": (ABOVE, "unhappiest", "best_cost"),
    "worst_cost": (ABOVE, "worst-response", ""),
    "worst_latency": (ABOVE, "slowest-response", ""),
    "max_coefficient_sum": (ABOVE, "richest-strategy", ""),
    "best_cost": (BELOW, "best-response", ""),
    "phi_min": (BELOW, "lowest-profile", ""),
    "optimum": (BELOW, "optimal-profile", ""),
    "best_factor": (BELOW, "stablest-profile", ""),
}
_BRINGS = {
    "c_max": "max_cost",
    "max_cost": "cost",
    "total": "max_cost",
    "phi_min": "phi",
    "factor": "best_cost",
    "best_cost": "cost",
    "worst_cost": "cost",
    "copy_cost": "best_cost",
    "worst_latency": "max_latency",
}
_BRINGS |= {f"h{word}": f"h{other}" for word, other in _BRINGS.items()}
_BRINGS |= {"best_factor": "factor", "optimum": "total", "max_coefficient_sum": "coefficient_sum"}
_BRINGS |= {"a_min": "coefficient_sum", "equilibria": "best_factor", "profiles": "equilibria"}
_BRINGS |= dict.fromkeys(("a_max", "A", "mu", "varpi"), "peak_latency")
_BRINGS |= dict.fromkeys(("price_of_anarchy", "price_of_stability"), "equilibria")
_BRINGS |= dict.fromkeys(("least", "greatest"), "size")
_SPECIAL = {*HATTED, *(f"h{word}" for word in HATTED), "symmetric", "size", "root", "log"}
_SPECIAL |= {"peak_latency", "coefficient_sum", "max_coefficient_sum", "best_factor", "optimum"}
_SPECIAL |= {"equilibria", "profiles", "price_of_anarchy", "price_of_stability"}
"""A theorem is cited only if those of these words that it mentions are all in play."""


def words_in_play(claims: Sequence[Claim], generous: bool) -> set[str]:
    """The words of the claims, and those that axioms and, if generous, lemmas tie them to."""
    words = mentioned(*(text for claim in claims for text in claim[1:]))
    if claims[0].over[-1] in "12":
        words.add("hbest_cost" if claims[0].over[-1] == "1" else "best_cost")
    for _ in range(_ROUNDS):
        words = brought_by(words)
        if generous:
            hats = [hat for hat in ("", "h") if any(hat + word in words for word in HATTED)]
            plain = {word for word in HATTED if {word, f"h{word}"} & words} | {"phi", "total"}
            words |= {hat + word for hat in hats for word in plain}
            words |= {"peak_latency"} if "max_latency" in plain else set()
    return words


def brought_by(words: set[str]) -> set[str]:
    for _ in range(_ROUNDS):
        words = words | {_BRINGS[word] for word in words if word in _BRINGS}
    return words | ({"coefficient_sum"} if "peak_latency" in words else set())


def new_names(context: Context, letter: str) -> Iterator[str]:
    return (x for i in count(1) if (x := f"{letter}{i}") not in context.variables)


def new_name(context: Context, letter: str) -> str:
    return next(new_names(context, letter))


def quantifies_over_profiles(context: Context) -> bool:
    return any(x.word in BINDERS and x.args[1] == "all_profiles" for x in context.atoms.values())


def exception_to_all(context: Context, done: frozenset[str]) -> tuple[Atom, Citation] | None:
    """An `all` that is known to fail, and the citation that names a case in which it does."""
    for x in context.atoms.values():
        is_failed = x.word == "all" and x.args[1] in _SORTS and -Poly.of(x) in context.facts
        if is_failed and x not in done:
            name = new_name(context, "p" if x.args[1] == "players" else "R")
            return x, {"cite": "for-some", "where": {"of": str(x), "at": name}}
    return None


def with_citations_inside(case: Case) -> object:
    proof = case["proof"]
    for citation in reversed(case["citations"]):
        proof = {"rule": "cite", "lemma": citation, "proofs": [proof]}
    return proof


class Citations:
    """A context that grows by citations, and remembers what each of them added."""

    def __init__(self, context: Context, written: Iterable[Citation] = ()) -> None:
        self._start, self.context, self._theorems = context, context, context.theorems
        self._added: list[tuple[Citation, set[object]]] = []
        self._witnessed: set[str] = set()
        self._derived: set[str] = set()
        """The atoms that an instance of a quantifier has brought in."""
        for citation in written:
            self.add(citation)

    def prove(
        self,
        *,
        direct: bool,
        done: frozenset[str] = frozenset(),
        failed: Failed | None = None,
        finish: Tactic | None = None,
    ) -> Case:
        """Reach a contradiction, and keep just the citations that it uses."""
        cited = frozenset(self.context.facts.keys() - self._start.facts)
        search = Search(cited, direct, done, failed={} if failed is None else failed, finish=finish)
        proof = search(Goal(self.context, ZERO, True))
        return {"citations": self._needed_for(proof.uses), "proof": proof.document}

    def prove_inside(self) -> Proof:
        """Likewise, with the citations as steps of a proof that is under way."""
        cited = frozenset(self.context.facts.keys() - self._start.facts)
        proof = Search(cited, True, frozenset(self._start.choices))(Goal(self.context, ZERO, True))
        citations = self._needed_for(proof.uses)
        names = (term for citation in citations for term in citation.get("where", {}).values())
        inside = with_citations_inside({"citations": citations, "proof": proof.document})
        return Proof(inside, proof.uses.union(names))

    def add_quantifiers(self) -> None:
        """What each extreme and `all`, inner ones too, says of the named players or profiles."""
        written = {"p": [], "s": [T for _, _, T in _switches(self._start)]}
        for _ in range(MAX_NESTED_QUANTIFIERS):
            self.name_witnesses()
            for x, sort in self._quantifiers():
                for name in self._named(sort) + written[sort]:
                    self.add({"cite": "for-every", "where": {"of": str(x), "at": name}})

    def name_witnesses(self) -> None:
        """Of each extreme, and of each `all` that may be false."""
        may_fail = {x for x, side in sides(assumed(self.context)) if side == BELOW}
        may_fail -= {x for x in may_fail if -Poly.of(x) in self._start.facts}  # It has a witness.
        for x, sort in self._quantifiers():
            if x not in self._witnessed and (
                x.word != "all" or (x in may_fail and not self._holds(x))
            ):
                self._witnessed.add(x)
                name = self._new("p" if sort == "p" else "R")
                self.add({"cite": "for-some", "where": {"of": str(x), "at": name}})

    def _holds(self, x: Atom) -> bool:
        return self.context.facts.get(Poly.of(x), False) or x in self._derived

    def _quantifiers(self) -> list[tuple[Atom, str]]:
        atoms = (x for x in self.context.atoms.values() if x.word in ("min", "max", "all"))
        return [(x, _SORTS[x.args[1]]) for x in atoms if x.args[1] in _SORTS]

    def add(self, citation: Citation) -> None:
        before = self.context
        if any(citation == other for other, _ in self._added):
            return
        try:
            self.context = after = cite(before, citation)
        except Undecided:
            raise
        except Rejected:
            return
        facts = {p for p, strict in after.facts.items() if before.facts.get(p) != strict}
        names = after.variables.keys() - before.variables.keys()
        atoms = after.atoms.keys() - before.atoms.keys()
        if citation["cite"] == "for-every":
            self._derived |= atoms
        self._added.append(
            (citation, {*facts, *atoms, *names, *after.choices.keys() - before.choices})
        )

    def _needed_for(self, uses: frozenset[object]) -> list[Citation]:
        wanted, kept = set(uses), []
        for citation, added in reversed(self._added):
            if added & wanted:
                kept.append(citation)
                wanted |= set(citation.get("where", {}).values())
        return kept[::-1]

    def add_instances(self, name: str, words: set[str], player: str | None = None) -> None:
        """For all the players at hand, or for this one."""
        claim, _, some, _ = self._theorems[name]
        own = mentioned(claim.given, claim.statement)
        if not some and claim.over not in ("numbers", "reals") and own & _SPECIAL <= words:
            for where in list(self._choices(claim.over, own, is_axiom=name in AXIOMS)):
                if player is None or player in where.values():
                    self._add(name, **where)

    def name_what_is_attained(self, start: Context, generous: bool) -> None:
        averaged = ("total", "phi") if generous else ("total",)
        for atom, side in dict.fromkeys(sides(assumed(start))):
            hat = "h" if atom.word[1:] in HATTED else ""
            word, names = atom.word.removeprefix(hat), [str(arg) for arg in atom.args]
            if any(isinstance(arg, Atom) for arg in atom.args):
                continue
            if word == "steps":  # A run is as long as its first potential allows.
                hat, word, names = "h" * (start.over == "run1"), "phi", ["S"]
            if word in _ATTAINED and (side == _ATTAINED[word][0] or start.over == "game"):
                self.attain(hat, word, names)
            if word in averaged and "N" in start.atoms:
                axiom = "cheapest" if side == BELOW else "costliest"
                self._add(hat + axiom, S=names[0], u=self._new("p"))
        if self._named("s") and not self._named("p"):
            self._add("costliest", S=self._named("s")[0], u=self._new("p"))

    def name_the_best_profiles(self, words: set[str]) -> set[str]:
        """Where each word is least, as cases for a quantifier. Returns the words for the minima."""
        least = {"factor": "best_factor", "total": "optimum", "phi": "phi_min"}
        minima = {minimum for word, minimum in least.items() if word in words}
        for minimum in sorted(minima):
            self.attain("", minimum, [])
        return minima

    def add_logarithms(self, claim: Claim) -> None:
        nodes = [node for text in claim[1:] for node in text.walk() if node.op == "log"]
        arguments = list(dict.fromkeys(node.args[0] for node in nodes))
        for whole in (x for x in arguments if x.op == "product"):
            *rest, y = whole.args
            x = whole._replace(args=tuple(rest), signs=whole.signs[:-1]) if rest[1:] else rest[0]
            name = "log-product" if whole.signs[-1] == "*" else "log-quotient"
            self._add(name, x=self._text(x), y=self._text(y))
            arguments += [x, y]
        texts = list(dict.fromkeys(["1", *map(self._text, arguments)]))[:5]
        for name, (a, b) in product(("log-order", "log-tangent"), permutations(texts, 2)):
            self._add(name, x=a, y=b)

    def add_roots(self, start: Context) -> None:
        """Bound each Ψ̂ of a multiset by a power of the root of the highest order in the claim."""
        orders = (x.args for x, _ in sides(assumed(start)) if x.word == "monomials")
        for M, top in {str(M): int(str(n)) for n, M in sorted(orders)}.items():
            for k in range(top - 1, 0, -1) if top <= int(start.degree) + 1 else ():
                self._add("psi-roots", M=M, n=str(k), r=f"root(psi({top},{M}),{top})")

    def _text(self, node: Node) -> str:
        return node_text(node, {} if "v" in self.context.variables else {"v": "u"})

    def attain(self, hat: str, word: str, names: list[str]) -> None:
        _, axiom, following = _ATTAINED[word]
        some = AXIOMS[axiom].some
        where = {"u" if self.context.variables[x] == "p" else "S": x for x in names}
        where[some] = self._new("p" if some == "u" else "R")
        self._add(hat + axiom, **where)
        if following:
            self.attain(hat, following, list(where.values()))

    def _add(self, name: str, **where: str) -> None:
        changed = {x: term for x, term in where.items() if term != x}
        self.add({"cite": name, "where": changed} if changed else {"cite": name})

    def _new(self, letter: str) -> str:
        return new_name(self.context, letter)

    def _named(self, sort: str) -> list[str]:
        return [name for name, its in self.context.variables.items() if its == sort]

    def _choices(self, over: str, own: set[str], is_axiom: bool) -> Iterator[dict[str, str]]:
        """The ways to set the variables that a theorem mentions."""
        context, players, profiles = self.context, self._named("p"), self._named("s")
        fixed: list[dict[str, str]] = [{}]
        free = {"u": players, "v": players, "S": profiles} if over == "profile" else {"v": players}
        if "multiset" in (over, context.over):
            fixed = [{"k": str(context.degree)}] if over == context.over else []
            free = {"M": ["M", "M2"] if is_axiom else ["M"]}
        elif over == "move":
            moves = [move for S, u, T in sorted(context.moves) for move in ((S, u, T), (T, u, S))]
            moves += _switches(context)
            moves += [(S, u, S) for S in profiles for u in players] if is_axiom else []
            fixed = [dict(zip("SuT", move, strict=True)) for move in moves]
        elif over.startswith("run"):
            free["u"] = players
        if over[-1] in "12" and over[-1] != context.over[-1]:
            return
        free = {x: names for x, names in free.items() if x in own and x in SCOPES[over]}
        for where, chosen in product(fixed, product(*free.values())):
            yield where | dict(zip(free, chosen, strict=True))


def _switches(context: Context) -> list[tuple[str, str, str]]:
    """The moves to the profiles that are written with `switch`."""
    args = (arg for x in context.atoms.values() for arg in x.args if isinstance(arg, Atom))
    return [(x.args[0], x.args[1], str(x)) for x in dict.fromkeys(args) if x.word == "switch"]


def assumed(context: Context) -> Formula:
    return (*(Fact(*item) for item in context.facts.items()), *context.choices.values())


def sides(formula: Formula) -> Iterator[tuple[Atom, int]]:
    """A fact can be refuted by bounding its positive terms above and its negative terms below."""
    for item in formula:
        if isinstance(item, Fact):
            for monomial, c in item.poly.terms.items():
                yield from ((x, ABOVE if c > 0 else BELOW) for x in monomial)
        else:
            for option in item.options:
                yield from sides(option)
