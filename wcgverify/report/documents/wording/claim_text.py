"""A claim in words and symbols."""

from collections.abc import Iterable, Sequence
from itertools import groupby

from wcgverify.claims.claim import Claim
from wcgverify.claims.definitions import formulas
from wcgverify.claims.syntax import Node
from wcgverify.claims.variables import Variable
from wcgverify.claims.vocabulary import DOMAINS, WORDS
from wcgverify.claims.wellformed import Definition
from wcgverify.report.typesetting import typeset
from wcgverify.report.typesetting.blocks import (
    Block,
    Formula,
    Inline,
    Line,
    Math,
    Paragraph,
    Table,
    joined,
)
from wcgverify.report.typesetting.names import as_written
from wcgverify.report.typesetting.notation import NOTATION

_S, _T, _U = (Math(name, name) for name in "STu")
_EPSILON = Math("eps", r"\varepsilon")
_FAMILIES = {
    "profile": "S is any profile, equilibrium or not.",
    "move": "A move is any change of u's strategy, for better or worse, or none.",
    "pair": "S and T are any two profiles, possibly the same.",
    "step": "A step starts from any profile, with ties broken in every way.",
    "run": "A run starts from any profile, with ties broken in every way, and may have no step.",
}
NOUNS = {
    "reals": "real", "naturals": "natural", "multisets": "multiset", "players": "player",
    "profiles": "profile", "resources": "resource",
}  # fmt: skip
_DOMAINS = {
    "reals": "Reals are of any sign, unless the hypotheses say otherwise.",
    "naturals": "The naturals are 0, 1, 2, ….",
    "multisets": "Multisets are finite, may be empty, and hold any reals ≥ 0.",
    "players": "A declared player is any player, and may be one that has another name too.",
    "profiles": "A declared profile is any profile.",
    "resources": "A declared resource is any resource, in use or not.",
}
_IN_WORDS = {"and": "and", "or": "or"} | {
    name: NOTATION[name].meaning for name in ("symmetric", "singleton")
}
_BY_FORMULA = {"rho", "mu", "varpi", "cost", "total", "phi", "factor", "hcost", "htotal", "hphi"}
_SAMPLE_ARGUMENTS = {"player": "uv", "profile": "ST", "multiset": ("M",), "number": "k"}
_SAMPLE_ARGUMENTS |= {"resource": "e"}


def scope_line(claim: Claim) -> list[Inline]:
    """Such as: For every game, profile S and player u."""
    items = [*_scope_items(claim), *_declared_items(claim)]
    return ["For every ", *joined(items, last=" and ")] if items else ["As it stands"]


def declarations_line(claim: Claim) -> list[Inline]:
    """Such as: (for real x, y). It follows a statement that is shown without its `scope_line`.

    It does not say "every", since the hypotheses may not be shown either.
    """
    items = _declared_items(claim)
    return [" (for ", *joined(items, last=" and "), ")"] if items else []


def declared_symbol(variable: Variable, claim: Claim) -> Math:
    return typeset.term(variable.node, claim.statement_tree)


def _declared_items(claim: Claim) -> list[Line]:
    """Such as: real x, y."""
    return [
        [f"{NOUNS[domain]} ", *joined([[declared_symbol(x, claim)] for x in variables])]
        for domain, variables in groupby(claim.declared, key=lambda x: x.domain)
    ]


def _scope_items(claim: Claim) -> list[Line]:
    variables = claim.scope_variables
    items: list[Line] = []
    if claim.over == "numbers":
        return items
    if claim.over == "multiset":
        items += [["multiset ", symbol(name)] for name in ("M", "M2") if name in variables]
        items += [["whole ", Math("k >= 1", r"k \ge 1")]] * ("k" in variables)
        items += [[Math("b >= 0", r"b \ge 0")]] * ("b" in variables)
        return items or [["multiset"]]
    items += [["game"]] + [[_EPSILON]] * claim.reads_epsilon
    algorithm = f"Algorithm {claim.algorithm}"
    by_family: dict[str, list[Line]] = {
        "game": [],
        "profile": [["profile ", _S]],
        "move": [["move of a player ", _U, " from ", _S, " to ", _T]],
        "pair": [["pair of profiles ", _S, " and ", _T]],
        "step": [[f"step of {algorithm} that moves ", _U, " from ", _S, " to ", _T]],
        "run": [[f"run of {algorithm} from ", _S, " to ", _T]],
    }
    items += by_family[claim.family]
    items += [["player ", symbol(name)] for name in claim.free_players]
    return items


def ranges_over(claim: Claim) -> str:
    """What the scope takes in, which may be more than a paper's statement means to."""
    domains = dict.fromkeys(_DOMAINS[variable.domain] for variable in claim.declared)
    return " ".join(filter(None, (_scope_ranges_over(claim), *domains)))


