"""Requests for the homework sheet. Each gets the whole sheet as text, and works its formula out again."""

import io
from base64 import b64encode
from collections.abc import Mapping
from contextlib import suppress
from typing import TypedDict, cast

import numpy as np
import PIL.Image

from morpholab.bridge.homework_matrices import (
    GivenRole,
    SheetMatrix,
    SheetValue,
    first_numbers,
    given_value,
    result_value,
    sheet_matrix,
)
from morpholab.bridge.panels import TypedPicture, typed_picture
from morpholab.bridge.pixels import StageJson, explanation_json
from morpholab.bridge.requests import request, require
from morpholab.bridge.types import Pixel, RecipeJson, Size
from morpholab.core.limits import MAX_EDITED_SIDE
from morpholab.core.matrices import parse_matrix
from morpholab.core.messages import Message, MorpholabError, collect_notes, quoted
from morpholab.core.registry import find_operation
from morpholab.formulas import FormulaError, Intermediate, Solution, names_in, solve
from morpholab.formulas.courses import COURSES, find_course
from morpholab.formulas.givens import read_given
from morpholab.formulas.parsing import parse
from morpholab.formulas.printing import printed
from morpholab.io import display
from morpholab.io.decode import read
from morpholab.recipes.run import Output, arguments_of, run_steps
from morpholab.teaching.formatting import number, place
from morpholab.teaching.pixels import explanation_of

_FIGURE_SIDE = 640


class Exercise(TypedDict):
    formula: str
    course: str
    givens: dict[str, str]
    """Each as it was typed. It may hold names that the formula no longer uses."""


class CourseConvention(TypedDict):
    topic: Message
    value: Message
    isChecked: bool


class CourseChoice(TypedDict):
    id: str
    title: Message
    firstIndex: int
    conventions: list[CourseConvention]


class GivenReading(TypedDict):
    value: SheetValue | None
    """None if the text is empty or cannot be read."""
    hasMark: bool
    """Whether the text marks the origin. If not, the course chooses it."""
    notes: list[Message]
    problem: Message | None


class SheetGiven(GivenReading):
    name: str
    role: GivenRole


class SheetResult(TypedDict):
    step: str
    text: str
    tex: str
    name: str | None
    value: SheetValue


class SheetProblem(TypedDict):
    message: Message
    span: tuple[int, int] | None
    """Its place in the formula, in code points."""


class SheetWork(TypedDict):
    pictures: dict[str, TypedPicture]
    recipe: RecipeJson


class PrintedLine(TypedDict):
    text: str
    tex: str


class WorkedSheet(TypedDict):
    lines: list[PrintedLine]
    """The formula in its standard spelling, once it has been worked out."""
    givens: list[SheetGiven]
    results: list[SheetResult]
    """Empty while a given is missing, or something has a problem."""
    notes: list[Message]
    problem: SheetProblem | None
    work: SheetWork | None


class CellCalculation(TypedDict):
    heading: Message
    note: Message | None
    stages: list[StageJson]


class AnswerVerdict(TypedDict):
    isRight: bool
    wrong: list[Pixel]
    heading: Message
    messages: list[Message]
    """The likely causes, and the courses in which the answer would be right."""


class ReadFigure(TypedDict):
    cells: list[list[str]]
    origin: Pixel | None
    image: str
    """The grid's part of the figure, straightened, as WebP in base64."""
    notes: list[Message]


@request
def homework_courses() -> list[CourseChoice]:
    require(["lark"])
    names_in("A")  # builds the parser now, so that typing never waits for it
    return [
        {
            "id": course.id,
            "title": course.title,
            "firstIndex": course.first_index,
            "conventions": [
                {"topic": topic, "value": value, "isChecked": is_checked}
                for topic, value, is_checked in course.conventions
            ],
        }
        for course in COURSES.values()
    ]


@request
def homework_read(*, text: str, course: str, size: Size, first: Pixel) -> GivenReading:
    """Read a student's answer. A set of coordinates is drawn on a frame with that size and first numbers."""
    reading = _reading(text, "picture", course)
    if reading["value"] and (given := read_given(text, course)).kind == "points":
        with suppress(MorpholabError):  # the check says what is wrong with the points
            cells, drawn = given.offsets() - first, np.zeros(size, dtype=np.bool_)
            if ((cells >= 0) & (cells < size)).all():
                drawn[tuple(cells.T)] = True
                reading["value"] = sheet_matrix(drawn, first)
    return reading


