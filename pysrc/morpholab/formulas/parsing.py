"""The grammar of formulas, and the tree that it builds."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from functools import cache
from typing import TYPE_CHECKING, Any, cast

from morpholab.core.messages import Message, quoted
from morpholab.formulas.syntax import MAX_LENGTH, MAX_NESTING, FormulaError, Node, NodeKind, Span, too_deep
from morpholab.formulas.tokens import Token, scan

if TYPE_CHECKING:
    import lark

_GRAMMAR = """
line: sum (EQUALS sum)*                           -> chain
?sum: term | sum (SUM | MINUS) term               -> sign
?term: meet | BIG SUB script (SUP script)? term   -> big
?meet: product | meet CAP product                 -> sign
?product: factor | product PRODUCT factor         -> sign
?factor: postfix
    | postfix TIMES factor                        -> times
    | MINUS factor                                -> negative
    | NOT factor                                  -> complement
?postfix: atom
    | postfix SUB script                          -> subscript
    | postfix SUP script                          -> superscript
    | postfix PRIME                               -> prime
    | postfix ACCENT                              -> reflection
    | postfix OPEN argument (COMMA argument)* CLOSE -> call
?argument: sum | KEY sum                          -> keyword
?atom: word
    | LITERAL                                     -> literal
    | OPEN sum (COMMA sum)* CLOSE                 -> group
    | BEGIN sum (COMMA sum)* FINISH               -> sequence
    | BAR_OPEN sum BAR_CLOSE                      -> absolute
    | HAT atom                                    -> reflection
    | ROOT atom                                   -> root
    | FRAC atom atom                              -> fraction
?script: word
    | OPEN sum (COMMA sum)* CLOSE                 -> script
    | BEGIN sum (COMMA sum)* FINISH               -> script
    | BEGIN sum (EQUALS | IN) sum FINISH          -> limit
