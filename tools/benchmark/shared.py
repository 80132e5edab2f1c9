"""Every operation that OpenCV.js has too, timed by `window.morpholab.run` on a picture just opened."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import morpholab as ml
from tools.benchmark.cells import Rows, figure, mean
from tools.benchmark.peers import Peers, race
from tools.benchmark.pictures import all_pictures

ELEMENTS = ("square:3", "square:15", "square:45", "disk:5", "disk:15")


class Case(NamedTuple):
    op: str
    params: dict[str, Any]
    picture: str
    theirs: str
    """OpenCV.js's fastest way from `src` to the same result."""
    tolerance: float | None = 0
    """How far the pixels may differ; None where the two define the result differently."""
    is_everyday: bool = False


def _sobel(target: str, depth: str, across: int) -> str:
    return f"cv.Sobel(src, {target}, cv.CV_{depth}, {across}, {1 - across}, 3, 1, 0, cv.BORDER_REPLICATE)"


def _morphology(op: str, theirs: str, element: str = "square:3", picture: str = "photo") -> Case:
    return Case(op, {"element": element}, picture, f"cv.morphologyEx(src, out, cv.MORPH_{theirs}, element)")


def _median(size: int) -> Case:
    return Case("median", {"size": size}, "photo", f"cv.medianBlur(src, out, {size})", 0, size >= 15)


def _mean(size: int) -> Case:
    theirs = f"cv.blur(src, out, new cv.Size({size}, {size}), new cv.Point(-1, -1), cv.BORDER_REPLICATE)"
    return Case("mean", {"size": size}, "photo", theirs, 1, size == 15)


def _resize(scale: float, sampling: str, theirs: str, tolerance: float | None) -> Case:
    statement = f"cv.resize(src, out, new cv.Size(0, 0), {scale}, {scale}, cv.INTER_{theirs})"
    return Case(
        "resize", {"scale": scale, "sampling": sampling}, "photo", statement, tolerance, theirs == "LINEAR"
    )


def _distance(metric: str, theirs: str, mask: int) -> Case:
    """OpenCV sees no background outside the picture, so the results differ near the frame."""
    statement = f"cv.distanceTransform(src, out, cv.DIST_{theirs}, {mask})"
    return Case("distance_map", {"metric": metric}, "coins", statement, None, theirs != "L1")


def _contours(each: str = "") -> str:
    loop = f"for (let k = 0; k < all.size(); k++) {{ const one = all.get(k); {each}; one.delete() }}"
    return f"""const all = new cv.MatVector();
        cv.findContours(src, all, gx, cv.RETR_LIST, cv.CHAIN_APPROX_NONE); {each and loop}; all.delete()"""


_CANNY = "cv.GaussianBlur(src, gx, new cv.Size(13, 13), 1.4); cv.Canny(gx, out, 20, 40, 3, true)"
_CLAHE = "const clahe = new cv.CLAHE(2.56, new cv.Size(8, 8)); clahe.apply(src, out); clahe.delete()"
_ROTATE = """const turn = cv.getRotationMatrix2D(new cv.Point(511.5, 511.5), 15, 1);
    cv.warpAffine(src, out, turn, src.size()); turn.delete()"""
_ADAPTIVE = "cv.adaptiveThreshold(src, out, 1, cv.ADAPTIVE_THRESH_MEAN_C, cv.THRESH_BINARY, 25, 0)"
_HISTOGRAM = """const all = new cv.MatVector(); all.push_back(src);
    cv.calcHist(all, [0], nothing, out, [256], [0, 256]); all.delete()"""
_CONVOLVE = """const mask = cv.matFromArray(3, 3, cv.CV_32F, [1, 2, 3, 4, 5, 6, 7, 8, 9]);
    cv.filter2D(src, out, cv.CV_32F, mask, new cv.Point(-1, -1), 0, cv.BORDER_REPLICATE); mask.delete()"""
_HIT_OR_MISS = """const mask = cv.matFromArray(3, 3, cv.CV_32S, [0, -1, -1, 1, 1, -1, 0, 1, 0]);
    cv.morphologyEx(src, out, cv.MORPH_HITMISS, mask); mask.delete()"""
_FLOOD = """src.copyTo(out); const mask = new cv.Mat();
    cv.floodFill(out, mask, new cv.Point(1000, 100), new cv.Scalar(2)); mask.delete()"""
