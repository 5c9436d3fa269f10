"""The lines of a proof as sentences and displays. It adds words to them, and never a formula."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache

from wcgverify.claims.catalogue import Catalogue
from wcgverify.claims.claim import Claim
from wcgverify.claims.syntax import Kind, Node, Source
from wcgverify.claims.wellformed import Definition
from wcgverify.claims.written.chains import is_same
from wcgverify.claims.written.lines import Induction, WrittenProof
from wcgverify.claims.written.lines import Line as ProofLine
from wcgverify.claims.written.steps import Argument, read_argument
from wcgverify.prover.written.results import JudgedProof, LineVerdict
from wcgverify.report.documents.proofs import wording
from wcgverify.report.documents.proofs.citations import grounds
from wcgverify.report.documents.proofs.flow import Flow
from wcgverify.report.documents.wording.claim_text import (
    hypotheses_line,
    named_in,
    shown_definitions,
    symbol,
)
from wcgverify.report.documents.wording.prose import prose
from wcgverify.report.typesetting import typeset
from wcgverify.report.typesetting.blocks import Badge, Inline, Line, Math, Remark, Strong, joined

END_OF_PROOF = Math(" ∎", r"\enspace\square")
_KINDS: tuple[Kind, ...] = "truth", "number", "player", "profile", "multiset", "resource"


@lru_cache(maxsize=256)
def argument_of(claim: Claim, proof: WrittenProof) -> Argument:
    """Reading is slow, and a report needs each proof for its text and for its notation."""
    return read_argument(claim, proof)


class Teller:
    """Of one proof. Each method adds its sentences to a flow."""

    def __init__(self, judged: JudgedProof, catalogue: Catalogue) -> None:
        self._judged, self._catalogue = judged, catalogue
        self.argument = argument_of(judged.claim, judged.proof)
        self.readings = {line.number: x for line, x in self.argument.readings.items()}
        self._verdicts = {verdict.line: verdict for verdict in judged.lines}

    def whole(self, flow: Flow) -> None:
        judged = self._judged
        flow.say([Strong("Proof." if judged.is_complete else "Incomplete proof.")])
        for name in self._free_players():
            flow.say(["Fix any player ", symbol(name), "."])
        self.outermost(judged.proof.lines, flow)
        if judged.ending.verdict == "proved":
            lines = [line for line in judged.proof.lines if line.form != "comment"]
            cited = grounds((), self._ending(), self._catalogue)
            if not judged.is_complete:
                flow.say(["The claim would follow from these lines."])
            elif cited:
                flow.say(["The claim follows, with ", *cited, "."])
            elif not self._is_goal(lines[-1]):
                flow.say(["The claim follows."])
        if judged.is_complete:
            flow.attach(END_OF_PROOF)

    def _ending(self) -> LineVerdict:
        """The certificate cites again there what gave each `take` something to take."""
        takes = (line for line in self._judged.proof.walk() if line.form == "take")
        told = {name for line in takes for name in self._verdicts[line.number].rests_on}
        ending = self._judged.ending
        return replace(ending, rests_on=tuple(x for x in ending.rests_on if x not in told))

    def _free_players(self) -> list[str]:
        """Those of the scope that its lines speak of, although the claim does not."""
        claim = self._judged.claim
        trees = (x.tree for x in self.readings.values() if x.tree)
        printed = {word for tree in trees for word in tree.words()}
        claims = (step.claim for step in self.argument.steps)
        free = {name for x in claims if x.over == claim.over for name in x.free_players}
        return sorted(free.intersection(printed).difference(claim.free_players))

    def outermost(self, lines: Sequence[ProofLine], flow: Flow) -> None:
        """A definition from outside the proof is stated just before it is first used."""
        stated = {x.name for x in shown_definitions([self._judged.claim])}
        stated |= {x.definition.name for x in self.readings.values() if x.definition}
        offered = shown_definitions(step.claim for step in self.argument.steps)
        for group, above in _after_each_other(lines):
            new = named_in(self._trees(group), offered) - stated
            for found in offered:
                flow.say(_defining(found) if found.name in new else [])
            stated |= new
            self._group(group, flow, ["Then"] if new else [], above)

    def _trees(self, lines: Sequence[ProofLine]) -> Iterator[Node]:
        """All that is printed of them."""
        for line in (x for outer in lines for x in outer.walk() if x.form != "comment"):
            reading = self.readings[line.number]
            yield from [reading.tree] if reading.tree else []
            yield from [reading.definition.body] if reading.definition else []
            yield from (term.tree for cited in reading.cited for term in cited.terms.values())

    def _block(self, lines: Sequence[ProofLine], flow: Flow, lead: Line = ()) -> None:
        """`lead` opens the first sentence, if that states a truth."""
        for group, above in _after_each_other(lines):
            self._group(group, flow, lead, above)
            lead = ()

    def _group(
        self, group: Sequence[ProofLine], flow: Flow, lead: Line, above: ProofLine | None
    ) -> None:
        if group[0].form in ("truth", "continued") and not self._is_goal(group[0]):
            self._truth(group, flow, lead, above)
        else:
            self._other(group[0], flow)

    def _is_goal(self, line: ProofLine) -> bool:
        """Whether it says no more than what is to be shown."""
        if line.form == "truth" and not line.block:
            is_alone = [verdict.line for verdict in self._judged.lines] == [line.number]
            return is_alone and is_same(line.formula.text, self._judged.claim.statement)
        return line.form == "goal"

    def _other(self, line: ProofLine, flow: Flow) -> None:
        remark = self._remark(line)
        match line.form:
            case "comment":
                flow.pause()
                flow.say(remark)
            case "let":
                meaning = self.readings[line.number].definition
                assert meaning
                flow.say(_defining(meaning))
                flow.say(remark)
            case "take":
                cited = self._grounds(line)
                why: Line = [", by ", *cited] if cited else []
                flow.say([*wording.taken(self.readings[line.number]), *why, *self._flag(line), "."])
                flow.say(remark)
            case "case":
                self._case(line, flow)
            case "for" | "each step":
                self._for(line, flow)
            case "induction":
                self._induction(line, flow)
            case _:
                flow.say([*self._goal(line), *self._flag(line), "."])
                flow.say(remark)

    def _goal(self, line: ProofLine) -> Line:
        cited = self._grounds(line)
        if line.inductions:
            return ["By ", *self._reason(line)]
        if self._verdicts[line.number].verdict != "proved":
            return ["This is said to follow", *([" from ", *cited] if cited else [])]
        return ["This follows from ", *cited] if cited and line.reasons else routine(cited)

    def _truth(
        self, group: Sequence[ProofLine], flow: Flow, lead: Line, above: ProofLine | None
    ) -> None:
        """One line, or a chain of several. Only the last may have a proof below it."""
        first, last = group[0], group[-1]
        opening = lead or (["We claim that"] if last.block else self._connective(group, above))
        if opening == ["Hence"] and flow.has_said("Hence"):
            opening = ["So"]
        if len(group) > 1:
            flow.say(opening)
            flow.show(wording.chain(list(self._links(group))))
        else:
            if reason := [] if first.block else self._reason(first):
                is_kept = lead and lead != ["Then"]
                opening = [*lead, " by ", *reason, ","] if is_kept else ["By ", *reason, ","]
            self._state(first, flow, opening)
            flow.say(self._remark(first))
        if last.block:
            inner = Flow()
            self._block(last.block, inner, ["Indeed,"])
            if reason := self._reason(last):
                inner.say(["This suffices, by ", *reason, "."])
            flow.nest(inner)

    def _state(self, line: ProofLine, flow: Flow, opening: Line) -> None:
        tree, flag = self._tree(line), self._flag(line)
        if line.number != self._judged.main and wording.is_short(typeset.pieces(tree)):
            flow.say([*opening, " ", *hypotheses_line(tree), *flag, "."])
        else:
            flow.say([*opening, *flag])
            flow.show(wording.display(tree))

    def _connective(self, group: Sequence[ProofLine], above: ProofLine | None) -> Line:
        """A line is said to follow from the one above only if its certificate cites that."""
        if above is None:
            return ["We have"]
        if above.form in ("take", "let"):
            return ["Then"]
        used = {n for line in group if line.has_verdict for n in self._verdicts[line.number].uses}
        return ["Hence"] if used & {line.number for line in above.walk()} else ["Moreover,"]

    def _links(self, group: Sequence[ProofLine]) -> Iterator[tuple[Node, Line]]:
        """A comment inside a chain goes with the line below it."""
        remarks: list[Line] = []
        for line in group:
            remarks.append(self._remark(line))
            if line.form != "comment":
                reason = [] if line.block else self._reason(line)
                why: Line = ["by ", *reason] if reason else []
                parts = [part for part in (why, self._flag(line), *remarks) if part]
                yield self._tree(line), joined(parts, " ")
                remarks = []

    def _case(self, line: ProofLine, flow: Flow) -> None:
        inner = Flow()
        self._block(line.block, inner, ["Then"])
        heading = [Strong("Case"), " ", *hypotheses_line(self._tree(line)), "."]
        flow.end()
        flow.head(joined([x for x in (heading, self._remark(line)) if x], " "), inner)
        cited, flag = self._grounds(line), self._flag(line)
        if cited or flag:
            why: Line = [", by ", *cited] if cited else []
            flow.say(["These cases cover everything", *why, *flag, "."])

    def _for(self, line: ProofLine, flow: Flow) -> None:
        reading = self.readings[line.number]
        opening: Line = wording.quantified(reading) if line.form == "for" else ["In each step"]
        first, *others = _grouped(line.block)
        flow.pause()
        flow.say(self._remark(line))
        if first[0].form == "truth" and not others:
            self._truth(first, flow, [*opening, ","], None)
            flow.end()
        else:
            inner = Flow()
            self._block(line.block, inner)
            flow.say([*opening, ":"])
            flow.nest(inner)

    def _induction(self, line: ProofLine, flow: Flow) -> None:
        (plan,) = self._plans(line)
        name = wording.letter(plan.variable)
        added: Line = [", and add ", wording.letter(plan.element)] if plan.element else []
        flow.say(["By induction on ", name, *self._flag(line), "."])
        flow.say(self._remark(line))
        is_proved = self._verdicts[line.number].verdict == "proved"
        flow.say(["The base is routine."] * is_proved)
        inner = Flow()
        self._block(line.block, inner, ["Then"])
        if cited := self._grounds(line):
            inner.say(["The induction also uses ", *cited, "."])
        flow.head(["For the step, assume it for ", name, *added, "."], inner)

    def _plans(self, line: ProofLine) -> Sequence[Induction]:
        """With the names that the formulas have."""
        steps = (x for x in self.argument.steps if x.line.number == line.number)
        return next(step.inductions for step in steps if step.inductions)

    def _tree(self, line: ProofLine) -> Node:
        tree = self.readings[line.number].tree
        assert tree
        return tree

    def _grounds(self, line: ProofLine) -> list[Inline]:
        cited = self.readings[line.number].cited
        return grounds(cited, self._verdicts[line.number], self._catalogue)

    def _reason(self, line: ProofLine) -> Line:
        """What may follow "by"."""
        cited = self._grounds(line)
        if not line.inductions:
            return cited
        names: list[Line] = []
        for plan in self._plans(line):
            is_named = plan.element and any(x.terms for x in line.reasons)
            added: Line = [" (adding ", wording.letter(plan.element), ")"] if is_named else []
            names.append([wording.letter(plan.variable), *added])
        using: Line = [", using ", *cited] if cited else []
        return ["induction on ", *joined(names, last=" and "), *using]

    def _flag(self, line: ProofLine) -> Line:
        """For a line that is not proved in full."""
        verdict = self._verdicts[line.number]
        if verdict.verdict != "proved":
            return [" (", Badge(verdict.verdict), ")"]
        word, top = self._judged.claim.degree_word, verdict.max_degree
        return [] if top is None else [f" (for {word} ≤ {top})"]

    def _remark(self, line: ProofLine) -> Line:
        steps = self.argument.steps
        setting = next((x for x in steps if x.line.number >= line.number), steps[-1]).setting

        def read(text: str) -> Node:
            return setting.tree(Source(text, "comment"), *_KINDS)

        return [Remark(prose(line.remark, read))] if line.remark else []


def routine(cited: Line) -> Line:
    """For a proof that has no line to show."""
    using: Line = [", using ", *cited] if cited else []
    return ["By algebra from the definitions", *using, "; the kernel has checked it"]


def _defining(meaning: Definition) -> Line:
    opening = "Here " if meaning.body.kind == "truth" else "Let "
    return [opening, *typeset.inline(typeset.definition(meaning.head, meaning.body)), "."]


def _after_each_other(
    lines: Sequence[ProofLine],
) -> Iterator[tuple[list[ProofLine], ProofLine | None]]:
    """Each group, with the last line above it that is no comment."""
    above = None
    for group in _grouped(lines):
        yield group, above
        above = above if group[0].form == "comment" else group[-1]


def _grouped(lines: Sequence[ProofLine]) -> Iterator[list[ProofLine]]:
    """The lines of a chain together, with the comments among them, and every other line alone."""
    position = 0
    while position < len(lines):
        end = position + 1
        if lines[position].form in ("truth", "continued"):
            for after, line in enumerate(lines[end:], end + 1):
                if lines[end - 1].block or line.form not in ("continued", "comment"):
                    break
                end = after if line.form == "continued" else end
        yield list(lines[position:end])
        position = end
