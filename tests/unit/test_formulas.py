"""The formulas that the page shows are evaluated as they are written, and must give what the operations give.

The rest state a search, a fit or a chance, or lean on words. Those are held only by a checksum in
tests/data/formulas-read.json, so that none changes unseen. Read a new or changed one against its operation,
and then run `python -m tests.unit.test_formulas` to record it.
"""

import json
import zlib
from dataclasses import dataclass, field
from functools import cache, reduce
from pathlib import Path

import numpy as np
import pytest
import skimage.data
from numpy.testing import assert_allclose
from scipy import ndimage

import morpholab as ml
from morpholab.teaching.about import about
from tests.notation import AROUND, Local, Sheet, at, offsets, points
from tests.tex import parse

READ = Path(__file__).parents[1] / "data" / "formulas-read.json"

_chance = np.random.default_rng(3)
GREY, OTHER = _chance.integers(1, 256, (2, 9, 10), np.uint8)
COLOUR = _chance.integers(0, 256, (9, 10, 3), np.uint8)
FEW = GREY // 40 + np.uint8(1)
COIN = skimage.data.coins()[25:80:6, 130:190:6]
NOISE, MORE_NOISE = (np.pad(_chance.random((12, 13)) < share, 2) for share in (0.55, 0.3))
BLOBS = np.pad(
    ml.grid(
        "1111111100011/1111111100011/1111111110000/1111101111100/1111111111110/1111111011110/"
        "1111111011111/0011100011110/0011100001100/0111110000100/0101011010110/0100000000001"
    ),
    4,
)
SQUARE, CROSS = np.ones((3, 3), bool), ndimage.generate_binary_structure(2, 1)
UNEVEN = "110/011/000"
HEIGHTS = {"heights": [[1, 7, None], [None, 0, 3], [2, None, None]]}


def element(value):
    """The offsets of one of the package's elements, which have tests of their own."""
    made = ml.element(value)
    heights = np.zeros(made.shape) if made.heights is None else made.heights
    return {p - complex(*made.origin): at(heights, p) for p in points(made.members)}


def template(value):
    made = ml.element(value)
    return tuple({p - complex(*made.origin) for p in points(cells)} for cells in (made.members, made.misses))


def ring(picture, p):
    return [int(p + step in picture) for step in AROUND]


def binary_symbols(members):
    def crossings(p):
        n = ring(members, p)
        return sum((n[k - 1], n[k]) == (0, 1) for k in range(8))

    def yokoi(p):
        n = [1 - one for one in ring(members, p)] * 2
        return sum(n[k] - n[k] * n[k + 1] * n[k + 2] for k in (0, 2, 4, 6))

    symbols = {"A": members, "nu": lambda p: sum(ring(members, p)), "chi": crossings, "C": yokoi}
    symbols["n_"] = Local(lambda scope: lambda k: ring(members, scope["p"])[k % 8])
    for k, name in enumerate("ENWS"):
        symbols[name] = Local(lambda scope, k=k: ring(members, scope["p"])[2 * k])
    return symbols


def grey_symbols(f):
    def window(p):
        return {p, *(p + step for step in AROUND)}

    def ranked(scope):
        return lambda rank: sorted(at(f, q) for q in window(scope["p"]))[rank - 1]

    counts = {"h": lambda g: np.sum(f == g), "t": lambda g: np.sum(f <= g), "N": f.size, "M": f.mean()}
    sides = {"r_max": len(f) - 1, "c_max": f.shape[1] - 1}
    return {"f": f, "W": window, "v_": Local(ranked), "m": lambda g: f[f <= g].mean(), **counts, **sides}


def bell(sigma):
    """The Gaussian mask, out to four times sigma."""
    side = ndimage.gaussian_filter1d(np.eye(1, 81, 40)[0], sigma, radius=int(np.ceil(4 * sigma)))
    return np.outer(side[side > 0], side[side > 0])


def gaussian_weights(function):
    mask = np.array([[function((r, c)) for c in range(-4, 5)] for r in range(-4, 5)])
    return mask / mask.sum()


