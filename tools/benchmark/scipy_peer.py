"""The operations that SciPy has too, beside SciPy in the same Pyodide."""

from collections.abc import Iterator

from tools.benchmark.peers import OpenCV, Python, race

_EIGHT = "np.ones((3, 3), bool)"
_BALL = "ml.element('ball:5')"
_FLOAT = "output=float, mode='nearest'"
# SciPy has no background beyond the frame in its distance maps, so it is given a margin, as its users must.
CASES = [
    ("ml.label(text)", f"ndimage.label(text, {_EIGHT})[0]"),
    ("ml.label(spiral)", f"ndimage.label(spiral, {_EIGHT})[0]"),
    ("ml.fill_holes(text)", "ndimage.binary_fill_holes(text)"),
    ("ml.reconstruction(coins_marker, coins)", f"ndimage.binary_propagation(coins_marker, {_EIGHT}, coins)"),
    (
        "ml.reconstruction(spiral_marker, spiral)",
        f"ndimage.binary_propagation(spiral_marker, {_EIGHT}, spiral)",
    ),
    ("ml.distance_map(coins)", "ndimage.distance_transform_cdt(np.pad(coins, 1))[1:-1, 1:-1]"),
    (
        "ml.distance_map(coins, 'city-block')",
        "ndimage.distance_transform_cdt(np.pad(coins, 1), 'taxicab')[1:-1, 1:-1]",
    ),
    ("ml.distance_map(coins, 'euclidean')", "ndimage.distance_transform_edt(np.pad(coins, 1))[1:-1, 1:-1]"),
    ("ml.opening(text)", f"ndimage.binary_opening(text, {_EIGHT})"),
    (
        "ml.hit_or_miss(coins, '1x1/111/111')",
        "ndimage.binary_hit_or_miss(coins, [[1, 0, 1], [1] * 3, [1] * 3], [[0]])",
    ),
    ("ml.morphological_gradient(photo)", "ndimage.morphological_gradient(photo, 3)"),
    ("ml.morphological_laplacian(photo)", "ndimage.morphological_laplace(photo.astype(float), 3)"),
    ("ml.white_tophat(photo, 'square:15')", "ndimage.white_tophat(photo, 15)"),
    (
        "ml.erosion(photo, 'ball:5', border='reflect')",
        f"ndimage.grey_erosion(photo * 1.0, None, {_BALL}.members, np.nan_to_num({_BALL}.heights))",
    ),
    (
        "ml.rotate(photo * 1.0, 15, expand=False)",
        "ndimage.rotate(photo * 1.0, 15, reshape=False, order=1, mode='grid-constant')",
    ),
    (
        "ml.resize(photo * 1.0, 1.5)",
        "ndimage.zoom(photo * 1.0, 1.5, order=1, mode='nearest', grid_mode=True)",
    ),
    ("ml.median(photo, 3)", "ndimage.median_filter(photo, 3, mode='nearest')"),
    ("ml.median(photo, 7)", "ndimage.median_filter(photo, 7, mode='nearest')"),
    ("ml.rank_filter(photo, 5, 7)", "ndimage.rank_filter(photo, 6, 5, mode='nearest')"),
    ("ml.mean(photo, 3, rounded=False)", f"ndimage.uniform_filter(photo, 3, {_FLOAT})"),
    ("ml.mean(photo, 15, rounded=False)", f"ndimage.uniform_filter(photo, 15, {_FLOAT})"),
    ("ml.gaussian(photo, 2, rounded=False)", f"ndimage.gaussian_filter(photo, 2, {_FLOAT})"),
    ("ml.convolution(photo)", f"ndimage.convolve(photo, np.outer([1, 2, 1], [1, 2, 1]), {_FLOAT})"),
    ("ml.sobel(photo)", f"np.hypot(ndimage.sobel(photo, 0, {_FLOAT}), ndimage.sobel(photo, 1, {_FLOAT}))"),
    ("ml.prewitt(photo, output='x')", f"ndimage.prewitt(photo, 1, {_FLOAT})"),
    ("ml.laplacian(photo)", f"ndimage.laplace(photo, {_FLOAT})"),
    (
        "ml.difference_of_gaussians(photo, 1, 2)",
        f"ndimage.gaussian_filter(photo, 1, {_FLOAT}) - ndimage.gaussian_filter(photo, 2, {_FLOAT})",
    ),
]


def table(python: Python, _: OpenCV) -> Iterator[tuple[str, ...]]:
    yield "Call", "Morpholab, ms", "SciPy, ms", "Share of SciPy's time"
    for ours, theirs in CASES:
        if not python.holds(f"np.allclose({ours}, {theirs}, rtol=0, atol=1e-9)"):
            raise AssertionError(f"{ours} differs from SciPy's result")
        our_time, their_time = race(python.timer(ours), python.timer(theirs))
        yield (
            f"`{ours.removeprefix('ml.')}`",
            f"{our_time:.1f}",
            f"{their_time:.1f}",
            f"{our_time / their_time:.2f}",
        )
