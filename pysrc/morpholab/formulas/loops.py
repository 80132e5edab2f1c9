"""Iterations X_k and unions over k, worked out one round at a time."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import count
from typing import TYPE_CHECKING

from morpholab.core.messages import Message, MorpholabError, note_once, quoted
from morpholab.formulas import shortcuts
from morpholab.formulas.names import Defined, Definition, Name, Offset, Scope, hull_parts
from morpholab.formulas.needs import limits_of
from morpholab.formulas.steps import TooManyStepsError, Value
from morpholab.formulas.syntax import MAX_ROUNDS, FormulaError, Node, pointing_at

if TYPE_CHECKING:
    from morpholab.formulas.evaluation import Evaluation


class Loops:
    def __init__(self, evaluation: "Evaluation", *, takes_shortcuts: bool) -> None:
        self.evaluation, self.takes_shortcuts = evaluation, takes_shortcuts
        self.names, self.steps = evaluation.names, evaluation.steps
        self._states: dict[Name, Value | None] = {}

    def last_line(self, iteration: Definition) -> Value:
        """A formula that ends with an iteration has its limit as its value."""
        others = [letter for place, (letter, _) in iteration.variables.items() if place != iteration.counter]
        scope = {one: self.names.whole(Node("name", iteration.head.span, one), {}) for one in others}
        head = (
            replace(iteration.head, sub=None)
            if iteration.counter == "sub"
            else replace(iteration.head, sup=None)
        )
        return self.state(Defined(self.names.name(head, scope), iteration, scope))

    def state(self, wanted: Defined) -> Value:
        """One state of an iteration, or its limit."""
        name, definition = wanted.name, wanted.definition
        if name not in self._states and not wanted.is_limit:
            last = getattr(name, definition.counter or "")
            if last > MAX_ROUNDS:
                raise _too_many_rounds()
            for index in range(self.names.start(definition) + 1, last + 1):
                self._round(wanted, index)
        elif name not in self._states:
            self._states[name] = None
            with pointing_at(definition.line.span):
                self._states[name] = self._limit(wanted)
        if (value := self._states[name]) is None:
            raise MorpholabError(
                "{name} is needed before it is known. A state may only use earlier ones, such as {example}.",
                name=quoted(name.printed.text),
                example="X_{k−1}",
            )
        return value

    def _round(self, iteration: Defined, index: int) -> Value:
        name, definition = iteration.state(index), iteration.definition
        if name not in self._states:
            self._states[name] = None
            letter, offset = definition.variables[definition.counter or ""]
            scope = {**iteration.scope, letter: index - offset}
            # Each state is cut to the frame. Otherwise a fill of the background would never end.
            value = self.evaluation.chain(self._rule(iteration, scope), scope).cropped
            self._states[name] = value
            self.evaluation.give_name(value, name, definition.head.span, as_text=True)
        return self.state(iteration._replace(name=name))

    def _rule(self, iteration: Defined, scope: Scope) -> tuple[Node, ...]:
        """As printed, the convex hull loses each pixel in the round after it was added."""
        definition = iteration.definition
        if (hull := hull_parts(definition)) is not None:
            earlier, template, picture = hull
            first = self._first(iteration)
            cells = self.evaluation.operands.element(template, scope, is_template=True)
            if cells.misses[cells.origin] and first.id == self.evaluation.picture(picture, scope).id:
                note_once(
                    "With ∪ {name}, each round would lose the pixels that the round before added. The "
                    "previous state was used in its place.",
                    name=picture.label,
                )
                rule = definition.sides[-1].bare
                return (replace(rule, parts=(rule.parts[0], earlier)),)
        return definition.sides

    def _first(self, iteration: Defined) -> Value:
        name = iteration.state(self.names.start(iteration.definition))
        return self.evaluation.named(self.names.look_up(name), iteration.definition.head.span)

    def _limit(self, iteration: Defined) -> Value:
        """The first state that equals the one before it."""
        definition, start = iteration.definition, self.names.start(iteration.definition)
        states = [self._first(iteration)]
        for index in range(start + 1, start + MAX_ROUNDS + 1):
            state, name = self._round(iteration, index), iteration.state(index).printed.text
            if state.differences(states[-1]) == 0:
                note_once("The iteration stops, because {state} = {before}.", state=name,
                          before=iteration.state(index - 1).printed.text)  # fmt: skip
                self.evaluation.give_name(state, iteration.name, definition.head.span)
                return state
            if definition.has_one_rule:
                for number, earlier in enumerate(states, start):
                    if state.differences(earlier) == 0:
                        raise MorpholabError(
                            "The iteration never stops: {state} = {earlier}, so it goes round in a cycle. "
                            "Check its rule, or ask for one state, such as {state}.",
                            state=name,
                            earlier=iteration.state(number).printed.text,
                        )
                if self.takes_shortcuts and (limit := self._skipped(states[-1], state)):
                    self.evaluation.give_name(limit, iteration.name, definition.head.span)
                    return limit
            states.append(state)
        raise TooManyStepsError

    def _skipped(self, before: Value, after: Value) -> Value | None:
        limit = shortcuts.limit_of(self.steps, before, after)
        while limit and limit.op.startswith("geodesic") and limit.differences(limit.inputs[0]):
            limit = self.steps.apply(limit.op, limit, limit.inputs[1], **limit.params)
        return limit

    def union(self, node: Node, scope: Scope) -> Value:
        """⋃ or ⋂ over an index, or over the members of a structuring element."""
        op = "union" if node.label == "∪" else "intersection"
        terms: list[Value] = []
        is_open = node.sup is None or self.names.number(node.sup, scope) is None
        for term in self._terms(node, scope):
            terms.append(term)
            is_due = len(terms) == 3 and self.takes_shortcuts and is_open and op == "union"
            if is_due and (whole := shortcuts.union_of(self.steps, terms)):
                return whole
        if not terms:
            raise MorpholabError("This union or intersection has no terms. Check its limits.")
        total = terms[0]
        for term in terms[1:]:
            total = self.steps.apply(op, total, term)
        return total

    def _terms(self, node: Node, scope: Scope) -> Iterator[Value]:
        evaluation, body = self.evaluation, node.parts[0]
        letter, sign, start = limits_of(node)
        if not letter.isalpha():
            raise MorpholabError("Write the index below the sign, as in {example}.", example="⋃_{k=1}^4")
        if sign == "∈" and start is not None:
            for row, column in evaluation.operands.element(start, scope).offsets.tolist():
                yield evaluation.picture(body, {**scope, letter: Offset(row, column)})
            return
        first = 0 if start is None else self.names.whole(start, scope)
        is_open = node.sup is None or (node.sup.is_plain_name and self.names.number(node.sup, scope) is None)
        if node.sup is not None and not is_open:
            if (last := self.names.whole(node.sup, scope)) - first >= MAX_ROUNDS:
                raise _too_many_rounds()
            yield from (
                evaluation.picture(body, {**scope, letter: index}) for index in range(first, last + 1)
            )
            return
        before = None
        for index in count(first):
            known, shown = len(evaluation.erosions), len(evaluation.results)
            term = evaluation.picture(body, {**scope, letter: index})
            eroded = evaluation.erosions[known:]
            if eroded and index > first and not any(one.image.any() for one in eroded):
                del evaluation.results[shown:]
                note_once("The last term is for {index} = {last}. After it, the erosion is empty.",
                          index=letter, last=index - 1)  # fmt: skip
                return
            if not eroded or (before and eroded[0].differences(before) == 0):
                raise FormulaError(
                    node.span,
                    Message(
                        "Without a last index, this runs until A ⊖ kB is empty, and here that never happens. "
                        "Give the last index, as in {example}.",
                        example="⋃_{k=0}^3",
                    ),
                )
            before = eroded[0]
            if index - first >= MAX_ROUNDS:
                raise TooManyStepsError
            yield term


def _too_many_rounds() -> MorpholabError:
    return MorpholabError("This needs more than {limit} rounds. Ask for an earlier state.", limit=MAX_ROUNDS)
