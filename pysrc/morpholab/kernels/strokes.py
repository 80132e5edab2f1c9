"""Cutting a skeleton into its strokes."""

from collections.abc import Iterator

import numpy as np

from morpholab.core.images import Array
from morpholab.kernels.neighbourhood import RING, link_bits, look_up


def strokes_of(skeleton: Array) -> Iterator[tuple[Array, bool]]:
    """The points of each path between ends and junctions, then of each loop; and whether it is a loop."""
    width, pixels = skeleton.shape[1], np.flatnonzero(skeleton)
    links = look_up(skeleton, link_bits).take(pixels)
    is_node = np.bitwise_count(links) != 2
    nodes, unwalked = set(pixels[is_node].tolist()), dict(zip(pixels.tolist(), links.tolist(), strict=True))

    def walk(pixel: int) -> list[int]:
        path = [pixel]
        while unwalked[pixel] and (len(path) == 1 or pixel not in nodes):
            direction = unwalked[pixel].bit_length() - 1
            unwalked[pixel] ^= 1 << direction
            pixel += RING[direction][0] * width + RING[direction][1]
            unwalked[pixel] ^= 1 << (direction + 4) % 8
            path.append(pixel)
        return path

    for pixel in pixels[links == 0].tolist():
        yield np.array([divmod(pixel, width)]), False
    for pixel in np.concatenate([pixels[is_node], pixels[~is_node]]).tolist():
        while unwalked[pixel]:
            path, is_loop = walk(pixel), pixel not in nodes
            yield np.stack(np.divmod(path[:-1] if is_loop else path, width), axis=1), is_loop
