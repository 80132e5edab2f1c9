"""Every worked example through `ml.evaluate`: the course, the formula and the givens as printed, and no more.

A formula holds only what the exercise itself states, such as θ or the size of a window.
"""

import json
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

import morpholab as ml
from morpholab.formulas import names_in, solve

EXAMPLES = {
    example["id"]: example | {"file": path.stem}
    for path in sorted((Path(__file__).parents[1] / "data").glob("worked-examples*.json"))
    for example in json.loads(path.read_text("utf-8"))
}
TEXTBOOK, EDGES, THESIS, RESTORATION, SLIDES = (
    "toan-binh",
    "phat-hien-bien",
    "vu-viet-ha",
    "tran-van-tri",
    "gonzalez-woods",
)
WITHOUT_FORMULA = {"tracing-direction-table"}
"""It is a table inside an algorithm. It has no picture, and no operation has it as its result."""
MISPRINTED = {
    "src-roberts": "row 0, column 1 it prints 1, but the right value is −1",
    "src-kirsch": "row 3, column 1 it prints −0.6, but the right value is −6",
    "mean-1": "x = 1, y = 1 it prints 3, but the right value is 4",
    "closing-1": "x = 4, y = 1 it prints x, but the right value is 0",
    "gradient-x": "last row",
    "gradient-y": "last column",
    "gradient-sum": "0 3 3 *",
    "auto-threshold-1": "1.36",
    "src-sphere": "row 1, column 5 it prints 3, but the right value is 2",
}


def table(rows, one="1", between=" "):
    return "\n".join(between.join({None: "*", 1: one}.get(cell, str(cell)) for cell in row) for row in rows)


def pairs(points):
    return "{" + ", ".join(f"({first}, {second})" for first, second in points) + "}"


def columns(result, names):
    return {name: result[name] for name in names}


def textbook(id, given, params):
    def run(formula, **givens):
        return ml.evaluate(formula, course=TEXTBOOK, **(givens or {"I": table(given)}))

    def by_masks(hx, hy):
        formula = {"gx": "I ⊗ Hx", "gy": "I ⊗ Hy", "sum": "I ⊗ Hx + I ⊗ Hy"}[params["output"]]
        masks = {name: mask for name, mask in (("Hx", hx), ("Hy", hy)) if name in formula}
        return run(formula, I=table(given), **masks)

    def by_element(formula):
        return run(formula, X=table(given, "x"), B="x x")

    match id.removesuffix("-1"):
        case "histogram":
            return run("histogram(I)")["h"]
        case "bunching":
            return run("bunching(I, 3)")
        case "equalisation-image":
            return run("equalise(I, levels=4)")
        case "equalisation-table":
            return columns(run("equalisation_table(I, levels=4)"), "ghtf")
        case "auto-threshold":
            sums = columns(run("threshold_criterion(I)"), ("h", "t", "moment", "m", "f"))
            return sums | {"theta": np.array(given)[~run("threshold(I)")].max()}
        case "histogram-prediction":
            return run("predicted_histogram(h, f)", h="g 1 2 3 4\nh(g) 4 2 1 2", f="1 2 3 4\n2 3 3 3")[
                "predicted"
            ]
        case "convolution-flipped":  # the textbook's second formula
            return run("convolution(I, T, turn=True)", I=table(given), T=table(params["mask"]))
        case _ if "mask" in params:
            return run("I ⊗ T", I=table(given), T=table(params["mask"]))
        case "brightness":
            return run("I − 27")
        case "median" | "mean" as name:
            return run(f"{name}(I, 3, tolerance=θ)", I=table(given), θ=2)
        case "k-nearest":
            return run("k_nearest_mean(I, 3, k=3, tolerance=θ)", I=table(given), θ=2)
        case "dilation":
            return by_element("X ⊕ B")
        case "erosion":
            return by_element(r"X \ B")
        case "opening":
            return by_element(r"OPEN(X,B) = (X \ B) ⊕ B")
        case "closing":
            return by_element(r"CLOSE(X,B) = (X ⊕ B) \ B")
        case "gradient-x" | "gradient-y" | "gradient-sum":
            return by_masks("-1 1", "-1\n1")
        case "prewitt-x" | "prewitt-y" | "prewitt-sum":
            return by_masks("-1 0 1\n-1 0 1\n-1 0 1", "-1 -1 -1\n0 0 0\n1 1 1")
        case "hough-line":
            (line,) = run("hough_slope_intercept(P, 0.8)", P="(0, 1); (1, 3); (2, 5); (3, 5); (4, 9)")
            return columns(line.measures, ("a", "b", "votes")) | {
                "ratio": line.measures["share"],
                "is_line": True,
            }
        case "canonical-triangle" | "canonical-square" | "canonical-diamond":
            (moments,) = run("polygon_moments(P)", P=pairs(given["polygon"])).to_json()
            return columns(moments, ("m10", "m01", "m20", "m02", "m13", "m31"))


