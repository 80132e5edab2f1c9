"""What every operation owes its user: NaN stays local, the unit of a float picture does not matter, and no
parameter is dropped unseen. A new operation is covered as soon as it is registered."""

import json
from functools import cache

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import ndimage

import morpholab as ml
from morpholab.core.images import full_scale
from morpholab.core.table import value_json
from tests.cases import NEEDED, forms_of, input_forms, inputs_for, pictures_for, variations
from tools.samples import drawings

CATALOGUE = ml.list_operations()
NUMERIC = [
    entry
    for entry in CATALOGUE
    if any({"grey", "colour"} & set(slot["kinds"]) for slot in entry["inputs"])
    and "curves" not in forms_of(entry)
]


def over(entries, but=()):
    assert set(but) <= {entry["id"] for entry in entries}
    return pytest.mark.parametrize("entry", [e for e in entries if e["id"] not in but], ids=lambda e: e["id"])


def call(entry, inputs, params):
    return getattr(ml, entry["id"])(*inputs, **params)


def arrays_of(result):
    if isinstance(result, ml.Curves):
        return {"points": np.concatenate([np.empty((0, 2)), *(curve.points for curve in result)])}
    return dict(result.columns) if isinstance(result, ml.Table) else {"result": np.asarray(result)}


def float_inputs(entry, make):
    """The inputs, with `make(its number, its picture)` for each that holds grey levels; and which."""
    form = next((one for one in ("uint8", "colour") if one in forms_of(entry)), forms_of(entry)[0])
    forms, pictures = input_forms(entry, form), pictures_for(entry, form)
    forms = [
        "uint8" if "grey" in slot["kinds"] and one == "bool" else one
        for slot, one in zip(entry["inputs"], forms, strict=True)
    ]
    greys = [at for at, one in enumerate(forms) if one in ("uint8", "colour")]
    return [make(at, one) if at in greys else one for at, one in enumerate(pictures)], greys


def choices(entry):
    """The defaults, and each other value of a choice or a flag."""
    named = {param["name"] for param in entry["params"] if param["type"] in ("choice", "flag")}
    return [one for at, one in enumerate(variations(entry, "float64")) if not at or named & one.keys()]


# ---- NaN stays local

SIDE = 60
SMALL_WINDOWS = {
    "alternating_filter": {"radius": 1},
    "texture_segmentation": {"small": 1, "gaps": 2, "level": 0.6},
}
"""Their usual windows are as large as the picture here."""
NAN_REACHES_FAR = {
    "as_labels": "it takes whole numbers only",
}


def relief(at, picture):
    """Few levels, so that one pixel less hardly changes the histogram."""
    if picture.shape[0] > SIDE:  # a page of text
        return picture / 255
    noise = np.random.default_rng(at).random((SIDE, SIDE, *picture.shape[2:]))
    return np.floor(ndimage.uniform_filter(noise, 2) * 8) / 8 + 1 / 16


def found_or_refusal(entry, inputs, params):
    try:
        return arrays_of(call(entry, inputs, params))
    except ml.MorpholabError as error:
        return str(error)


