"""Networks of minima and maxima over a window, and their translation into folds.

A value in a network stands for a whole picture. Two values that differ only by a shift along the row are
worked out once, so a column of the window that is sorted for one pixel serves its neighbours too.
"""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from morpholab.kernels.vector import FAN_IN, Extreme


class Value(NamedTuple):
    """A node's picture, read `shift` pixels to the right. The first nodes are the rows of the window."""

    node: int
    shift: int


class FoldStep(NamedTuple):
    """The extreme of `sources` goes to the place `target`. Here each source's `node` is a place too."""

    target: int
    extreme: Extreme
    sources: list[Value]


class Schedule(NamedTuple):
    """The places are numbered in this order: the window's rows, the results, the working buffers."""

    steps: list[FoldStep]
    results: int
    buffers: int


class Network:
    def __init__(self, rows: int) -> None:
        self.rows = rows
        self._nodes: dict[tuple[Extreme, Value, Value], int] = {}

    def extreme(self, extreme: Extreme, a: Value, b: Value) -> Value:
        if a == b:
            return a
        shift = min(a.shift, b.shift)
        first, second = sorted((Value(a.node, a.shift - shift), Value(b.node, b.shift - shift)))
        return Value(self._nodes.setdefault((extreme, first, second), self.rows + len(self._nodes)), shift)

    def merge(self, a: list[Value], b: list[Value]) -> list[Value]:
        """Two ascending lists as one, by Batcher's odd-even merge."""
        if not a or not b:
            return a or b
        if len(a) == len(b) == 1:
            return [self.extreme("minimum", *a, *b), self.extreme("maximum", *a, *b)]
        evens, odds = self.merge(a[::2], b[::2]), self.merge(a[1::2], b[1::2])
        pairs = list(zip(evens[1:], odds, strict=False))
        middle = [value for even, odd in pairs for value in self.merge([even], [odd])]
        return [evens[0], *middle, *evens[len(pairs) + 1 :], *odds[len(pairs) :]]

    def merge_all(self, lists: Sequence[list[Value]]) -> list[Value]:
        """Splitting at a power of two makes most parts shifted copies of each other."""
        if len(lists) < 2:
            return lists[0] if lists else []
        half = 1 << ((len(lists) - 1).bit_length() - 1)
        return self.merge(self.merge_all(lists[:half]), self.merge_all(lists[half:]))

    def schedule(self, results: Sequence[Value]) -> Schedule:
        """The steps that the results depend on, in few buffers."""
        folds = self._folds(results)
        reads = Counter(source.node for _, sources in folds.values() for source in sources)
        places = {row: row for row in range(self.rows)} | {~n: self.rows + n for n in range(len(results))}
        steps, free, buffers = [], list[int](), 0
        for node, (extreme, sources) in folds.items():
            if node not in places:
                if not free:
                    free.append(self.rows + len(results) + buffers)
                    buffers += 1
                places[node] = free.pop()
            steps.append(FoldStep(places[node], extreme, [Value(places[n], shift) for n, shift in sources]))
            for source in sources:
                reads[source.node] -= 1
                if not reads[source.node] and source.node >= self.rows:
                    free.append(places[source.node])
        return Schedule(steps, len(results), buffers)

    def _folds(self, results: Sequence[Value]) -> dict[int, tuple[Extreme, list[Value]]]:
        """The nodes in use, then result n as node ~n. A node with one reader joins it where it can."""
        reads = Counter(result.node for result in results)
        for (_, a, b), node in reversed(self._nodes.items()):
            if node in reads:
                reads.update((a.node, b.node))
        folds = {node: (extreme, [a, b]) for (extreme, a, b), node in self._nodes.items() if node in reads}
        for number, result in enumerate(results):
            folds[~number] = folds[result.node][0] if result.node in folds else "minimum", [result]
        for extreme, sources in list(folds.values()):
            for source in list(sources):
                if reads[source.node] == 1 and source.node in folds:
                    inner, parts = folds[source.node]
                    if inner == extreme and len(sources) + len(parts) - 1 <= FAN_IN:
                        sources.remove(source)
                        sources += [Value(part.node, part.shift + source.shift) for part in parts]
                        del folds[source.node]
        return folds