@dataclass
class Case:
    op: str
    pictures: tuple = (GREY,)
    params: dict = field(default_factory=dict)
    symbols: dict = field(default_factory=dict)
    """What the formulas take for known."""
    claims: dict | None = None
    """TeX, and how to get from the result what it must equal. By default `out`, and every identity."""
    ranges: dict = field(default_factory=dict)
    margin: int = 0
    """Formulas say nothing of the border rule, so this much of the frame is not compared."""
    rounding: float = 1e-9
    passes: int = 0
    """For a formula "A ← …": how many values of i it goes through, over and over until nothing changes."""
    inherited: str = ""
    """The variables that a definition takes from where it is used."""
    skip: tuple = ()
    """Choices that are not evaluated."""
    spelling: dict = field(default_factory=dict)
    """Pieces of TeX that the parser does not know, and the same in words that it does."""


def whole(result):
    return result


def column(name):
    """By the values of the table's first column."""
    return lambda table: {
        next(iter(row.values())): row[name] for row in table.to_json() if row[name] is not None
    }


def first_of(name):
    return lambda table: table[name][0]


def sampled(picture, order):
    """The picture between its pixels."""
    return lambda place: ndimage.map_coordinates(
        picture * 1.0, np.c_[list(place)], order=order, mode="nearest"
    )[0]


def each(ops, *pictures, **more):
    return [Case(op, pictures or (GREY,), **more) for op in ops.split()]


ROUNDED = {"rounding": 0.5 + 1e-9}
EXACT = {"params": {"rounded": False}}
WITH_UNEVEN = {"params": {"element": UNEVEN}}
DISTANCE = {"D": ndimage.distance_transform_cdt(BLOBS, "chessboard")}
LIGHT = {r"\mathrm{light}": whole}
_LOCAL = {
    name: Local(lambda scope, how=how: how([at(COIN, scope["p"] + step) for step in (0, *AROUND)]))
    for name, how in (("m", np.mean), ("s", np.std))
}
_TABLE = {"table": lambda g: np.floor(np.interp(g, [0, 64, 192, 255], [0, 32, 224, 255]) + 0.5)}
_KIRSCH = [5, 5, -3, -3, -3, -3, -3, 5]
_KIRSCH_MASKS = [np.zeros((3, 3)) for _ in range(8)]
for _turn, _mask in enumerate(_KIRSCH_MASKS):
    for _step, _weight in zip(AROUND, np.roll(_KIRSCH, _turn), strict=True):
        _mask[int(_step.real) + 1, int(_step.imag) + 1] = _weight
_MASK = np.array([[1, 0, 2], [0, 3, 1], [4, 1, 0]])
_LAPLACIAN = np.array([[0, 1, 0], [1, -4, 1], [0, 1, 0]])
_COORDINATES = {"r": Local(lambda scope: scope["p"].real), "c": Local(lambda scope: scope["p"].imag)}
_SHAPE = np.pad(np.tri(6, 9, 3, bool), 1)
_EDGE = points(_SHAPE & ~ndimage.binary_erosion(_SHAPE, CROSS))
_LI = ml.threshold(COIN, method="li")
_SKEWED = np.repeat(np.arange(1, 9, dtype=np.uint8), [40, 26, 9, 5, 4, 3, 2, 1]).reshape(9, 10)
_RASTER = [complex(r, c) for r in (-1, 0, 1) for c in (-1, 0, 1)]
_HULL = ["1xx/10x/1xx", "111/x0x/xxx", "xx1/x01/xx1", "xxx/x0x/111"]
_THRESHOLDS = ("otsu", "manual", "li", "yen", "triangle", "sauvola", "niblack")
_TURNS = {"k": range(4)}
_LINES = {"L_": lambda angle: element(f"line:3:{angle}")}
_DISKS = {"B_": lambda radius: element(f"disk:{radius}")}

