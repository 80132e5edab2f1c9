"""Run a recipe on pictures."""

import argparse
import json
import sys
from itertools import count
from pathlib import Path

from morpholab.core.images import Array
from morpholab.core.messages import MorpholabError, collect_notes, quoted
from morpholab.core.table import value_json
from morpholab.io import measurements
from morpholab.io.decode import read
from morpholab.io.encode import write
from morpholab.io.files import save
from morpholab.recipes import model
from morpholab.recipes.adapt import adapted
from morpholab.recipes.run import run


def declare(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("recipe", type=Path, metavar="RECIPE", help="a recipe's JSON file")
    parser.add_argument("inputs", type=Path, metavar="INPUT", nargs="+", help="the pictures")
    parser.add_argument(
        "-o",
        "--output",
        required=True,
        help="a picture file, a .csv, .json or .svg file for a measurement, or a folder",
    )
    parser.add_argument(
        "--picture",
        action="append",
        default=[],
        metavar="NAME=FILE",
        help="a further picture that the recipe's steps name in their inputs",
    )


def main(arguments: argparse.Namespace) -> int:
    return _run(arguments.recipe, arguments.inputs, arguments.output, arguments.picture)


def _run(recipe_path: Path, inputs: list[Path], output: str, named: list[str]) -> int:
    recipe = model.parse(recipe_path)
    model.check(recipe)
    further = dict(map(_name_and_file, named))
    for name in recipe.further_pictures:
        if name not in further:
            raise MorpholabError(
                "The recipe reads a picture called {name}. Add --picture {name}=FILE.", name=name
            )
    pictures = {name: read(path) for name, path in further.items()}
    sources = {path.resolve() for path in (recipe_path, *inputs, *further.values())}

    failures = 0
    for source, target in zip(inputs, _targets(inputs, output), strict=True):
        try:
            if target.resolve() in sources:
                raise MorpholabError(
                    "{path} is an input and would be lost. Choose another output.", path=target
                )
            remarks = _process(recipe, source, target, pictures)
        except MorpholabError as error:
            failures, remarks = failures + 1, [f"error: {error}"]
        for remark in remarks:
            print(f"{source}: {remark}", file=sys.stderr)
    return 1 if failures else 0


def _process(recipe: model.Recipe, source: Path, target: Path, pictures: dict[str, Array]) -> list[str]:
    with collect_notes() as reading:
        image = read(source)
    _, result, added = adapted(recipe, lambda attempt: run(attempt, image, pictures=pictures))
    with collect_notes() as writing:
        if (suffix := target.suffix.lower()[1:]) in measurements.SUFFIXES:
            save(target, measurements.encode_value(result.value, suffix, result.image.shape))
        else:
            write(target, result.image, objects=recipe.objects)
            if result.value is not None:
                print(json.dumps({"input": str(source), "value": value_json(result.value)}))
    return [*reading, *added, *result.notes, *writing]


def _name_and_file(text: str) -> tuple[str, Path]:
    name, _, file = text.partition("=")
    if not name or not file:
        raise MorpholabError("--picture takes NAME=FILE, not {text}.", text=quoted(text))
    return name, Path(file)


def _targets(inputs: list[Path], output: str) -> list[Path]:
    """One file for each input; in a folder, equal names are numbered."""
    folder = Path(output)
    if folder.suffix and not folder.is_dir() and not output.endswith(("/", "\\")):
        if len(inputs) > 1:
            raise MorpholabError(
                "Several inputs cannot go to the one file {path}. Name a folder.", path=output
            )
        return [folder]
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise MorpholabError(
            "Cannot write {path}: {reason}. Choose another place.", path=output, reason=error.strerror
        ) from None
    taken: dict[str, Path] = {}
    for source in inputs:
        stems = (source.stem if n == 1 else f"{source.stem}-{n}" for n in count(1))
        stem = next(stem for stem in stems if stem.casefold() not in taken)
        taken[stem.casefold()] = folder / f"{stem}.png"
    return list(taken.values())