def _reading(text: str, role: GivenRole, course: str) -> GivenReading:
    reading: GivenReading = {"value": None, "hasMark": False, "notes": [], "problem": None}
    if not text.strip():
        return reading
    try:
        with collect_notes() as notes:
            if role == "number":
                reading["value"] = {"type": "number", "text": number(_number_in(text))}
            else:
                given = read_given(text, course, role=role)
                reading["value"], reading["hasMark"] = given_value(given, role), given.origin is not None
        reading["notes"] = notes
    except MorpholabError as error:
        reading["problem"] = error.message
    return reading


@request
def homework_solve(*, exercise: Exercise, earlier: dict[str, GivenRole]) -> WorkedSheet:
    """`earlier` names the givens to keep on the sheet while the formula has a mistake."""
    sheet: WorkedSheet = {
        "lines": [],
        "givens": [],
        "results": [],
        "notes": [],
        "problem": None,
        "work": None,
    }
    try:
        roles = _roles(exercise)
    except MorpholabError as error:
        roles, sheet["problem"] = earlier, _problem(error)
    texts, course = exercise["givens"], exercise["course"]
    givens = sheet["givens"] = [
        {"name": name, "role": role, **_reading(texts.get(name, ""), role, course)}
        for name, role in roles.items()
    ]
    if sheet["problem"] or not roles.keys() <= _entered(exercise).keys():
        return sheet
    try:
        solution = _solved(exercise)
    except MorpholabError as error:
        if not any(given["problem"] for given in givens):
            sheet["problem"] = _problem(error)
        return sheet

    first, frames = _first_numbers(exercise, solution), _frames(exercise, solution)
    for given in givens:
        given["problem"] = None  # such as a list of templates, which only the formula can read
        given["value"] = frames.get(given["name"], given["value"])
    histograms = {
        picture.shape
        for id, picture in solution.pictures.items()
        if (name := solution.picture_names[id]) in roles
        and read_given(texts[name], course, role=roles[name]).kind == "histogram"
    }
    lines = (printed(line, lambda node: None) for line in parse(exercise["formula"], roles))
    sheet["lines"] = [{"text": text, "tex": tex} for text, tex in lines]
    sheet["results"] = [
        {
            "step": one.step,
            "text": one.text,
            "tex": one.tex,
            "name": one.name,
            "value": result_value(one.value, first, is_histogram=np.shape(one.value) in histograms),
        }
        for one in solution.results
    ]
    sheet["notes"] = [note for note in solution.notes if not any(note in one["notes"] for one in givens)]
    sheet["work"] = {
        "pictures": {name: typed_picture(picture) for name, picture in solution.pictures.items()},
        "recipe": cast(RecipeJson, solution.recipe.to_json()),
    }
    return sheet


@request
def homework_explain(*, exercise: Exercise, at: str, cell: Pixel) -> CellCalculation:
    """The calculation of one cell of the result whose text is `at`."""
    solution = _solved(exercise)
    result, course = _result_at(solution, at), find_course(exercise["course"])
    pictures = {name: Output(picture) for name, picture in solution.pictures.items()}
    steps = {one.step.id: one for one in run_steps(solution.recipe, pictures)}
    made, pixel = steps[result.step], cell
    if made.step.op == "crop" and made.step.inputs and "crop" not in at:  # the formula used a wider frame
        top, left = made.step.params["corners"][0]
        made, pixel = steps[made.step.inputs[0]], (cell[0] + top, cell[1] + left)
    operation, inputs = find_operation(made.step.op), arguments_of(made.step, made.inputs)
    explanation = explanation_of(operation, inputs, made.step.params, pixel, made.output.image)
    row, column = np.add(cell, _first_numbers(exercise, solution)).tolist()
    note = Message(
        "This calculation writes a position as (row, column), counted from 0. It calls this cell {place}.",
        place=place(pixel),
    )
    return {
        "heading": Message(
            "At {position}, the result is {value}.",
            position=course.position(row - course.first_index, column - course.first_index),
            value=number(result.value[cell[0], cell[1]]),
        ),
        "note": note if course.column_first or (row, column) != tuple(pixel) else None,
        "stages": explanation_json(explanation)["stages"],
    }