CASES = [
    *each("erosion dilation opening", BLOBS, **WITH_UNEVEN),
    *each("erosion dilation opening closing", params={"element": HEIGHTS}, margin=1),
    *each("morphological_gradient white_tophat black_tophat morphological_smoothing", **WITH_UNEVEN),
    *each("morphological_laplacian opening_by_reconstruction closing_by_reconstruction", **WITH_UNEVEN),
    Case("toggle_contrast", (FEW,), claims={"out": whole}),
    Case("boundary", (BLOBS,), **WITH_UNEVEN, claims={r"\beta(A)": whole}),
    Case(
        "hit_or_miss",
        (NOISE,),
        {"template": "x0x/110/xxx"},
        dict(zip("ST", template("x0x/110/xxx"), strict=True)),
    ),
    Case("to_grey", (COLOUR,), **ROUNDED),
    Case("mix_channels", (COLOUR,), {"red": 0.5, "green": 0.2, "blue": 0.1}, **ROUNDED),
    Case(
        "threshold", (COIN,), {"method": "manual", "level": int(COIN[4, 4])}, claims=LIGHT, skip=_THRESHOLDS
    ),
    Case("threshold", (COIN,), claims=LIGHT, skip=("manual", "li", "triangle", "sauvola", "niblack")),
    *(
        Case(
            "threshold",
            (COIN,),
            {"method": method, "window": 3},
            _LOCAL | {"R": 128},
            LIGHT,
            margin=1,
            inherited="p",
            skip=_THRESHOLDS,
        )
        for method in ("sauvola", "niblack")
    ),
    # Li's iteration must stand still at the operation's result.
    Case(
        "threshold",
        (COIN,),
        {"method": "li"},
        {"found": points(_LI), "below": COIN[~_LI].mean() - COIN.min()},
        LIGHT,
        skip=_THRESHOLDS,
        spelling={
            r"\theta \leftarrow": r"\theta =",
            r"m_{>\theta}": r"\mathrm{above}",
            r"m_{\le\theta}": r"\mathrm{below}",
            r"_{f(p) > \theta}": r"_{p \in \mathrm{found}}",
            r"\min f": r"\min_p f(p)",
        },
    ),
    Case("threshold", (_SKEWED,), {"method": "triangle"}, {"g_peak": 1, "g_end": 8}, LIGHT, skip=_THRESHOLDS),
    Case(
        "rotate",
        (GREY * 1.0,),
        {"angle": 20, "expand": False},
        {
            "f": lambda p: sampled(GREY, 1)((p.real, p.imag)),
            "centre": 4 + 4.5j,
            "turned": lambda pair: complex(*(pair[0] @ [pair[1].real, pair[1].imag])),
            "cos": lambda a: np.cos(np.radians(a)),
            "sin": lambda a: np.sin(np.radians(a)),
        },
        margin=2,
        spelling={
            r"(\mathrm{centre} + p) =": "(q) =",
            r"\begin": r"\mathrm{turned}(\begin",
            r"\end{bmatrix} p": r"\end{bmatrix}, q - \mathrm{centre})",
        },
    ),
    Case(
        "medial_axis", (_SHAPE,), symbols={"edge": _EDGE, r"\|": lambda v: np.hypot(*v)}, ranges={"e": _EDGE}
    ),
    Case(
        "pseudo_median",
        **EXACT,
        symbols={
            "runs": Local(
                lambda scope: [[scope["p"] + step for step in _RASTER[k : k + 5]] for k in range(5)]
            )
        },
        claims={"out(p)": whole},
        inherited="p",
        spelling={r"_\mathrm{run}": r"_{\mathrm{run} \in \mathrm{runs}}"},
    ),
    Case("brightness", params={"clip": False}),
    Case("gamma", symbols={"gamma": 0.5}, **ROUNDED),
    Case("grey_transform", symbols=_TABLE),
    Case("bunching"),
    Case("reduce_levels", (np.arange(256, dtype=np.uint8).reshape(16, 16),), **ROUNDED),
    Case("increase_levels", (FEW,), {"levels": 256, "old_levels": 8}, margin=1, **ROUNDED),
    Case("histogram", claims={"h": column("h"), "t": column("t")}, ranges={"i": range(256)}),
    Case("predicted_histogram", (COIN,), symbols=_TABLE, claims={r"h_\mathrm{new}": column("predicted")}),
    Case(
        "threshold_criterion", (FEW,), claims={"f": column("f"), "m": column("m")}, ranges={"i": range(256)}
    ),
    Case("equalise", (FEW,), symbols={"t_0": np.sum(FEW == 1), "L": 256}, **ROUNDED),
    Case("alternating_filter", (COIN,), {"radius": 2}, _DISKS, {"f_2": whole}),
    *each(
        "directional_opening directional_closing",
        params={"length": 3, "directions": 4},
        symbols=_LINES,
        ranges=_TURNS,
    ),
    *each("majority clean bridge_gaps stentiford_presmooth end_points branch_points", NOISE, inherited="p"),
    Case(
        "connectivity_number",
        (NOISE,),
        {"number": "yokoi"},
        claims={r"A(p) \cdot C(p)": whole},
        inherited="p",
        skip=("crossing",),
    ),
    Case(
        "connectivity_number",
        (NOISE,),
        {"number": "crossing"},
        claims={r"A(p) \cdot \chi(p)": whole},
        inherited="p",
        skip=("yokoi",),
    ),
    Case("label", (BLOBS,), {"seeds": [[4, 4]]}, {"seed": 4 + 4j}, {r"X_\infty": lambda labels: labels > 0}),
    Case("fill_holes", (BLOBS,), {"seeds": [[7, 9]]}, {"seeds": frozenset([7 + 9j]), "B": element(CROSS)}),
    Case("clear_border", (BLOBS[4:, :],), symbols={"frame": points(np.arange(21) * 0 == np.c_[:16])}),
    Case(
        "convex_hull",
        (np.pad(ml.grid("100/100/111"), 4),),
        {"limit": False},
        {"t_": lambda i: template(_HULL[i - 1])},
        inherited="i",
    ),
    Case("mark_points", params={"points": [[1, 2], [3, 0]]}, symbols={"points": {1 + 2j, 3 + 0j}}),
    Case("area_opening", (FEW[:6, :6],), {"area": 4}),
    Case("area_closing", (FEW[:6, :6],), {"area": 4}, {"joined": CROSS}),
    Case("texture_segmentation", (COIN,), {"small": 1, "gaps": 2, "level": 150}, _DISKS),
    Case("count_objects", (MORE_NOISE,)),
    Case("euler_number", (BLOBS,), symbols={"objects": range(4), "holes": range(2)}),
    Case("distance_map", (np.pad(BLOBS[4:11, 4:13], 1),), claims={"D": whole}, rounding=1e-6),
    Case("global_erosion", (BLOBS,), {"depth": 2}, DISTANCE | {"N": 2}, skip=("city-block", "euclidean")),
    Case("node_points", (BLOBS,), symbols=DISTANCE),
    Case(
        "global_opening",
        (BLOBS,),
        {"depth": 1},
        DISTANCE | {"N": 1},
        ranges=dict.fromkeys("pq", points(BLOBS)),
    ),
    Case("ultimate_erosion", (BLOBS,), symbols=DISTANCE, ranges=_TURNS),
    *each("zhang_suen lu_wang guo_hall", BLOBS, passes=2, inherited="p"),
    *each("zhang_suen lu_wang guo_hall", NOISE, passes=2, inherited="p"),
    *(
        Case(op, (one,), symbols={"north": -1 + 0j, "east": 1j}, passes=n, inherited="p")
        for op, n in (("zhang_wang", 1), ("rosenfeld", 4))
        for one in (BLOBS, NOISE)
    ),
    Case("edge_distance", (np.pad(BLOBS[4:11, 4:13], 1),), inherited="p", rounding=1e-6),
    Case("threshold_min_max", params={"level": int(GREY[0, 0]), "minimum": 20, "maximum": 90}),
    Case("spur", (MORE_NOISE,), {"cycles": 50}, passes=1),
    *(
        Case(
            op,
            (NOISE,),
            {"templates": ["x0x/x1x/x1x" if op == "thinning" else "x0x/x0x/x1x"], "cycles": 1},
            {"t": template("x0x/x1x/x1x" if op == "thinning" else "x0x/x0x/x1x")},
        )
        for op in ("thinning", "thickening")
    ),
    Case("lantuejoul_skeleton", (BLOBS,), claims={r"\bigcup_k S_k": lambda found: found > 0}, ranges=_TURNS),
    Case(
        "inverse_skeleton",
        (np.pad(np.uint8([[3, 0, 0, 0, 1, 0, 2]]), 3),),
        symbols={"S_": lambda k: frozenset([{0: 3 + 7j, 1: 3 + 9j, 2: 3 + 3j}[k]])},
        claims={"A": whole},
        ranges={"k": range(3)},
    ),
    *each(
        "geodesic_dilation geodesic_erosion",
        GREY,
        OTHER,
        params={"element": UNEVEN, "depth": 2},
        claims={"X_2": whole},
    ),
    Case("reconstruction", (GREY, OTHER)),
    *each("regional_maxima regional_minima", FEW),
    *(
        Case(
            op,
            params={"height": 30, "result": result},
            symbols={"h": 30},
            claims={rf"\mathrm{{{result}}}": whole},
        )
        for op in ("h_maxima", "h_minima")
        for result in ("levelled", "residue")
    ),
    *each("union intersection difference arithmetic", GREY, OTHER),
    *each("union intersection difference", NOISE, MORE_NOISE),
    *each("complement reflect"),
    Case("complement", (NOISE,)),
    Case("translate", params={"rows": 1, "columns": -2}, margin=2),
    Case("apply_mask", (GREY, OTHER > 99), {"fill": 7}, claims={"out": whole}),
    Case(
        "convolution",
        params={"mask": _MASK},
        symbols={"mask": offsets(_MASK).get},
        ranges={"q": offsets(_MASK)},
    ),
    *each("sobel prewitt roberts", skip=("falling",)),
    Case(
        "forward_difference",
        params={"dx": 2, "dy": 3},
        symbols=_COORDINATES,
        claims={"out(p)": whole},
        skip=("falling",),
        inherited="p",
    ),
    Case(
        "kirsch",
        symbols={"K_": lambda i: _KIRSCH_MASKS[i - 1]},
        params={"number": 3},
        claims={"out": whole},
        skip=("magnitude", "direction"),
    ),
    Case(
        "kirsch",
        params={"number": 1},
        claims={r"K_\mathrm{east} \star f": whole},
        skip=("magnitude", "direction"),
    ),
    Case("laplacian"),
    Case(
        "sharpen",
        params={"amount": 2, "clip": False},
        symbols={"mask": lambda p: _LAPLACIAN[1 + p[0], 1 + p[1]], "weights": lambda _: _LAPLACIAN},
    ),
    Case("difference_of_gaussians", params={"sigma2": 2}, symbols={"G_": bell, "sigma_1": 1, "sigma_2": 2}),
    Case("gaussian", **EXACT, symbols={"weights": gaussian_weights}),
    Case(
        "compare",
        (GREY, OTHER),
        claims={r"\mathrm{MSE}": first_of("mse"), r"\mathrm{PSNR}": first_of("psnr")},
    ),
    *each("median rank_filter"),
    Case("masked_median", (GREY, OTHER > 99)),
    Case("iterated_median", params={"max_passes": 2}, claims={"f_2": whole}, margin=1),
    *each("mean low_pass", **EXACT),
    Case("outlier", params={"rounded": False, "delta": 60}, inherited="p"),
    Case("homomorphic", **EXACT, symbols={"F": lambda logs: ndimage.uniform_filter(logs, 3, mode="nearest")}),
    Case("crop", params={"corners": [[2, 1], [5, 7]]}, symbols={"r_min": 2, "c_min": 1}),
    Case("pad", params={"width": 2}, margin=2),
    Case("scanline_fill", (BLOBS,), {"seeds": [[0, 0]]}, {"seeds": frozenset([0j]), "joined": CROSS}),
    Case("indirect_edges", (BLOBS,)),
    Case("equalisation_table", (FEW,), claims={"t": column("t")}, ranges={"i": range(256)}),
    Case(
        "gradient_magnitude",
        (GREY - 99.0, OTHER - 99.0),
        symbols={"G_x": GREY - 99.0, "G_y": OTHER - 99.0},
        skip=("falling",),
    ),
    Case(
        "kirsch",
        symbols={"K_": lambda i: _KIRSCH_MASKS[i - 1]},
        claims={"out": whole},
        skip=("direction", "single"),
    ),
    Case(
        "region_table",
        (_SHAPE,),
        symbols={"X": points(_SHAPE), "perimeter": ml.region_table(_SHAPE)["perimeter"][0]},
        claims={
            r"\mathrm{area}": first_of("area"),
            r"\mathrm{circularity}": first_of("circularity"),
            r"|\mathrm{centroid}|": lambda table: np.hypot(table["row"][0], table["column"][0]),
        },
    ),
    Case(
        "granulometry",
        (COIN,),
        {"smallest": 1, "largest": 2, "step": 1},
        _DISKS,
        {"V": column("sum"), r"\mathrm{lost}": lambda table: {2: table["sum_lost"][1]}},
    ),
    Case("resize", params={"scale": 3, "sampling": "nearest"}, symbols={"f": sampled(GREY, 0)}),
    Case("resize", (GREY * 1.0,), {"scale": 2}, {"f": sampled(GREY, 1)}),
]


