"""A formula with its givens, turned into a recipe and worked out."""

from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from morpholab.core.images import Array
from morpholab.core.messages import Message, MorpholabError, collect_notes, note, quoted
from morpholab.formulas.courses import Course, find_course
from morpholab.formulas.evaluation import Evaluation, Intermediate
from morpholab.formulas.names import Names
from morpholab.formulas.needs import Needs, Role
from morpholab.formulas.parsing import parse
from morpholab.formulas.spellings import plain_name
from morpholab.formulas.steps import Steps, TooManyStepsError
from morpholab.formulas.syntax import FormulaError, pointing_at, too_deep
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
    *,
    require: Callable[[Collection[str]], object] = lambda libraries: None,
) -> Solution:
    """The formula as a recipe, with every intermediate result.

    `require` is told which libraries a step needs, before the step runs.
    """
    known, chosen = _by_plain_name(givens), find_course(course)
    with _in_formula(formula):
        is_large = any(getattr(one, "size", 0) > MAX_UNROLLED_PIXELS for one in known.values())
        try:
            return _solve(formula, known, Steps(chosen, require), takes_shortcuts=is_large)
        except FormulaError as error:
            if is_large or not isinstance(error.__cause__, TooManyStepsError):
                raise
        return _solve(formula, known, Steps(chosen, require), takes_shortcuts=True)


def _solve(formula: str, givens: Mapping[str, object], steps: Steps, *, takes_shortcuts: bool) -> Solution:
    with collect_notes() as notes, pointing_at((0, len(formula) if isinstance(formula, str) else 0)):
        names = Names(parse(formula, givens), givens)
        evaluation = Evaluation(names, Needs(names, steps.course), steps, takes_shortcuts=takes_shortcuts)
        value = evaluation.run()
        results, last = evaluation.results, names.lines[-1].parts[-1]
        steps.end_with(value, [one.step for one in results])
        id = steps.recipe.steps[-1].id or ""
        results.sort(key=lambda one: one.step == id)
        if not results or results[-1].step != id:
            results.append(Intermediate(id, *names.printed(last, {}), None, last.span, value.result))
    every_note = list(dict.fromkeys([*notes, *steps.notes]))
    return Solution(
        steps.recipe, steps.pictures, steps.picture_names, value.result, results, evaluation.holds, every_note
    )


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
