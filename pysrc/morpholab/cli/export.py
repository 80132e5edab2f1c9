"""Print a recipe as a Python script, or as a notebook."""

import argparse
import sys
from pathlib import Path

from morpholab.core.messages import collect_notes
from morpholab.recipes.export import export


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("recipe", type=Path, metavar="RECIPE", help="a recipe's JSON file")
    parser.add_argument(
        "--library",
        choices=("morpholab", "scikit-image"),
        default="morpholab",
        help="the library that the code calls; scikit-image also uses SciPy, and uses morpholab only for "
        "steps with no exact equivalent (default: morpholab)",
    )
    parser.add_argument("--notebook", action="store_true", help="print a Jupyter notebook, not a script")


def main(arguments: argparse.Namespace) -> int:
    with collect_notes() as notes:
        text = export(arguments.recipe, library=arguments.library, notebook=arguments.notebook)
    sys.stdout.buffer.write(text.encode())  # a script must be UTF-8, whatever the terminal's encoding
    for note in notes:
        print(f"morpholab: {note}", file=sys.stderr)
    return 0
