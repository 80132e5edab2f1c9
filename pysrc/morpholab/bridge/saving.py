"""Requests for saving a result: a file, a matrix as text, a figure."""

from typing import Annotated, TypeAlias

from morpholab.bridge.layers import display_polarity
from morpholab.bridge.requests import cached_pictures, output_of, request, result_cache
from morpholab.bridge.types import FileWithNotes, PictureIds, RecipeJson
from morpholab.core.messages import collect_notes
from morpholab.core.table import Table
from morpholab.io import display
from morpholab.io.figure import Panel, figure
from morpholab.io.measurements import encode_result
from morpholab.io.text import Notation, as_text
from morpholab.recipes.model import parse
from morpholab.recipes.run import Output, run_steps

FigureLabel: TypeAlias = tuple[Annotated[str, "name"], Annotated[str, "title"], Annotated[str, "caption"]]
"""`name` is a picture's name or a step's id."""


@request
def export(*, recipe: RecipeJson, pictures: PictureIds, step: str | None, suffix: str) -> FileWithNotes:
    """The file for one step's result (None for the recipe's), with notes on what the format cannot hold."""
    parsed = parse(recipe)
    output = output_of(parsed, pictures, step)
    with collect_notes() as notes:
        data = encode_result(output.image, output.value, suffix, parsed.objects)
    return {"file": data, "notes": notes}


@request
def export_text(*, recipe: RecipeJson, pictures: PictureIds, notation: Notation) -> str:
    """The recipe's result as a matrix in text."""
    return as_text(output_of(parse(recipe), pictures, None).image, notation)


@request
def export_figure(*, recipe: RecipeJson, pictures: PictureIds, labels: list[FigureLabel]) -> str:
    """A figure with one panel for each label."""
    parsed, given = parse(recipe), cached_pictures(pictures)
    texts = {name: (title, caption) for name, title, caption in labels}

    def panel(name: str, output: Output) -> Panel:
        labelled = output.value.labels if isinstance(output.value, Table) else None
        image = output.image if labelled is None else labelled
        scale = display.scale_of(image, is_map=output.is_map and labelled is None)
        drawing = display.draw(image, scale, display_polarity(parsed, given, output))
        return Panel.of(*texts[name], image, drawing, output.curves)

    panels = [panel(name, picture) for name, picture in given.items() if name in texts]
    for result in run_steps(parsed, given, result_cache):
        if result.step.id in texts:
            panels.append(panel(result.step.id, result.output))
    return figure(panels)
