"""Simulated students, who work with plain loops and know nothing of the product's table of mistakes.

`python -m tests.students [first seed] [count] [unseen]` prints the rates in docs/checking.md.
"""

import math
import sys
import time
from collections import Counter, defaultdict
from typing import NamedTuple

import numpy as np
from scipy import ndimage

import morpholab as ml

SQUARE = [(r, c) for r in (-1, 0, 1) for c in (-1, 0, 1)]
CROSS = [(r, c) for r, c in SQUARE if not (r and c)]
RING = [(-1, 0), (-1, 1), (0, 1), (1, 1), (1, 0), (1, -1), (0, -1), (-1, -1)]
SOBEL = np.array([[-1, 0, 1], [-2, 0, 2], [-1, 0, 1]])


class Student:
    """Makes one mistake: at every chance, or only at the chance with the given number."""

    def __init__(self, mistake=None, only=None, habit=0):
        self.mistake, self.only, self.habit, self.chances = mistake, only, habit, Counter()

    def errs(self, mistake):
        self.chances[mistake] += 1
        return mistake == self.mistake and self.only in (None, self.chances[mistake])

    def pick(self, *options):
        return options[self.habit % len(options)]

    def slide(self, image, offsets, combine, outside, *, may_overwrite=True):
        rows, columns = image.shape
        source = image.astype(float)
        result = source if may_overwrite and self.errs("in place") else source.copy()

        def value(r, c):
            if 0 <= r < rows and 0 <= c < columns:
                return source[r, c]
            if outside == "wrap":
                return source[r % rows, c % columns]
            return (
                source[min(max(r, 0), rows - 1), min(max(c, 0), columns - 1)]
                if outside == "near"
                else outside
            )

        for r, c in np.ndindex(rows, columns):
            result[r, c] = combine([value(r + dr, c + dc) for dr, dc in offsets])
        return result

    def offsets(self, text):
        grid, _, mark = text.partition("@")
        cells = np.array([list(row) for row in grid.split("/")])
        origin = tuple(map(int, mark.split(","))) if mark else (1, 1)
        if self.errs("origin"):
            origin = self.pick(*(place for place in np.ndindex(cells.shape) if place != origin))
        ones, zeros = ([tuple(one) for one in np.argwhere(cells == mark) - origin] for mark in "10")
        if sorted(ones) in (SQUARE, CROSS) and "x" not in grid and self.errs("connectivity"):
            ones = CROSS if len(ones) == 9 else SQUARE
        return ones, zeros

    def extreme(self, a, element, is_erosion):
        is_erosion ^= self.errs("operation")
        ones, _ = self.offsets(element)
        if is_erosion == self.errs("reflection"):
            ones = [(-r, -c) for r, c in ones]
        outside = 0 if a.dtype == bool else math.inf if is_erosion else -math.inf
        if is_erosion and self.errs("border"):
            outside = 1 if a.dtype == bool else 0
        result = self.slide(a, ones, min if is_erosion else max, outside)
        return np.nan_to_num(result, posinf=255, neginf=0).astype(a.dtype)

    def erode(self, a, element):
        return self.extreme(a, element, True)

    def dilate(self, a, element):
        return self.extreme(a, element, False)

    def match(self, a, template):
        ones, zeros = self.offsets(template)
        if self.errs("reflection"):
            ones, zeros = ([(-r, -c) for r, c in one] for one in (ones, zeros))
        zeros = [] if self.errs("operation") else zeros
        wanted = [1] * len(ones) + [0] * len(zeros)
        outside = "near" if self.errs("border") else 0
        return self.slide(a, ones + zeros, lambda seen: seen == wanted, outside, may_overwrite=False) > 0

    def repeat(self, x, rule):
        states = [x]
        while len(states) < 40 and not np.array_equal(x := rule(x), states[-1]):
            states.append(x)
        if len(states) > 2 and self.errs("stopped early"):
            return states[self.pick(*range(1, len(states) - 1))]
        return x

    def outside(self):
        return self.pick(0, "wrap", 0) if self.errs("border") else "near"

    def weigh(self, f, mask, *, turn):
        if self.errs("correlation") != turn:
            mask = mask[::-1, ::-1]
        return self.slide(f, SQUARE, lambda seen: np.dot(seen, mask.ravel()), self.outside())

    def rounded(self, value):
        return np.floor(value + (1e-9 if self.errs("rounding") else 0.5))

    def mean(self, f):
        is_cut, is_median = self.errs("rounding"), self.errs("operation")
        offsets = CROSS if self.errs("connectivity") else SQUARE

        def combine(seen):
            return np.median(seen) if is_median else math.floor(np.mean(seen) + (0 if is_cut else 0.5))

        return self.slide(f, offsets, combine, self.outside())

    def median(self, f):
        combine = (lambda seen: math.floor(np.mean(seen) + 0.5)) if self.errs("operation") else np.median
        return self.slide(f, CROSS if self.errs("connectivity") else SQUARE, combine, self.outside())

    def gradient(self, f, middle):
        mask = np.outer([1, 3 - middle if self.errs("operation") else middle, 1], [-1, 0, 1])
        return self.slide(
            f,
            SQUARE,
            lambda seen: round(math.hypot(*(np.dot(seen, one.ravel()) for one in (mask, mask.T))), 1),
            self.outside(),
            may_overwrite=False,
        )

    def laplacian(self, f):
        offsets = SQUARE if self.errs("connectivity") else CROSS
        sign = -1 if self.errs("operation") else 1
        return self.slide(
            f, offsets, lambda seen: sign * (sum(seen) - len(seen) * seen[len(seen) // 2]), self.outside()
        )

    def labels(self, a, *, corners=True):
        labels, count = ndimage.label(a, np.ones((3, 3)) if corners != self.errs("connectivity") else None)
        return np.where(a, count + 1 - labels, 0)

    def fill(self, a):
        outside = self.labels(~np.pad(a, 1), corners=False)
        return (outside != outside[0, 0])[1:-1, 1:-1]

    def distances(self, a, norm):
        norm = {max: sum, sum: max}[norm] if self.errs("connectivity") else norm
        margin = 0 if self.errs("border") else 1
        ground = np.argwhere(~np.pad(a, margin)) - margin
        return np.array(
            [[min(map(norm, abs(ground - (r, c)))) for c in range(a.shape[1])] for r in range(len(a))]
        )

    def zhang_suen(self, a):
        is_in_place, order = self.errs("in place"), (1, 0) if self.errs("operation") else (0, 1)

        def cycle(image):
            image = np.pad(image, 1)
            for number in order:
                seen = image if is_in_place else image.copy()
                for r, c in np.argwhere(image):
                    n, _, e, _, s, _, w, _ = ring = [int(seen[r + dr, c + dc]) for dr, dc in RING]
                    rises = sum(ring[k - 1] < ring[k] for k in range(8))
                    sides = (n * e * s, e * s * w) if number == 0 else (n * e * w, n * s * w)
                    image[r, c] = not (2 <= sum(ring) <= 6 and rises == 1 and not any(sides))
            return image[1:-1, 1:-1]

        return self.repeat(a, cycle)

    def by_templates(self, a, templates, *, adds=False):
        for template in templates[::-1] if self.errs("operation") else templates:
            matches = Student().match(a, template)
            a = a | matches if adds else a & ~matches
        return a

    def skeleton(self, a, element):
        subsets = []
        while a.any() and len(subsets) < 9:
            eroded = self.erode(a, element)
            subsets.append(a & ~self.dilate(eroded, element))
            a = eroded
        return np.any(subsets[:-1] if len(subsets) > 1 and self.errs("stopped early") else subsets, axis=0)

    def hull(self, a):
        rounds = 1 if self.errs("stopped early") else 20
        hull = a.copy()
        for template in ("1xx/10x/1xx", "111/x0x/xxx", "xx1/x01/xx1", "xxx/x0x/111"):
            x = a
            for _ in range(rounds):
                x, before = x | Student().match(x, template), x
                if (x == before).all():
                    break
            hull |= x
        box = np.zeros_like(a)
        box[ndimage.find_objects(a * 1)[0]] = True
        return hull if self.errs("border") else hull & box

    def prune(self, a, length):
        ends = ["x00/110/x00", "x1x/010/000", "00x/011/00x", "000/010/x1x"]
        ends += ["100/010/000", "001/010/000", "000/010/001", "000/010/100"]
        x = a
        for _ in range(length):
            x = Student().by_templates(x, ends)
        grown = np.any([Student().match(x, one) for one in ends], axis=0)
        for _ in range(0 if self.errs("stopped early") else length):
            grown = ndimage.binary_dilation(grown, np.ones((3, 3))) & a
        return x | grown

    def equalise(self, f):
        t = np.array([[np.sum(f <= value) for value in row] for row in f])
        darkest = 0 if self.errs("operation") else t.min()
        return self.rounded((t - darkest) * 7 / (f.size - darkest))

    def histogram(self, f):
        counts = [int(np.sum(f == level)) for level in range(10)]
        return np.array([np.cumsum(counts) if self.errs("operation") else counts])

    def threshold(self, f, level):
        return f > level if self.errs("operation") else f >= level

    def chain_code(self, a):
        moves = [(0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1), (1, 0), (1, 1)]
        a = np.pad(a, 1)
        start = place = tuple(np.argwhere(a)[0])
        code = []
        while not code or place != start:
            first = code[-1] + 2 if code else 1
            step = next(k % 8 for k in range(first, first - 8, -1) if a[tuple(np.add(place, moves[k % 8]))])
            code.append(step)
            place = tuple(np.add(place, moves[step]))
        if self.errs("direction"):
            code = self.pick([(k + 4) % 8 for k in code[::-1]], [-k % 8 for k in code])
        if self.errs("origin"):
            code = np.roll(code, self.pick(1, 2, 3))
        return np.array([code])

    def best_line(self, points):
        pairs = [(y, x) for x, y in points] if self.errs("direction") else points
        return np.array(
            [Counter((a, y - a * x) for x, y in pairs for a in range(-10, 11)).most_common(1)[0][0]]
        )


def givens_for(rng):
    rows, columns = rng.integers(6, 11, 2)

    def blobs(count, margin=0):
        image = np.zeros((rows, columns), bool)
        for _ in range(count):
            top, left = rng.integers(0, rows - 2), rng.integers(0, columns - 2)
            image[top : top + rng.integers(3, 6), left : left + rng.integers(3, 6)] = True
        return np.pad(image, margin)

    def element():
        text = rng.choice(["11/10", "11/01", "110/011", "111/010", "10/11/10", "011/110/010", "111", "11"])
        members = [
            (r, c) for r, row in enumerate(text.split("/")) for c, cell in enumerate(row) if cell == "1"
        ]
        return "{}@{},{}".format(text, *members[rng.integers(len(members))])

    speckled = rng.random((rows, columns)) < 0.5
    seed = np.zeros_like(speckled)
    seed[tuple(rng.choice(np.argwhere(speckled)))] = True
    solid = np.zeros((6, 7), bool)
    solid[1 : rng.integers(3, 6), 1 : rng.integers(3, 5)] = solid[1 + rng.integers(2) : 5, 2:6] = True
    slope = rng.choice([1, 2, 3])
    return {
        "A": blobs(3) ^ (rng.random((rows, columns)) < 0.1),
        "D": blobs(4),
        "M": np.pad(rng.random((5, 6)) < 0.45, 2),
        "N": speckled,
        "P": seed,
        "Q": solid,
        "B": element(),
        "C": element(),
        "S": rng.choice(["111/111/111", "010/111/010"]),
        "T": rng.choice(["x0x/011/x1x", "x1x/110/x0x", "011@0,1", "0/1/1@1,0", "x00/110/x1x"]),
        "f": rng.integers(0, 10, rng.integers(4, 7, 2)).astype(np.uint8),
        "H": rng.integers(-2, 4, (3, 3)),
        "L": [(x, int(slope * x + 1)) for x in range(4)] + [(4, 0)],
    }


THINNING = ["000/x1x/111", "x00/110/11x", "1x0/110/1x0", "11x/110/x00"]
THINNING += ["111/x1x/000", "x11/011/00x", "0x1/011/0x1", "00x/011/x11"]
THICKENING = [one.translate(str.maketrans("01", "10")) for one in THINNING]

QUESTIONS = {
    "A ⊖ B": lambda s, A, B: s.erode(A, B),
    "M ⊕ B": lambda s, M, B: s.dilate(M, B),
    "f ⊖ B": lambda s, f, B: s.erode(f, B),
    "A ∘ B": lambda s, A, B: s.dilate(s.erode(A, B), B),
    "(M ⊕ B) ⊖ B": lambda s, M, B: s.erode(s.dilate(M, B), B),
    "A − (A ⊖ S)": lambda s, A, S: A & ~s.erode(A, S),
    "A ⊛ T": lambda s, A, T: s.match(A, T),
    "A ∩ N": lambda s, A, N: A | N if s.errs("operation") else A & N,
    "X_0 = P; X_k = (X_{k-1} ⊕ S) ∩ N": lambda s, P, S, N: s.repeat(P, lambda x: s.dilate(x, S) & N),
    "⋃_k ((D ⊖ kS) − (D ⊖ kS) ∘ S)": lambda s, D, S: s.skeleton(D, S),
    "label(N)": lambda s, N: s.labels(N),
    "fill_holes(N)": lambda s, N: s.fill(N),
    "distance_map(D)": lambda s, D: s.distances(D, max) if not D.all() else None,
    "zhang_suen(D)": lambda s, D: s.zhang_suen(D),
    "thinning(Q)": lambda s, Q: s.repeat(Q, lambda x: s.by_templates(x, THINNING)),
    "convex_hull(M)": lambda s, M: s.hull(M),
    "convolution(f, H)": lambda s, f, H: s.weigh(f, H, turn=True),
    "sobel(f)": lambda s, f: s.gradient(f, 2),
    "mean(f)": lambda s, f: s.mean(f),
    "median(f)": lambda s, f: s.median(f),
    "equalise(f, levels=8)": lambda s, f: s.equalise(f),
    "histogram(f)": lambda s, f: s.histogram(f),
    "threshold(f, level=5)": lambda s, f: s.threshold(f, 5),
    "chain_codes(trace_contours(Q))": lambda s, Q: s.chain_code(Q),
    "hough_slope_intercept(L)": lambda s, L: s.best_line(L),
}
UNSEEN_QUESTIONS = {
    "f ⊕ B": lambda s, f, B: s.dilate(f, B),
    "M • B": lambda s, M, B: s.erode(s.dilate(M, B), B),
    "(A ⊖ B) ⊕ C": lambda s, A, B, C: s.dilate(s.erode(A, B), C),
    "(A ⊖ B) ∪ (N ⊖ C)": lambda s, A, B, N, C: s.erode(A, B) | s.erode(N, C),
    "(A ⊕ B) − (A ⊖ B)": lambda s, A, B: s.dilate(A, B) & ~s.erode(A, B),
    "(M ∘ B) • B": lambda s, M, B: s.erode(s.dilate(s.dilate(s.erode(M, B), B), B), B),
    "D ⊖ 2B": lambda s, D, B: s.erode(s.erode(D, B), B),
    "boundary(A, S)": lambda s, A, S: A & ~s.erode(A, S),
    "A − (A ⊛ T)": lambda s, A, T: A & ~s.match(A, T),
    "(f ⊕ S) − (f ⊖ S)": lambda s, f, S: s.dilate(f, S) * 1.0 - s.erode(f, S),
    "f − (f ∘ B)": lambda s, f, B: f * 1.0 - s.dilate(s.erode(f, B), B),
    "X_0 = P; X_k = (X_{k-1} ⊕ S) ∩ N; X ∪ A": lambda s, P, S, N, A: (
        A | s.repeat(P, lambda x: s.dilate(x, S) & N)
    ),
    "count_objects(N)": lambda s, N: np.array([[s.labels(N).max()]]),
    "label(A ⊖ B)": lambda s, A, B: s.labels(s.erode(A, B)),
    'distance_map(A, metric="city-block")': lambda s, A: s.distances(A, sum) if not A.all() else None,
    "thickening(Q)": lambda s, Q: s.by_templates(Q, THICKENING, adds=True),
    "pruning(N, length=2)": lambda s, N: s.prune(N, 2),
    'sobel(f, output="x")': lambda s, f: s.weigh(f, SOBEL, turn=False),
    "prewitt(f)": lambda s, f: s.gradient(f, 1),
    "laplacian(f)": lambda s, f: s.laplacian(f),
    "f − median(f)": lambda s, f: f - s.median(f),
    "convolution(mean(f), H)": lambda s, f, H: s.weigh(s.mean(f), H, turn=True),
    "threshold(median(f), level=5)": lambda s, f: s.threshold(s.median(f), 5),
}


class Trial(NamedTuple):
    formula: str
    kind: str
    """ "right", "slip", "mistake" or "mistake and slip"."""
    mistake: str | None
    twins: set[str]
    """The simulated mistakes that give this same answer."""
    changed: int
    """How many cells the mistake itself changes."""
    report: object
    seconds: float


def slipped(answer, count, rng):
    """With other values in some cells."""
    is_binary = answer.dtype == bool
    answer = answer.astype(bool if is_binary else float)
    for cell in rng.choice(answer.size, count, replace=False):
        value = answer.flat[cell]
        answer.flat[cell] = not value if is_binary else value + rng.choice([1, 2, 3] + [-1] * int(value >= 1))
    return answer


def trials(questions, seed):
    for number, (formula, work) in enumerate(questions.items()):
        rng = np.random.default_rng([seed, number])
        every = givens_for(rng)
        givens = {name: every[name] for name in work.__code__.co_varnames[1 : work.__code__.co_argcount]}
        if (right := work(careful := Student(), **givens)) is None:
            continue
        made = {}
        for mistake, chances in careful.chances.items():
            # In an iteration, a habit shows in every round. Elsewhere it may show at one step only.
            is_iteration = formula.startswith(("X_0", "⋃", "thinning"))
            only = None if is_iteration or rng.random() < 0.5 else rng.integers(chances) + 1
            answer = work(Student(mistake, only, rng.integers(100)), **givens)
            if not np.array_equal(answer, right):
                made[mistake] = answer
        answers = [("right", None, right)]
        answers += [("mistake", mistake, answer) for mistake, answer in made.items()]
        if right.size > 3:
            answers += [("mistake and slip", name, slipped(one, 1, rng)) for name, one in made.items()]
            answers += [("slip", None, slipped(right, count, rng)) for count in (1, 2)]
        for kind, mistake, answer in answers:
            twins = {name for name, one in made.items() if np.array_equal(one, made.get(mistake, answer))}
            changed = int(np.count_nonzero(made[mistake] != right)) if mistake else 0
            start = time.process_time()
            report = ml.check_answer(formula, answer, **givens)
            yield Trial(formula, kind, mistake, twins, changed, report, time.process_time() - start)


def is_success(trial):
    if trial.kind == "right":
        return trial.report.is_right
    return trial.report.causes == ["slip"] if trial.kind == "slip" else trial.mistake in trial.report.causes


def main(first="0", count="3", unseen=""):
    seeds = range(int(first), int(first) + int(count))
    done = [one for seed in seeds for one in trials(UNSEEN_QUESTIONS if unseen else QUESTIONS, seed)]
    rates = defaultdict(list)
    for one in done:
        rates[one.kind].append(is_success(one))
        if one.mistake:
            rates[f"{one.kind}: named first"].append(one.report.causes[:1] == [one.mistake])
            rates[f"{one.kind}: it or a twin first"].append(bool(one.twins & set(one.report.causes[:1])))
            rates[f"{one.kind}: changes 3 cells or more"] += [is_success(one)] * (one.changed > 2)
        if not is_success(one):
            print("missed:", one.formula, one.kind, one.mistake, one.changed, one.report.causes, sep=" | ")
    for name, results in sorted(rates.items()):
        print(f"{name}: {sum(results)} of {len(results)}, {np.mean(results):.1%}")
    print("CPU seconds, median and most:", np.percentile([one.seconds for one in done], (50, 100)).round(2))


if __name__ == "__main__":
    main(*sys.argv[1:])