@request
def homework_check(*, exercise: Exercise, at: str, answer: str) -> AnswerVerdict:
    """Mark a student's answer for the result whose text is `at`."""
    from morpholab.teaching.checking import check

    report = check(exercise["formula"], answer, _givens(exercise), exercise["course"], at)
    heading, *remarks = report.summary
    return {
        "isRight": report.is_right,
        "wrong": report.wrong,
        "heading": heading,
        "messages": [*report.messages, *remarks],
    }


@request
def homework_figure(file: bytes) -> ReadFigure:
    """Read the grid in a screenshot."""
    from morpholab.figures import find_grid

    with collect_notes() as notes:
        found = find_grid(figure := read(file))
    if max(found.cells.shape) > MAX_EDITED_SIDE:
        raise MorpholabError(
            "The grid has more than {limit} rows or columns. Crop the figure to a smaller one.",
            limit=MAX_EDITED_SIDE,
        )
    picture = PIL.Image.fromarray(display.draw(figure, display.scale_of(figure), "light").rgb())
    rows, columns = found.cells.shape
    side = _FIGURE_SIDE // max(rows, columns)
    corners = found.corners[[0, 3, 2, 1], ::-1].ravel().tolist()  # Pillow goes anticlockwise, with x first
    size: Size = side * columns, side * rows
    straight = picture.transform(size, PIL.Image.Transform.QUAD, corners, PIL.Image.Resampling.BILINEAR)
    straight.save(stream := io.BytesIO(), "WEBP", quality=70, method=2)
    return {
        "cells": sheet_matrix(found.cells, (0, 0))["cells"],
        "origin": found.origin,
        "image": b64encode(stream.getvalue()).decode(),
        "notes": notes,
    }


def _entered(exercise: Exercise) -> dict[str, str]:
    return {name: text for name, text in exercise["givens"].items() if text.strip()}


def _roles(exercise: Exercise) -> Mapping[str, GivenRole]:
    require(["lark"])
    return names_in(exercise["formula"], exercise["course"], _entered(exercise))


def _number_in(text: str) -> float:
    values = parse_matrix(f"[{text.rpartition('=')[2]}]")
    if values.size != 1:
        raise MorpholabError("This must be one number, such as 2 or 0.5.")
    return float(values.item())


def _givens(exercise: Exercise) -> dict[str, object]:
    """Only those that the formula needs."""
    texts = _entered(exercise)
    return {
        name: _number_in(texts[name]) if role == "number" else texts[name]
        for name, role in _roles(exercise).items()
        if name in texts
    }


def _solved(exercise: Exercise) -> Solution:
    return solve(exercise["formula"], _givens(exercise), exercise["course"])


def _result_at(solution: Solution, text: str) -> Intermediate:
    for result in reversed(solution.results):
        if result.text == text:
            return result
    raise MorpholabError("The formula has no result {text}. Choose one of its results.", text=quoted(text))


def _problem(error: MorpholabError) -> SheetProblem:
    return {"message": error.message, "span": error.span if isinstance(error, FormulaError) else None}


def _frames(exercise: Exercise, solution: Solution) -> dict[str, SheetMatrix]:
    """Each picture that was given as a set of coordinates, on the frame where the formula drew it."""
    roles, frames = _roles(exercise), {}
    for id, name in solution.picture_names.items():
        if roles.get(name) == "picture":
            given, drawn = read_given(exercise["givens"][name], exercise["course"]), solution.pictures[id]
            if given.kind == "points":
                frames[name] = sheet_matrix(drawn, first_numbers(given, drawn))
    return frames


def _first_numbers(exercise: Exercise, solution: Solution) -> Pixel:
    index = find_course(exercise["course"]).first_index
    return min((frame["first"] for frame in _frames(exercise, solution).values()), default=(index, index))
