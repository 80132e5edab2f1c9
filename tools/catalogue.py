"""What the page knows of the package before Python has started.

`python -m tools.catalogue` prints it, with the samples but none of their files, for the page's unit tests.
"""

import json
from dataclasses import asdict

import morpholab
from morpholab.core import limits
from morpholab.core.registry import FAMILIES, STEPS_ONLY
from morpholab.core.shapes import SHAPES
from morpholab.io.decode import MAX_FILE_BYTES
from tools.languages import translations
from tools.samples import summary_of
from tools.samples.examples import SAMPLES


def catalogue() -> dict[str, object]:
    shapes = {
        name: {key: value for key, value in asdict(shape).items() if key != "build"}
        for name, shape in SHAPES.items()
    }
    operations = morpholab.list_operations() + [step.describe() for step in STEPS_ONLY.values()]
    tables = [language.texts for language in translations().values()]
    for entry in operations:
        entry["names"] = [table[entry["title"]] for table in tables if table.get(entry["title"])]
    return {
        "version": morpholab.__version__,
        "families": FAMILIES,
        "operations": operations,
        "shapes": shapes,
        "limits": {
            "steps": limits.MAX_STEPS,
            "fileBytes": MAX_FILE_BYTES,
            "textBytes": limits.MAX_TEXT_BYTES,
            "pixels": limits.MAX_PIXELS,
        },
    }


if __name__ == "__main__":
    runtime: dict[str, object] = {"libraries": {}, "extras": {}}
    print(json.dumps(catalogue() | {"samples": [summary_of(one) for one in SAMPLES], "runtime": runtime}))
