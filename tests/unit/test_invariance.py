"""How a picture is stored, and which way up it lies, must not change what any operation finds in it."""

from dataclasses import replace
from itertools import islice

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import ndimage

import morpholab as ml
from tests.cases import NEEDED, READ_TEXT, forms_of, input_forms, inputs_for, pictures_for, variations

CATALOGUE = ml.list_operations()
GREY = [entry for entry in CATALOGUE if {"uint8", "colour"} & set(forms_of(entry))]


def over(entries):
    return pytest.mark.parametrize("entry", entries, ids=lambda entry: entry["id"])


def call(entry, inputs, params=None):
    return getattr(ml, entry["id"])(*inputs, **NEEDED.get(entry["id"], {}) | (params or {}))


def parts(result):
    """Any result as named arrays."""
    if isinstance(result, ml.Curves):
        return {
            "points": np.concatenate([np.empty((0, 2)), *(c.points for c in result)]),
            **parts(result.table()),
        }
    return dict(result.columns) if isinstance(result, ml.Table) else {"result": np.asarray(result)}


def assert_same(found, expected, why, tolerance=0):
    found, expected = parts(found), parts(expected)
    assert found.keys() == expected.keys(), why
    for name, values in expected.items():
        assert found[name].shape == values.shape, why
        if tolerance and values.dtype.kind == "f":
            size = np.abs(values[np.isfinite(values)]).max(initial=1)
            assert_allclose(found[name].astype(float), values, 0, tolerance * size, err_msg=f"{why}: {name}")
        else:
            assert_array_equal(found[name], values, f"{why}: {name}")


def as_in_a_file(array):
    """Read-only, at an odd address, and in the other byte order."""
    swapped = array.astype(array.dtype.newbyteorder())
    return np.frombuffer(b"\0" + swapped.tobytes(), swapped.dtype, offset=1).reshape(array.shape)


LAYOUTS = {
    "column-major": np.asfortranarray,
    "strided and reversed": lambda array: np.flip(
        np.flip(array).repeat(2, axis=0).repeat(3, axis=1)[::2, ::3]
    ),
    "read-only": lambda array: np.frombuffer(array.tobytes(), array.dtype).reshape(array.shape),
    "as in a file": as_in_a_file,
    "masked np.matrix": lambda array: np.ma.masked_array(array.view(np.matrix) if array.ndim == 2 else array),
}


def stored(value, layout):
    if isinstance(value, ml.Curves):
        return ml.Curves(replace(curve, points=layout(curve.points)) for curve in value)
    return layout(value)


@pytest.mark.slow
@over(CATALOGUE)
def test_the_layout_of_a_picture_does_not_matter(entry):
    forms = forms_of(entry)
    for form in dict.fromkeys([forms[0], forms[-2:][0]]):
        inputs = [
            ml.Curves(one[:1]) if isinstance(one, ml.Curves) else one for one in inputs_for(entry, form)
        ]
        expected = call(entry, inputs)
        for name, layout in islice(LAYOUTS.items(), None if form == forms[0] else 1):
            assert_same(call(entry, [stored(one, layout) for one in inputs]), expected, f"{form}, {name}")


_LOPSIDED = np.array([[1.0, 1, 0], [0, 1, 1]])


@over(CATALOGUE)
def test_the_layout_of_an_element_a_mask_or_points_does_not_matter(entry):
    form = forms_of(entry)[0]
    inputs, types = inputs_for(entry, form), {param["name"]: param["type"] for param in entry["params"]}
    arrays = {}
    for params in variations(entry, form):
        for name, value in params.items():
            if types[name] in ("element", "template"):
                arrays[name] = _LOPSIDED
            elif types[name] in ("matrix", "points"):
                arrays[name] = ml.OPERATIONS[entry["id"]].params[name].check(value)
    for name, array in arrays.items():
        expected = call(entry, inputs, {name: array.tolist()})
        for how, layout in LAYOUTS.items():
            assert_same(call(entry, inputs, {name: layout(array)}), expected, f"{name}, {how}")


