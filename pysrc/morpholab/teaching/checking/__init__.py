"""Checking a student's answer to a formula, and naming the likely mistake. See docs/checking.md."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from morpholab.core.messages import Message, MorpholabError, collect_notes, quoted
from morpholab.core.registry import OPERATIONS
from morpholab.core.text import plain
from morpholab.formulas import Intermediate, Solution, solve
from morpholab.formulas.courses import COURSES, Course, find_course
from morpholab.recipes.model import Recipe
from morpholab.teaching.checking.answers import Answer, Comparison, read_answer
from morpholab.teaching.checking.forms import CHAIN_CODES, written_forms
from morpholab.teaching.checking.replay import Replay
from morpholab.teaching.checking.search import Explanation, Search
from morpholab.teaching.exercises.mistakes import cause_of

__all__ = ["AnswerReport", "check", "check_answer"]

_MOST_CAUSES = 3
_WORK_PER_SOLVED_STEP = 2


@dataclass(frozen=True)
class AnswerReport:
    """What `check_answer` returns. `str(report)` gives it in words, without the right answer.

    Attributes
    ----------
    is_right : bool
    wrong : list of (int, int)
        The (row, column) of each wrong cell of the answer, from 0. Empty if the answer has the wrong size.
    causes : list of str
        The ids of the mistakes that best explain the answer: at most three, the likeliest first.
    messages : list of str
        A sentence for each cause.
    step : str or None
        The id of the first faulty step in the formula's recipe, if one was found.
    right_under : list of str
        The ids of the other courses in which this wrong answer would be right.
    summary : list of str
        The verdict, such as the number of wrong cells, and what it says about other courses.
    """

    is_right: bool
    wrong: list[tuple[int, int]]
    causes: list[str]
    messages: list[Message]
    step: str | None
    right_under: list[str]
    summary: list[Message]

    def __str__(self) -> str:
        return "\n".join([*self.summary, *self.messages])


def check_answer(
    formula: str, answer: object, /, *, course: str | None = None, at: str | None = None, **givens: object
) -> AnswerReport:
    """Check an answer that was worked out by hand, and name the likely mistake.

    Parameters
    ----------
    formula : str
        The question, as for `evaluate`.
    answer : array_like, number or str
        In any form that a given may have. Decimals may be rounded, and labels may have any numbers.
    course : str, optional
        A course's id, such as "gonzalez-woods". It chooses the conventions.
    at : str, optional
        The intermediate result that the answer is for, such as "X_2" or "A ⊖ B". By default, the last result.
    **givens
        A value for each name in the formula.

    Returns
    -------
    AnswerReport

    See Also
    --------
    evaluate : The right answer.

    Examples
    --------
    >>> import morpholab as ml
    >>> report = ml.check_answer("A ⊕ B", "01100/00110", A="00100/00010", B="11@0,0")
    >>> report.is_right, report.causes[0]
    (False, 'reflection')
    >>> report.wrong
    [(0, 1), (0, 3), (1, 2), (1, 4)]
    """
    return check(formula, answer, givens, course, at)


def check(
    formula: str,
    answer: object,
    givens: Mapping[str, object],
    course: str | Course | None = None,
    at: str | None = None,
) -> AnswerReport:
    """`check_answer` with the givens as a mapping."""
    chosen = find_course(course)
    solution = solve(formula, givens, chosen)
    target = solution.results[-1] if at is None else _find(at, formula, solution, givens, chosen)
    op = next(step.op for step in solution.recipe.steps if step.id == target.step)
    written = read_answer(answer, op, target.value, solution, givens, chosen)
    with collect_notes():
        replay, written = _replay_for(solution, target, written)
        right = written.compared(*replay.result(replay.right))
        if right is not None and not right.count and not written.outside:
            return AnswerReport(True, [], [], [], None, [], [Message("Correct.")])
        summary = list(_verdict(written, right))
        others = dict(_under_other_courses(formula, givens, chosen, target, written, replay))
        search = Search(replay, written, right)
        found = [] if written.outside else search.explanations()
    right_under = [id for id, count in others.items() if count == 0]
    summary += [
        Message("Your answer is right under Morpholab's own conventions.")
        if COURSES[id] is find_course(None)
        else Message("Your answer is right under the conventions of: {course}.", course=COURSES[id].title)
        for id in right_under
    ]
    causes = dict(_causes(found, solution))
    if not causes or (found[0].slips and right_under):
        causes, found = dict([_without_mistake(search, others)]), []
    wrong = [] if right is None else [(row, column) for row, column in np.argwhere(right.wrong).tolist()]
    step = found[0].steps[0] if found else None
    return AnswerReport(False, wrong, list(causes), list(causes.values()), step, right_under, summary)


def _find(
    at: str, formula: str, solution: Solution, givens: Mapping[str, object], course: Course
) -> Intermediate:
    def bare(text: str | None) -> str:
        return re.sub(r"[\s_{}]", "", plain(text or ""))

    def matching(text: str) -> Intermediate | None:
        exact = (one for one in solution.results if text in (one.name, one.text, one.step))
        close = (
            one for one in solution.results if bare(text) and bare(text) in (bare(one.name), bare(one.text))
        )
        return next(exact, None) or next(close, None)

    found = matching(at) if isinstance(at, str) else None
    if found is None and isinstance(at, str) and at.strip():
        try:  # it may be spelt in another way, such as TeX
            found = matching(solve(f"{formula}\n{at}", givens, course).results[-1].text)
        except MorpholabError:
            found = None
    if found is None:
        names = list(dict.fromkeys(one.name or one.text for one in solution.results))
        raise MorpholabError(
            "The formula has no intermediate result {name}. Use one of: {names}.",
            name=quoted(at),
            names="; ".join(names[:12]) + ("; …" if names[12:] else ""),
        )
    return found


def _replay_for(solution: Solution, target: Intermediate, written: Answer) -> tuple[Replay, Answer]:
    """If the answer to Otsu's threshold is one number, it is the level and not the picture."""
    steps = list(solution.recipe.steps)
    for index, step in enumerate(steps):
        is_otsu = (
            step.op == "threshold"
            and step.params.get("method", "otsu") == "otsu"
            and "level" not in step.params
        )
        if step.id == target.step and is_otsu and written.cells.size == 1 < target.value.size:
            steps[index] = replace(step, op="threshold_criterion", params={})
            written = replace(written, op="threshold_criterion")
    return Replay(replace(solution, recipe=Recipe(tuple(steps))), target.step), written