def spelt(value):
    return json.dumps(value).strip('"') if isinstance(value, str | bool) else None


def choices(case):
    """The case's own parameters, and then each choice that has formulas of its own."""
    whens = dict.fromkeys(one.when for one in about(case.op).formulas if one.when)
    values = {"true": True, "false": False}
    others = ({name: values.get(value, value)} for name, value in whens if value not in case.skip)
    return [case.params, *(case.params | other for other in others)]


def symbols_for(case, values):
    operation, first = ml.OPERATIONS[case.op], case.pictures[0]
    pictures = [points(one) if one.dtype == bool else one * 1.0 for one in case.pictures]
    symbols = {
        "white": 255,
        "joined": SQUARE,
        "inherited": case.inherited,
        "B": element(values.get("element", SQUARE)),
    }
    if first.ndim == 3:
        symbols |= dict(zip("RGB", np.moveaxis(pictures[0], 2, 0), strict=True))
    else:
        symbols |= (binary_symbols if first.dtype == bool else grey_symbols)(pictures[0])
    if len(pictures) == 2:
        symbols |= dict(
            zip(["A_1", "A_2"] if first.dtype == bool else ["f_1", "f_2"], pictures, strict=False)
        )
    symbols |= {"g": pictures[-1], "s": getattr(symbols["B"], "get", None)}
    symbols |= {name: value for name, value in values.items() if value is not None}
    symbols |= dict(zip(operation.inputs, pictures, strict=False))
    return symbols | case.symbols


