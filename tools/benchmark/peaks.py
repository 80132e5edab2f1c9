"""Every operation's peak memory at its defaults, in bytes for each pixel."""

from typing import NamedTuple

import morpholab as ml
from tools.benchmark.cells import Rows, figure
from tools.benchmark.operations import call_of, pictures_for
from tools.benchmark.peers import Peers, Python
from tools.benchmark.pictures import SIDE

_LISTED = 6
_BANDS = (8, 32)

# The nearest thing in scikit-image or SciPy. Results differ in type, and are not compared.
_PEERS = {
    "to_grey": "skimage.color.rgb2gray({})",
    "watershed": "skimage.segmentation.watershed({0}, ndimage.label({0}_marker)[0])",
    "reconstruction": "skimage.morphology.reconstruction({0}_marker, {0})",
    "opening_by_reconstruction": "skimage.morphology.reconstruction(skimage.morphology.erosion({0}), {0})",
    "area_opening": "skimage.morphology.area_opening({})",
    "distance_map": "ndimage.distance_transform_cdt({})",
    "medial_axis": "skimage.morphology.medial_axis({})",
    "canny": "skimage.feature.canny({})",
    "clahe": "skimage.exposure.equalize_adapthist({})",
    "sobel": "skimage.filters.sobel({})",
    "gaussian": "skimage.filters.gaussian({})",
    "rotate": "skimage.transform.rotate({}, 15)",
    "add_noise": "skimage.util.random_noise({})",
    "total_variation": "skimage.restoration.denoise_tv_chambolle({})",
}


class Peak(NamedTuple):
    bytes_per_pixel: float
    operation: str
    picture: str


def _per_pixel(python: Python, call: str) -> float:
    return python.peak(call) * 1e6 / SIDE**2


def measured(python: Python) -> list[Peak]:
    """Each operation on the picture that costs it most, the largest first."""
    python.run("from scipy import ndimage; contours = ml.trace_contours(coins); ml.clahe(photo[:64, :64])")
    peaks = []
    for entry in ml.list_operations():
        names = [name for name in pictures_for(entry) if "spiral" not in name]
        slots = [slot for slot in entry["inputs"] if slot["required"]]
        if all("colour" in slot.get("kinds", ()) for slot in slots) and names != ["scan"]:
            names.append("colour")
        peaks.append(max(Peak(_per_pixel(python, call_of(entry, name)), entry["id"], name) for name in names))
    return sorted(peaks, reverse=True)


def table(peers: Peers) -> Rows:
    peaks = measured(peers.native)
    yield "Operation", "Picture", "Bytes per pixel", "scikit-image or SciPy", "Ours ÷ theirs"
    for own, operation, picture in peaks[:_LISTED]:
        beside = "", ""
        if call := _PEERS.get(operation, "").format(picture):
            peers.native.run(call)  # its imports must not count in its peak
            theirs = _per_pixel(peers.native, call)
            beside = figure(theirs), figure(own / theirs)
        yield f"`{operation}`", picture, figure(own), *beside
    for limit in _BANDS:
        count = sum(peak.bytes_per_pixel <= limit for peak in peaks)
        yield f"{count} of {len(peaks)} operations", "", f"at most {limit}", "", ""
