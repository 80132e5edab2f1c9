"""A recipe as a script or a notebook."""

import io
import json
from base64 import b64encode
from collections.abc import Mapping
from typing import Literal

import numpy as np

from morpholab.core.images import Array
from morpholab.core.messages import MorpholabError, suggestion
from morpholab.recipes import quoting
from morpholab.recipes.model import INPUT, RecipeLike, check, parse
from morpholab.recipes.program import Program

Library = Literal["morpholab", "scikit-image"]


def export(
    recipe: RecipeLike,
    *,
    library: Library = "morpholab",
    notebook: bool = False,
    pictures: Mapping[str, Array] | None = None,
) -> str:
    """The text of a script that runs as `python script.py INPUT OUTPUT`, or of a Jupyter notebook.

    With "scikit-image", a step calls morpholab only if that and SciPy have no exact equivalent; a note names
    each such step. A notebook carries `pictures`, by their names in the recipe, inside it.

    >>> script = export({"format": 1, "steps": [{"op": "erosion", "params": {"element": "disk:3"}}]})
    >>> print(script.splitlines()[-3])
    erosion = ml.erosion(image, element="disk:3")
    """
    program = program_of(recipe, library)
    return _notebook(program, pictures) if notebook else _script(program)


def program_of(recipe: RecipeLike, library: Library) -> Program:
    if library not in (known := ("morpholab", "scikit-image")):
        raise MorpholabError(suggestion(library, known))
    parsed = parse(recipe)
    check(parsed)
    return Program(parsed, is_portable=library == "scikit-image")


def preamble(program: Program, *more: str) -> str:
    """The imports and the functions that the steps need, and `more` of those."""
    functions = quoting.definitions([*program.quoted, *more]) if program.is_portable else []
    text = "\n".join([*functions, *program.statements])
    imports = {
        "import numpy as np": "np." in text,
        "import PIL.Image\nimport PIL.ImageOps": "PIL." in text,
        "import skimage": "skimage." in text,
        "from scipy import ndimage": "ndimage." in text,
        "import morpholab as ml": program.uses_morpholab or not program.is_portable,
    }
    return "\n\n\n".join(
        ["\n".join(line for line, is_used in imports.items() if is_used), *functions]
    ).strip()


def _script(program: Program) -> str:
    files = "" if program.is_portable else "ml."
    reads = [
        f"{variable} = {files}read(sys.argv[{at if at == 1 else at + 1}])"
        for at, variable in enumerate(program.pictures.values(), 1)
    ]
    objects = ', objects="dark"' if program.recipe.objects == "dark" else ""
    writes = [f"{files}write(sys.argv[2], {program.image}{objects})"]
    if program.value:
        writes.append(
            f'print({program.value}.to_json() if hasattr({program.value}, "to_json") else {program.value})'
        )
    usage = " ".join(
        ["python script.py INPUT OUTPUT", *(name.upper() for name in list(program.pictures.values())[1:])]
    )
    head = (
        f'"""A Morpholab recipe. Run it as: {usage}"""\n\nimport sys\n\n{preamble(program, "read", "write")}'
    )
    checked = f"if len(sys.argv) != {len(reads) + 2}:\n    sys.exit(__doc__)"
    steps = "\n".join(program.statements) or "pass"
    return f"{head}\n\n\n{checked}\n" + "\n\n".join(["\n".join(reads), steps, "\n".join(writes)]) + "\n"


_SHOW = """def show(picture):
    import PIL.Image

    values = np.nan_to_num(picture.astype(float), posinf=0, neginf=0)
    low, high = min(values.min(), 0), 255 if picture.dtype == np.uint8 else max(values.max(), 1e-9)
    shown = PIL.Image.fromarray(np.uint8(255 * (values - low) / (high - low)))
    zoom = max(400 // max(shown.size), 1)
    return shown.resize((shown.width * zoom, shown.height * zoom), PIL.Image.Resampling.NEAREST)"""


def _notebook(program: Program, pictures: Mapping[str, Array] | None) -> str:
    if pictures is None:
        files = "" if program.is_portable else "ml."
        loading = [
            f'{name} = {files}read("{name}.png")  # put your file here' for name in program.pictures.values()
        ]
    else:
        np.savez_compressed(stream := io.BytesIO(), *(pictures[name] for name in program.pictures))
        names = ", ".join(program.pictures.values())
        packed = b64encode(stream.getvalue()).decode()
        loading = ["import base64, io", f'packed = "{packed}"']
        loading.append(f"[{names}] = np.load(io.BytesIO(base64.b64decode(packed))).values()")
    head = preamble(program, *(["read"] if pictures is None else []))
    sources = [
        f"{head if 'import numpy' in head else f'import numpy as np{chr(10)}{head}'}\n\n\n{_SHOW}",
        "\n".join([*loading, f"show({program.pictures[INPUT]})"]),
        *(f"{text}\n{shown}" for text, shown in zip(program.statements, program.shown, strict=True)),
        f"result = {program.image}",
    ]
    cells: list[dict[str, object]] = [
        {
            "cell_type": "code",
            "id": f"cell-{at}",
            "metadata": {},
            "execution_count": None,
            "outputs": [],
            "source": text,
        }
        for at, text in enumerate(sources)
    ]
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    return (
        json.dumps(
            {"nbformat": 4, "nbformat_minor": 5, "metadata": {"kernelspec": kernel}, "cells": cells}, indent=1
        )
        + "\n"
    )
