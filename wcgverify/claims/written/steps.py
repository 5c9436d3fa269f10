"""A written proof as small claims: one for each line, and those that join them to the claim.

Each carries the hypotheses in force at its line, so it is a lemma by itself. After
`take S in profiles with P`, the lines hold for every S with P; the claim then follows by citing
the last of them at some such S. A `case` adds a hypothesis, and a `for` adds variables.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from wcgverify.claims.claim import Claim
from wcgverify.claims.definitions import Line as Definition
from wcgverify.claims.definitions import defined_name, independent_of, placed_lines
from wcgverify.claims.syntax import Node
from wcgverify.claims.wellformed import Definition as Meaning
from wcgverify.claims.written import induction
from wcgverify.claims.written.chains import Chain, conjuncts, is_same
from wcgverify.claims.written.lines import HYPOTHESIS, Line, Reason, Span, WrittenProof
from wcgverify.claims.written.names import Declared, read_term, with_declared, with_definition
from wcgverify.claims.written.rewriting import names_in
from wcgverify.claims.written.setting import Cited, Setting, Step, Use, joined, mention
from wcgverify.model.errors import InputError, quote

_OF_A_RUN = frozenset({"S", "T", "u", "v", "steps"})
_ABSURD = "0 > 1"


class Reading(NamedTuple):
    """What one line says, for those who typeset it."""

    tree: Node | None = None
    """Its truth or its condition. A continued chain starts with the last term above."""
    declared: Sequence[Declared] = ()
    definition: Meaning | None = None
    cited: Sequence[Cited] = ()


@dataclass(frozen=True)
class Argument:
    claim: Claim
    proof: WrittenProof
    steps: tuple[Step, ...]
    """Each rests on earlier ones only. The last is the claim."""
    readings: dict[Line, Reading]


def read_argument(claim: Claim, proof: WrittenProof) -> Argument:
    """Raises `InputError` with the line at which the text has no meaning."""
    hypotheses = (claim.given,) if claim.given_tree else ()
    start = Setting(claim.over, claim.declared, hypotheses, _definitions(claim, proof))
    reader = _Reader(proof, start.definitions)
    last = reader.block(proof.lines, start, claim.statement).step
    if is_same(last.claim.given, claim.given) and last is reader.steps[-1]:
        reader.steps[-1] = replace(last, own_text=claim)
    else:
        setting = start.knowing(Use(last))
        reader.steps.append(Step(last.line, "join", setting, claim.statement, own_text=claim))
    return Argument(claim, proof, tuple(reader.steps), reader.readings)


def _definitions(claim: Claim, proof: WrittenProof) -> tuple[Definition, ...]:
    """The claim's own win over those that come with the proof, and so do its variables."""
    own = {defined_name(x): x for x in placed_lines(claim.define)}
    offered = {defined_name(x): x for x in proof.definitions}
    if any(offered.get(name) != line for name, line in own.items()):
        offered = own | {name: line for name, line in offered.items() if name not in own}
    return tuple(line for name, line in offered.items() if name not in dict(claim.declared))


class _Take(NamedTuple):
    line: Line
    before: Setting
    names: tuple[str, ...]
    denial: Step


@dataclass
class _Progress:
    """How far one block has come."""

    setting: Setting
    reached: str = ""
    """What its last line says, or the ends of its last chain."""
    last: Use | None = None
    """A step that says just that."""
    chain: Chain | None = None
    takes: list[_Take] = field(default_factory=list)

    def note(self, use: Use, reached: str) -> None:
        self.setting = self.setting.knowing(use)
        self.reached, self.last, self.chain = reached, use, None