def _scope_ranges_over(claim: Claim) -> str:
    if claim.over == "numbers":
        return "" if claim.declared else "The claim has no variables."
    if claim.over == "multiset":
        return (
            "Multisets are finite, may be empty, and hold any reals ≥ 0; k is a whole number ≥ 1, "
            "and b a real ≥ 0."
        )
    sentences = [
        "Games have one or more players with weights in [1, W], and polynomial latencies of degree "
        "at most d with coefficients ≥ 0; d and W may be larger than a game needs.",
        _FAMILIES.get(claim.family, ""),
        "Players u and v may be the same." * (len(claim.bound_players) > 1),
        "ε is any number between 0 and 1." * claim.reads_epsilon,
    ]
    return " ".join(filter(None, sentences))


def symbol(name: str) -> Math:
    return Math(name, NOTATION[name].pattern)


def inline_formula(tree: Node) -> list[Inline]:
    return typeset.inline(typeset.pieces(tree))


def hypotheses_line(tree: Node) -> list[Inline]:
    """As a clause: a property of the game is said in words."""
    pieces = (_IN_WORDS.get(piece.text, piece) for piece in typeset.pieces(tree))
    return joined([[piece] for piece in pieces], " ")


def premises_line(claim: Claim) -> list[Inline]:
    given = [", given that ", *hypotheses_line(claim.given_tree)] if claim.given_tree else []
    return [*scope_line(claim), *given, ":"]


def statement_blocks(claim: Claim) -> list[Block]:
    statement = Formula(typeset.pieces(claim.statement_tree))
    return [Paragraph(premises_line(claim)), statement, *definition_blocks([claim], "where")]


def shown_definitions(claims: Iterable[Claim]) -> list[Definition]:
    """Those without a symbol that every reader knows, such as that of a square root."""
    by_text = {found.source.text: found for claim in claims for found in claim.definitions}
    return [found for found in by_text.values() if found.is_own or found.name not in NOTATION]


def named_in(trees: Iterable[Node], definitions: Sequence[Definition]) -> set[str]:
    """The definitions that these name as they are printed, and those that those name in turn."""
    names = {name for tree in trees for name in _uses(tree)}
    for definition in reversed(definitions):
        if definition.name in names:
            names |= _uses(definition.body)
    return names


def _uses(tree: Node) -> set[str]:
    shown = as_written(tree)
    own = {shown.name} if shown.op == "use" else set()
    return own.union(*map(_uses, shown.args))


def definition_blocks(claims: Iterable[Claim], lead: str) -> list[Block]:
    return _formula_blocks(shown_definitions(claims), lead)


def where_clause(definitions: Iterable[Definition]) -> list[Inline]:
    """For running text."""
    meanings = [typeset.inline(typeset.definition(x.head, x.body)) for x in definitions]
    return [", where ", *joined(meanings, "; ")] if meanings else []


def _formula_blocks(definitions: list[Definition], lead: str) -> list[Block]:
    shown = [Formula(typeset.definition(found.head, found.body)) for found in definitions]
    return [Paragraph([lead]), *shown] if shown else []


def _with_formulas(words: set[str]) -> list[Definition]:
    """Of these words, and of the words in their formulas, those whose formulas a reader needs."""
    words, shown = set(words), []
    for found in reversed(list(formulas().values())):
        if found.name in words & _BY_FORMULA:
            words |= found.body.words()
            shown.append(found)
    return shown[::-1]


def notation_blocks(claims: Iterable[Claim], *, run_in: bool = False) -> list[Block]:
    """The symbols that these claims use. With `run_in`, they fill two small paragraphs."""
    claims = list(claims)
    used = {word for claim in claims for word in claim.words}
    defined = _with_formulas(used)
    used |= {word for found in defined for word in found.body.words()}
    hatted = {word for word in used if word[0] == "h" and word[1:] in WORDS}
    used |= {word[1:] for word in hatted}
    rows: list[list[Line]] = []
    for name, entry in NOTATION.items():
        if name in used and entry.meaning:
            samples = {kind: iter(names) for kind, names in _SAMPLE_ARGUMENTS.items()}
            arguments = [next(samples[kind]) for kind in (DOMAINS | WORDS)[name].takes]
            rows.append([[Math(name, entry.fill(arguments))], [entry.meaning]])
    note = (
        "Games have weights in [1, W] and nonzero polynomial latencies of degree at most d with "
        "coefficients ≥ 0."
    )
    if claims and all(claim.over == "numbers" for claim in claims):
        note = "The claims are about numbers alone."
    letters = {variable.name for claim in claims for variable in claim.declared}
    if shared := sorted(letters & used):
        note += f" Where a claim declares {' or '.join(shared)}, the letter is its own variable."
    note += " Logarithms are natural." * ("log" in used)
    if hatted:
        note += " A hat marks the same quantity in the Ψ̂-game."
    if run_in:
        symbols = [[*sign, ": ", *meaning, "."] for sign, meaning in rows]
        equations = [typeset.inline(typeset.definition(x.head, x.body)) for x in defined]
        lines = [
            joined([[note], *symbols], " "),
            *[[*joined(equations, "; "), "."]] * bool(defined),
        ]
        return [Paragraph(line, aside=True) for line in lines]
    table = [Table([["Symbol"], ["Meaning"]], rows, wrapping=(1,))] if rows else []
    return [Paragraph([note]), *table, *_formula_blocks(defined, "In formulas:")]