word: NAME -> name | NUMBER -> number
%declare NAME NUMBER LITERAL KEY EQUALS IN SUM MINUS CAP PRODUCT TIMES NOT BIG SUB SUP PRIME ACCENT HAT ROOT
%declare FRAC OPEN CLOSE BEGIN FINISH BAR_OPEN BAR_CLOSE COMMA
"""
_FUNCTIONS: dict[str, NodeKind] = {"abs": "absolute", "sqrt": "root", "hat": "reflection"}
_CLOSERS = {"OPEN": "CLOSE", "BEGIN": "FINISH", "BAR_OPEN": "BAR_CLOSE"}


@cache
def _parser() -> "lark.Lark":
    import lark  # the page downloads it on first need

    class ReadyTokens(lark.lexer.Lexer):
        def __init__(self, settings: object) -> None:
            pass

        def lex(self, tokens: Any) -> Iterator[lark.Token]:  # type: ignore[override]
            return (lark.Token(token.type, token) for token in tokens)

    return lark.Lark(_GRAMMAR, start="line", parser="lalr", lexer=ReadyTokens)


def parse(formula: str, known: Collection[str] = ()) -> list[Node]:
    """A chain for each line. `known` holds the names of the givens."""
    if not isinstance(formula, str):
        raise FormulaError((0, 0), Message("A formula is text, such as {example}.", example='"A ⊖ B"'))
    if len(formula) > MAX_LENGTH:
        raise FormulaError(
            (MAX_LENGTH, len(formula)),
            Message("The formula is longer than {limit} characters. Shorten it.", limit=MAX_LENGTH),
        )
    lines: list[list[Token]] = [[]]
    tokens = scan(formula, known)
    if not tokens:
        raise FormulaError(
            (0, 0), Message("The formula is empty. Write one, such as {example}.", example="A ⊖ B")
        )
    for token in tokens:
        if token.type == "END":
            lines.append([])
        else:
            lines[-1].append(token)
    return [_parse_line(line, formula) for line in lines]


def _parse_line(tokens: list[Token], formula: str) -> Node:
    import lark

    _check_brackets(tokens)
    try:
        return _node(_parser().parse(cast(Any, tokens)), 0)
    except lark.UnexpectedToken as error:
        at_end = error.token.type == "$END"
        token = tokens[-1] if at_end else error.token.value
        text = quoted(formula[slice(*token.span)])
        if at_end:
            message = Message("The line ends after {text}. Add what follows it, or delete it.", text=text)
        elif "PRODUCT" in error.expected and token.type in ("NAME", "NUMBER", "LITERAL", "BEGIN", "HAT"):
            message = Message("An operator is missing before {text}. Add one, such as ⊕ or ∩.", text=text)
        elif "NAME" in error.expected:
            message = Message("A name or a number is missing before {text}. Add it.", text=text)
        else:
            message = Message("{text} cannot stand here. Delete it, or check the brackets.", text=text)
        raise FormulaError(token.span, message) from None


def _check_brackets(tokens: list[Token]) -> None:
    opened: list[Token] = []
    for token in tokens:
        if token.type in _CLOSERS:
            opened.append(token)
        elif token.type in _CLOSERS.values():
            if not opened:
                raise FormulaError(
                    token.span, Message("This bracket was never opened. Delete it, or add the opening one.")
                )
            if _CLOSERS[opened[-1].type] != token.type:
                break
            opened.pop()
    if opened:
        raise FormulaError(opened[-1].span, Message("This bracket is never closed. Add the closing one."))


def _node(tree: Any, depth: int) -> Node:
    """Lark's tree as ours."""
    if depth > MAX_NESTING:
        raise too_deep(next(one for one in tree.iter_subtrees() if _tokens(one)).children[0].value.span)
    tokens = _tokens(tree)
    parts = tuple(_node(child, depth + 1) for child in tree.children if hasattr(child, "children"))
    spans = [one.span for one in tokens] + [one.span for one in parts]
    span = min(start for start, _ in spans), max(end for _, end in spans)
    match tree.data:
        case "name" | "number" | "literal" | "sign" | "keyword":
            return Node(tree.data, span, tokens[0].text, parts)
        case "limit":
            return Node("sign", span, tokens[1].text, parts)
        case "fraction":
            return Node("group", span, parts=(Node("sign", span, "/", tuple(map(_unbraced, parts))),))
        case "big":
            upper = parts[1] if len(parts) == 3 else None
            body = (
                _translated_by(parts[0].parts[0].label, parts[-1])
                if parts[0].label == "∈" and parts[0].parts
                else parts[-1]
            )
            return Node("big", span, tokens[0].text, (body,), parts[0], upper)
        case "group" | "script" if len(parts) > 1:
            return Node("tuple", span, parts=parts)
        case "script":
            return parts[0].bare
        case "subscript" | "superscript" | "prime":
            return _with_script(_unbraced(parts[0]), tree.data, parts[-1], span)
        case "reflection" | "root":
            return Node(tree.data, span, parts=(_unbraced(parts[0]).bare,))
        case "call" if len(parts) == 2 and parts[0].label in _FUNCTIONS and parts[1].kind != "keyword":
            return Node(_FUNCTIONS[parts[0].label], span, parts=parts[1:])
        case "call" if parts[0].kind == "sequence":
            return Node("call", span, parts=(_unbraced(parts[0]), *parts[1:]))
    return Node(cast(NodeKind, tree.data), span, parts=parts)


def _translated_by(letter: str, node: Node) -> Node:
    """Under ⋃_{b∈B}, A_b is A moved by b."""
    if node.kind == "name" and node.sub is not None and any(one.label == letter for one in node.sub.walk()):
        return Node("translation", node.span, parts=(replace(node, sub=None), node.sub))
    return replace(node, parts=tuple(_translated_by(letter, part) for part in node.parts))


def _tokens(tree: Any) -> list[Token]:
    return [child.value for child in tree.children if not hasattr(child, "children")]


def _unbraced(node: Node) -> Node:
    """Where TeX's braces only group, they are not a sequence."""
    if node.kind != "sequence" or len(node.parts) > 1:
        return node
    return node.parts[0] if node.parts[0].kind in ("name", "number") else replace(node, kind="group")


def _with_script(base: Node, place: str, script: Node, span: Span) -> Node:
    """A script is part of a name, or else a complement, a translation or a power."""
    if place == "superscript" and script.is_plain_name and script.label in ("c", "C"):
        return Node("complement", span, parts=(base,))
    if base.kind in ("reflection", "complement") and base.parts[0].kind == "name" and script.kind != "tuple":
        return replace(base, span=span, parts=(_with_script(base.parts[0], place, script, span),))
    if base.kind == "name":
        if place == "prime":
            return replace(base, span=span, label=base.label + "'")
        if place == "subscript" and base.sub is None and script.kind != "tuple":
            return replace(base, span=span, sub=script)
        if place == "superscript" and base.sup is None:
            return replace(base, span=span, sup=script)
    if place == "prime":
        raise FormulaError(span, Message("A prime belongs to a name, as in B'. Move it or delete it."))
    return Node("translation" if place == "subscript" else "power", span, parts=(base, script))
