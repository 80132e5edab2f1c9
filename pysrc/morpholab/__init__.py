"""Mathematical morphology and classic image processing, exact to the textbook.

Every operation is a function here that takes and returns numpy arrays:

>>> import morpholab as ml
>>> print(ml.grid_text(ml.opening(ml.grid("1101/1100"), "square:2")))
1100
1100
"""

import importlib
import sys
from typing import TYPE_CHECKING

from morpholab.core.curves import Curve, Curves
from morpholab.core.docstrings import add_docstrings
from morpholab.core.element import Element
from morpholab.core.messages import MorpholabError, collect_notes
from morpholab.core.notation import element, grid, grid_text
from morpholab.core.registry import OPERATIONS, list_operations
from morpholab.core.table import Table
from morpholab.io.decode import count_frames, read, read_frames
from morpholab.io.encode import write
from morpholab.operations.arithmetic import *
from morpholab.operations.canonical import *
from morpholab.operations.contours import *
from morpholab.operations.distance import *
from morpholab.operations.edges import *
from morpholab.operations.extrema import *
from morpholab.operations.filters import *
from morpholab.operations.geometry import *
from morpholab.operations.grey_levels import *
from morpholab.operations.histograms import *
from morpholab.operations.hough import *
from morpholab.operations.hysteresis import *
from morpholab.operations.laplacians import *
from morpholab.operations.mapping import *
from morpholab.operations.measurement import *
from morpholab.operations.medians import *
from morpholab.operations.morphology import *
from morpholab.operations.neighbours import *
from morpholab.operations.noise import *
from morpholab.operations.padding import *
from morpholab.operations.reconstruction import *
from morpholab.operations.regions import *
from morpholab.operations.segmentation import *
from morpholab.operations.sets import *
from morpholab.operations.shapes import *
from morpholab.operations.simplification import *
from morpholab.operations.skeletons import *
from morpholab.operations.skew import *
from morpholab.operations.smoothing import *
from morpholab.operations.thinning import *
from morpholab.operations.thinning_quality import *
from morpholab.operations.tone import *
from morpholab.recipes.export import export
from morpholab.recipes.run import Result, run

if TYPE_CHECKING:
    from morpholab.figures import read_grid
    from morpholab.formulas import evaluate
    from morpholab.teaching.checking import AnswerReport, check_answer
    from morpholab.teaching.iterations import State, iterate
    from morpholab.teaching.pixels import Explanation, explain
else:

    def __getattr__(name: str) -> object:
        """These are imported when first used, so that the page has its first result sooner."""
        homes = {
            "AnswerReport": "teaching.checking",
            "check_answer": "teaching.checking",
            "State": "teaching.iterations",
            "iterate": "teaching.iterations",
            "Explanation": "teaching.pixels",
            "explain": "teaching.pixels",
            "read_grid": "figures",
            "evaluate": "formulas",
        }
        if name not in homes:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(importlib.import_module(f"morpholab.{homes[name]}"), name)


__version__ = "0.1.0"
__all__ = [
    "AnswerReport",
    "Curve",
    "Curves",
    "Element",
    "Explanation",
    "MorpholabError",
    "Result",
    "State",
    "Table",
    "check_answer",
    "collect_notes",
    "count_frames",
    "element",
    "evaluate",
    "explain",
    "export",
    "grid",
    "grid_text",
    "iterate",
    "list_operations",
    "read",
    "read_frames",
    "read_grid",
    "run",
    "write",
]
__all__ += list(OPERATIONS)

if sys.platform != "emscripten":  # the page starts sooner without them; its Python step adds them
    add_docstrings()
