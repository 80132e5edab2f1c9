"""Erosion in native Python, compared with other libraries."""

import morpholab as ml
from tools.benchmark.cells import Rows, figure, mean
from tools.benchmark.peers import Peers, race
from tools.benchmark.shared import ELEMENTS


def native(peers: Peers) -> Rows:
    yield "Call", "ms", "Speed-up over scikit-image", "Speed-up over OpenCV", "Speed-up over DIPlib"
    ratios = []
    for element in ELEMENTS:
        peers.native.define("element", ml.element(element).members.astype("uint8"))
        shape, size = element.split(":")
        peers.native.run(
            "shape = "
            + (f"dip.SE({size}, 'rectangular')" if shape == "square" else "dip.SE(dip.Image(element > 0))")
        )
        ours, *theirs = (
            f"ml.erosion(photo, {element!r}, border='ignore')",
            "skimage.morphology.erosion(photo, element, mode='ignore')",
            "cv2.erode(photo, element)",
            "np.asarray(dip.Erosion(photo, shape))",
        )
        for call in theirs:
            peers.native.check_equal(ours, call)
        own, *others = race(*map(peers.native.timer, (ours, *theirs)), rounds=3)
        ratios.append([other / own for other in others])
        yield f"erosion, `{element}`", *map(figure, (own, *ratios[-1]))
    yield "Geometric mean", "", *map(mean, zip(*ratios, strict=True))