_WATERSHED = "cv.connectedComponents(photo_marker, out); cv.watershed(colour, out)"

EROSIONS = [_morphology("erosion", "ERODE", element) for element in ELEMENTS]
OTHERS = [
    Case("threshold", {}, "photo", "cv.threshold(src, out, 0, 1, cv.THRESH_OTSU)", 0, True),
    Case("threshold", {"method": "manual", "level": 100}, "photo", "cv.threshold(src, out, 99, 1, 0)"),
    Case(
        "threshold", {"method": "triangle"}, "photo", "cv.threshold(src, out, 0, 1, cv.THRESH_TRIANGLE)", None
    ),
    Case("threshold", {"method": "niblack", "k": 0}, "photo", _ADAPTIVE, None),
    Case("histogram", {}, "photo", _HISTOGRAM, None),
    Case("equalise", {}, "photo", "cv.equalizeHist(src, out)", 1, True),
    Case("clahe", {}, "photo", _CLAHE, None, True),
    Case("to_grey", {}, "colour", "cv.cvtColor(src, out, cv.COLOR_RGB2GRAY)", 1),
    Case("complement", {}, "photo", "cv.bitwise_not(src, out)"),
    Case("brightness", {"amount": 30}, "photo", "src.convertTo(out, -1, 1, 30)"),
    Case("arithmetic", {"operator": "add"}, "photo", "cv.add(src, src, out, nothing, cv.CV_16S)", None),
    Case("union", {}, "scan", "cv.bitwise_or(src, src, out)"),
    Case("reflect", {}, "photo", "cv.flip(src, out, -1)", None),
    Case("pad", {"width": 8}, "photo", "cv.copyMakeBorder(src, out, 8, 8, 8, 8, cv.BORDER_CONSTANT)"),
    *map(_mean, (3, 15)),
    *map(_median, (3, 5, 7, 15, 31)),
    Case("gaussian", {"sigma": 2}, "photo", "cv.GaussianBlur(src, out, new cv.Size(17, 17), 2, 2, 1)", 1),
    Case("convolution", {"mask": "1 2 3/4 5 6/7 8 9"}, "photo", _CONVOLVE, None),
    Case(
        "sobel",
        {},
        "photo",
        f"{_sobel('gx', '32F', 1)}; {_sobel('gy', '32F', 0)}; cv.magnitude(gx, gy, out)",
        1e-3,
    ),
    Case("sobel", {"output": "x"}, "photo", _sobel("out", "16S", 1)),
    Case("laplacian", {}, "photo", "cv.Laplacian(src, out, cv.CV_16S, 1, 1, 0, cv.BORDER_REPLICATE)", None),
    Case("canny", {"low": 20, "high": 40}, "photo", _CANNY, None, True),
    Case("rotate", {"expand": False}, "photo", _ROTATE, None, True),
    _resize(1.5, "bilinear", "LINEAR", 1),
    _resize(1.5, "bicubic", "CUBIC", None),
    _resize(1.5, "nearest", "NEAREST", None),
    _resize(0.4, "bilinear", "AREA", None),
    _morphology("dilation", "DILATE", "disk:5"),
    _morphology("opening", "OPEN", "disk:5"),
    _morphology("closing", "CLOSE", "disk:5"),
    _morphology("morphological_gradient", "GRADIENT"),
    _morphology("white_tophat", "TOPHAT", "square:15"),
    _morphology("black_tophat", "BLACKHAT", "square:15"),
    Case("hit_or_miss", {"template": "x00/110/x1x"}, "scan", _HIT_OR_MISS, None),
    Case("label", {}, "scan", "cv.connectedComponents(src, out, 8)", None, True),
    Case("region_table", {}, "scan", "cv.connectedComponentsWithStats(src, out, gx, gy, 8)", None, True),
    Case("scanline_fill", {"seeds": [[100, 1000]]}, "scan", _FLOOD, None),
    _distance("euclidean", "L2", 0),
    _distance("chessboard", "C", 3),
    _distance("city-block", "L1", 3),
    Case("watershed", {}, "photo", _WATERSHED, None),
    Case("trace_contours", {}, "coins", _contours(), None, True),
    Case("douglas_peucker", {"tolerance": 2}, "coins", _contours("cv.approxPolyDP(one, out, 2, true)"), None),
    Case("polygon_moments", {}, "coins", _contours("cv.moments(one)"), None),
    Case("fit_ellipse", {}, "coins", _contours("one.rows > 4 && cv.fitEllipse(one)"), None),
    Case(
        "hough_lines",
        {"voters": "all"},
        "edges",
        "cv.HoughLines(src, out, 1, Math.PI / 180, 150)",
        None,
        True,
    ),
    Case(
        "hough_circles",
        {},
        "coins",
        "cv.HoughCircles(src, out, cv.HOUGH_GRADIENT, 1, 20, 1, 15, 10, 30)",
        None,
    ),
]


