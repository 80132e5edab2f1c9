"""Other operations that SciPy has too, compared with SciPy in the same Pyodide."""

from tools.benchmark.cells import Rows, figure
from tools.benchmark.peers import Peers, race

_EIGHT = "np.ones((3, 3), bool)"
_FLOAT = "output=float, mode='nearest'"
# SciPy's distance maps assume no background outside the picture, so its input is padded.
CASES = [
    ("ml.label(scan)", f"ndimage.label(scan, {_EIGHT})[0]"),
    ("ml.fill_holes(scan)", "ndimage.binary_fill_holes(scan)"),
    (
        "ml.reconstruction(spiral_marker, spiral)",
        f"ndimage.binary_propagation(spiral_marker, {_EIGHT}, spiral)",
    ),
    ("ml.distance_map(coins)", "ndimage.distance_transform_cdt(np.pad(coins, 1))[1:-1, 1:-1]"),
    ("ml.distance_map(coins, 'euclidean')", "ndimage.distance_transform_edt(np.pad(coins, 1))[1:-1, 1:-1]"),
    ("ml.morphological_gradient(photo)", "ndimage.morphological_gradient(photo, 3)"),
    ("ml.morphological_laplacian(photo)", "ndimage.morphological_laplace(photo.astype(float), 3)"),
    ("ml.white_tophat(photo, 'square:15')", "ndimage.white_tophat(photo, 15)"),
    (
        "ml.rotate(photo * 1.0, 15, expand=False)",
        "ndimage.rotate(photo * 1.0, 15, reshape=False, order=1, mode='grid-constant')",
    ),
    (
        "ml.resize(photo * 1.0, 1.5)",
        "ndimage.zoom(photo * 1.0, 1.5, order=1, mode='nearest', grid_mode=True)",
    ),
    ("ml.rank_filter(photo, 5, 7)", "ndimage.rank_filter(photo, 6, 5, mode='nearest')"),
    ("ml.mean(photo, 3, rounded=False)", f"ndimage.uniform_filter(photo, 3, {_FLOAT})"),
    ("ml.mean(photo, 15, rounded=False)", f"ndimage.uniform_filter(photo, 15, {_FLOAT})"),
    ("ml.convolution(photo)", f"ndimage.convolve(photo, np.outer([1, 2, 1], [1, 2, 1]), {_FLOAT})"),
    ("ml.laplacian(photo)", f"ndimage.laplace(photo, {_FLOAT})"),
    (
        "ml.difference_of_gaussians(photo, 1, 2)",
        f"ndimage.gaussian_filter(photo, 1, {_FLOAT}) - ndimage.gaussian_filter(photo, 2, {_FLOAT})",
    ),
]


def table(peers: Peers) -> Rows:
    yield "Call", "ms", "SciPy, ms", "Speed-up"
    for ours, theirs in CASES:
        peers.python.check_equal(ours, theirs)
        own, scipys = race(peers.python.timer(ours), peers.python.timer(theirs), rounds=3)
        yield f"`{ours.removeprefix('ml.')}`", *map(figure, (own, scipys, scipys / own))
