"""A formula with its givens, turned into a recipe and worked out."""

import math
import re
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any

from morpholab.core.cells import value_of
from morpholab.core.images import Array
from morpholab.core.messages import Message, MorpholabError, collect_notes, note, quoted
from morpholab.core.text import plain
from morpholab.formulas.courses import Course, find_course
from morpholab.formulas.evaluation import Evaluation, Intermediate
from morpholab.formulas.givens.frames import with_fitted_frame
from morpholab.formulas.names import Names
from morpholab.formulas.needs import Needs, Role
from morpholab.formulas.parsing import parse
from morpholab.formulas.spellings import plain_name
from morpholab.formulas.steps import Steps, TooManyStepsError
from morpholab.formulas.syntax import FormulaError, Node, pointing_at, too_deep
from morpholab.recipes.model import Recipe

MAX_UNROLLED_PIXELS = 100_000
"""In a larger picture, a known iteration is one step at once: 200 states would take too much memory."""


@dataclass(frozen=True, eq=False)
class Solution:
    """`ml.run(recipe, pictures["input"], pictures=pictures)` gives `value` again."""

    recipe: Recipe
    pictures: dict[str, Array]
    """The given pictures, by their names in the recipe. The first is "input"."""
    picture_names: dict[str, str]
    """For each name in `pictures`, the name of that given."""
    origin: tuple[int, int] | None
    """For sets of coordinates, the cell of the point (0, 0), unless that is the top left one."""
    value: Any
    """A picture or a measurement."""
    results: list[Intermediate]
    """In the order of the calculation. The last one is the formula's value."""
    holds: bool | None
    """Whether the sides of every equation are equal. None if there are no sides to compare."""
    notes: list[Message]


def evaluate(formula: str, /, *, course: str | None = None, **givens: object) -> Any:
    """Work out a formula that is written as in a course: in Unicode, in TeX or pasted from slides.

    Parameters
    ----------
    formula : str
        Lines end with a line break or `;`. The last line gives the result.
    course : str, optional
        A course's id, such as "gonzalez-woods". It chooses the defaults, and what ⊗, \\ and * mean.
    **givens
        A value for each name in the formula: an array, a matrix as text, an `Element` or a number.

    Returns
    -------
    ndarray, or a measurement if the last line measures.

    Examples
    --------
    >>> import morpholab as ml
    >>> print(ml.grid_text(ml.evaluate("(A ⊖ B) ⊕ B", A="1101/1100", B="11@0,0")))
    1100
    1100
    """
    solution = solve(formula, givens, course)
    for one in solution.notes:
        note(one.template, **one.values)
    is_given = any(solution.value is picture for picture in solution.pictures.values())
    return solution.value.copy() if is_given else solution.value


def solve(
    formula: str,
    givens: Mapping[str, object],
    course: str | Course | None = None,
) -> Solution:
    """The formula as a recipe, with every intermediate result."""
    known, chosen = _by_plain_name(givens), find_course(course)
    with _in_formula(formula):
        with collect_notes() as notes:
            lines = parse(formula, known)
            uses = Needs(Names(lines, known), chosen).given
            known |= _numbers_in_text(known, uses)
        solution = _solve(lines, known, chosen, [key for key in uses if "picture" in uses[key]])
    return replace(solution, notes=list(dict.fromkeys([*notes, *solution.notes])))


def _solve(lines: list[Node], givens: Mapping[str, object], course: Course, pictures: list[str]) -> Solution:
    def work_out(givens: Mapping[str, object]) -> Solution:
        is_large = any(getattr(one, "size", 0) > MAX_UNROLLED_PIXELS for one in givens.values())
        try:
            return _work_out(lines, givens, Steps(course), takes_shortcuts=is_large)
        except FormulaError as error:
            if is_large or not isinstance(error.__cause__, TooManyStepsError):
                raise
        return _work_out(lines, givens, Steps(course), takes_shortcuts=True)

    return work_out(with_fitted_frame(givens, pictures, course, work_out))


def _work_out(
    lines: list[Node], givens: Mapping[str, object], steps: Steps, *, takes_shortcuts: bool
) -> Solution:
    with collect_notes() as notes, pointing_at(lines[-1].span):
        names = Names(lines, givens)
        evaluation = Evaluation(names, Needs(names, steps.course), steps, takes_shortcuts=takes_shortcuts)
        value = evaluation.run()
        results, last = evaluation.results, lines[-1].parts[-1]
        steps.end_with(value, [one.step for one in results])
        id = steps.recipe.steps[-1].id or ""
        results.sort(key=lambda one: one.step == id)
        if not results or results[-1].step != id:
            results.append(Intermediate(id, *names.printed(last, {}), None, last.span, value.result))
    return Solution(
        recipe=steps.recipe,
        pictures=steps.pictures,
        picture_names=steps.picture_names,
        origin=evaluation.origin,
        value=value.result,
        results=results,
        holds=evaluation.holds,
        notes=[*notes, *steps.notes],
    )


def _numbers_in_text(givens: Mapping[str, object], uses: Mapping[str, Collection[str]]) -> dict[str, float]:
    """The givens whose text is one number. 110 can also be a row of pixels, so its place and name decide."""
    numbers, first = {}, next((key for key in uses if "picture" in uses[key]), None)
    for key, given in givens.items():
        text = plain(given).strip() if isinstance(given, str) and len(given) < 30 else ""
        if (number := value_of(text)) is None or not math.isfinite(number):
            continue
        roles = set(uses.get(key, ["number"]))
        may_be_pixels = re.fullmatch(r"[01]+|\d{4,}|0\d+|\d+/\d+|\d,\d", text)
        is_constant = (
            key[:1].islower() and key[0] not in "fgh" and key != first and not re.match(r"0\d", text)
        )
        if roles == {"number"} or (roles <= {"number", "picture"} and (is_constant or not may_be_pixels)):
            numbers[key] = number
            if may_be_pixels and "picture" in roles:
                note("{name} was read as the number {value}.", name=key, value=text)
    return numbers


def names_in(
    formula: str, course: str | Course | None = None, givens: Mapping[str, object] | None = None
) -> dict[str, Role]:
    """The givens that a formula needs, each with its role. Those already entered settle names like Bx."""
    known = _by_plain_name(givens or {})
    with _in_formula(formula), collect_notes():
        return Needs(Names(parse(formula, known), known), find_course(course)).roles()


def _by_plain_name(givens: Mapping[str, object]) -> dict[str, object]:
    known: dict[str, object] = {}
    for name, value in givens.items():
        if plain_name(str(name)) in known:
            raise MorpholabError("{name} is given twice, in two spellings. Remove one.", name=quoted(name))
        known[plain_name(str(name))] = value
    return known


@contextmanager
def _in_formula(formula: str) -> Iterator[None]:
    try:
        try:
            yield
        except RecursionError:  # the caller's own stack was already deep
            raise too_deep((0, len(formula))) from None
    except FormulaError as error:
        error.formula = formula if isinstance(formula, str) else ""
        raise