def recipe_of(case: Case) -> dict[str, Any]:
    """A step that takes curves gets the traced contours, and one that takes two pictures gets `other`."""
    slots = [
        slot
        for slot in ml.OPERATIONS[case.op].describe()["inputs"]
        if slot["required"] or case.op == "arithmetic"
    ]
    step = {"op": case.op, "params": case.params} | ({"inputs": ["input", "other"]} if len(slots) > 1 else {})
    return {"format": 1, "steps": [{"op": "trace_contours"}] * (slots[0]["type"] == "curves") + [step]}


def _raced(peers: Peers, cases: Iterable[Case]) -> list[tuple[float, float, float, Case]]:
    """The speed-up, our time and theirs, the worst first."""
    found, pictures = [], all_pictures()
    for case in cases:
        other = "photo_markers" if case.op == "watershed" else case.picture
        peers.opencv.define("element", ml.element(case.params.get("element", "1")).members)
        theirs = f"const src = {case.picture}; {case.theirs}"
        if case.tolerance is not None:
            expected = peers.python.result(
                f"ml.run({recipe_of(case)}, {case.picture}, pictures={{'other': {other}}}).image"
            )
            if peers.opencv.difference(theirs, expected) > case.tolerance:
                raise AssertionError(f"{_title(case)} differs from OpenCV.js's result")
        ours = peers.python.run_timer(recipe_of(case), pictures[case.picture], pictures[other])
        own, opencvs = race(ours, peers.opencv.timer(theirs))
        found.append((opencvs / own, own, opencvs, case))
    return sorted(found, key=lambda row: row[0])


def _title(case: Case) -> str:
    settings = ", ".join(f"{name}={value}" for name, value in case.params.items())
    return f"`{case.op}({settings})`{' •' * case.is_everyday}"


def _table(raced: list[tuple[float, float, float, Case]]) -> Rows:
    yield "Step", "Picture", "ms", "OpenCV.js, ms", "Speed-up"
    for ratio, own, theirs, case in raced:
        yield _title(case), case.picture, *map(figure, (own, theirs, ratio))
    yield f"Geometric mean of all {len(raced)}", "", "", "", mean([row[0] for row in raced])
    if everyday := [ratio for ratio, *_, case in raced if case.is_everyday]:
        yield f"Geometric mean of the {len(everyday)} with •", "", "", "", mean(everyday)


def erosion(peers: Peers) -> Rows:
    return _table(_raced(peers, EROSIONS))


def others(peers: Peers) -> Rows:
    return _table(_raced(peers, OTHERS))


def native_peers(peers: Peers) -> Rows:
    """What OpenCV.js lacks, against native scikit-image."""
    pictures, seed = all_pictures(), "skimage.morphology.erosion(photo, skimage.morphology.disk(3))"
    cases = [
        Case("opening_by_reconstruction", {}, "photo", f"skimage.morphology.reconstruction({seed}, photo)"),
        Case("watershed", {}, "photo", "skimage.segmentation.watershed(photo, ml.label(photo_markers), 2)"),
        Case(
            "white_tophat",
            {"element": "ball:50"},
            "photo",
            "skimage.restoration.rolling_ball(photo, radius=50)",
        ),
        Case("zhang_suen", {}, "scan", "skimage.morphology.skeletonize(scan)"),
    ]
    yield "Step", "Picture", "ms", "Native scikit-image, ms", "Speed-up"
    for case in cases:
        ours = peers.python.run_timer(recipe_of(case), pictures[case.picture], pictures["photo_markers"])
        own, theirs = race(ours, peers.native.timer(case.theirs), rounds=3)
        yield _title(case), case.picture, *map(figure, (own, theirs, theirs / own))