def textbook_definitions(algorithm, given):
    def run(formula, picture=given, **givens):
        return ml.evaluate(formula, course=TEXTBOOK, I=table(picture), **givens)

    match algorithm:
        case "voronoi-diagram":
            sites = [(column, row) for row, column in given["points"]]  # the textbook's x is the column
            empty = np.zeros(given["shape"], dtype=int).tolist()
            forwards, backwards = (
                run("voronoi_diagram(I, P)", empty, P=pairs(one)) for one in (sites, sites[::-1])
            )
            return {"labels": forwards, "ties": forwards != len(sites) + 1 - backwards}
        case "threshold-min-max":
            return run("threshold_min_max(I, θ, 2, 8)", θ=4)
        case "edge-distance":
            return {"squared": run("edge_distance(I)²")}
    name = algorithm.replace("-", "_")
    return {"first_cycle": run(f"{name}(I, cycles=1)"), "result": run(f"{name}(I)")}


def edge_chapter(algorithm, given, params):
    def run(formula, **givens):
        return ml.evaluate(formula, course=EDGES, **(givens or {"I": table(given)}))

    match algorithm:
        case "roberts" | "sobel" | "prewitt" | "forward-difference":
            name = algorithm.replace("-", "_")
            found = {f"g{axis}": run(f"{name}(I, output={axis})") for axis in "xy"}
            return found if name == "forward_difference" else found | {"magnitude": run(f"{name}(I)")}
        case "kirsch":
            return {
                "scaled_input": run("I / 255"),
                "responses": [run(f"kirsch(I / 255, number={number})") for number in range(1, 9)],
                "magnitude": run("kirsch(I / 255)"),
                "uint8": run("min(255 × kirsch(I / 255), 255)"),
            }
        case "gradient-magnitude":
            parts = {"Gx": table(given["gx"]), "Gy": table(given["gy"])}
            return {"l2": run("√(Gx² + Gy²)", **parts), "abs-sum": run("|Gx + Gy|", **parts)}
        case "laplacian":
            return run(f"laplacian(I, {params['mask']})")
        case "laplacian-sharpen":
            mask = params["mask"]
            return {
                "unclipped": run(f"I − laplacian(I, {mask})"),
                "clipped": run(f"sharpen(I, {mask}, white=7)"),
            }
        case "gaussian":
            return run("gaussian(I, 1)")
        case "log":
            return {"response": run("laplacian_of_gaussian(I, 1)")}
        case "dog":
            return {"response": run("difference_of_gaussians(I, 1, 1.6)")}
        case "zero-crossing":
            return run("zero_crossings(I)")


def restoration(algorithm, given, params):
    def run(formula, picture=given, **givens):
        return ml.evaluate(formula, course=RESTORATION, I=table(picture), **givens)

    match algorithm:
        case "median" if not params:  # the nine values of one window
            window = np.reshape(given, (3, 3)).tolist()
            ascending = [run(f"rank_filter(I, 3, {rank})", window)[1, 1] for rank in range(1, 10)]
            return {"sorted": ascending, "median": run("median(I, 3)", window)[1, 1]}
        case "median":
            return (
                run("masked_median(I, M, 3)", M=table(params["mask"]))
                if "mask" in params
                else run("median(I, 3)")
            )
        case "iterated-median":
            with ml.collect_notes() as notes:
                image = run("iterated_median(I, 3)")
            (said,) = (note for note in notes if "passes" in note.values)
            return {
                "image": image,
                "passes": said.values["passes"],
                "converged": said.startswith("Converged"),
            }
        case "weighted-median":
            return run("weighted_median(I, W)", W=table(params["weights"]))[1, 1]
        case "hole-contour":
            return run("hole_contour(I, {(1, 1)})", given["mapped"])[0].points
        case "scanline-fill":
            return run("scanline_fill(I, {(1, 1)})", given["mapped"])
        case "segment-fill" | "triangle-fill":
            return run(
                f"forward_map(I, M, fill={algorithm.removesuffix('-fill')}, rows=4, columns=5)", M="3 0\n0 3"
            )
    return run(call(algorithm, params))[tuple(params["pixel"])]


def call(algorithm, params):
    """The operation of that name, with the numbers that the exercise states."""
    names = {"centre_weight": "weight", "n": "depth"}
    stated = "".join(
        f", {names.get(name, name)}={value}" for name, value in params.items() if name != "pixel"
    )
    return f"{algorithm.replace('-', '_')}(I{stated})"


SIGNS = {"dilation": "⊕", "erosion": "⊖", "opening": "∘", "closing": "•"}
WITH_ELEMENT = {
    **{name: f"I {sign} B" for name, sign in SIGNS.items()},
    **{f"grey-{name}": f"I {sign} B" for name, sign in SIGNS.items()},
    "boundary": "β(I) = I − (I ⊖ B)",
    "grey-smoothing": "(I ∘ B) • B",
    "morphological-gradient": "G = (I ⊕ B) − (I ⊖ B)",
}


