"""A claim: a scope, hypotheses and a statement, all as text."""

from collections.abc import Sequence
from dataclasses import dataclass, field, fields
from functools import cached_property

from wcgverify.claims.declarations import declaration_lines, read_variables
from wcgverify.claims.definitions import Line, defined_name, placed_lines, read_definitions
from wcgverify.claims.look_alikes import look_alikes, word_printed_as
from wcgverify.claims.syntax import Node, Source
from wcgverify.claims.variables import Variable
from wcgverify.claims.vocabulary import GAMELESS, SCOPES, VARIABLES, WORDS
from wcgverify.claims.wellformed import Definition, Reader
from wcgverify.kernel import Malformed, syntax
from wcgverify.model.errors import InputError, TooLarge, quote, suggestion

_GENERAL_WORDS = frozenset({"a", "latency", "users", "switch", "singleton", "floor", "ceil"})


@dataclass(frozen=True)
class Claim:
    """In every case of the scope `over` that meets `given`, `statement` is true.

    It is so for all values of the `variables`, which are declared in lines such as
    "x, y in reals". With them, the scope is `numbers` unless another is named.

    Claims with the same text are equal, whatever their ids. Of `define`, a claim keeps the
    definitions that it uses, which are part of its text.
    """

    statement: str
    over: str = field(default="", kw_only=True)
    given: str = field(default="", kw_only=True)
    define: Sequence[str] = field(default=(), kw_only=True)
    variables: Sequence[str] = field(default=(), kw_only=True)
    id: str = field(default="claim", kw_only=True, compare=False)
    offered: tuple[Line, ...] = field(default=(), init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        lines = declaration_lines(self.variables, self._place("variables"))
        object.__setattr__(self, "variables", lines)
        if lines and self.over == "":
            object.__setattr__(self, "over", "numbers")
        if self.over == "":
            raise InputError(f"{self._place('over')}: name a scope, one of {', '.join(SCOPES)}")
        if self.over not in SCOPES:
            raise InputError(
                f"{self._place('over')}: unknown scope {quote(str(self.over))}"
                + (suggestion(str(self.over), SCOPES) or f"; choose from {', '.join(SCOPES)}")
            )
        _ = self.scope_variables
        # A written proof may use those that the text does not.
        object.__setattr__(self, "offered", tuple(placed_lines(self.define)))
        used = tuple(definition.source.text for definition in self.definitions if definition.is_own)
        object.__setattr__(self, "define", used)
        self._require_own_symbols()
        if self.has_general_forms:
            _ = self.in_kernel

    def __getstate__(self) -> dict[str, object]:
        """Another process gets the text alone, and reads it again."""
        return {part.name: getattr(self, part.name) for part in fields(self)}

    def _require_own_symbols(self) -> None:
        """A report could not tell a declared ρ from the word `rho`."""
        used = {*self.words, *(definition.name for definition in self.definitions)}
        for variable in self.declared:
            word = word_printed_as(variable.name)
            if word in used or (word == "eps" and self.reads_epsilon):
                raise InputError(
                    f"{self._place('variables')}: {quote(variable.name)} is how reports print "
                    f"'{word}', which this claim reads too; choose another name"
                )

    @cached_property
    def in_kernel(self) -> syntax.Claim:
        """The kernel expands definitions in its own way, under limits of its own."""
        texts = {"over": self.over, "given": self.given, "statement": self.statement}
        lists = {"define": list(self.define), "variables": list(self.variables)}
        try:
            return syntax.read_claim(texts | lists, "claim")
        except Malformed as error:
            raise TooLarge(f"{self._place('statement')}: {error.cause}") from None

    def _place(self, part: str) -> str:
        return part if self.id == "claim" else f"claim {quote(self.id)}, {part}"

    @cached_property
    def declared(self) -> tuple[Variable, ...]:
        """The variables of the lines in `variables`, in their order."""
        if not self.variables:
            return ()
        defined = [*read_definitions(()), *map(defined_name, placed_lines(self.define))]
        return read_variables(self.variables, self.over, self._place("variables"), defined)

    @cached_property
    def _reader(self) -> Reader:
        definitions = read_definitions(self.define, self.declared)
        return Reader(self.over, definitions, variables=self.declared)

    @cached_property
    def statement_tree(self) -> Node:
        """Like `given_tree`, it holds core forms only: definitions are expanded."""
        return self._reader.truth(Source(self.statement, self._place("statement")))

    @cached_property
    def given_tree(self) -> Node | None:
        source = Source(self.given, self._place("given"))
        return self._reader.truth(source) if self.given.strip() else None

    @property
    def trees(self) -> list[Node]:
        """The hypotheses, if there are any, and the statement."""
        return [tree for tree in (self.given_tree, self.statement_tree) if tree]

    @property
    def definitions(self) -> list[Definition]:
        """Those that the text uses, directly or not, in their order."""
        _ = self.scope_variables
        return self._reader.used

    @property
    def has_general_forms(self) -> bool:
        """Whether it is beyond the language of `wcg-witness/1`."""
        if self.over == "pair" or self.has_own_variables or self.has_later_forms:
            return True
        return any(
            node.op == "over" or node.written or node.name in _GENERAL_WORDS
            for tree in self.trees
            for node in tree.walk()
        )

    @property
    def has_own_variables(self) -> bool:
        """Whether it is beyond the language of `wcg-witness/2`. Over `numbers` it always is."""
        return bool(self.variables) or self.over == "numbers"

    @property
    def has_later_forms(self) -> bool:
        """Whether its text has words or forms that `wcg-witness/2` lacks."""
        _ = self.scope_variables
        return bool(self._reader.later_forms)

    @property
    def tells_order(self) -> bool:
        """Whether it can change its truth when the players are listed in another order."""
        return "index" in self.words

    @property
    def has_game(self) -> bool:
        return self.over not in GAMELESS

    @property
    def warnings(self) -> list[str]:
        """Where the text is read otherwise than its author may have meant."""
        _ = self.scope_variables
        doubts = [f"{place}: {doubt}" for (_, doubt), place in sorted(self._reader.doubts.items())]
        names = look_alikes([*self.define, self.given, self.statement])
        return doubts + [f"{self._place('names')}: {doubt}" for doubt in names]

    @cached_property
    def words(self) -> frozenset[str]:
        words = self.statement_tree.words()
        return words | self.given_tree.words() if self.given_tree else words

    @cached_property
    def scope_variables(self) -> frozenset[str]:
        """Those of the scope's own variables, such as S and u, that the text reads."""
        words = self.words.intersection(WORDS)
        epsilon = {"eps"} if any(WORDS[word].reads_epsilon for word in words) else set()
        return self.words.intersection(VARIABLES) | epsilon

    @property
    def reads_epsilon(self) -> bool:
        """In its text, or through its algorithm."""
        return "eps" in self.scope_variables or self.algorithm is not None

    @property
    def reads_hats(self) -> bool:
        return self.algorithm == 1 or any(w[0] == "h" and w[1:] in WORDS for w in self.words)

    @property
    def free_players(self) -> list[str]:
        """The player variables that range over everybody. In a move or a step, `u` is the mover."""
        names = "v" if self.family in ("move", "step") else "uv"
        return [name for name in names if name in self.scope_variables]

    @property
    def bound_players(self) -> list[str]:
        """The player variables that a case must name."""
        mover = ["u"] if self.family in ("move", "step") else []
        return mover + self.free_players

    @property
    def algorithm(self) -> int | None:
        """The algorithm whose steps or runs the claim is about."""
        return int(self.over[-1]) if self.over[-1].isdigit() else None

    @property
    def degree_word(self) -> str:
        """What a bounded proof bounds."""
        return "k" if self.over == "multiset" else "d"

    @property
    def family(self) -> str:
        """The scope without its algorithm: `step` for `step1` and `step2`."""
        return self.over.rstrip("12")