def levels_for(entry, top):
    """Inputs whose grey ones are int64 from 0 to `top`, with hills and plateaus; and which ones those are."""
    form = "uint8" if "uint8" in forms_of(entry) else "colour"
    inputs, is_grey = (
        pictures_for(entry, form),
        [one in ("uint8", "colour") for one in input_forms(entry, form)],
    )
    for at in np.flatnonzero(is_grey):
        picture = inputs[at].astype(np.int64)
        if entry["id"] not in READ_TEXT:
            picture[:, 18:] = ndimage.uniform_filter(picture, 3)[:, 18:]
            picture[5:12, 4:11] = 200
        inputs[at] = picture * top // 255
    return form, inputs, is_grey


def converted(inputs, is_grey, convert):
    return [convert(one) if grey else one for one, grey in zip(inputs, is_grey, strict=True)]


def choices(entry, form):
    """The defaults, and each other choice of method or result."""
    named = {param["name"] for param in entry["params"] if param["type"] in ("choice", "flag")}
    if entry["id"] in READ_TEXT:  # slow, and their choices come after the grey levels are gone
        named = set()
    return [params for at, params in enumerate(variations(entry, form)) if not at or named & params.keys()]


# Each type against one with the same white, on values that both hold.
ALIKE = [
    (100, "uint8", ["int8", "int16", "uint32", "int64", "uint64"]),
    (30000, "uint16", ["int16", "uint32", "int64", "uint64"]),
]


# These can go below 0, where an unsigned type stops and a signed one does not.
GOES_NEGATIVE = {"additive_noise", "multiplicative_noise", "resize", "rotate", "affine_correction"}


def in_turn(entry, form, others):
    """The defaults with all of `others`, and each further choice with one of them."""
    for turn, params in enumerate(choices(entry, form)):
        yield params, [others[turn % len(others)]] if turn else others


@over(GREY)
def test_every_integer_type_gives_the_same_numbers(entry):
    for top, usual, others in ALIKE:
        form, inputs, is_grey = levels_for(entry, top)
        for params, dtypes in islice(in_turn(entry, form, others), None if top < 256 else 1):
            if params.get("border") == "object":
                continue  # a narrow signed type cannot hold its white
            expected = call(entry, converted(inputs, is_grey, np.dtype(usual).type), params)
            for dtype in dtypes:
                found = call(entry, converted(inputs, is_grey, np.dtype(dtype).type), params)
                found = np.maximum(found, 0) if entry["id"] in GOES_NEGATIVE else found
                assert_same(found, expected, f"{dtype} up to {top}, {params}", 1e-9)


@over(GREY)
def test_every_float_type_gives_the_same_numbers(entry):
    form, inputs, is_grey = levels_for(entry, 255)
    inputs = inputs if entry["id"] == "as_labels" else converted(inputs, is_grey, lambda one: one / 256)
    for params, dtypes in in_turn(entry, form, [np.float16, np.float32, np.longdouble]):
        expected = call(entry, converted(inputs, is_grey, np.float64), params)
        for dtype in dtypes:
            found = call(entry, converted(inputs, is_grey, dtype), params)
            assert_same(found, expected, f"{dtype}, {params}", max(4 * float(np.finfo(dtype).eps), 1e-9))


FAR = [np.int64(2**60 + 1), np.int64(-(2**63)), np.uint64(2**64 - 256)]
NOT_SHIFTED = {
    "as_labels": "numbers past 32 bits are replaced",
    "histogram": "its bins count from 0",
    "bunching": "its groups count from 0",
    "gamma": "a power of the value itself",
    "homomorphic": "a logarithm of the value itself",
    **dict.fromkeys(["additive_noise", "outlier", "total_variation"], "its default strength follows white"),
}


