"""Thinnings and skeletons on sets of (row, column), straight from their definitions."""

import math
from itertools import count

import numpy as np
from scipy import ndimage

CHAIN = [(0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1), (1, 0), (1, 1)]


def points(image):
    return {(int(r), int(c)) for r, c in np.argwhere(image)}


def toward(p, k):
    return p[0] + CHAIN[k % 8][0], p[1] + CHAIN[k % 8][1]


def ring(a, p):
    return [int(toward(p, k) in a) for k in range(8)]


def crossings(n):
    return sum(n[k - 1] == 0 and n[k] == 1 for k in range(8))


def yokoi(n):
    m = [1 - value for value in n * 2]
    return sum(m[k] - m[k] * m[k + 1] * m[k + 2] for k in (0, 2, 4, 6))


def matches(a, p, template):
    rows = template.split("/")
    return all(
        cell == "x" or ((p[0] + i - len(rows) // 2, p[1] + j - len(row) // 2) in a) == (cell == "1")
        for i, row in enumerate(rows)
        for j, cell in enumerate(row)
    )


def parallel(a, rules, cycles=None, within=None):
    for _ in count() if cycles is None else range(cycles):
        before = a
        for rule in rules:
            a = a - {p for p in a if rule(a, p) and (within is None or p in within)}
        if a == before:
            break
    return a


def template_rules(templates):
    return [lambda a, p, t=t: matches(a, p, t) for t in templates]


def zhang_suen_rules(least=2):
    def rule(a, p, second):
        n = ring(a, p)
        blocked = n[2] * n[4] * (n[0] + n[6]) if second else n[0] * n[6] * (n[2] + n[4])
        return least <= sum(n) <= 6 and crossings(n) == 1 and not blocked

    return [lambda a, p: rule(a, p, False), lambda a, p: rule(a, p, True)]


STENTIFORD_RULES = [
    lambda a, p, t=t: matches(a, p, t) and yokoi(ring(a, p)) == 1 and sum(ring(a, p)) >= 2
    for t in ("x0x/x1x/x1x", "xxx/011/xxx", "x1x/x1x/x0x", "xxx/110/xxx")
]


def zhang_wang_rule(a, p):
    n, (r, c) = ring(a, p), p
    return (
        2 <= sum(n) <= 6
        and crossings(n) == 1
        and (n[2] * n[0] * n[4] == 0 or (r - 2, c) in a)
        and (n[2] * n[0] * n[6] == 0 or (r, c + 2) in a)
    )


ROSENFELD_RULES = [
    lambda a, p, side=side: toward(p, side) not in a and sum(ring(a, p)) >= 2 and yokoi(ring(a, p)) == 1
    for side in (2, 6, 4, 0)
]


def repeated(cycle, a, cycles):
    for _ in count() if cycles is None else range(cycles):
        a, before = cycle(a), a
        if a == before:
            break
    return a


def naccache_shinghal_cycle(start):
    a = set(start)
    for sides in (4, 0), (2, 6):
        for p in sorted(a):
            for side in sides:
                m = [toward(p, side + k) in a for k in range(8)]
                is_safe = not m[4] or not (m[2] or m[3] or m[5] or m[6]) or m[1] > m[2] or m[7] > m[6]
                if toward(p, side) not in start and not is_safe:
                    a.discard(p)
    return a


def hilditch_cycle(a):
    marked = set()
    for p in sorted(a):
        if (
            sum(ring(a, p)) >= 2
            and yokoi(ring(a, p)) == 1
            and any(ring(a - marked, p))
            and all(yokoi(ring(a - {q}, p)) == 1 for q in marked & {toward(p, 2), toward(p, 4)})
        ):
            marked.add(p)
    return a - marked


def sequential(a):
    a, size = set(a), None
    while len(a) != size:
        size = len(a)
        for side in (2, 6, 0, 4):
            for p in sorted(p for p in a if toward(p, side) not in a):
                if sum(ring(a, p)) >= 2 and yokoi(ring(a, p)) == 1:
                    a.remove(p)
    return a


def edge_pixels(a):
    return sorted(p for p in a if not all(ring(a, p)[::2]))


def squared(p, q):
    return (p[0] - q[0]) ** 2 + (p[1] - q[1]) ** 2


def trace(a, start, d):
    """The textbook's contour tracing: it stops at the start, about to repeat the first move."""
    contour, p, first_move = [], start, None
    while True:
        e = next(((d - turn) % 8 for turn in range(1, 8) if toward(p, d - turn) in a), None)
        if e is None:
            return [p]
        if p == start and e == first_move:
            return contour
        first_move = e if first_move is None else first_move
        contour.append(p)
        p, d = toward(p, e), 2 * ((e + 3) // 2) % 8


def contours(image):
    a = points(image)
    objects, count_of_objects = ndimage.label(image, np.ones((3, 3)))
    holes, count_of_holes = ndimage.label(~np.pad(image, 1))
    outer = [trace(a, min(points(objects == k)), 4) for k in range(1, count_of_objects + 1)]
    firsts = [min(points(holes == k)) for k in range(2, count_of_holes + 1)]
    return outer, [trace(a, (r - 1, c - 2), 0) for r, c in firsts]


def voronoi(image, threshold):
    a = points(image)
    edge, loops = edge_pixels(a), [loop for kind in contours(image) for loop in kind]
    site = {p: min(edge, key=lambda q, p=p: squared(p, q)) for p in a}

    def potential(s, t):
        arcs = [math.inf]
        for loop in loops:
            along = np.cumsum(
                [0, *(math.dist(p, q) for p, q in zip(loop, [*loop[1:], loop[0]], strict=True))]
            )
            visits = [[along[i] for i, p in enumerate(loop) if p == one] for one in (s, t)]
            arcs += [min(abs(u - v), along[-1] - abs(u - v)) for u in visits[0] for v in visits[1]]
        return min(arcs)

    return {
        q if squared(q, site[q]) > squared(p, site[p]) else p
        for p in a
        for q in (toward(p, 0), toward(p, 6))
        if q in a and site[p] != site[q] and potential(site[p], site[q]) > threshold + 1e-9
    }
