"""A claim: a scope, hypotheses and a statement, all as text."""

from dataclasses import dataclass, field
from functools import cached_property

from wcgverify.claims.syntax import MAX_LENGTH, Node, Source
from wcgverify.claims.vocabulary import SCOPES, VARIABLES, WORDS
from wcgverify.claims.wellformed import doubtful_factorial, read_truth
from wcgverify.model.errors import InputError, TooLarge, quote, suggestion


@dataclass(frozen=True)
class Claim:
    """In every case of the scope `over` that meets `given`, `statement` is true.

    Claims with the same text are equal, whatever their ids.
    """

    statement: str
    over: str = field(kw_only=True)
    given: str = field(default="", kw_only=True)
    id: str = field(default="claim", kw_only=True, compare=False)

    def __post_init__(self) -> None:
        if self.over not in SCOPES:
            raise InputError(
                f"{self._place('over')}: unknown scope {quote(str(self.over))}"
                + (suggestion(str(self.over), SCOPES) or f"; choose from {', '.join(SCOPES)}")
            )
        _ = self.variables

    def _place(self, part: str) -> str:
        return part if self.id == "claim" else f"claim {quote(self.id)}, {part}"

    def _read(self, text: str, part: str) -> Node:
        source = Source(text, self._place(part))
        if len(text) > MAX_LENGTH:
            raise TooLarge(f"{source.place}: longer than {MAX_LENGTH:,} characters")
        return read_truth(source, self.over)

    @cached_property
    def statement_tree(self) -> Node:
        return self._read(self.statement, "statement")

    @cached_property
    def given_tree(self) -> Node | None:
        return self._read(self.given, "given") if self.given.strip() else None

    @property
    def warnings(self) -> list[str]:
        """Where the text is read otherwise than its author may have meant."""
        parts = (
            ("given", self.given, self.given_tree),
            ("statement", self.statement, self.statement_tree),
        )
        return [
            f'{Source(text, self._place(part)).where(sign)}: `!=` is read as "not equal". If you '
            "meant a factorial, write factorial(n) == …; if not, put a space before `!=`."
            for part, text, tree in parts
            if tree and (sign := doubtful_factorial(tree, text))
        ]

    @cached_property
    def words(self) -> frozenset[str]:
        words = self.statement_tree.words()
        return words | self.given_tree.words() if self.given_tree else words

    @cached_property
    def variables(self) -> frozenset[str]:
        """Those that the text reads."""
        epsilon = {"eps"} if any(WORDS[word].reads_epsilon for word in self.words) else set()
        return self.words.intersection(VARIABLES) | epsilon

    @property
    def reads_epsilon(self) -> bool:
        """In its text, or through its algorithm."""
        return "eps" in self.variables or self.algorithm is not None

    @property
    def reads_hats(self) -> bool:
        return self.algorithm == 1 or any(w[0] == "h" and w[1:] in WORDS for w in self.words)

    @property
    def free_players(self) -> list[str]:
        """The player variables that range over everybody. In a move or a step, `u` is the mover."""
        names = "v" if self.family in ("move", "step") else "uv"
        return [name for name in names if name in self.variables]

    @property
    def bound_players(self) -> list[str]:
        """The player variables that a case must name."""
        return ["u"] * (self.family in ("move", "step")) + self.free_players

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