class _Reader:
    def __init__(self, proof: WrittenProof, given: Sequence[Definition]) -> None:
        """`given` are the definitions that no `let` makes."""
        self._proof, self._given = proof, given
        self.steps: list[Step] = []
        self.readings: dict[Line, Reading] = {}
        self._owners: list[Line] = []
        """The lines that the open blocks are to show: truths, and inductions."""

    def _error(self, line: Line, cause: str) -> InputError:
        return self._proof.error(line, line.indent, cause)

    @contextmanager
    def _showing(self, line: Line) -> Iterator[None]:
        self._owners.append(line)
        try:
            yield
        finally:
            self._owners.pop()

    def _add(self, step: Step) -> Step:
        owners = [step.line] if step.role == "line" else self._owners
        step = replace(step, owner=owners[-1] if owners else None)
        try:
            _ = step.claim
        except InputError as error:
            raise type(error)(f"{self._proof.where(step.line.number)}: {error}") from None
        self.steps += [step] if step.role != "denial" else []
        return step

    def block(self, lines: Sequence[Line], setting: Setting, goal: str | None) -> Use:
        """The step that shows the goal, or else what the block ends in."""
        done, groups = _Progress(setting), list(_grouped(lines))
        for group in groups:
            self._read(group, done, goal if group is groups[-1] else None, goal)
        line, statement = groups[-1][-1], goal or done.reached
        if not statement and done.last is None:
            raise self._error(line, "a block must end in a truth")
        use = done.last
        if use is None or (statement and not is_same(statement, done.reached)):
            use = Use(self._add(Step(line, "join", done.setting, statement)))
        for take in reversed(done.takes):
            use = self._without(take, use, done.setting.definitions)
        return use

    def _without(self, take: _Take, use: Use, definitions: tuple[Definition, ...]) -> Use:
        """What holds for every choice holds outright, if it does not speak of the choice."""
        general = Use(use.step, (*take.names, *use.open))
        if use.open or use.step.setting.names_read(use.step.statement) & {*take.names}:
            return general
        setting = replace(take.before, definitions=definitions).knowing(general)
        cited = tuple(self.readings[take.line].cited)
        step = Step(take.line, "join", setting, use.step.statement, cited, denial=take.denial)
        return Use(self._add(step))

    def _read(
        self, group: list[Line], done: _Progress, ends_in: str | None, goal: str | None
    ) -> None:
        """`ends_in` is the goal, if nothing follows these lines."""
        match (line := group[0]).form:
            case "let":
                done.setting, meaning = with_definition(self._proof, line, done.setting)
                self.readings[line] = Reading(definition=meaning)
            case "take":
                self._take(line, done)
            case "case":
                self._cases(group, done, ends_in)
            case "for":
                self._for(line, done)
            case "each step":
                self._each_step(line, done)
            case "induction":
                self._induction(line, done, goal)
            case _:
                self._truth(line, done, goal)

    def _cited(self, line: Line, setting: Setting) -> tuple[Cited, ...]:
        is_inductive = line.inductions or any(x.form == "induction" for x in self._owners)
        for reason in line.reasons:
            if reason.name.text == HYPOTHESIS and not is_inductive:
                raise self._proof.error(line, reason.name.column, "there is no induction here")
        # In the block of an induction, its hypothesis is among those of every line.
        kept = (x for x in line.reasons if x.name.text != HYPOTHESIS or line.inductions)
        return tuple(self._citation(line, reason, setting) for reason in kept)

    def _citation(self, line: Line, reason: Reason, setting: Setting) -> Cited:
        terms = {x: read_term(self._proof, line, span, setting) for x, span in reason.terms}
        return Cited(self._proof.id_of(reason), terms, reason.name.column)

    def _truth(self, line: Line, done: _Progress, goal: str | None) -> None:
        setting, span = done.setting, line.formula
        if line.form == "goal":
            if goal is None:
                raise self._error(line, "nothing is to be shown here; write a truth before `by`")
            truth, tree = goal, None
        elif line.form == "continued":
            if done.chain is None:
                raise self._error(line, "it starts with a relation, but no chain ends above it")
            truth, tree = self._continued(line, done.chain, setting)
        else:
            truth, tree, *_ = read_term(self._proof, line, span, setting, "truth")
        plans = tuple(
            induction.completed(self._proof, line, x, setting, truth) for x in line.inductions
        )
        cited = self._cited(line, induction.with_element(plans, setting))
        self.readings[line] = Reading(tree, cited=cited)
        if line.block:
            with self._showing(line):
                shown = self.block(line.block, setting, truth)
            setting = setting.knowing(Use(shown.step))
        step = self._add(Step(line, "line", setting, truth, cited, plans))
        chain, above = Chain.of(truth), done.chain
        done.note(Use(step, truth=truth), truth)
        done.chain = (
            above.continued(chain) if above and chain and line.form == "continued" else chain
        )
        if done.chain and done.chain.relations[1:] and (ends := done.chain.ends):
            is_goal = goal is not None and is_same(goal, truth)
            done.reached, done.last = (truth, done.last) if is_goal else (ends, None)

    def _continued(self, line: Line, chain: Chain, setting: Setting) -> tuple[str, Node]:
        span = line.formula
        # A stand-in for the left side keeps the columns of errors, and the names as they are.
        alone = Span(f"0{span.text}", max(0, span.column - 1))
        rest = read_term(self._proof, line, alone, setting, "truth").text[1:]
        truth = f"{chain.last} {rest}"
        if Chain.of(truth) is None:
            raise self._error(line, "a chain goes on with comparisons only")
        whole = Span(truth, 0)
        return truth, read_term(self._proof, line, whole, replace(setting, names={}), "truth").tree

    def _declaration(self, line: Line, setting: Setting) -> tuple[Setting, list[Declared], str]:
        """The setting with the variables of a `take` or a `for`, and all that it asks of them."""
        setting, declared = with_declared(self._proof, line, setting)
        asked, tree = [x.membership for x in declared if x.membership], None
        if line.formula.text:
            condition, tree, *_ = read_term(self._proof, line, line.formula, setting, "truth")
            asked.append(condition)
        self.readings[line] = Reading(tree, declared)
        return setting, declared, joined("and", asked)

    def _take(self, line: Line, done: _Progress) -> None:
        before = done.setting
        inner, declared, condition = self._declaration(line, before)
        variables = [x for part in declared for x in part.variables]
        unread = (x for x in variables if x.name not in inner.names_read(condition))
        condition = joined("and", [*filter(None, [condition]), *map(mention, unread)])
        names, cited = tuple(x.name for x in variables), self._cited(line, before)
        self.readings[line] = self.readings[line]._replace(cited=cited)
        denial = self._add(Step(line, "denial", replace(inner, above=()), f"not ({condition})"))
        said = _quantified("any", declared, condition)
        setting = before.knowing(Use(denial, names))
        self._add(Step(line, "line", setting, _ABSURD, cited, denial=denial, said=said))
        done.takes.append(_Take(line, before, names, denial))
        done.setting = inner.assuming(condition)
        done.reached, done.last, done.chain = condition, None, None

    def _cases(self, lines: list[Line], done: _Progress, goal: str | None) -> None:
        setting, conditions, results = done.setting, [], []
        for line in lines:
            condition, tree, *_ = read_term(self._proof, line, line.formula, setting, "truth")
            self.readings[line] = Reading(tree, cited=self._cited(line, setting))
            conditions.append(condition)
            results.append(self.block(line.block, setting.assuming(condition), goal))
        cited = tuple(x for line in lines for x in self.readings[line].cited)
        covered = joined("or", conditions)
        cover = Use(self._add(Step(lines[-1], "line", setting, covered, cited)), truth=covered)
        ends = [_told_outside(use, setting) for use in results]
        uses = [
            use._replace(truth=end and f"({condition}) implies ({end})")
            for use, condition, end in zip(results, conditions, ends, strict=True)
        ]
        known = setting.knowing(cover, *uses)
        if all(end and is_same(end, ends[0]) for end in ends):
            step = self._add(Step(lines[-1], "join", known, ends[0]))
            done.note(Use(step, truth=ends[0]), ends[0])
        else:
            done.setting, done.last, done.chain = known, None, None
            done.reached = joined("or", ends) if all(ends) else ""

    def _for(self, line: Line, done: _Progress) -> None:
        count = len(self.steps)
        try:
            use = self._for_all(line, _without_game(line, done.setting))
        except InputError as error:  # It speaks of the game, or of a variable from outside.
            del self.steps[count:]
            try:
                use = self._for_all(line, done.setting)
            except induction.NeedsNumbers:
                raise error from None
        done.note(use, "")

    def _for_all(self, line: Line, setting: Setting) -> Use:
        inner, declared, condition = self._declaration(line, setting)
        names = tuple(x.name for part in declared for x in part.variables)
        for part in (part for part in declared if part.least and not part.least.isdigit()):
            self._from_zero(line, part, inner, condition, names)
        use = self.block(line.block, inner.assuming(condition), None)
        end = _told_outside(use, inner)
        truth = f"({condition}) implies ({end})" if condition else end
        return Use(use.step, (*names, *use.open), end and _quantified("all", declared, truth))

    def _from_zero(
        self, line: Line, part: Declared, inner: Setting, condition: str, names: Sequence[str]
    ) -> None:
        """The variable of a range is a natural, so the range must hold no negative number."""
        if part.least.startswith("-") and part.least[1:].strip().isdigit():
            raise self._error(line, "a range here must start at 0 or above")
        later = names[names.index(part.variables[0].name) :]
        known = (x for x in conjuncts(condition) if inner.names_read(x).isdisjoint(later))
        self._add(Step(line, "line", inner.assuming(*known), f"{part.least} >= 0", said=""))

    def _each_step(self, line: Line, done: _Progress) -> None:
        setting = done.setting
        if not setting.over.startswith("run"):
            raise self._error(line, "only a claim about a run has steps")
        used = names_in(*(inner.text for inner in line.walk()))
        for name in (defined_name(x) for x in setting.definitions if x not in self._given):
            if name in used and not _OF_A_RUN.isdisjoint(setting.names_read(name) - {name}):
                cause = f"{quote(name)} is about the whole run, and has no meaning in one step"
                raise self._error(line, cause)
        parts = (x for hypothesis in setting.hypotheses for x in conjuncts(hypothesis))
        inner = replace(
            setting,
            over=setting.over.replace("run", "step"),
            hypotheses=tuple(x for x in parts if _OF_A_RUN.isdisjoint(setting.names_read(x))),
            names={old: new for old, new in setting.names.items() if old not in _OF_A_RUN},
            above=tuple(use for use in setting.above if use.is_about_numbers),
        )
        self.readings[line] = Reading()
        done.note(self.block(line.block, inner, None)._replace(truth=""), "")

    def _induction(self, line: Line, done: _Progress, goal: str | None) -> None:
        if goal is None:
            cause = "nothing is to be shown here; put the induction under a truth that ends in ':'"
            raise self._error(line, cause)
        setting = done.setting
        plan = induction.completed(self._proof, line, line.inductions[0], setting, goal)
        with_element = induction.with_element([plan], setting)
        reasons = ((inner, reason) for inner in line.walk() for reason in inner.reasons)
        cited = tuple(
            self._citation(inner, reason, with_element)
            for inner, reason in reasons
            if reason.name.text == HYPOTHESIS and reason.terms and not inner.inductions
        )
        self.readings[line] = Reading()
        bases = induction.bases(plan, setting, goal)
        uses = [Use(self._add(Step(line, "line", *base))) for base in bases]
        instances = [induction.instance(self._proof, plan, setting, x.terms) for x in cited]
        with self._showing(line):
            inner, following = induction.successor(plan, setting, goal, instances)
            known = setting.knowing(*uses, self.block(line.block, inner, following))
            cited = (Cited(HYPOTHESIS, {}), *cited)
            step = self._add(Step(line, "join", known, goal, cited, (plan,)))
        done.note(Use(step, truth=goal), goal)


