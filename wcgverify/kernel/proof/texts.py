"""Operations on the trees of claims."""

from collections.abc import Mapping

from wcgverify.kernel.syntax import Node


def mentioned(*nodes: Node) -> set[str]:
    return {part.op for node in nodes for part in node.walk()}


def conjuncts(text: Node) -> tuple[Node, ...]:
    return sum(map(conjuncts, text.args), ()) if text.op == "and" else (text,)


def substitute(node: Node, terms: Mapping[str, Node]) -> Node:
    if not node.args:
        return terms.get(node.op, node)
    if node.op == "over":  # A term that was parsed apart may bind the same name again.
        terms = {name: term for name, term in terms.items() if name != node.args[0].op}
    return node._replace(args=tuple([substitute(arg, terms) for arg in node.args]))


def counted(node: Node, in_range: bool = False) -> Node:
    """What the text says if every weight is 1: the ends of ranges count a resource's users."""
    args = tuple(counted(arg, in_range or node.op == "..") for arg in node.args)
    if in_range and node.op == "over" and args[1].op == "users":
        one = {args[0].op: Node("number", "n", number=1)}
        args = (*args[:2], *(substitute(arg, one) for arg in args[2:]))
    is_load = in_range and node.op == "load" and args[0].op == "users"
    return node._replace(op="size" if is_load else node.op, args=args)


def blended(node: Node) -> Node:
    """The term of a sum may have no cases. So each `if` between numbers becomes a `blend`."""
    op = "blend" if node.op == "if" and node.sort == "n" else node.op
    return node._replace(op=op, args=tuple(map(blended, node.args)))


def with_user(node: Node, player: Node, users: Node) -> Node:
    """Each `latency` gets two more arguments: a player, and a multiset that holds its weight."""
    args = tuple(with_user(arg, player, users) for arg in node.args)
    return node._replace(args=(*args, player, users) if node.op == "latency" else args)


def depth(node: Node) -> int:
    """Of the binders in it."""
    return (node.op == "over") + max(map(depth, node.args), default=0)
