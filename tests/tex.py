"""Parsing the TeX of formulas.toml into trees: tuples that start with the kind of node.

Only what tests/notation.py can evaluate is understood. Anything else raises `SyntaxError`.
"""

import re
from functools import cache

_SPACING = r"\\(?:big|Big|left|right|quad)(?![a-z])|(?<!\\)\\[,; ]|°"
_WORD = r"\\(?:mathrm|mathtt|mathcal|operatorname\*?)\{([\w\\]+)\}"
_TOKEN = re.compile(rf"{_WORD}|\\(?:begin|end)\{{\w+\}}|\\[a-zA-Z]+|\\.|\d+(?:\.\d+)?|\S")
_RELATIONS = ("=", "<", ">", r"\le", r"\ge", r"\ne", r"\in", r"\notin", r"\subseteq")
_LEVELS = (
    (r"\lor", r"\land"),
    _RELATIONS,
    ("+", "-", r"\cup", r"\cap"),
    (r"\oplus", r"\ominus", r"\circ", r"\bullet", r"\circledast", r"\otimes", r"\odot", r"\star"),
    (r"\cdot", "/"),
)
_PRODUCT = len(_LEVELS) - 1
_OVER = ("sum", "min", "max", "argmax", "argmin", "bigcup", "mean", "median")
_BRACKETS = {"(": ")", "{": "}", "[": "]", "|": "|", r"\|": r"\|", r"\lfloor": r"\rfloor"}
_ENDS = {*_BRACKETS.values(), r"\}", ",", ":", "&", "\\\\", "", r"\forall", r"\leftarrow", r"\mapsto"}
_ENDS |= {r"\propto", *(mark for level in _LEVELS for mark in level)}


@cache
def parse(tex):
    """A statement as (left, sign, right), or an expression as (tree, None, None)."""
    parser = _Parser(tex)
    left = parser.expression(2)
    sign = parser.take() or None
    right = sign and parser.expression()
    if parser.next or sign not in (None, "=", ":", r"\leftarrow", r"\mapsto", r"\propto"):
        raise SyntaxError(tex)
    return left, sign, right


class _Parser:
    def __init__(self, tex):
        tex = re.sub(_SPACING, " ", tex).replace("X^i_", r"\mathrm{Xi}_")
        tex = re.sub(r"\\t?frac(\d)(\d)", r"\\frac{\1}{\2}", tex).replace(r"\tfrac", r"\frac")
        tex = tex.replace(r"\mathcal{N}", r"\mathrm{neighbours}")
        self.tokens = [found[1].replace("\\", "") if found[1] else found[0] for found in _TOKEN.finditer(tex)]

    @property
    def next(self):
        return self.tokens[0] if self.tokens else ""

    def take(self):
        return self.tokens.pop(0) if self.tokens else ""

    def skip(self, token):
        return self.next == token and bool(self.take())

    def list_until(self, *ends):
        items = [self.expression()]
        while self.skip(","):
            items.append(self.expression())
        if (end := self.take()) not in ends:
            raise SyntaxError(f"{end} in place of {ends}")
        return tuple(items), end

    def expression(self, level=0):
        if level == _PRODUCT:
            return self.product()
        tree = ("-", ("number", 0), self.expression(3)) if level == 2 and self.skip("-") else None
        tree, chain = tree or self.expression(level + 1), []
        while self.next in _LEVELS[level]:
            sign, right = self.take(), self.expression(level + 1)
            chain.append((sign, tree, right))
            tree = right if sign in _RELATIONS else chain.pop()
        for at, relation in enumerate(chain):  # a < b < c
            tree = (r"\land", tree, relation) if at else relation
        if level == 0 and self.skip(r"\forall"):
            return "all", tree, (self.expression(),)
        return tree

    def product(self):
        tree = self.factor()
        while self.next in _LEVELS[_PRODUCT] or not (self.next in _ENDS or self.next.startswith(r"\end")):
            tree = self.take() if self.next in _LEVELS[_PRODUCT] else r"\cdot", tree, self.factor()
        return tree

    def factor(self):
        tree = self.atom()
        while self.next in ("^", "_") or (self.next == "(" and tree[0] in ("name", "_")):
            if self.next == "(":
                tree = "call", tree, self.atom()
            else:
                tree = self.take(), tree, self.atom(is_script=True)
        return tree

    def atom(self, *, is_script=False):
        token = self.take()
        name = token.removeprefix("\\")
        if token in _BRACKETS:
            items, _ = self.list_until(_BRACKETS[token])
            inner = items[0] if len(items) == 1 else ("tuple", *items)
            return inner if token in "({[" else (token, inner)
        if token == r"\{":
            head, end = self.list_until(":", r"\}")
            return ("set", head[0], self.list_until(r"\}")[0]) if end == ":" else ("members", *head)
        if token.startswith(r"\begin"):
            return self.environment(token)
        if name in _OVER and self.next == "_" and not is_script:
            return self.big_operator(name)
        if token == r"\frac":
            return "/", self.atom(), self.atom()
        if token in (r"\sqrt", r"\hat"):
            return "call", ("name", name), self.atom()
        if token == r"\#":
            return "call", ("name", "count"), self.factor()
        if token[:1].isdigit():
            return "number", float(token) if "." in token else int(token)
        if token in _ENDS or not name.isidentifier():
            raise SyntaxError(f"unexpected {token}")
        return "name", name

    def big_operator(self, name):
        self.take()
        clauses, end = self.list_until("}", ":") if self.skip("{") else ((self.atom(),), "}")
        clauses += self.list_until("}")[0] if end == ":" else ()
        if clauses[0][0] == "=":  # from one number to another, or through a list
            (_, variable, first), *further = clauses
            if ("name", "dots") in further:
                return "over", name, ((r"\in", variable, ("range", first, further[-1])),), self.product()
            values = ("range", first, self.atom()) if self.skip("^") else ("members", first, *further)
            clauses = ((r"\in", variable, values),)
        return "over", name, clauses, self.product()

    def environment(self, begin):
        rows, end = [[]], ""
        while not end.startswith(r"\end"):
            [cell], end = self.list_until("&", "\\\\", begin.replace("begin", "end"))
            rows[-1].append(cell)
            rows += [[]] if end == "\\\\" else []
        return "cases" if "cases" in begin else "matrix", *map(tuple, rows)
