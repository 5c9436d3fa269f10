"""The bases and the step of an induction, as claims."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

from wcgverify.claims.syntax import Node, Source
from wcgverify.claims.variables import Variable
from wcgverify.claims.written.lines import Induction, Line, WrittenProof
from wcgverify.claims.written.rewriting import fresh, rewritten, with_copies
from wcgverify.claims.written.setting import Setting, Term, Use, joined
from wcgverify.kernel import syntax
from wcgverify.kernel.document import Rejected
from wcgverify.kernel.proof.failures import FALSE, failures
from wcgverify.kernel.proof.texts import substitute
from wcgverify.model.errors import InputError, quote

MAX_BASES = 20


class NeedsNumbers(InputError):
    """The kernel has induction only where there is no game."""


class Instance(NamedTuple):
    terms: Mapping[str, str]
    conditions: tuple[str, ...] = ()
    """That the terms lie in the domains of their variables."""


def least_value(claim: syntax.Claim, variable: str) -> int:
    """The least that a hypothesis such as `n >= 2` leaves a natural."""
    with suppress(Rejected):
        for n in range(MAX_BASES if (variable, "naturals") in claim.variables else 0):
            if _may_be(claim, variable, n):
                return n
    return 0


def last_value(claim: syntax.Claim, variable: str) -> int | None:
    """The greatest that a hypothesis such as `n <= 3` seems to leave, if that is small."""
    with suppress(Rejected):
        if not _may_be(claim, variable, MAX_BASES):
            return max((n for n in range(MAX_BASES) if _may_be(claim, variable, n)), default=None)
    return None


def _may_be(claim: syntax.Claim, variable: str, n: int) -> bool:
    given = substitute(claim.given, {f"${variable}": syntax.Node("number", "n", number=n)})
    return bool(failures(claim._replace(given=given, statement=FALSE), 0, {}))


def completed(
    proof: WrittenProof, line: Line, written: Induction, setting: Setting, goal: str
) -> Induction:
    """With its last base, or with the name of its new element."""
    name = setting.names.get(written.variable, written.variable)
    domain = dict(setting.variables).get(name)
    if setting.over != "numbers":
        cause = "an induction must be about numbers alone; put it in a `for` block without a game"
        raise NeedsNumbers(proof.error(line, line.indent, cause))
    cause = ""
    if domain not in ("naturals", "multisets"):
        cause = f"{quote(written.variable)} is not declared in the naturals or the multisets"
    elif name not in setting.names_read(goal):
        cause = f"what is to be shown does not mention {quote(written.variable)}"
    elif written.element if domain == "naturals" else written.start is not None:
        cause = "a natural takes `from`, and a multiset takes `adding`"
    elif written.element in dict(setting.variables):
        cause = f"the name {quote(written.element)} is taken"
    if cause:
        raise proof.error(line, line.indent, cause)
    if domain == "multisets":
        unused = (x for x in chain("zyxw", [fresh("z", setting.taken)]) if x not in setting.taken)
        return Induction(name, element=written.element or next(unused))
    return Induction(name, max(written.start or 0, _least(setting, goal, name)))


def _least(setting: Setting, goal: str, variable: str) -> int:
    return least_value(setting.claim(goal).in_kernel, variable)


def bases(induction: Induction, setting: Setting, goal: str) -> Iterator[tuple[Setting, str]]:
    values = ["{}"]
    if induction.start is not None:
        values = [*map(str, range(_least(setting, goal, induction.variable), induction.start + 1))]
    return (_at({induction.variable: value}, setting, goal) for value in values)


def with_element(inductions: Sequence[Induction], setting: Setting) -> Setting:
    return setting.declaring(*(Variable(x.element, "reals") for x in inductions if x.element))


def instance(
    proof: WrittenProof, induction: Induction, setting: Setting, terms: Mapping[str, Term]
) -> Instance:
    """Where a line uses the hypothesis."""
    domains, conditions = dict(setting.variables), []
    for name, term in terms.items():
        if name == induction.variable or name not in domains:
            cause = f"only a variable other than {quote(induction.variable)} can be set here"
            raise proof.error(term.line, term.column, cause)
        if (term.tree.kind == "multiset") != (domains[name] == "multisets"):
            raise proof.error(term.line, term.column, f"{quote(name)} is in the {domains[name]}")
        if domains[name] == "naturals":
            is_whole = all(_keeps_whole(node) for node in term.tree.walk())
            conditions += [f"{term.text} >= 0", f"floor({term.text}) == {term.text}"][
                : 2 - is_whole
            ]
    return Instance({name: f"({term.text})" for name, term in terms.items()}, tuple(conditions))


def _keeps_whole(node: Node) -> bool:
    if node.op == "number":
        return node.value is not None and node.value.denominator == 1
    return node.op in ("+", "-", "*", "neg") or node.declared_in == "naturals"


def successor(
    induction: Induction, setting: Setting, goal: str, instances: Sequence[Instance]
) -> tuple[Setting, str]:
    """The goal one step on. The hypothesis is known as it stands, and at these other terms."""
    name, setting = induction.variable, with_element([induction], setting)
    known = []
    for terms, conditions in (Instance({}), *instances):
        there, truth = _at(terms, setting, goal)
        given = joined("and", (*conditions, *there.hypotheses))
        known.append(f"({given}) implies ({truth})" if given else truth)
        setting = replace(setting, definitions=there.definitions)
    if induction.element:
        following, reached = f"({name}+{{{induction.element}}})", f"{induction.element} >= 0"
    else:
        following, reached = f"({name}+1)", f"{name} >= {induction.start}"
    setting, goal = _at({name: following}, setting, goal)
    return replace(setting, hypotheses=(reached, *setting.hypotheses, *known)), goal


def _at(terms: Mapping[str, str], setting: Setting, goal: str) -> tuple[Setting, str]:
    """The hypotheses and the goal with terms for variables. The lines above are about others."""
    changed = tuple(terms)
    terms, copies = with_copies(terms, setting.definitions, setting.taken)
    goal, *hypotheses = (rewritten(Source(x, ""), terms) for x in (goal, *setting.hypotheses))
    above = tuple(Use(use.step, (*use.open, *changed)) for use in setting.above)
    return replace(setting.defining(*copies), hypotheses=tuple(hypotheses), above=above), goal
