"""Erosion, dilation and opening, compared with other libraries."""

from itertools import product

import morpholab as ml
from tools.benchmark.cells import Rows, figure, mean
from tools.benchmark.peers import Peers, race

ELEMENTS = ("square:3", "square:15", "square:45", "disk:5", "disk:15")
_OPENCV = {"erosion": "MORPH_ERODE", "dilation": "MORPH_DILATE", "opening": "MORPH_OPEN"}


def _define(peers: Peers, element: str) -> None:
    members = ml.element(element).members
    peers.python.define("element", members)
    peers.native.define("element", members.astype("uint8"))
    peers.opencv.define("element", members)


def _beside_opencv(peers: Peers, picture: str, operations: list[str], rounds: int) -> Rows:
    yield "Call", "ms", "OpenCV.js, ms", "Speed-up", "Native OpenCV, ms", "Our time ÷ native", "Peak MB"
    faster, slower = [], []
    for op, element in product(operations, ELEMENTS):
        _define(peers, element)
        ours = f"ml.{op}({picture}, {element!r})"
        script = f"cv.morphologyEx({picture}, out, cv.{_OPENCV[op]}, element)"
        native = f"cv2.morphologyEx({picture}, cv2.{_OPENCV[op]}, element)"
        if peers.opencv.difference(script, peers.python.result(ours)):
            raise AssertionError(f"{ours} differs from OpenCV.js's result")
        peers.native.check_equal(ours, native)
        timers = peers.python.timer(ours), peers.opencv.timer(script), peers.native.timer(native)
        own, theirs, natives = race(*timers, rounds=rounds)
        faster.append(theirs / own)
        slower.append(own / natives)
        figures = own, theirs, faster[-1], natives, slower[-1], peers.python.peak(ours)
        yield f"{op}, `{element}`", *map(figure, figures)
    yield "Geometric mean", "", "", mean(faster), "", mean(slower), ""


def grey(peers: Peers) -> Rows:
    return _beside_opencv(peers, "photo", list(_OPENCV), rounds=5)


def large(peers: Peers) -> Rows:
    return _beside_opencv(peers, "large_photo", ["erosion"], rounds=3)


def binary(peers: Peers) -> Rows:
    cases = []
    for op, element in product(_OPENCV, ELEMENTS):
        # For a large square, SciPy's separable grey filter is its faster route.
        is_separable = element in ("square:15", "square:45")
        theirs = (
            f"grey_{op}(scan, element.shape, mode='constant')"
            if is_separable
            else f"binary_{op}(scan, element)"
        )
        cases.append((op, element, f"ml.{op}(grey_scan, {element!r})", f"ndimage.{theirs}"))
    template = "ml.element('x00/110/x1x')"
    theirs = f"ndimage.binary_hit_or_miss(scan, {template}.members, {template}.misses)"
    cases.append(("hit_or_miss", "x00/110/x1x", "ml.morphological_gradient(grey_scan)", theirs))

    peers.python.run("grey_scan = scan.astype(np.uint8)")
    yield "Call", "ms", "Binary time ÷ grey time", "SciPy, ms", "Speed-up"
    slower, faster = [], []
    for op, element, as_grey, theirs in cases:
        _define(peers, element)
        ours = f"ml.{op}(scan, {element!r})"
        peers.python.check_equal(ours, theirs)
        own, greys, scipys = race(*map(peers.python.timer, (ours, as_grey, theirs)), rounds=3)
        slower.append(own / greys)
        faster.append(scipys / own)
        yield f"{op}, `{element}`", *map(figure, (own, slower[-1], scipys, faster[-1]))
    yield "Geometric mean", "", mean(slower), "", mean(faster)


def kinds(peers: Peers) -> Rows:
    pictures = {
        "16-bit": "photo.astype(np.uint16) * 257",
        "float32": "np.float32(photo / 255)",
        "float64": "photo / 255",
        "colour": "colour",
    }
    cases = [
        *product(pictures, ("square:3", "square:15", "disk:5")),
        *product(["8-bit"], ("ball:2", "ball:5")),
    ]
    yield "Erosion", "ms", "SciPy, ms", "Speed-up"
    for kind, element in cases:
        peers.python.run(f"image, element = {pictures.get(kind, 'photo')}, ml.element({element!r})")
        ours = "ml.erosion(image, element)"
        theirs = "ndimage.grey_erosion(image, footprint=element.members, axes=(0, 1))"
        if kind == "8-bit":  # in 8 bits, SciPy's differences would wrap
            theirs = (
                "ndimage.grey_erosion(image * 1.0, None, element.members, np.nan_to_num(element.heights))"
            )
        peers.python.check_equal(f"{ours}[5:-5, 5:-5]", f"{theirs}[5:-5, 5:-5]")
        own, scipys = race(peers.python.timer(ours), peers.python.timer(theirs), rounds=3)
        yield f"{kind}, `{element}`", *map(figure, (own, scipys, scipys / own))


def native(peers: Peers) -> Rows:
    yield "Call", "ms", "Speed-up over scikit-image", "Speed-up over OpenCV", "Speed-up over DIPlib"
    ratios = []
    for (picture, op), element in product(
        [("photo", "erosion"), ("photo", "opening"), ("scan", "erosion")], ELEMENTS
    ):
        _define(peers, element)
        shape, size = element.split(":")
        peers.native.run(
            "shape = "
            + (f"dip.SE({size}, 'rectangular')" if shape == "square" else "dip.SE(dip.Image(element > 0))")
        )
        ours, *theirs = (
            f"ml.{op}({picture}, {element!r}, border='ignore')",
            f"skimage.morphology.{op}({picture}, element, mode='ignore')",
            f"cv2.morphologyEx({picture}.view(np.uint8), cv2.{_OPENCV[op]}, element)",
            f"np.asarray(dip.{op.title()}({picture}, shape))",
        )
        for call in theirs:
            # DIPlib's opening has a different border rule.
            peers.native.check_equal(f"{ours}[45:-45, 45:-45]", f"{call}[45:-45, 45:-45]")
        own, *others = race(*map(peers.native.timer, (ours, *theirs)), rounds=3)
        ratios.append([other / own for other in others])
        yield f"{op} of the {picture}, `{element}`", *map(figure, (own, *ratios[-1]))
    yield "Geometric mean", "", *map(mean, zip(*ratios, strict=True))