def _grouped(lines: Sequence[Line]) -> Iterator[list[Line]]:
    """Adjacent cases together, and every other line alone. Comments are left out."""
    group: list[Line] = []
    for line in (line for line in lines if line.form != "comment"):
        if group and not group[-1].form == line.form == "case":
            yield group
            group = []
        group.append(line)
    yield group


def _without_game(line: Line, setting: Setting) -> Setting:
    """For a block about numbers alone, which needs none of the hypotheses."""
    declared = (x for inner in line.walk() for part in inner.declared for x in part.names)
    names = {*dict(setting.variables), *(name.text for name in declared)}
    definitions = tuple(independent_of(names, setting.definitions))
    above = tuple(use for use in setting.above if use.is_about_numbers)
    return Setting("numbers", (), (), definitions, setting.names, above)


def _told_outside(use: Use, setting: Setting) -> str:
    """What a block ends in, or "" if that has a meaning only inside it."""
    inner, statement = use.step.setting, use.step.statement
    local = set(inner.definitions_of(inner.names_read(statement))) - set(setting.definitions)
    return "" if local or use.open or inner.over != setting.over else statement


def _quantified(word: str, declared: Sequence[Declared], truth: str) -> str:
    """Empty if a domain is infinite."""
    for part in reversed(declared):
        if part.tree is None and not part.variables[0].is_of_a_game:
            return ""
        for variable in reversed(part.variables):
            truth = f"{word}({variable.name} in {part.domain}: {truth})"
    return truth
