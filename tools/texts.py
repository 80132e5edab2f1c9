"""Every text that can be translated, and what each language lacks: `python3 -m tools.texts [LANGUAGE]`.

With a language's code, its file is brought up to date: stale entries go, and missing ones are added empty.
"""

import ast
import hashlib
import json
import re
import sys
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from tools.environment import ROOT, WEB, enter_venv, run_script, say

_MESSAGE_CALLS = (
    "Message",
    "MorpholabError",
    "MissingStepError",
    "note",
    "note_once",
    "progress",
    "refuse_seeds",
    "Axis",
    "__init__",
)
_TEXT_KEYS = ("title", "summary", "label", "help", "unit", "purpose", "group", "credit")
_VISIBLE_ISOLATES = {code: f"\\u{code:04x}" for code in range(0x2066, 0x206A)}


def english() -> list[str]:
    page = [
        text
        for path in sorted((WEB / "src/i18n/en").glob("*.json"))
        for text in json.loads(path.read_text("utf-8")).values()
    ]
    texts = dict.fromkeys([*page, *_declared(), *_in_source(), *_measured()])
    return [
        str(text)
        for text in texts
        if re.search(r"[A-Za-z][a-z]{2}|^(At|No|Up|of) |^[a-z]{2}$", re.sub(r"\{\w+\}", "", text))
    ]


def _in_source() -> Iterator[str]:
    for path in sorted((ROOT / "pysrc").rglob("*.py")):
        if path.parent.name == "cli":  # the command line is not translated
            continue
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Call) and ast.unparse(node.func).rpartition(".")[2] in _MESSAGE_CALLS:
                yield from (
                    one.value
                    for one in node.args
                    if isinstance(one, ast.Constant) and isinstance(one.value, str)
                )


def _declared() -> Iterator[str]:
    from morpholab.core.registry import FAMILIES, OPERATIONS, STEPS_ONLY
    from morpholab.core.shapes import SHAPES
    from morpholab.teaching.about import about
    from tools.samples.examples import SAMPLES

    yield from FAMILIES.values()
    yield from _texts_in([entry.describe() for entry in (OPERATIONS | STEPS_ONLY).values()])
    for shape in SHAPES.values():
        yield from (shape.label, *(measure.label for measure in shape.measures))
    yield from _texts_in([{name: getattr(sample, name, "") for name in _TEXT_KEYS} for sample in SAMPLES])
    yield from (paragraph for op in OPERATIONS for paragraph in about(op).paragraphs)


def _texts_in(value: Any) -> Iterator[str]:
    if isinstance(value, dict):
        yield from (value[key] for key in _TEXT_KEYS if key in value)
        yield from (label for label, _ in value.get("presets", ()))
        yield from _texts_in([value.get(key) for key in ("inputs", "params", "options")])
    elif isinstance(value, list):
        yield from (text for item in value for text in _texts_in(item))


def _measured() -> Iterator[str]:
    """The headings of tables, and the words in them, as the operations make them."""
    import numpy as np

    import morpholab as ml
    from morpholab.core.registry import OPERATIONS
    from morpholab.io.measurements import table_of
    from tools.samples import drawings

    shapes, corners = drawings.geometric_shapes(), [[40, 50], [60, 300], [250, 200], [200, 20]]
    grey, curves = ml.gaussian(ml.to_grey(shapes)), ml.trace_contours(shapes)
    extras: dict[str, dict[str, Any]] = {
        "region_table": {"values": grey},
        "affine_residuals": {"observed": corners, "wanted": corners},
        "hole_contour": {"seeds": [[0, 0]]},
        "point_in_contour": {"points": corners},
        "hough_circles": {"cutoff": 0.1},
    }
    for entry in OPERATIONS.values():
        for first in (curves, shapes, grey, np.dstack([grey] * 3)) if entry.measures else ():
            with suppress(ml.MorpholabError):
                pictures = [first for slot in entry.inputs.values() if slot.required]
                table = table_of(entry.apply(*entry.bind(pictures, extras.get(entry.id, {}))))
                yield from table.titles.values()
                yield from (
                    cell for one in table.columns.values() if one.dtype.kind == "U" for cell in one.tolist()
                )


def source_mark(text: str) -> str:
    """What a translated lesson begins with, so that a change of the English words makes it stale."""
    from tools.lessons import BLOCK

    words = BLOCK.sub(r"\1", text)
    return f"<!-- model-written from {hashlib.sha256(words.encode()).hexdigest()[:8]} -->"


def faults(code: str) -> Iterator[str]:
    from tools import lessons
    from tools.languages import translations

    wanted, texts = english(), translations()[code].texts
    yield from (f"missing: {text}" for text in wanted if not texts.get(text))
    yield from (f"stale: {text}" for text in texts.keys() - set(wanted))
    for text, translation in texts.items():
        if translation and set(re.findall(r"\{\w+\}", text)) != set(re.findall(r"\{\w+\}", translation)):
            yield f"other placeholders: {text}"
    for path in lessons.english().values():
        source, own = path.read_text("utf-8"), lessons.FOLDER / code / path.name
        text, mark = own.read_text("utf-8") if own.exists() else "", source_mark(source)
        if mark.split()[-2] not in text.partition("\n")[0]:
            yield f"missing or stale: {code}/{path.name}, which is to begin with {mark}"
        elif any(
            sorted(re.findall(form, source)) != sorted(re.findall(form, text))
            for form in (r"```\w+", r"\{\{.*?\}\}", r"\$\$.*")
        ):
            yield f"other figures, exercises, numbers or formulas: {code}/{path.name}"


def main() -> int:
    enter_venv("build")
    from tools.languages import FOLDER, translations

    for code in sys.argv[1:]:
        name, direction, texts = translations().get(code, (code, "ltr", {}))
        content = {
            "name": name,
            "direction": direction,
            "texts": {text: texts.get(text, "") for text in english()},
        }
        written = json.dumps(content, ensure_ascii=False, indent=2).translate(_VISIBLE_ISOLATES)
        (FOLDER / f"{code}.json").write_text(written + "\n", "utf-8")
    found = [f"{code}: {fault}" for code in sys.argv[1:] or translations() for fault in faults(code)]
    say("\n".join(found) or "Every language is complete.")
    return 1 if found else 0


if __name__ == "__main__":
    run_script(main)
