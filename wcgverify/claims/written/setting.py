"""What is in force at one line of a proof, and the small claim that a line makes there."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import groupby
from typing import Literal, NamedTuple

from wcgverify.claims.claim import Claim
from wcgverify.claims.definitions import Line as Definition
from wcgverify.claims.definitions import defined_name, read_definitions
from wcgverify.claims.syntax import Kind, Node, Source, parse
from wcgverify.claims.variables import Variable
from wcgverify.claims.wellformed import Reader
from wcgverify.claims.written.lines import Induction, Line
from wcgverify.claims.written.rewriting import free_names, names_in
from wcgverify.model.errors import InputError

_MENTION = {"multisets": "size({0}) >= 0", "profiles": "total({0}) > 0"}


class Term(NamedTuple):
    text: str
    tree: Node
    line: Line
    column: int


class Cited(NamedTuple):
    """A claim, a standard lemma or an axiom, with the terms that the author has set."""

    id: str
    terms: Mapping[str, Term]
    column: int = 0


class Use(NamedTuple):
    """A step that a later one may rest on."""

    step: "Step"
    open: tuple[str, ...] = ()
    """The variables for which the later step has to find terms."""
    truth: str = ""
    """What it says there, if a formula can."""

    @property
    def is_about_numbers(self) -> bool:
        """Whether it holds whatever the rest of the proof assumes."""
        return self.step.setting.over == "numbers" and self.step.variables_read <= {*self.open}


@dataclass(frozen=True, eq=False)
class Step:
    """A small claim, which becomes a lemma of the certificate."""

    line: Line
    role: Literal["line", "join", "denial"]
    """A `line` is what its line says. A `join` follows from those, and nobody writes it.
    A `denial` says that there is nothing to take: it is assumed, for a contradiction."""
    setting: "Setting"
    statement: str
    cited: tuple[Cited, ...] = ()
    inductions: tuple[Induction, ...] = ()
    denial: "Step | None" = None
    """Of a `take`. The last step above this one is to be cited at what is taken."""
    said: str | None = None
    """What a counterexample must break, if not the statement; "" if no formula can say it."""
    owner: Line | None = None
    """The line whose verdict it decides. A join has one only below a line that it is to show."""
    own_text: Claim | None = None
    """The claim of the whole proof, if this step is that."""

    @cached_property
    def claim(self) -> Claim:
        return self.own_text or self.setting.claim(self.statement, list(self._mentions()))

    @cached_property
    def variables_read(self) -> set[str]:
        read = self.setting.names_read(self.claim.given, self.claim.statement)
        return read.intersection(variable.name for variable in self.setting.variables)

    def _mentions(self) -> Iterator[str]:
        """A certificate can speak only of the variables that its claim mentions."""
        setting = self.setting
        terms = (term.text for cited in self.cited for term in cited.terms.values())
        above = (use.step.variables_read - {*use.open} for use in setting.above)
        needed = setting.names_read(*terms).union(*above)
        needed -= setting.names_read(*setting.hypotheses, self.statement)
        domains = dict(setting.variables) | ({"v": "players"} if "v" in needed else {})
        return (mention(Variable(*x)) for x in domains.items() if x[0] in needed)


def mention(variable: Variable) -> str:
    """A truth that says nothing of it."""
    return _MENTION.get(variable.domain, "{0} == {0}").format(variable.name)


@dataclass(frozen=True)
class Setting:
    over: str
    variables: tuple[Variable, ...] = ()
    hypotheses: tuple[str, ...] = ()
    definitions: tuple[Definition, ...] = ()
    names: Mapping[str, str] = field(default_factory=dict)
    """The author's names that had to give way, each with the one that stands for it."""
    above: tuple[Use, ...] = ()

    def knowing(self, *uses: Use) -> "Setting":
        return replace(self, above=(*self.above, *uses))

    def assuming(self, *truths: str) -> "Setting":
        return replace(self, hypotheses=(*self.hypotheses, *filter(None, truths)))

    def declaring(self, *variables: Variable) -> "Setting":
        return replace(self, variables=(*self.variables, *variables))

    def defining(self, *definitions: Definition) -> "Setting":
        return replace(self, definitions=(*self.definitions, *definitions))

    @property
    def taken(self) -> set[str]:
        """The names that a fresh one must differ from."""
        return {*dict(self.variables), *names_in(*self.hypotheses, *self.definitions)}

    def names_read(self, *texts: str) -> set[str]:
        """Directly, or through definitions."""
        found = {name for text in texts for name in free_names(text)}
        for definition in reversed(self.definitions):
            if defined_name(definition) in found:
                head, _, body = definition.partition("=")
                found |= free_names(body) - names_in(head)
        return found

    def definitions_of(self, names: set[str]) -> list[Definition]:
        return [x for x in self.definitions if defined_name(x) in names]

    def claim(self, statement: str, more: Sequence[str] = ()) -> Claim:
        """The statement under the hypotheses, with just the variables that those mention."""
        given = joined("and", [*self.hypotheses, *more])
        read = self.names_read(given, statement)
        variables = declarations(x for x in self.variables if x.name in read)
        define = self.definitions_of(read)
        return Claim(statement, over=self.over, given=given, define=define, variables=variables)

    def tree(self, source: Source, *kinds: Kind) -> Node:
        """Raises `InputError`, with the source's place, unless it is a term of such a kind."""
        try:
            read = self.names_read(source.text)
        except InputError:  # The reader has better words for what is wrong.
            read = names_in(source.text, *self.definitions)
        definitions = read_definitions(self.definitions_of(read), self.variables)
        return Reader(self.over, definitions, variables=self.variables).term(source, kinds)


def declarations(variables: Iterable[Variable]) -> list[str]:
    alike = groupby(variables, key=lambda variable: variable.domain)
    return [f"{', '.join(x.name for x in group)} in {domain}" for domain, group in alike]


def joined(connective: str, truths: Sequence[str]) -> str:
    """By `and` or `or`."""
    if len(truths) == 1:
        return truths[0]
    loose = {"or", "implies"} - {connective}
    grouped = (f"({x})" if parse(Source(x, "")).op in loose else x for x in truths)
    return f" {connective} ".join(grouped)
