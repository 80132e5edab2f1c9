"""How long it takes to refuse input that exceeds a limit."""

from tools.benchmark.cells import Rows, figure
from tools.benchmark.peers import Peers

SETUP = r"""
import io, struct
import numpy as np
import tifffile
import morpholab as ml
from morpholab.io.encode import encode

def claiming(suffix, layout, at, side):
    data = bytearray(encode(np.zeros((1, 1), bool), suffix))
    struct.pack_into(layout, data, at, side, side)
    return bytes(data)

def refusal(call):
    try:
        call()
    except ml.MorpholabError as error:
        return str(error)
    except MemoryError:
        return "out of memory"
    return "no refusal"

small, long_text = np.zeros((3, 3), bool), b"1 " * 8_000_001
strip = np.zeros((1, 100_000), bool)
deep = encode(np.zeros((9, 9)), "npy").replace(b"(9, 9), }      ", b"(7000, 7000), }")
wide_tiff = encode(np.zeros((7, 7), np.uint8), "tif").replace(b"\7\0\0\0", struct.pack("<I", 9000))
"""

REFUSALS = {
    "PNG of 81 megapixels": ("ml.read(claiming('png', '>II', 16, 9000))", "64 megapixels"),
    "GIF of 81 megapixels": ("ml.read(claiming('gif', '<HH', 6, 9000))", "64 megapixels"),
    "BMP of 81 megapixels": ("ml.read(claiming('bmp', '<ii', 18, 9000))", "64 megapixels"),
    "PCX of 81 megapixels": ("ml.read(claiming('pcx', '<HH', 8, 9000))", "64 megapixels"),
    "GEM IMG of 81 megapixels": ("ml.read(claiming('img', '>HH', 12, 9000))", "64 megapixels"),
    "PGM of 81 megapixels": ("ml.read(b'P5 9000 9000 255 ')", "64 megapixels"),
    "TIFF of 81 megapixels": ("ml.read(wide_tiff)", "64 megapixels"),
    ".npy of 392 MB": ("ml.read(deep)", "256 MB"),
    "Matrix of over 16 MB": ("ml.read(long_text)", "16 MB"),
    "Recipe of over 16 MB": ("ml.run(long_text, small)", "16 MB"),
    "Recipe of 201 steps": ("ml.run({'format': 1, 'steps': [{'op': 'erosion'}] * 201}, small)", "200 steps"),
    "Disk of radius 100,000": ("ml.erosion(small, 'disk:100000')", "1001 × 1001"),
    "Origin a million cells away": ("ml.erosion(small, '1@1000000,0')", "1001 × 1001"),
    "Padding of 100 megapixels": ("ml.closing(strip, 'square:1001')", "64 megapixels"),
    "Output of 100 megapixels": ("ml.resize(np.zeros((1000, 1000), bool), 10)", "64 megapixels"),
}
"""A call, and the limit that its error must name."""


def table(peers: Peers) -> Rows:
    python = peers.python
    python.run(SETUP)
    yield "Input that is too large", "Refused in, ms"
    for title, (call, limit) in REFUSALS.items():
        if not python.value(f"{limit!r} in refusal(lambda: {call})"):
            raise AssertionError(f"{title} is not refused for its limit")
        yield title, figure(python.timer(f"refusal(lambda: {call})")())