def _verdict(written: Answer, right: Comparison | None) -> Iterator[Message]:
    if written.outside:
        yield Message("Points outside the picture: {count}.", count=written.outside)
    elif right is None or written.cells.size == 1:
        yield Message("That is not correct yet.")
    else:
        yield Message("Wrong cells: {count}.", count=right.count)
        if not written.cells.any():
            yield Message("Every cell of your answer is 0. If you have not finished, complete it first.")


def _under_other_courses(
    formula: str,
    givens: Mapping[str, object],
    course: Course,
    target: Intermediate,
    written: Answer,
    replay: Replay,
) -> Iterator[tuple[str, int]]:
    """For each other course, how many cells would be wrong."""
    if written.outside:
        return
    share, replay.work_left = replay.work_left / 2, replay.work_left / 2
    for other in COURSES.values():
        if other is not course and replay.can_afford(_WORK_PER_SOLVED_STEP * len(replay.steps)):
            try:
                solution = solve(formula, givens, other)
            except MorpholabError:  # such as a sign that has no meaning there
                continue
            same = [one for one in solution.results if (one.text, one.name) == (target.text, target.name)]
            if same and (compared := written.compared(same[0].value, replay.result(replay.right)[1])):
                yield other.id, compared.count
    replay.work_left += share


def _causes(found: list[Explanation], solution: Solution) -> Iterator[tuple[str, Message]]:
    """The best explanation's mistakes, its slips, and then the mistakes that explain the answer as well."""
    named: set[str] = set()
    for explanation in found:
        if explanation is not found[0] and len(explanation.ways) > 1:
            continue
        for way in explanation.ways:
            if (cause := cause_of(way)) in named or len(named) == _MOST_CAUSES:
                continue
            named.add(cause)
            steps = [
                id for id in explanation.steps if any(one.name == way.name for one in explanation.plan[id])
            ]
            step = _text_of(steps[0], solution)
            if len(steps) > 1 and way.name != "order":
                message = Message("In {step} and later steps: {mistake}", step=step, mistake=way.message)
            else:
                message = Message("In the step {step}: {mistake}", step=step, mistake=way.message)
            is_first = explanation is found[0]
            yield cause, message if is_first else Message("Another possible cause. {cause}", cause=message)
    if found and found[0].slips and len(named) < _MOST_CAUSES and "slip" not in named:
        yield (
            "slip",
            Message("Cells that this does not explain: {count}. Compute them again.", count=found[0].slips),
        )


def _text_of(step: str, solution: Solution) -> str:
    """As the formula writes it. A step without a result of its own is part of the next one that has."""
    ids = [one.id for one in solution.recipe.steps]
    texts = {one.step: one.text for one in solution.results}
    op = solution.recipe.steps[ids.index(step)].op
    return next((texts[id] for id in ids[ids.index(step) :] if id in texts), Message(OPERATIONS[op].title))


def _without_mistake(search: Search, others: Mapping[str, int]) -> tuple[str, Message]:
    replay, written = search.replay, search.answer
    is_foreign = (
        search.is_convincing(count, (count + 1) * search.slip_cost) or not count for count in others.values()
    )
    if any(is_foreign) and not search.is_mere_slip:
        return "convention", Message(
            "You followed the conventions of another course. Check those of your own."
        )
    if written.outside:
        return "size", Message("Some of your points are outside the picture. Results are cut to its frame.")
    if search.right is None:
        return "size", _wrong_size(written, replay)
    if not replay.is_complete and not search.is_mere_slip:
        return "slip", Message(
            "No cause was found, but the exercise is too large to try every mistake. Check an earlier "
            "intermediate result, or a smaller picture."
        )
    if search.is_mere_slip:
        return "slip", Message("This looks like a slip, not a wrong method. Compute the wrong cells again.")
    return "slip", Message("No common mistake explains this answer. Go through the working step by step.")


def _wrong_size(written: Answer, replay: Replay) -> Message:
    result, source = replay.result(replay.right)
    if written.op in CHAIN_CODES:
        return Message("Your answer has the wrong length. Follow the contour once, back to its first pixel.")
    if written.op.startswith("hough"):
        return Message("Write the two parameters of the best line, or the whole table of votes.")
    usual = next(written_forms(written.op, result, source, written.cells), np.empty((0, 0)))
    return Message(
        "Your answer has {rows} × {columns} cells, but it must have {right_rows} × {right_columns} "
        "(rows × columns).",
        rows=written.cells.shape[0],
        columns=written.cells.shape[1],
        right_rows=usual.shape[0],
        right_columns=usual.shape[1],
    )