def evaluated(case, params):
    """Hold the formulas for these parameters against the operation, and give those that had a part in it."""
    operation, image = ml.OPERATIONS[case.op], case.pictures[0]
    values = operation.check_params(params)
    result = operation.apply(dict(zip(operation.inputs, case.pictures, strict=False)), params)
    shown = (
        one for one in about(case.op).formulas if not one.when or spelt(values[one.when[0]]) == one.when[1]
    )
    written = {
        reduce(lambda tex, pair: tex.replace(*pair), case.spelling.items(), one.tex): one.tex for one in shown
    }
    formulas = list(filter(_is_understood, written))
    symbols, levels = symbols_for(case, values), np.unique(image).tolist()
    ranges = dict.fromkeys("gu", levels) | case.ranges
    shape = result.shape[:2] if isinstance(result, np.ndarray) else image.shape
    sheet = Sheet(formulas, shape, symbols, ranges)

    def agree(found, wanted, tex):
        if isinstance(wanted, dict):  # a table's column
            found, wanted = [found(key) for key in wanted], list(wanted.values())
        found = sheet.pixels(found)
        if values.get("output") == "direction":
            found = wanted + (found - wanted + 180) % 360 - 180
        inside = np.s_[case.margin : -case.margin, case.margin : -case.margin] if case.margin else ...
        found, wanted = np.asarray(found, float)[inside], np.asarray(wanted, float)[inside]
        assert_allclose(found, wanted, 1e-6, case.rounding, err_msg=f"{case.op} {params}: {tex}")
        assert wanted.size == 1 or len(np.unique(wanted)) > 1, "a blank result shows nothing"

    def picture(tree, *, is_pointwise):
        if is_pointwise:
            return lambda p: sheet.value(tree, {"p": p, "g": at(image, p)})
        return sheet.value(tree, {})

    if case.claims is not None:
        for tex, part in case.claims.items():
            tree = parse(r"\mathrm{out}" if tex.startswith("out") else tex)[0]
            agree(picture(tree, is_pointwise=tex.endswith("(p)")), part(result), tex)
        return {written[tex] for tex in sheet.used}

    checked, update = set(), None
    for tex in formulas:
        left, sign, right = parse(tex)
        is_identity = sign == "=" and tex not in {one[0] for one in sheet.definitions.values()}
        if sign == r"\mapsto":
            agree(picture(right, is_pointwise=True), result, tex)
        elif (left, sign) == (("name", "A"), r"\leftarrow") and case.passes:
            agree(repeated(case, values, formulas, right, sheet.used), result, tex)
        elif is_identity and left[0] not in ("name", "call") and tex.startswith("A") == (image.dtype == bool):
            for side in left, right:
                agree(picture(side, is_pointwise=left[-1] == ("name", "p")), result, tex)
        else:
            update = tex if (left, sign) == (("name", "out"), r"\leftarrow") else update
            continue
        checked.add(tex)
    if not checked:
        out = sheet.pixels(sheet.symbol("out", {}))
        agree(sheet.value(parse(update)[2], {"out": out}) if update else out, result, "out")
    return {written[tex] for tex in (*sheet.used, *checked, update) if tex}


