"""Requests for a lesson's figures and for exercises."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from morpholab.bridge.layers import drawn_objects
from morpholab.bridge.libraries import fetching_libraries
from morpholab.bridge.panels import panel
from morpholab.bridge.pixels import explanation_json
from morpholab.bridge.requests import method, opened, require, result_cache, runnable
from morpholab.bridge.scene import element_cells
from morpholab.core.curves import Curves
from morpholab.core.element import Element
from morpholab.core.images import Array
from morpholab.core.messages import collect_notes
from morpholab.core.table import Table
from morpholab.io import display
from morpholab.io.measurements import table_of
from morpholab.io.text import format_values
from morpholab.recipes.model import INPUT
from morpholab.recipes.run import Output, run_steps
from morpholab.teaching.exercises import mark, task_of
from morpholab.teaching.exercises.task import OperationCall, Panel, Task
from morpholab.teaching.exercises.writing import outputs_of
from morpholab.teaching.formatting import number
from morpholab.teaching.pixels import explain

_MOST_ROWS = 10
NEEDING_SCIPY = ("predict-distance", "predict-reconstruction", "predict-components")


@method
def figure(*, recipe: dict[str, Any], pictures: dict[str, str], show: list[str]) -> dict[str, Any]:
    """The pictures or steps named in `show`, as JSON without buffers, so that it can be stored."""
    parsed, given = runnable(recipe), opened(pictures)
    made, last, steps = dict(given), given[INPUT], {}
    for step_result in run_steps(parsed, given, result_cache):
        last = made[step_result.step.id or ""] = step_result.output
        elements = {
            name: one | {"cells": one["cells"].ravel().tolist()}
            for name, one in element_cells(step_result.step).items()
        }
        steps[step_result.step.id] = {
            "elements": elements,
            "inputScale": display.scale_of(step_result.inputs[0].image),
        }

    def drawn(name: str, output: Output) -> dict[str, Any]:
        objects = drawn_objects(parsed, given, output)
        return {"name": name} | panel(output.image, objects, is_map=output.is_map, curves=output.curves)

    return {
        "panels": [drawn(name, made[name]) for name in show if name in made],
        "steps": steps,
        "notes": last.notes,
        "value": number(_figure_of(last)),
        "isNumber": isinstance(last.value, int | float),
        "table": _head(table_of(last.value)) if isinstance(last.value, Table | Curves) else None,
    }


def _figure_of(output: Output) -> float:
    """The one number that a lesson's text can quote."""
    if output.value is not None:
        return len(output.value) if isinstance(output.value, Table | Curves) else float(output.value)
    return (
        int(np.count_nonzero(output.image)) if output.image.dtype == np.bool_ else float(output.image.max())
    )


def _head(table: Table) -> dict[str, Any]:
    rows = [
        [cell if isinstance(cell, str) else number(np.nan if cell is None else cell) for cell in row.values()]
        for row in table.to_json()[:_MOST_ROWS]
    ]
    return {"titles": list(table.titles.values()), "rows": rows, "count": len(table)}


def _task(id: str, seed: int) -> Task:
    require(["scipy"] if id in NEEDING_SCIPY else [])
    return task_of(id, seed)


def _panels(panels: Iterable[Panel]) -> list[dict[str, Any]]:
    return [{"title": title} | panel(values) for title, values in panels]


@method
def question(*, id: str, seed: int) -> dict[str, Any]:
    task = _task(id, seed)
    is_grid = isinstance(task.solution, np.ndarray)
    return {
        "prompt": task.prompt,
        "sheets": _panels(task.panels),
        "form": task.form,
        "size": task.solution.shape if is_grid else None,
        "solution": task.solution.astype(np.float64).tolist() if is_grid else task.solution,
        "solved": panel(task.solution) if is_grid else None,
        "work": task.call and _work(task.call),
        **task.details,
    }


@method
def answer(*, id: str, seed: int, given: Any) -> dict[str, Any]:
    verdict = mark(_task(id, seed), given)
    wrong = [] if verdict.wrong is None else np.argwhere(verdict.wrong).tolist()
    why = None
    if (call := verdict.call) and wrong:
        row, column = wrong[0]
        why = explanation_json(explain(call.op, call.image, (row, column), **call.others, **call.params))
    return {
        "isRight": verdict.is_right,
        "words": verdict.message,
        "wrong": wrong,
        "sheets": _panels(verdict.panels),
        "why": why,
        "work": call and _work(call),
    }


@method
def sandbox_cases(*, code: str, name: str, cases: list[list[Any]]) -> dict[str, Any]:
    with collect_notes() as notes, fetching_libraries():
        return {"outputs": outputs_of(code, name, cases), "notes": notes}


def _work(call: OperationCall) -> dict[str, Any]:
    """A step with its pictures, for a link to the workbench."""

    def source(image: Array) -> dict[str, Any]:
        is_binary = image.dtype == np.bool_
        rows = [("" if is_binary else " ").join(row) for row in format_values(image, "text")]
        return {"type": "grid" if is_binary else "matrix", "rows": rows}

    params = {
        name: str(value)
        if isinstance(value, Element)
        else value.tolist()
        if isinstance(value, np.ndarray)
        else value
        for name, value in call.params.items()
    }
    own = {"id": call.op, "op": call.op, "params": params, "inputs": [INPUT, *call.others]}
    pictures = {name: source(image) for name, image in {INPUT: call.image, **call.others}.items()}
    return {"pictures": pictures, "recipe": {"format": 1, "objects": "light", "steps": [own]}}
