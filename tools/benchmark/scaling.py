"""Time and memory at 10 megapixels against 1."""

from tools.benchmark.cells import Rows, figure
from tools.benchmark.peers import Peers, race

CALLS = {
    "Read a PNG": "ml.read({}png)",
    "Grey erosion, `square:3`": "ml.erosion({}photo)",
    "Grey opening, `disk:15`": "ml.opening({}photo, 'disk:15')",
    "Binary closing, `disk:5`": "ml.closing({}scan, 'disk:5')",
    "Otsu's threshold": "ml.threshold({}photo)",
    "Median, 3 × 3": "ml.median({}photo)",
    "Sobel": "ml.sobel({}photo)",
    "Labelling": "ml.label({}scan)",
    "Region table": "ml.region_table({}scan)",
    "Contours": "ml.trace_contours({}scan)",
    "Euclidean distance": "ml.distance_map({}scan, 'euclidean')",
    "Opening by reconstruction": "ml.opening_by_reconstruction({}photo)",
    "Median, 31 × 31": "ml.median({}photo, 31)",
    "CLAHE": "ml.clahe({}photo)",
    "Canny": "ml.canny({}photo)",
    "Rotate": "ml.rotate({}photo, expand=False)",
    "Zhang–Suen": "ml.zhang_suen({}scan)",
    "Write a PNG": "encode({}photo)",
}


def table(peers: Peers) -> Rows:
    python = peers.python
    python.run("from morpholab.io.encode import encode; png, large_png = encode(photo), encode(large_photo)")
    yield "Call", "1 MP, ms", "10 MP, ms", "Time ratio", "Peak at 10 MP, MB", "Memory ratio"
    for title, call in CALLS.items():
        small, large = call.format(""), call.format("large_")
        short, long = race(python.timer(small), python.timer(large))
        low, high = python.peak(small), python.peak(large)
        yield title, *map(figure, (short, long, long / short, high, high / low))
