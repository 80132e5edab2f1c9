"""Calls that cover an operation, worked out from its catalogue entry alone."""

from functools import cache, partial

import numpy as np

import morpholab as ml
from tests.strategies import random_picture
from tools.samples import drawings

SEED = (2, 3)
_FORMS = {
    "binary": ["bool"],
    "labels": ["labels"],
    "grey": ["uint8", "uint16", "float32", "float64"],
    "colour": ["colour"],
}


_CORNERS = [[2, 3], [4, 30], [20, 27]]
# What the few operations that refuse their bare defaults, or random pixels, are given instead.
NEEDED = {
    "affine_correction": {"observed": _CORNERS},
    "affine_residuals": {"observed": _CORNERS},
    "voronoi_diagram": {"points": [[0, 0], [3, 5]]},
}
READ_TEXT = ("skew_angle", "deskew")
_page, _shapes = cache(partial(drawings.page, 3)), cache(drawings.geometric_shapes)


def _takes(slot):
    return (
        ["curves"] if slot["type"] == "curves" else [form for kind in slot["kinds"] for form in _FORMS[kind]]
    )


def forms_of(entry):
    forms = _takes(entry["inputs"][0])
    return [form for form in forms if "float" not in form] if entry["id"] == "as_labels" else forms


def input_forms(entry, form):
    """A form for each input, optional ones too: that of the first where it fits."""
    return [form if form in forms else forms[0] for forms in map(_takes, entry["inputs"])]


def pictures_for(entry, form):
    """A picture for each input; for curves, the one to trace."""
    if entry["id"] in READ_TEXT:
        page = _page()[60:260, 60:400]
        return [
            {"bool": page < 128, "colour": np.dstack([page] * 3)}[form]
            if form in ("bool", "colour")
            else page.astype(form)
        ]
    forms = input_forms(entry, form)
    pictures = [
        random_picture(one.replace("curves", "bool"), (23, 37), seed) for seed, one in enumerate(forms)
    ]
    if form == "curves":
        pictures[0] = _shapes()[::4, ::4].copy()
    if form == "bool":
        pictures[0][4:17, 6:24] = True  # something thick, among the noise
        pictures[0][SEED] = entry["id"] not in ("fill_holes", "hole_contour", "scanline_fill")
    return pictures


def inputs_for(entry, form):
    first, *others = pictures_for(entry, form)
    return [ml.trace_contours(first) if form == "curves" else first, *others]


def variations(entry, form):
    """The defaults, and then other values for one parameter at a time."""
    needed = NEEDED.get(entry["id"], {})
    yield needed
    for param in entry["params"]:
        for value in _other_values(param, form):
            if value not in (param["default"], "own"):  # a template's own vertices make that choice
                yield needed | {param["name"]: value}


def spread_over_forms(entry):
    """Forms with parameters: the defaults on every form, and each other value on a third of them in turn."""
    takers = {}
    for form in forms_of(entry):
        for params in variations(entry, form):
            takers.setdefault(repr(params), (params, []))[1].append(form)
    for turn, (params, forms) in enumerate(takers.values()):
        for form in forms[turn % min(3, len(forms)) :: 3] if turn else forms:
            yield form, params


def _other_values(param, form):
    match param["type"]:
        case "choice":
            return [option["value"] for option in param["options"]]
        case "flag":
            return [True, False]
        case "level":
            return [0.5 if form in ("bool", "float32", "float64") else 100]
        case "number":
            more, limit = (param["default"] or 1) + 1, param["maximum"]
            return [more if limit is None or more <= limit else (limit + param["minimum"]) // 2 or limit / 2]
        case "element":
            return ["disk:4.5", "110/011@0,3"] + ([] if form == "bool" else ["ball:2"])
        case "matrix":
            return [text for _, text in param["presets"]] + [
                "1 0 2/0 3 1" + "/4 1 0" * (param["name"] != "matrix")
            ]
        case "points":
            return [[list(SEED)] if param["whole"] else [[1.5, 2], [3, 28], [21, 30]]]
        case "templates":
            return [["x1x/010/x0x", "00111"]]
        case "template":
            return ["x1x/0x1"]
    raise AssertionError(f"say here how to vary a parameter of type {param['type']}")
