"""Evaluating the formulas that the page shows, literally and slowly, without the package.

A position is a complex number (row + column j), a binary picture a set of them, a grey picture an array,
and an element a dict from offsets to heights. Outside its frame a grey picture repeats its edge.
"""

import operator
from functools import reduce
from itertools import count

import numpy as np
from scipy import ndimage

from tests.tex import parse

AROUND = (1j, -1 + 1j, -1, -1 - 1j, -1j, 1 - 1j, 1, 1 + 1j)
"""The eight neighbours, anticlockwise from the east."""
_SETS = set | frozenset | dict


class Local:
    """A symbol whose value depends on the variables at hand, such as the position p."""

    def __init__(self, value):
        self.value = value


def points(picture):
    if isinstance(picture, _SETS):
        return frozenset(picture)
    return frozenset(complex(*place) for place in np.argwhere(picture).tolist())


def offsets(grid):
    """An element from an odd grid of heights, NaN being outside it."""
    grid = np.array(grid, float)
    middle = complex(grid.shape[0] // 2, grid.shape[1] // 2)
    return {p - middle: at(grid, p) for p in points(~np.isnan(grid))}


def at(picture, p):
    rows, columns = picture.shape
    return picture[min(max(int(p.real), 0), rows - 1), min(max(int(p.imag), 0), columns - 1)]


def _best(choose):
    return lambda found: choose((pair for pair in found if pair[1] == pair[1]), key=lambda pair: pair[1])[0]


def _of_values(gather):
    return lambda found: gather([value for _, value in found])


def _least(values):
    return reduce(np.minimum, values, np.inf)


def _greatest(values):
    return reduce(np.maximum, values, -np.inf)


_OVER = {
    "sum": _of_values(sum),
    "min": _of_values(_least),
    "max": _of_values(_greatest),
    "mean": _of_values(np.mean),
    "median": _of_values(np.median),
    "bigcup": _of_values(lambda sets: frozenset().union(*sets)),
    "argmax": _best(max),
    "argmin": _best(min),
}
_PLAIN = {
    "=": operator.eq,
    "<": operator.lt,
    ">": operator.gt,
    r"\le": operator.le,
    r"\ge": operator.ge,
    r"\ne": operator.ne,
    r"\in": lambda p, members: p in members,
    r"\notin": lambda p, members: p not in members,
    r"\subseteq": operator.le,
    r"\cup": operator.or_,
    r"\cap": operator.and_,
    "-": operator.sub,
    "/": np.divide,
}
_FUNCTIONS = {
    "min": _least,
    "max": _greatest,
    "atan2": lambda pair: np.degrees(np.arctan2(*pair)),
    "sqrt": np.sqrt,
    "sign": np.sign,
    "exp": np.exp,
    "ln": np.log,
    "log_10": np.log10,
    "count": len,
    "hat": lambda element: {-b: height for b, height in element.items()},
    "neighbours": lambda p: frozenset(p + step for step in AROUND),
    "pi": np.pi,
    "infty": np.inf,
}


class Sheet:
    """Formulas, with the symbols that they may use. `used` gathers those that a result has depended on."""

    def __init__(self, formulas, shape, given, ranges):
        """`ranges` has the values of each variable for which a formula names none."""
        self.shape, self.frame = shape, points(np.ones(shape))
        self.given = _FUNCTIONS | {"R_": self.reconstruction} | given
        self.ranges = dict.fromkeys("pq", self.frame) | ranges
        self.definitions, self.used, self.known = {}, set(), {}
        for tex in formulas:
            left, sign, right = parse(tex)
            if sign in ("=", ":", r"\propto") and (defined := _defined(left)):
                self.definitions.setdefault(defined[0], (tex, *defined[1:], right))

    def pixels(self, value):
        """Any kind of picture as an array."""
        if callable(value) or isinstance(value, _SETS):
            rows, columns = self.shape
            return np.array([[self.call(value, complex(r, c)) for c in range(columns)] for r in range(rows)])
        return value

    def value(self, tree, scope):
        match tree:
            case ("number", number):
                return number
            case ("name", name):
                return self.symbol(name, scope)
            case ("_", (r"\|", inner), ("name", "infty")):
                vector = self.value(inner, scope)
                return max(abs(vector.real), abs(vector.imag))
            case ("_", ("name", name), index):
                return self.indexed(name, index, scope)
            case ("^", base, ("name", "c")):
                base = self.value(base, scope)
                return self.frame - base if isinstance(base, _SETS) else self.given["white"] - base
            case (r"\cdot", left, right):
                return self.times(self.value(left, scope), self.value(right, scope))
            case (r"\land", left, right):
                return self.value(left, scope) and self.value(right, scope)
            case (r"\lor", left, right):
                return self.value(left, scope) or self.value(right, scope)
            case ("over", name, clauses, body):
                variable = self.variable_in(clauses[0])
                found = self.bindings(clauses, variable, scope)
                return _OVER[name]([(inner[variable], self.value(body, inner)) for inner in found])
            case ("all", claim, clauses):
                return all(self.value(claim, inner) for inner in self.bindings(clauses, None, scope))
            case ("set", head, clauses):
                head, clauses = (head[1], (head, *clauses)) if head[0] == r"\in" else (head, clauses)
                found = self.bindings(clauses, self.variable_in(head), scope)
                return frozenset(self.value(head, inner) for inner in found)
            case ("cases", *rows):
                results, conditions = ([self.value(row[part], scope) for row in rows] for part in (0, 1))
                assert np.all(sum(conditions) == 1), "exactly one case applies"
                return np.select(conditions, results)
            case ("matrix", *rows):
                return np.array([[self.value(cell, scope) for cell in row] for row in rows])
            case (kind, *parts):
                return self.combined(kind, *(self.value(part, scope) for part in parts))

    def combined(self, kind, *values):
        match kind, *values:
            case "tuple", *items:
                return tuple(items)
            case "members", *items:
                return frozenset(items)
            case "range", first, last:
                return range(first, last + 1)
            case "call", function, argument:
                return self.call(function, argument)
            case "|", value:
                return abs(value)
            case r"\|", vector:
                return self.symbol(r"\|", {})((vector.real, vector.imag))
            case r"\lfloor", value:
                return np.floor(value)
            case "^", base, power:
                return base**power
            case "+", first, second:
                return frozenset(b + second for b in first) if isinstance(first, _SETS) else first + second
            case r"\star", mask, picture:
                mask = self.given["weights"](mask) if callable(mask) else mask
                return ndimage.correlate(
                    picture, mask, mode="nearest", origin=[n % 2 - 1 for n in mask.shape]
                )
            case sign, first, second if sign in _PLAIN:
                return _PLAIN[sign](first, second)
        return self.morphology(kind, *values)

    def morphology(self, sign, picture, element):
        if sign in (r"\circ", r"\bullet"):
            first, second = (r"\ominus", r"\oplus")[:: 1 if sign == r"\circ" else -1]
            return self.morphology(second, self.morphology(first, picture, element), element)
        if sign == r"\circledast":
            hits, misses = element
            return frozenset(
                p
                for p in self.frame
                if all(p + b in picture for b in hits) and not any(p + b in picture for b in misses)
            )
        if sign in (r"\otimes", r"\odot"):
            found = self.morphology(r"\circledast", picture, element)
            return picture - found if sign == r"\otimes" else picture | found
        if isinstance(element, np.ndarray):
            element = offsets(np.where(element, 0, np.nan))
        if isinstance(picture, _SETS):
            if sign == r"\oplus":
                return frozenset(a + b for a in picture for b in element)
            return frozenset(p for p in self.frame if all(p + b in picture for b in element))
        way, choose = {r"\ominus": (1, min), r"\oplus": (-1, max)}[sign]
        return self.pixels(
            lambda p: choose(
                at(picture, p + way * b) - way * height
                for b, height in element.items()
                if p + way * b in self.frame
            )
        )

    def times(self, first, second):
        if callable(second):  # as in 10 log x
            return lambda argument: first * second(argument)
        if isinstance(second, dict):  # kB is B ⊕ … ⊕ B
            total = {0j}
            for _ in range(first):
                total = {a + b for a in total for b in second}
            return dict.fromkeys(total, 0)
        return self.call(first, second) if callable(first) or isinstance(second, complex) else first * second

    def call(self, function, argument):
        if callable(function):
            return function(argument)
        place = complex(*argument) if isinstance(argument, tuple) else argument
        if isinstance(function, _SETS):
            return int(place in function)
        return at(function, place) if isinstance(place, complex) and np.ndim(function) else function * place

    def reconstruction(self, mask):
        def grown(marker):
            limit = self.pixels(mask) * 1.0
            state, before = np.minimum(self.pixels(marker), limit), None
            while not np.array_equal(state, before):
                spread = ndimage.grey_dilation(state, footprint=self.given["joined"], mode="nearest")
                state, before = np.minimum(spread, limit), state
            return points(state) if isinstance(marker, _SETS) else state

        return grown

    def variable_in(self, tree):
        """The first letter that a clause can range over."""
        if tree[0] in (r"\in", "name") and (name := tree[1][1] if tree[0] == r"\in" else tree[1]):
            return name if tree[0] == r"\in" or name in self.ranges else None
        return next(filter(None, (self.variable_in(part) for part in tree if isinstance(part, tuple))), None)

    def bindings(self, clauses, variable, scope):
        """The scopes that satisfy the clauses. `variable` is bound anew, as is any other that leads a ∈."""
        is_led = clauses[0][:2] == (r"\in", ("name", variable)) and not any(c[0] == r"\lor" for c in clauses)
        scopes = [scope] if is_led or not variable else [scope | {variable: v} for v in self.ranges[variable]]
        for number, clause in enumerate(clauses):
            name = clause[1][1] if clause[0] == r"\in" and clause[1][0] == "name" else None
            if name and (name != variable or (is_led and not number)):
                scopes = [one | {name: v} for one in scopes for v in self.value(clause[2], one)]
            elif clause != ("name", variable):
                scopes = [one for one in scopes if self.value(clause, one)]
        return scopes

    def symbol(self, name, scope, index=None):
        if name in scope:
            return scope[name]
        if name not in self.definitions:
            value = self.given[name]
            return value.value(scope) if isinstance(value, Local) else value
        tex, variable, arguments, body = self.definitions[name]
        self.used.add(tex)
        scope = {key: scope[key] for key in ("i", "p") if key in scope and key in self.given["inherited"]}
        if variable:
            scope[variable[0]] = index - variable[1]

        def result(argument=None):
            key = name, argument, *scope.items()
            if key not in self.known:
                is_split = len(arguments) == 2 and isinstance(argument, complex)
                values = (argument.real, argument.imag) if is_split else argument
                named = dict(zip(arguments, values if len(arguments) == 2 else [values], strict=False))
                self.known[key] = self.value(body, scope | named)
            return self.known[key]

        return result if arguments else result()

    def indexed(self, name, index, scope):
        def has(key):
            return key in self.definitions or key in self.given

        if index[0] in ("name", "number") and index[1] not in scope and has(key := f"{name}_{index[1]}"):
            return self.symbol(key, scope)
        number = self.value(index, scope)
        if np.isscalar(number) and has(key := f"{name}_{number}"):
            return self.symbol(key, scope)
        if f"{name}_" not in self.definitions:
            return self.symbol(f"{name}_", scope)(number)
        if number != np.inf:
            return self.symbol(f"{name}_", scope, number)
        states = (self.indexed(name, ("number", k), scope) for k in count())
        before = next(states)
        while not np.all((state := next(states)) == before):
            before = state
        return state


def _defined(left):
    """The name, the index variable with its shift, and the arguments, if a left side is a symbol."""
    arguments = ()
    if left[0] == "call":
        names = left[2][1:] if left[2][0] == "tuple" else [left[2]]
        if any(name[0] != "name" for name in names):
            return None
        left, arguments = left[1], tuple(name[1] for name in names)
    match left:
        case ("name", name):
            return name, None, arguments
        case (r"\|", ("tuple", ("name", row), ("name", column))):
            return r"\|", None, (row, column)
        case ("_", ("name", name), ("name", "k" | "j" as variable)):
            return f"{name}_", (variable, 0), arguments
        case ("_", ("name", name), ("+", ("name", variable), ("number", shift))):
            return f"{name}_", (variable, shift), arguments
        case ("_", ("name", name), ("name" | "number", index)):
            return f"{name}_{index}", None, arguments
    return None