@over(NUMERIC, but=NAN_REACHES_FAR)
def test_an_undefined_pixel_changes_only_its_neighbourhood(entry):
    """Or the operation refuses it, and says why."""
    inputs, greys = float_inputs(entry, relief)
    shape = inputs[greys[0]].shape[:2]
    inputs = [np.resize(one, (*shape, *one.shape[2:])) for one in inputs]
    for params in (SMALL_WINDOWS.get(entry["id"], {}) | one for one in choices(entry)):
        whole = arrays_of(call(entry, inputs, params))
        for at in greys:
            holed = [one.copy() for one in inputs]
            holed[at][SIDE // 2, SIDE // 2] = np.nan
            found = found_or_refusal(entry, holed, params)
            if isinstance(found, str):
                assert "undefined" in found, params
                continue
            for name, before in whole.items():
                after = found[name]
                if entry["measures"]:
                    lost = 0 if after.dtype.kind != "f" else np.isnan(after).sum() - np.isnan(before).sum()
                    assert lost <= (after.size > 1), (params, name)
                    continue
                differs = ~np.isclose(after, before, rtol=0, atol=2e-3, equal_nan=True)
                places = np.argwhere(differs)[:, :2]
                assert not len(places) or np.ptp(places, axis=0).max() < 0.6 * len(after), params


# ---- Scaling

FACTORS = [1e-200, 3e-12, 7e13, 1e200]
IN_GREY_LEVELS = {
    "brightness": ["amount"],
    "h_maxima": ["height"],
    "h_minima": ["height"],
}
"""Numbers that are grey levels, though their type is not `Level`."""
FILLS_THE_SCALE = ("equalise", "equalisation_table", "clahe", "increase_levels")
"""Their results run up to white, so they scale as white does."""
NOT_HOMOGENEOUS = {
    "threshold_min_max": "Min scales with the picture, but the default Max is white",
    "as_labels": "labels are whole numbers",
    "inverse_skeleton": "its values are radii",
    "bunching": "its size is a whole number of levels",
    "grey_transform": "its table is in levels",
    "predicted_histogram": "its table is in levels",
    "homomorphic": "ln(1 + f) is not homogeneous",
    "gamma": "the curve runs from 0 to white, which goes in steps",
    "total_variation": "the weight is a share of white",
    "salt_and_pepper": "salt is white",
}


def plateaus(at, picture):
    """Whole numbers, with flat ground, a ramp and many ties, where scaling leaves rounding noise."""
    levels = picture.astype(np.float64)
    if len(picture) < SIDE:
        levels[:, 12:24] //= 64
        levels[3:20, 24:] = 77
        levels[12:, :12] = np.arange(12).reshape(12, *[1] * (picture.ndim - 2)) * 7
    return levels


@over(NUMERIC, but=NOT_HOMOGENEOUS)
def test_scaling_a_float_picture_scales_the_result_or_leaves_it(entry):
    inputs, greys = float_inputs(entry, plateaus)
    declared = {param["name"]: param for param in entry["params"]}
    levels = {name: 40.37 for name, param in declared.items() if param["type"] == "level"}
    levels |= dict.fromkeys(IN_GREY_LEVELS.get(entry["id"], ()), 20.37)
    # White follows the values in steps, so it is given; so is a level that is otherwise a share of white.
    always = {
        name: levels[name] for name in ("white", "delta", "sigma", "amount", "height") if name in levels
    }
    cases = [
        one for one in choices(entry) if not {"object", "clip", "sauvola"} & {str(v) for v in one.values()}
    ]
    cases += [cases[0] | {name: value} for name, value in levels.items() if name not in always]
    for turn, params in enumerate(always | one for one in cases):
        expected = arrays_of(call(entry, inputs, params))
        for factor in FACTORS[turn % 2 :: 2] if turn else FACTORS:
            scaled = [one * factor if at in greys else one for at, one in enumerate(inputs)]
            moved = {name: value * factor if name in levels else value for name, value in params.items()}
            if params.get("operator") == "multiply" and not 1e-100 < factor < 1e100:
                continue
            found = arrays_of(call(entry, scaled, moved))
            for name, values in expected.items():
                why = f"{name} at {factor}, {params}"
                if values.dtype.kind != "f":
                    assert_array_equal(found[name], values, why)
                elif name not in ("mse", "f") or 1e-100 < factor < 1e100:  # no float holds those squares
                    size = np.abs(values[np.isfinite(values)]).max(initial=0)
                    with np.errstate(over="ignore"):
                        readings = [found[name], found[name] / factor, found[name] / factor / factor]
                    if entry["id"] in FILLS_THE_SCALE:
                        readings.append(found[name] / full_scale(scaled[0]) * full_scale(inputs[0]))
                    best = max(readings, key=lambda one: np.isclose(one, values, 0, 1e-9 * size).sum())
                    assert_allclose(best, values, 0, 1e-9 * size, err_msg=why)


# ---- Parameters

TELLING = {
    "dilation": {"element": "110/011@0,0"},
    "convolution": {"mask": "1 0 2/0 3 1/4 1 0"},
    "draw_curve": {"points": [[2, 3], [9, 20], [15, 4]]},
    "scanline_fill": {"seeds": [[2, 3]]},
}
"""In place of a default that is symmetric or empty, and so hides what other parameters do."""


def fingerprint(result):
    if isinstance(result, np.ndarray):
        return result.shape, result.astype(np.float64).tobytes()
    return json.dumps(value_json(result))


def trial_values(entry, param):
    """Other values for a parameter; numbers go far enough to show."""
    name, usual = param["name"], NEEDED.get(entry["id"], {}).get(param["name"], param["default"])
    values = [one[name] for one in variations(entry, "uint8") if name in one and one[name] != usual]
    if param["type"] in ("number", "level"):
        low, high = param["slider"] or (param["minimum"] or 0, param["maximum"] or 700)
        values += [one for one in (low, high // 4, high) if one != usual and one >= low]
    if param["type"] == "points" and param["whole"]:
        values.append([[2, 3], [20, 9], [11, 30]])
    return values


@cache
def scenes():
    """Pictures with what noise lacks: lines, circles, necks, holes and spurs."""
    y, x = np.indices((70, 90))
    disks = [
        np.hypot(y - row, x - column) <= r for row, column, r in ((16, 16, 12), (16, 37, 11), (48, 68, 17))
    ]
    drawn = np.any(disks, axis=0) | (np.abs(y - x // 2 - 35) < 1) | (y == 66) | ((x == 8) & (y > 30))
    drawn[44:52, 64:70] = False
    shapes = drawings.geometric_shapes()[::4, ::4]
    return (
        drawn,
        ~drawn,
        y == 4 * (x - 40),
        ml.zhang_suen(shapes | (np.random.default_rng(0).random(shapes.shape) < 0.4)),
    )


def trial_inputs(entry):
    """One set of inputs after another, as long as they are asked for."""
    forms = forms_of(entry)
    yield from (inputs_for(entry, form) for form in forms)
    for scene in scenes():
        grey = ml.gaussian(scene * np.uint8(200), 2)
        made = {"bool": scene, "curves": ml.trace_contours(scene), "labels": ml.label(scene), "uint8": grey}
        for form in forms:
            if set(input_forms(entry, form)) <= made.keys():
                yield [made[one] for one in input_forms(entry, form)]
        if "float64" in forms and len(entry["inputs"]) == 1:  # signed, and sparse
            yield from ([ml.laplacian(grey)], [ml.end_points(scene) * np.uint8(3)])
    if entry["inputs"][0]["name"] == "points":
        yield [[(0, 0), (0, 9), (1, 20), (9, 22), (20, 21), (19, 0), (9, 0)]]


@pytest.mark.slow
@over(CATALOGUE)
def test_every_parameter_has_an_effect_or_leaves_a_note(entry):
    """Alone, and beside each choice, flag or optional value of its operation. An error counts as a note."""
    options = {param["name"]: trial_values(entry, param) for param in entry["params"]}
    start = NEEDED.get(entry["id"], {}) | TELLING.get(entry["id"], {})
    contexts = [{}] + [
        {param["name"]: value}
        for param in entry["params"]
        if param["type"] in ("choice", "flag") or param["default"] is None
        for value in options[param["name"]][: 1 if param["default"] is None else None]
    ]

    def outcome(inputs, params):
        with ml.collect_notes() as notes:
            try:
                return fingerprint(call(entry, inputs, start | params)), set(notes)
            except ml.MorpholabError as error:
                return str(error), set()

    def matters(inputs, name, context, before):
        trials = (outcome(inputs, context | {name: value}) for value in options[name])
        return any(result != before[0] or notes - before[1] for result, notes in trials)

    dropped = {at: [name for name in options if name not in context] for at, context in enumerate(contexts)}
    for inputs in trial_inputs(entry) if options else ():
        for at, names in dropped.items():
            before = outcome(inputs, contexts[at])
            names[:] = [name for name in names if not matters(inputs, name, contexts[at], before)]
        if not (dropped := {at: names for at, names in dropped.items() if names}):
            break
    found = {f"{entry['id']}: {name} with {contexts[at]}" for at, names in dropped.items() for name in names}
    assert not found, str(sorted(found))
