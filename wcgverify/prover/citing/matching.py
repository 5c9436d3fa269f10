"""Terms for the variables of a lemma, from the formula that it is to serve.

Laid over `log(phi(S)) - log(phi(T)) >= r`, the lemma `log(x) - log(y) >= 1 - y/x` gives x = phi(S)
and y = phi(T). Where a part does not fit, the other parts still give their terms.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import islice, product

from wcgverify.kernel.syntax import Node

MAX_BINDINGS = 150
_MAX_TERMS = 9
"""For each variable."""
_MAX_WHOLE_FITS = 12

Binding = dict[str, Node]


def bindings(
    patterns: Sequence[Node],
    sorts: Mapping[str, str],
    targets: Sequence[Node],
    pool: Sequence[Node],
) -> Iterator[Binding]:
    """For all these variables, the likeliest first. The pool has more terms to try."""
    parts = list(dict.fromkeys(x for target in targets for x in _closed_parts(target)))
    fits = [
        found
        for pattern in dict.fromkeys(x for text in patterns for x in text.walk() if x.args)
        for part in parts
        if (found := dict(_fit(pattern, part, sorts)))
    ]
    votes = Counter(item for found in fits for item in found.items())
    arguments = (x for part in parts if part.op != "compare" for x in part.args)
    others = list(dict.fromkeys([*pool, *(x for x in arguments if x in parts)]))
    choices = []
    for x, sort in sorts.items():
        voted = (term for (y, term), _ in votes.most_common() if y == x)
        terms = dict.fromkeys([*voted, *(term for term in others if term.sort == sort)])
        choices.append(list(terms)[:_MAX_TERMS])
    whole = [tuple(found[x] for x in sorts) for found in fits if len(found) == len(sorts)]
    ranked = [*list(dict.fromkeys(whole))[:_MAX_WHOLE_FITS], *_by_rank(choices)]
    return (dict(zip(sorts, terms, strict=True)) for terms in dict.fromkeys(ranked))


def _by_rank(choices: list[list[Node]]) -> Iterator[tuple[Node, ...]]:
    """All that use the first choices alone come before any that uses a later one."""

    def shells() -> Iterator[tuple[Node, ...]]:
        for rank in range(_MAX_TERMS):
            for places in product(*(range(min(rank + 1, len(terms))) for terms in choices)):
                if rank in places:
                    yield tuple(terms[i] for terms, i in zip(choices, places, strict=True))

    return islice(shells(), MAX_BINDINGS)


def _fit(pattern: Node, target: Node, sorts: Mapping[str, str]) -> Iterable[tuple[str, Node]]:
    if pattern.op in sorts:
        return [(pattern.op, target)] if target.sort == pattern.sort and _is_closed(target) else []
    if pattern.op != target.op:
        # A coefficient or a summand of the pattern may be missing from the target.
        is_padded = pattern.op in ("sum", "product") and target.op not in ("number", "compare")
        inner = [x for x in pattern.args if x.op != "number"]
        return _fit(inner[0], target, sorts) if is_padded and len(inner) == 1 else []
    args = target.args
    if pattern.op == "compare" and pattern.signs[0][0] + target.signs[0][0] in ("<>", "><"):
        args = args[::-1]
    if pattern.op == "product":
        pattern_args = [x for x in pattern.args if x.op != "number"]
        args = tuple(x for x in args if x.op != "number")
    else:
        pattern_args = list(pattern.args)
    pairs = list(zip(pattern_args, args, strict=False))
    if pattern.op == "sum" and len(args) > len(pattern_args):  # As x+1 fits a+b+1, at x = a+b.
        extra = len(args) - len(pattern_args)
        head = Node("sum", "n", args[: extra + 1], target.signs[:extra])
        pairs = list(zip(pattern_args, (head, *args[extra + 1 :]), strict=True))
    # The first fit of a variable wins.
    return [item for pair in reversed(pairs) for item in _fit(*pair, sorts)]


def _closed_parts(node: Node) -> Iterator[Node]:
    """Its subterms, and those of sums, in which no bound variable is left without its binder."""
    return (part for part in node.walk() if part.sort != "d" and _is_closed(part))


def _is_closed(node: Node) -> bool:
    parts = list(node.walk())
    bound = {part.args[0].op for part in parts if part.op == "over"}
    has_filter = any(part.op == "over" and len(part.args) > 3 for part in parts)
    return not has_filter and all(x.op in bound for x in parts if x.op.startswith("#"))
