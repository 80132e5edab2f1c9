"""The time to explain one pixel, in a small picture and in a large one."""

from tools.benchmark.cells import Rows, figure
from tools.benchmark.peers import Peers, race

CALLS = {
    "erosion": "element='disk:5'",
    "opening": "element='disk:5'",
    "sobel": "",
    "median": "size=5",
    "gaussian": "",
}


def table(peers: Peers) -> Rows:
    peers.python.run("tiny = photo[:64, :64].copy()")
    yield "Operation", "64 × 64, ms", "10 MP, ms", "Ratio"
    for op, params in CALLS.items():
        calls = (f"str(ml.explain({op!r}, {name}, (30, 30), {params}))" for name in ("tiny", "large_photo"))
        short, long = race(*map(peers.python.timer, calls))
        yield f"`{op}`", *map(figure, (short, long, long / short))
