"""Run a recipe on pictures."""

import argparse
import json
import sys
from pathlib import Path

from morpholab.cli import planning
from morpholab.cli.jobs import Job, Settings, outcomes
from morpholab.core.messages import MorpholabError, quoted
from morpholab.io import encode, measurements
from morpholab.io.decode import read
from morpholab.io.files import save
from morpholab.recipes import batch, model
from morpholab.recipes.run import check_code


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("recipe", type=Path, metavar="RECIPE", help="a recipe's JSON file")
    parser.add_argument("inputs", type=Path, metavar="INPUT", nargs="+", help="pictures, or folders of them")
    parser.add_argument(
        "-o",
        "--output",
        required=True,
        help="where to save: a folder, a .csv file (one table for all inputs), or a file of any format "
        "(for one input only)",
    )
    parser.add_argument(
        "--format",
        default="png",
        choices=sorted({*encode.SUFFIXES, *measurements.SUFFIXES}),
        metavar="SUFFIX",
        help="the file format of the results, when OUTPUT is a folder (default: png)",
    )
    frames = parser.add_mutually_exclusive_group()
    frames.add_argument("--frame", type=int, default=0, metavar="N", help="the frame to read, counted from 0")
    frames.add_argument("--all-frames", action="store_true", help="run on every frame of each file")
    parser.add_argument(
        "--picture",
        action="append",
        default=[],
        metavar="NAME=FILE",
        help="an extra picture that the recipe's steps use under this name; may be repeated",
    )
    parser.add_argument("--allow-python", action="store_true", help="allow steps that contain Python code")
    parser.add_argument(
        "--jobs", type=int, metavar="N", help="how many files to process in parallel (default: one per core)"
    )


def main(arguments: argparse.Namespace) -> int:
    recipe = model.parse(arguments.recipe)
    model.check(recipe)
    check_code(recipe, is_allowed=arguments.allow_python)
    extra = _extra_files(recipe, arguments.picture)
    if arguments.jobs is not None and arguments.jobs < 1:
        raise MorpholabError("--jobs must be 1 or more, not {count}.", count=arguments.jobs)
    plan = planning.plan(arguments.inputs, arguments.output, arguments.format, arguments.all_frames)
    settings = Settings(
        recipe,
        pictures={name: read(path) for name, path in extra.items()},
        frame=None if arguments.all_frames else arguments.frame,
        protected=planning.identities(
            [arguments.recipe, *extra.values(), *(job.source for job in plan.jobs)]
        ),
    )
    if plan.table:
        settings.check_target(plan.table)
    rows = _run_and_print(plan.jobs, settings, arguments.jobs)
    if plan.table:
        save(plan.table, batch.table_file(rows))
    failed = {row["file"] for row in rows if "failure" in row}
    if failed and len(plan.jobs) > 1:
        print(f"morpholab: {len(failed)} of {len(plan.jobs)} files failed.", file=sys.stderr)
    return 1 if failed else 0


def _run_and_print(jobs: list[Job], settings: Settings, processes: int | None) -> list[batch.Row]:
    from tqdm import tqdm  # not installed in the page

    rows: list[batch.Row] = []
    # With disable=None, the bar is drawn only on a terminal.
    with tqdm(total=len(jobs), unit="file", leave=False, disable=None if len(jobs) > 1 else True) as bar:
        for job, outcome in outcomes(jobs, settings, processes):
            rows += outcome.rows
            for message in outcome.messages:
                bar.write(f"{job.source}: {message}", file=sys.stderr)
            for measured in outcome.printed:
                bar.write(json.dumps(measured), file=sys.stdout)
            bar.update()
    return rows


def _extra_files(recipe: model.Recipe, texts: list[str]) -> dict[str, Path]:
    files = {}
    for text in texts:
        name, _, file = text.partition("=")
        if not name or not file:
            raise MorpholabError("--picture takes NAME=FILE, not {text}.", text=quoted(text))
        files[name] = Path(file)
    for name in recipe.extra_pictures:
        if name not in files:
            raise MorpholabError(
                "The recipe needs a picture called {name}. Add --picture {name}=FILE.", name=name
            )
    return files
