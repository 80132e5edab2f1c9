"""Requests for a lesson's figures and for exercises."""

from collections.abc import Iterable
from typing import Annotated, TypeAlias, TypedDict

import numpy as np

from morpholab.bridge.layers import display_polarity
from morpholab.bridge.libraries import fetching_libraries
from morpholab.bridge.panels import PanelContent, TypedPicture, panel_of, typed_picture
from morpholab.bridge.pixels import ExplanationJson, explanation_json
from morpholab.bridge.requests import cached_pictures, request, result_cache
from morpholab.bridge.scene import ElementCells, element_cells
from morpholab.bridge.types import (
    PictureIds,
    Pixel,
    RecipeJson,
    Size,
    StepJson,
    pixels_of,
)
from morpholab.core.curves import Curves
from morpholab.core.element import Element
from morpholab.core.messages import Message, collect_notes
from morpholab.core.table import Table
from morpholab.io import display
from morpholab.io.measurements import table_of
from morpholab.recipes.model import INPUT, parse
from morpholab.recipes.run import Output, run_steps
from morpholab.teaching.exercises import mark, task_of
from morpholab.teaching.exercises.task import Form, FormDetails, OperationCall, Panel
from morpholab.teaching.exercises.writing import outputs_of
from morpholab.teaching.formatting import number
from morpholab.teaching.pixels import explain

_MAX_ROWS = 10


Matrix: TypeAlias = list[list[float]]
AnswerSteps: TypeAlias = list[tuple[Annotated[str, "op"], Annotated[str, "element"]]]
ExerciseAnswer: TypeAlias = Matrix | str | AnswerSteps
CodeOutputs: TypeAlias = list[Matrix | None]
"""What a student's function returned for each test case; None where that was not a small matrix."""


class FigurePanel(PanelContent):
    name: str
    """The picture's name or the step's id."""


class FigureStep(TypedDict):
    """What the controls of a figure's step need."""

    elements: dict[str, ElementCells]
    inputScale: display.Scale


class TablePreview(TypedDict):
    titles: list[str]
    rows: list[list[str]]
    """Only the first few of `count` rows."""
    count: int


class FigurePreview(TypedDict):
    """A computed figure. Lessons store it as JSON, so it holds no typed array and its keys must stay."""

    panels: list[FigurePanel]
    steps: dict[str, FigureStep]
    notes: list[Message]
    value: str
    """The one number that the lesson's text can quote."""
    isNumber: bool
    """Whether the recipe's result is that number."""
    table: TablePreview | None


class TitledPanel(PanelContent):
    title: Message


class ExerciseWork(TypedDict):
    """An exercise's step with its pictures, for a link to the workbench."""

    input: TypedPicture
    otherPictures: dict[str, TypedPicture]
    recipe: RecipeJson


class Question(FormDetails):
    prompt: Message
    panels: list[TitledPanel]
    form: Form
    size: Size | None
    """The size of the answer, if that is a matrix."""
    solution: ExerciseAnswer
    solutionPanel: PanelContent | None
    work: ExerciseWork | None


class Feedback(TypedDict):
    isRight: bool
    message: Message
    wrong: list[Pixel]
    panels: list[TitledPanel]
    explanation: ExplanationJson | None
    """Explains the first wrong cell."""
    work: ExerciseWork | None


class CaseResults(TypedDict):
    outputs: CodeOutputs
    notes: list[Message]


@request
def figure(*, recipe: RecipeJson, pictures: PictureIds, show: list[str]) -> FigurePreview:
    """Compute a lesson's figure. `show` names the pictures and steps to draw."""
    parsed, given = parse(recipe), cached_pictures(pictures)
    outputs, last = dict(given), given[INPUT]
    steps: dict[str, FigureStep] = {}
    for result in run_steps(parsed, given, result_cache):
        last = outputs[result.step.id or ""] = result.output
        elements = element_cells(result.step)
        for element in elements.values():
            element["cells"] = np.asarray(element["cells"]).ravel().tolist()
        steps[result.step.id or ""] = {
            "elements": elements,
            "inputScale": display.scale_of(result.inputs[0].image),
        }

    def panel(name: str, output: Output) -> FigurePanel:
        objects = display_polarity(parsed, given, output)
        return {"name": name, **panel_of(output.image, objects, is_map=output.is_map, curves=output.curves)}

    return {
        "panels": [panel(name, outputs[name]) for name in show if name in outputs],
        "steps": steps,
        "notes": list(last.notes),
        "value": number(_quoted_number(last)),
        "isNumber": isinstance(last.value, int | float),
        "table": _table_preview(table_of(last.value)) if isinstance(last.value, Table | Curves) else None,
    }


def _quoted_number(output: Output) -> float:
    if output.value is not None:
        return len(output.value) if isinstance(output.value, Table | Curves) else float(output.value)
    return (
        int(np.count_nonzero(output.image)) if output.image.dtype == np.bool_ else float(output.image.max())
    )


def _table_preview(table: Table) -> TablePreview:
    rows = [
        [cell if isinstance(cell, str) else number(np.nan if cell is None else cell) for cell in row.values()]
        for row in table.to_json()[:_MAX_ROWS]
    ]
    return {"titles": list(table.titles.values()), "rows": rows, "count": len(table)}


def _panels(panels: Iterable[Panel]) -> list[TitledPanel]:
    return [{"title": title, **panel_of(values)} for title, values in panels]


@request
def question(*, id: str, seed: int) -> Question:
    task = task_of(id, seed)
    is_grid = isinstance(task.solution, np.ndarray)
    return {
        "prompt": task.prompt,
        "panels": _panels(task.panels),
        "form": task.form,
        "size": task.solution.shape if is_grid else None,
        "solution": task.solution.astype(np.float64).tolist() if is_grid else task.solution,
        "solutionPanel": panel_of(task.solution) if is_grid else None,
        "work": _work(task.call) if task.call else None,
        **task.details,
    }


@request
def answer(*, id: str, seed: int, given: ExerciseAnswer | CodeOutputs) -> Feedback:
    """Mark a student's answer."""
    verdict = mark(task_of(id, seed), given)
    wrong = [] if verdict.wrong is None else pixels_of(verdict.wrong)
    explanation = None
    if (call := verdict.call) and wrong:
        explanation = explain(call.op, call.image, wrong[0], **call.others, **call.params)
    return {
        "isRight": verdict.is_right,
        "message": verdict.message,
        "wrong": wrong,
        "panels": _panels(verdict.panels),
        "explanation": explanation_json(explanation) if explanation else None,
        "work": _work(call) if call else None,
    }


@request
def sandbox_cases(*, code: str, name: str, cases: list[list[list[list[bool | float]]]]) -> CaseResults:
    """Call the function `name` of a student's code with each list of arguments."""
    with collect_notes() as notes, fetching_libraries():
        return {"outputs": outputs_of(code, name, cases), "notes": notes}


def _work(call: OperationCall) -> ExerciseWork:
    params = {
        name: str(value)
        if isinstance(value, Element)
        else value.tolist()
        if isinstance(value, np.ndarray)
        else value
        for name, value in call.params.items()
    }
    only: StepJson = {"id": call.op, "op": call.op, "params": params, "inputs": [INPUT, *call.others]}
    return {
        "input": typed_picture(call.image),
        "otherPictures": {name: typed_picture(image) for name, image in call.others.items()},
        "recipe": {"format": 1, "objects": "light", "steps": [only]},
    }