def morphology(algorithm, given, params):
    def run(formula, course=THESIS, **givens):
        return ml.evaluate(formula, course=course, I=table(given, between=""), **givens)

    def points(formula, **givens):
        return {
            "points": np.argwhere(ml.evaluate(formula, course=THESIS, A=pairs(given["points"]), **givens))
        }

    if "heights" in params:
        heights = np.where(params["support"], params["heights"], None).tolist()
        return run(WITH_ELEMENT[algorithm], B=table(heights))
    match algorithm:
        case "translate":
            return points("(A)_z", z="({}, {})".format(*params["z"]))
        case "dilation" | "erosion":
            return points(f"A {SIGNS[algorithm]} B", B=pairs(params["offsets"]))
        case "sphere-element":  # dilating one bright point draws the element
            point = table((np.arange(121).reshape(11, 11) == 60) * 10, between=" ")
            ml.evaluate("f ⊕ B", course=THESIS, f=point, B=SPHERE.format(3))  # as misprinted, for the note
            return ml.evaluate("(f ⊕ B) − 10", course=THESIS, f=point, B=SPHERE.format(2))
        case "hit-or-miss":
            return run("I ⊗ (S, T)", S="000/110/010", T="011/001/000")
        case "top-hat":
            element = table(params["element"])
            return {
                "white": run("I − (I ∘ b)", SLIDES, b=element),
                "black": run("(I • b) − I", SLIDES, b=element),
            }
        case "connected-components":
            return {"labels": run("label(I)", SLIDES), "counts": run("region_table(I)", SLIDES)["area"]}
        case "fill-holes":
            formula = "X_0 = P; X_k = (X_{k−1} ⊕ B) ∩ I^c; X ∪ I"
            return run(formula, SLIDES, P=pairs(params["seeds"]), B="010/111/010")
        case "thinning":
            return run("I ⊗ {B}", SLIDES, B="000/x1x/111")
        case "connectivity-number":
            return {name: run(f"connectivity_number(I, {name})")[1, 1] for name in ("yokoi", "crossing")}
        case _ if algorithm in WITH_ELEMENT:
            return run(WITH_ELEMENT[algorithm], B=table(params["element"]))
    return run(call(algorithm, params))


SPHERE = """00000000000
00111{}11100
01122322110
01233433210
01235553210
02345654320
01235553210
01233433210
01122322110
00111211100
00000000000"""


def worked_out(example):
    id, algorithm, given, params = (example[key] for key in ("id", "algorithm", "input", "params"))
    if not id.startswith(("src-", "ref-")):
        return textbook(id, given, params)
    if example["file"] == "worked-examples-thinnings":
        return textbook_definitions(algorithm, given)
    if example.get("source") == "edges":
        return edge_chapter(algorithm, given, params)
    if example.get("source") == "restoration" or algorithm in (
        "hole-contour",
        "scanline-fill",
        "segment-fill",
        "triangle-fill",
    ):
        return restoration(algorithm, given, params)
    return morphology(algorithm, given, params)


@pytest.mark.parametrize("id", [id for id in EXAMPLES if id not in WITHOUT_FORMULA])
def test_it_comes_out_as_printed_and_a_misprint_is_told(id):
    with ml.collect_notes() as notes:
        found = worked_out(EXAMPLES[id])
    expected = EXAMPLES[id]["expected"]
    for name, part in expected.items() if isinstance(expected, dict) else [(None, expected)]:
        ours = np.array(found if name is None else found[name], dtype=float)
        assert_allclose(ours, np.array(part, dtype=float), rtol=0, atol=1e-6, strict=True, err_msg=str(name))
    misprints = [note for note in notes if "misprint" in note]
    assert any(MISPRINTED[id] in note for note in misprints) if id in MISPRINTED else not misprints


@pytest.mark.parametrize(
    "printed",
    [
        "790 1023 850 656 329 245 122 81",
        "r_k n_k\n0 790\n1 1023\n2 850\n3 656\n4 329\n5 245\n6 122\n7 81",
        "0.19 0.25 0.21 0.16 0.08 0.06 0.03 0.02",
    ],
)
def test_gonzalez_and_woods_equalisation_from_the_histogram_alone(printed):
    assert ml.evaluate("equalisation_table(h)", course=SLIDES, h=printed)["f"].tolist() == [
        1,
        3,
        5,
        6,
        6,
        7,
        7,
        7,
    ]


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("(A)_z", {(6, -4)}),
        ("A ⊕ 4B", {(1, 1), (1, 2), (1, 3), (1, 4), (1, 5)}),
        ("A ⊕ 3B̂", {(1, 1), (1, 0), (1, -1), (1, -2)}),
        ("Â", {(-1, -1)}),
    ],
)
def test_a_set_of_coordinates_loses_no_point(formula, expected):
    givens = {"A": "{(1, 1)}", "B": "{(0, 0), (0, 1)}", "z": "(5, −5)"}
    solution = solve(formula, {name: givens[name] for name in names_in(formula)}, THESIS)
    assert set(map(tuple, (np.argwhere(solution.value) - (solution.origin or 0)).tolist())) == expected