def repeated(case, values, formulas, tree, used):
    """The picture after "A ← tree" has been applied, pass after pass, until nothing changes."""
    state, before = points(case.pictures[0]), None
    while state != before:
        before = state
        for i in range(1, case.passes + 1):
            symbols = symbols_for(case, values) | binary_symbols(state)
            sheet = Sheet(formulas, case.pictures[0].shape, symbols, {"p": state})
            state = sheet.value(tree, {"i": i})
            used |= sheet.used
    return state


def _is_understood(tex):
    try:
        parse(tex)
    except SyntaxError:
        return False
    return True


@cache
def held_by_evaluation(op):
    with np.errstate(divide="ignore", invalid="ignore"):
        return {
            tex for case in CASES if case.op == op for one in choices(case) for tex in evaluated(case, one)
        }


def checksums_of_the_rest():
    return {
        op: f"{zlib.crc32(repr(rest).encode()):08x}"
        for op in sorted(ml.OPERATIONS)
        if (
            rest := [
                (one.when, one.tex) for one in about(op).formulas if one.tex not in held_by_evaluation(op)
            ]
        )
    }


@pytest.mark.slow
@pytest.mark.parametrize("op", dict.fromkeys(case.op for case in CASES))
def test_formulas_give_what_the_operation_gives(op):
    assert held_by_evaluation(op)


def test_every_other_formula_is_as_it_was_when_it_was_read():
    assert checksums_of_the_rest() == json.loads(READ.read_text()), __doc__


if __name__ == "__main__":
    READ.write_text(json.dumps(checksums_of_the_rest(), indent=1) + "\n")
