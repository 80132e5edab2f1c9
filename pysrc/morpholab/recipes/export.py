"""A recipe as a script or a notebook."""

import ast
import io
import json
from base64 import b64encode
from collections.abc import Mapping
from typing import Literal

import numpy as np

from morpholab.core.images import Array
from morpholab.core.messages import MorpholabError, suggestion
from morpholab.recipes import inlining
from morpholab.recipes.model import INPUT, RecipeLike, check, parse
from morpholab.recipes.program import Program

Library = Literal["morpholab", "scikit-image"]

_IMPORTS = {
    "np": "import numpy as np",
    "PIL": "import PIL.Image\nimport PIL.ImageOps",
    "skimage": "import skimage",
    "ndimage": "from scipy import ndimage",
}


def export(
    recipe: RecipeLike,
    *,
    library: Library = "morpholab",
    notebook: bool = False,
    pictures: Mapping[str, Array] | None = None,
) -> str:
    """Convert a recipe to a Python script or a Jupyter notebook.

    Parameters
    ----------
    recipe : dict, str, bytes or path
        The recipe as a dict, as JSON text, or as the path of a JSON file.
    library : {"morpholab", "scikit-image"}, default "morpholab"
        The library that the code calls. With "scikit-image", it calls scikit-image and SciPy. A step that
        has no exact equivalent in them still calls morpholab, and a note names that step.
    notebook : bool, default False
        Return a notebook instead of a script.
    pictures : dict of str to ndarray, optional
        The pictures to store in a notebook, by their names in the recipe. The main one is "input".
        Without them, the notebook reads files.

    Returns
    -------
    str
        The text of the file. Run a script with ``python script.py INPUT OUTPUT``.

    See Also
    --------
    run : Run a recipe directly.

    Examples
    --------
    >>> import morpholab as ml
    >>> script = ml.export({"format": 1, "steps": [{"op": "erosion", "params": {"element": "disk:3"}}]})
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
    """The imports and functions that the steps need, with the functions of equivalents.py named in `more`."""
    functions = inlining.definitions([*program.inlined, *more])
    used = inlining.names_in(ast.parse("\n".join([*functions, *program.statements])))
    imports = [line for name, line in _IMPORTS.items() if name in used]
    if program.uses_morpholab or not program.is_portable:
        imports.append("import morpholab as ml")
    return "\n\n\n".join(["\n".join(imports), *functions]).strip()


def _script(program: Program) -> str:
    files, inlined = ("", ["read", "write"]) if program.is_portable else ("ml.", [])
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
    head = f'"""A Morpholab recipe. Run it as: {usage}"""\n\nimport sys\n\n{preamble(program, *inlined)}'
    checked = f"if len(sys.argv) != {len(reads) + 2}:\n    sys.exit(__doc__)"
    steps = "\n".join(program.statements) or "pass"
    return f"{head}\n\n\n{checked}\n" + "\n\n".join(["\n".join(reads), steps, "\n".join(writes)]) + "\n"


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
    inlined = ["read"] if pictures is None and program.is_portable else []
    sources = [
        preamble(program, "show", *inlined),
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
