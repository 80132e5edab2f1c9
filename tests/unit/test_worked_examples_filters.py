"""The worked examples of tone, edges and noise, each through the parameters that the page offers."""

import json
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

import morpholab as ml

EXAMPLES = json.loads(
    (Path(__file__).parents[1] / "data" / "worked-examples-filters.json").read_text("utf-8")
)
TEXTBOOK = {"anchor": "top-left", "border": "undefined"}
LAPLACE = {"laplace-h1": "p4", "laplace-h2": "p8", "laplace-h3": "diagonal"}


def picture(rows):
    values = np.array(rows, dtype=np.float64)
    return values if np.isnan(values).any() or values.min() < 0 else values.astype(np.uint8)


def edge_chapter(example):
    algorithm, params, given = example["algorithm"], example["params"], example["input"]
    if algorithm == "gradient-magnitude":
        gx, gy = picture(given["gx"]), picture(given["gy"])
        return {rule: ml.gradient_magnitude(gx, gy, magnitude=rule) for rule in ("l2", "abs-sum")}
    image = picture(given)
    match algorithm:
        case "roberts" | "sobel" | "prewitt":
            run, common = getattr(ml, algorithm), {"sign": "falling", "border": params["border"]}
            components = {f"g{axis}": run(image, output=axis, **common) for axis in "xy"}
            return components | {"magnitude": run(image, magnitude=params["magnitude"], **common)}
        case "forward-difference":  # whose x runs down the rows
            pairs = ("gx", "y"), ("gy", "x")
            return {name: ml.forward_difference(image, output=axis, **params) for name, axis in pairs}
        case "kirsch":
            scaled = ml.arithmetic(image, operator="divide", constant=params["divide_by"])
            common = {"turn": True, "absolute": True, "border": params["border"]}
            return {
                "scaled_input": scaled,
                "responses": [ml.kirsch(scaled, number=number, **common) for number in range(1, 9)],
                "magnitude": ml.kirsch(scaled, **common),
                "uint8": ml.kirsch(image, out_of_range="clip", **common),
            }
        case "laplacian":
            return ml.laplacian(image, **params)
        case "laplacian-sharpen":
            return {
                "unclipped": ml.sharpen(image, params["mask"], clip=False, border=params["border"]),
                "clipped": ml.sharpen(
                    image, params["mask"], white=params["range"][1], border=params["border"]
                ),
            }
        case "gaussian":
            return ml.gaussian(image, rounded=False, **params)
        case "log":
            return {"response": ml.laplacian_of_gaussian(image, **params)}
        case "dog":
            return {"response": ml.difference_of_gaussians(image, **params)}
        case "zero-crossing":
            return ml.zero_crossings(image, **params)


def restoration(example):
    algorithm, params, image = example["algorithm"], dict(example["params"]), picture(example["input"])
    if image.ndim == 1:
        window = image.reshape(3, 3)
        ascending = [ml.rank_filter(window, 3, rank)[1, 1] for rank in range(1, 10)]
        return {"sorted": ascending, "median": ml.median(window)[1, 1]}
    if algorithm == "median":
        return (ml.masked_median if "mask" in params else ml.median)(image, **params)
    if algorithm == "iterated-median":
        with ml.collect_notes() as notes:
            result = ml.iterated_median(image, **params)
        (said,) = notes
        return {"image": result, "passes": said.values["passes"], "converged": said.startswith("Converged")}
    pixel = tuple(params.pop("pixel"))
    if algorithm == "centre-weighted-median":
        params["weight"] = params.pop("centre_weight")
    if algorithm in ("pseudo-median", "outlier", "mean", "low-pass", "homomorphic"):
        params["rounded"] = False
    return getattr(ml, algorithm.replace("-", "_"))(image, **params)[pixel]


def textbook(example):
    algorithm, params, given = example["algorithm"], example["params"], example["input"]
    if algorithm == "grey-transform":
        image = picture([np.repeat(range(len(given["histogram"])), given["histogram"])])
        return ml.predicted_histogram(image, [params["lut"]])["predicted"]
    image = picture(given)
    match algorithm:
        case "histogram":
            return ml.histogram(image)["h"]
        case "bunching":
            return ml.bunching(image, params["bunch_size"])
        case "brightness":
            return ml.brightness(image, params["c"])
        case "histogram-equalisation":
            run = ml.equalisation_table if "output" in params else ml.equalise
            return run(image, "textbook", levels=params["new_level"])
        case "auto-threshold":
            return {"theta": image[~ml.threshold(image)].max(), **ml.threshold_criterion(image).columns}
        case "convolution" if params["anchor"] == "flipped":
            return ml.convolution(image, params["mask"], anchor="bottom-right", border="undefined")
        case "convolution":
            return ml.convolution(image, params["mask"], turn=False, **TEXTBOOK)
        case "median-filter" | "mean-filter":
            run = getattr(ml, algorithm.removesuffix("-filter"))
            return run(image, params["window"], tolerance=params["theta"], border="copy")
        case "k-nearest-mean":
            return ml.k_nearest_mean(
                image, params["window"], params["k"], tolerance=params["theta"], border="copy"
            )
        case "laplace":
            return ml.laplacian(image, LAPLACE[example["id"]], **TEXTBOOK)
    shown = {"magnitude": "sum"} if params["output"] == "sum" else {"output": params["output"][1]}
    if algorithm == "gradient":
        return ml.forward_difference(image, border="undefined", **shown)
    return ml.prewitt(image, **TEXTBOOK, **shown)


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example["id"])
def test_worked_example(example):
    found = {"edges": edge_chapter, "restoration": restoration, "textbook": textbook}[example["source"]](
        example
    )
    expected = example["expected"]
    pairs = (
        [(found[k], v) for k, v in expected.items()] if isinstance(expected, dict) else [(found, expected)]
    )
    for ours, theirs in pairs:
        assert_allclose(np.array(ours, float), np.array(theirs, float), rtol=0, atol=1e-6, strict=True)


def test_every_algorithm_can_be_found_by_its_name():
    known = {name for entry in ml.list_operations() for name in (entry["id"], *entry["aliases"])}
    without_examples = {"noise-models", "grey-levels", "threshold", "compass"}
    assert {example["algorithm"] for example in EXAMPLES} | without_examples <= known
