"""The built-in lessons: their texts in each language, their formulas, and their figures' previews."""

import json
import re
from collections.abc import Iterator
from itertools import count
from pathlib import Path
from typing import Any

from morpholab import bridge
from morpholab.io.encode import encode
from morpholab.teaching.exercises import EXERCISES
from tools.environment import WEB, SetupError
from tools.languages import languages
from tools.mathml import to_mathml
from tools.packs import publish_json
from tools.samples.examples import SAMPLES

FOLDER = WEB / "lessons"
BLOCK = re.compile(r"^```(figure|exercise)\n(.*?)^```$", re.MULTILINE | re.DOTALL)


def english() -> dict[str, Path]:
    """The English lesson files by id, in the order of the numbers that start their names."""
    return {path.stem.partition("-")[2]: path for path in sorted((FOLDER / "en").glob("*.md"))}


def text_of(id: str, language: str) -> str:
    """A lesson in one language. A translation's empty blocks are filled from the English ones, in order."""
    source = english()[id].read_text("utf-8")
    if not (path := FOLDER / language / english()[id].name).exists():
        return source
    blocks = BLOCK.finditer(source)
    return BLOCK.sub(lambda own: next(blocks, own)[0], path.read_text("utf-8"))


def figures_in(text: str) -> list[dict[str, Any]]:
    return [json.loads(content) for kind, content in BLOCK.findall(text) if kind == "figure"]


def write_course(site: Path) -> dict[str, Any]:
    previews = {id: list(map(preview, figures_in(text_of(id, "en")))) for id in english()}
    libraries = {code: list(_lessons(code)) for code in languages()}
    formulas = _formulas("\n".join(lesson["text"] for lessons in libraries.values() for lesson in lessons))
    ordered = sorted(
        EXERCISES.items(), key=lambda item: ("predict", "find", "reach", "write").index(item[0].split("-")[0])
    )
    exercises = [{"id": id, "title": kind.title, "group": kind.group} for id, kind in ordered]
    described = {}
    for code, (name, direction, texts) in languages().items():
        texts = {text: translation for text, translation in texts.items() if translation}
        library = {"lessons": libraries[code], "formulas": formulas, "exercises": exercises}
        described[code] = {
            "name": name,
            "direction": direction,
            "texts": publish_json(site, "course", f"texts-{code}", texts) if texts else None,
            "lessons": publish_json(site, "course", f"lessons-{code}", library),
        }
    return {
        "languages": described,
        "previews": {id: publish_json(site, "course", id, made) for id, made in previews.items()},
    }


def _lessons(language: str) -> Iterator[dict[str, str]]:
    for id in english():
        text = text_of(id, language)
        if not (start := re.search(r"^# (.+)\n\n(.+)", text, re.MULTILINE)):
            raise SetupError(
                f"The lesson {language}/{id} must begin with a heading and a line that sums it up."
            )
        yield {"id": id, "title": start[1], "summary": start[2], "text": text}


def _formulas(text: str) -> dict[str, object]:
    """The MathML of each formula, keyed by its TeX. The key of a displayed formula starts with "$"."""
    found = re.findall(r"\$\$([^$]+)\$\$|\$([^$\n]+)\$", text)
    blocks = to_mathml((tex.strip() for tex, _ in found if tex), display=True)
    inline = to_mathml((tex.strip() for _, tex in found if tex), display=False)
    return {**{f"${tex}": tree for tex, tree in blocks.items()}, **inline}


def preview(figure: dict[str, Any]) -> Any:
    """The result of a figure. The page reads figures the same way, in features/course/figures.ts."""
    pictures, samples = {}, {sample.id: sample for sample in SAMPLES}
    for key, value in figure.items():
        form, _, name = key.partition(".")
        if form in ("sample", "grid", "matrix"):
            rows = [" ".join(row) if form == "grid" else row for row in value.split("/")]
            file = encode(samples[value].make()) if form == "sample" else f"[{';'.join(rows)}]".encode()
            pictures[name or "input"] = f"{form}:{value}"
            bridge.call("open_picture", json.dumps({"id": f"{form}:{value}"}), [file])
    if "steps" in figure:
        recipe: dict[str, Any] = {"format": 1, "objects": figure.get("objects", "light"), "steps": []}
        for step in figure["steps"]:
            names = (step["op"] + str(n) * (n > 1) for n in count(1))
            free = next(name for name in names if all(name != earlier["id"] for earlier in recipe["steps"]))
            recipe["steps"].append({"id": free} | step)
    else:
        recipe = samples[figure["sample"]].recipe
    show = figure.get("show", ["input", *(step["id"] for step in recipe["steps"][-1:])])
    reply = json.loads(
        bridge.call("figure", json.dumps({"recipe": recipe, "pictures": pictures, "show": show}))[0]
    )
    if "result" not in reply or len(reply["result"]["panels"]) != len(show):
        raise SetupError(
            f"This figure of a lesson fails: {json.dumps(figure)}\n{reply.get('error', 'Check show.')}"
        )
    return reply["result"]
