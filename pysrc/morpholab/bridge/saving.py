"""Requests for what the user takes away: a file, a matrix as text, a figure."""

from typing import Any

from morpholab.bridge.layers import drawn_objects
from morpholab.bridge.requests import method, opened, output_of, result_cache, runnable
from morpholab.core.messages import collect_notes
from morpholab.core.table import Table
from morpholab.io import display
from morpholab.io.figure import Panel, figure
from morpholab.io.measurements import encode_result
from morpholab.io.text import Notation, as_text
from morpholab.recipes.run import Output, run_steps


@method
def export(
    *, recipe: dict[str, Any], pictures: dict[str, str], step: str | None, suffix: str
) -> dict[str, Any]:
    """The file for one step's result (None: the recipe's last), with notes on whatever it cannot hold."""
    parsed = runnable(recipe)
    output = output_of(parsed, pictures, step)
    with collect_notes() as notes:
        data = encode_result(output.image, output.value, suffix, parsed.objects)
    return {"file": data, "notes": notes}


@method
def export_text(*, recipe: dict[str, Any], pictures: dict[str, str], notation: Notation) -> str:
    return as_text(output_of(runnable(recipe), pictures, None).image, notation)


@method
def export_figure(
    *, recipe: dict[str, Any], pictures: dict[str, str], labels: list[tuple[str, str, str]]
) -> str:
    """`labels` has the name of a picture or the id of a step, its title and its caption, for each panel."""
    parsed, given = runnable(recipe), opened(pictures)
    texts = {name: (title, caption) for name, title, caption in labels}

    def panel(name: str, output: Output) -> Panel:
        labelled = output.value.labels if isinstance(output.value, Table) else None
        image = output.image if labelled is None else labelled
        scale = display.scale_of(image, is_map=output.is_map and labelled is None)
        drawing = display.draw(image, scale, drawn_objects(parsed, given, output))
        return Panel.of(*texts[name], image, drawing, output.curves)

    panels = [panel(name, picture) for name, picture in given.items() if name in texts]
    for step_result in run_steps(parsed, given, result_cache):
        if step_result.step.id in texts:
            panels.append(panel(step_result.step.id, step_result.output))
    return figure(panels)