@over([entry for entry in GREY if entry["id"] not in NOT_SHIFTED])
def test_integers_of_64_bits_are_exact(entry):
    """Where a moderate offset leaves the result as it is, or only shifts it, a vast one must do the same."""
    form, inputs, is_grey = levels_for(entry, 255)

    def shifted(offset, params):
        moved = converted(inputs, is_grey, lambda one: one.astype(offset.dtype) + offset)
        return parts(call(entry, moved, params))

    for params, offsets in in_turn(entry, form, FAR):
        base, *near = (shifted(np.int64(offset), params) for offset in (0, 10**6 + 1, -(10**6)))
        for offset in offsets:
            far = shifted(offset, params)
            for name, values in base.items():
                why = f"{name} at {offset}, {params}"
                if all(np.array_equal(one[name], values, equal_nan=True) for one in near):
                    assert_same(far[name], values, why, 1e-9)
                elif values.dtype.kind in "iu" and np.array_equal(near[1][name] + 10**6, values):
                    is_odd = params.get("rounding") == "half-even" and int(offset) % 2
                    like = near[0][name] - (10**6 + 1) if is_odd else values
                    assert far[name].tolist() == (like.astype(object) + int(offset)).tolist(), why


_PASSES = "thinning thickening zhang_suen lu_wang guo_hall sequential_thinning stentiford limited_thinning"
_PASSES += " naccache_shinghal zhang_wang hilditch rosenfeld"
NOT_SYMMETRIC = {
    **dict.fromkeys([*_PASSES.split(), "thinning_quality"], "the sides are taken in a fixed order"),
    **dict.fromkeys(["hit_or_miss", "acute_angle_emphasis"], "the templates have a direction"),
    **dict.fromkeys(["watershed", "voronoi_skeleton"], "a tie goes to the first neighbour or site"),
    **dict.fromkeys(["roberts", "forward_difference", "total_variation"], "differences are one-sided"),
    **dict.fromkeys(["salt_and_pepper", "additive_noise", "multiplicative_noise"], "drawn in raster order"),
    **dict.fromkeys(["affine_correction", "forward_map"], "the map is given in rows and columns"),
    **dict.fromkeys(READ_TEXT, "lines of text are sought within 45° of level"),
    "voronoi_diagram": "the points are given in rows and columns",
    "clahe": "tiles start at the top left",
    "pseudo_median": "its runs follow the window in raster order",
    "chain_codes": "the codes are directions",
    "vectorise": "a contour is cut open by its first pixel in raster order",
    "hough_lines": "r is rounded from the top left corner, and a tie goes to the lowest angle",
}
# What a table or a curve says of position, direction or order.
ORIENTED = {"label", "curve", "row", "column", "top", "left", "bottom", "right", "orientation", "angle"}
ORIENTED |= {"m10", "m01", "m20", "m11", "m02", "m31", "m13", "mu20", "mu11", "mu02"}


def turned(value, width):
    """A quarter turn anticlockwise."""
    if isinstance(value, ml.Curves):
        return ml.Curves(
            replace(curve, points=np.column_stack([width - 1 - curve.points[:, 1], curve.points[:, 0]]))
            for curve in value
        )
    return np.rot90(value) if isinstance(value, np.ndarray) else value


def unordered(result):
    """What is left of a result without its numbering, its order and its directions."""
    if isinstance(result, np.ndarray) and result.dtype == np.int32:
        _, first, index = np.unique(result, return_index=True, return_inverse=True)
        return np.where(result == 0, -1, first[index].reshape(result.shape))
    if isinstance(result, ml.Curves | ml.Table):
        table = result.table() if isinstance(result, ml.Curves) else result
        return ml.Table({k: np.sort(v) for k, v in table.columns.items() if k not in ORIENTED}, {})
    return result


def test_the_exceptions_are_operations():
    assert {*NOT_SYMMETRIC, *NOT_SHIFTED, *GOES_NEGATIVE} <= ml.OPERATIONS.keys()


@pytest.mark.slow
@over([entry for entry in CATALOGUE if entry["id"] not in NOT_SYMMETRIC])
def test_a_quarter_turn_only_turns_the_result(entry):
    for form in forms_of(entry):
        inputs, width = inputs_for(entry, form), pictures_for(entry, form)[-1].shape[1]
        expected = turned(call(entry, inputs), width)
        found = call(entry, [turned(one, width) for one in inputs])
        assert_same(unordered(found), unordered(expected), form, 1e-6)
