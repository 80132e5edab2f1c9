"""Cutting a formula into the parser's tokens, whichever way it is spelled."""

import re
from collections.abc import Collection
from typing import NamedTuple

from morpholab.core.messages import Message, note_once, quoted, suggestion
from morpholab.core.registry import OPERATIONS
from morpholab.core.shapes import SHAPES
from morpholab.formulas import spellings
from morpholab.formulas.spellings import BAR, HAT, LETTER_SIGNS, SIGNS, TEX_NAMES
from morpholab.formulas.syntax import INDEX_LETTERS, FormulaError, Span


class Token(NamedTuple):
    type: str
    text: str
    span: Span


_TYPES = {
    **dict.fromkeys("⊖⊕∘•⊛⊗⊙\\*×/", "PRODUCT"),
    **{"∩": "CAP", "∪": "SUM", "+": "SUM", "−": "MINUS", "=": "EQUALS", "∈": "IN", ";": "END", ",": "COMMA"},
    **{"(": "OPEN", ")": "CLOSE", "{": "BEGIN", "}": "FINISH", "_": "SUB", "^": "SUP", "'": "PRIME"},
    **{"~": "NOT", "√": "ROOT", "hat": "HAT", "frac": "FRAC"},
}
_ENDS_OPERAND = ("NAME", "NUMBER", "LITERAL", "CLOSE", "FINISH", "PRIME", "ACCENT", "BAR_CLOSE")
_BINARY = ("PRODUCT", "CAP", "SUM", "MINUS", "EQUALS")
_SIGN = re.compile(
    "|".join(
        re.escape(one) for one in sorted(SIGNS, key=len, reverse=True) if not re.match(r"\\[A-Za-z]", one)
    )
)
_LETTER = rf"[^\W\d_θ{''.join(one for one in SIGNS if one.isalpha())}]"
_WORD = re.compile(rf"{_LETTER}(?:{_LETTER}|\d)+(?:_{_LETTER}{{2,}}\d*)*|{_LETTER}|[θ∞]")
_PAIR = r"\(\s*-?\d+\s*,\s*-?\d+\s*\)"
_LITERAL = re.compile(
    r"\"[^\"\n]*\"|'[^'\n]+'"
    r"|\\begin\{(?P<matrix>[pbB]?matrix|array)\}(?s:.*?)\\end\{(?P=matrix)\}"
    rf"|(?:(?:{'|'.join(SHAPES)}):\d+(?:[.:x×]-?\d+)*|[01x]{{3,}}(?:/[01x]{{3,}}){{2,}}|[01x/]+(?=@)"
    r"|\[(?:[-\d\s.,;/x]|\[[-\d\s.,;x]*\])+\])(?:@-?\d+,-?\d+)?"
    rf"|\\?\{{\s*{_PAIR}(?:\s*[,;]\s*{_PAIR})*\s*\\?\}}"
)
_INDEX = f"[{''.join(INDEX_LETTERS)}]"
_FLAT_NAME = re.compile(rf"([A-Z])(\d+|{_INDEX})?({_INDEX})?(c)?")
_IGNORED = re.compile(
    r"[^\S\n]+|\.(?=\s*($|\n|;))|=\s*\??\s*$|,?\s*until\b[^;\n=]*=[^;\n=,]*"
    rf"|,?[^\S\n]*(for\s+)?{_INDEX}\s*=\s*(\d+\s*,\s*)+(\.\.\.|\\[lc]?dots)"  # k = 1, 2, 3, ...
)


def scan(formula: str, known: Collection[str]) -> list[Token]:
    """The tokens. A word in `known` is one name, even if it looks like flat scripts, as Ac does."""
    return _Scanner(formula, known).scan()


class _Scanner:
    def __init__(self, formula: str, known: Collection[str]) -> None:
        self.text, self.positions = spellings.normalised(formula)
        self.known = known
        self.tokens: list[Token] = []
        self.at = 0
        self.brackets: list[str] = []
        """What is open: "(", "{", "|", "call", or "style" for the braces of a command such as \\mathbf."""

    def scan(self) -> list[Token]:
        while self.at < len(self.text):
            if not (self._layout() or self._literal() or self._number() or self._word()):
                self._sign()
        if self.tokens and self._last == "END":
            self.tokens.pop()
        return self.tokens

    @property
    def _last(self) -> str:
        return self.tokens[-1].type if self.tokens else "END"

    @property
    def _in_script(self) -> bool:
        return self._last in ("SUB", "SUP")

    @property
    def _after_operand(self) -> bool:
        return self._last in _ENDS_OPERAND

    def _match(self, pattern: str | re.Pattern[str]) -> str:
        found = re.compile(pattern).match(self.text, self.at)
        return found[0] if found else ""

    def _span(self, length: int) -> Span:
        """Of the next characters. With length 0, the character before stands in."""
        return self.positions[self.at - (length == 0)], self.positions[self.at + length - 1] + 1

    def _add(self, type: str, text: str = "", length: int | None = None) -> None:
        length = len(text) if length is None else length
        if type in ("NAME", "OPEN", "BEGIN", "HAT", "LITERAL") and self._after_factor(type):
            self.tokens.append(Token("TIMES", "", self._span(0)))
        if type in _BINARY and type != "MINUS" and self._last == "END" and self.tokens:
            self.tokens.pop()  # a line that starts with an operator continues the one before
        self.tokens.append(Token(type, text, self._span(length)))
        self.at += length

    def _after_factor(self, coming: str) -> bool:
        """Whether a number has just ended that multiplies what comes: 2B, k B, (1/9)H or \\frac{1}{9}H."""
        types = " ".join(token.type for token in self.tokens[-8:])
        if re.search(r"(?<!SUB |SUP )NUMBER$", types):
            return True
        if re.search(r"(?<!SUB |SUP )NAME$", types):
            return coming != "OPEN" and self.tokens[-1].text in INDEX_LETTERS
        return bool(re.search(r"(OPEN NUMBER PRODUCT NUMBER CLOSE|FRAC( BEGIN NUMBER FINISH){2})$", types))

    def _layout(self) -> bool:
        if skipped := self._match(_IGNORED) or self._match(spellings.TEX_LAYOUT):
            self.at += len(skipped)
        elif (style := self._match(spellings.TEX_STYLES)) or self._match(BAR):
            if not style or style.startswith((r"\bar", r"\overline")):
                note_once(
                    "A bar over a letter is ignored. For the complement, write {example}.", example="A^c"
                )
            self.at += len(style or BAR)
            if style and self._match("{"):
                self.brackets.append("style")
                self.at += 1
        elif self._match("}") and self.brackets[-1:] == ["style"]:
            self.brackets.pop()
            self.at += 1
        elif self._match("\n"):
            if self._after_operand and not self.brackets:
                self._add("END", "\n")
            else:
                self.at += 1
        else:
            return False
        return True

    def _literal(self) -> bool:
        text = "" if self._in_script else self._match(_LITERAL)
        if not text or (text[0] == "'" and self._after_operand):
            return False
        self._add("LITERAL", text[1:-1] if text[0] in "\"'" else text, len(text))
        return True

    def _number(self) -> bool:
        if self._last == "ACCENT" and self._match(r"(?<!\s)\d"):  # B̂2
            self._add("SUB")
        if text := self._match(r"\d+" if self._in_script else r"(\d+(\.\d+)?|\.\d+)(e-?\d{1,2}\b)?"):
            self._add("NUMBER", text)
        return bool(text)

    def _word(self) -> bool:
        whole = self._match(r"[a-z][a-z_\d]*")
        if self.brackets[-1:] == ["call"] and (key := self._match(r"[a-z][a-z_\d]*\s*=")):
            self._add("KEY", whole, len(key))
            return True
        if whole in OPERATIONS or (whole in self.known and not self._in_script):
            word = max(whole, self._match(_WORD), key=len)
        elif not (word := self._match(_WORD)):
            return False
        after_big = [token.type for token in self.tokens[-2:]] in (["SUB", "NAME"], ["SUP", "NAME"])
        if self._in_script:
            self._script(word)
        elif word == "U" and self._match("U_") and (not self._after_operand or after_big):
            self._add("BIG", "∪", 1)
        elif (
            self._after_operand and self._match(r"[oUQθ](?![a-z])") and not (after_big and word in self.known)
        ):
            self._add(_TYPES[LETTER_SIGNS[word[0]]], LETTER_SIGNS[word[0]])
        elif self._last in ("CLOSE", "ACCENT", "PRIME") and self._match(r"(?<!\s)[a-z](?![a-z])"):
            self._add("SUP" if word[0] == "c" else "SUB")  # (A ⊖ B)c and (A)z
        elif word in self.known and not self._match(rf"[A-Z]{_INDEX}[-+]\d"):
            self._add("NAME", word)
        else:
            self._flat_name(word)
        return True

    def _script(self, word: str) -> None:
        """A script without braces. X_k-1 is X_{k-1}."""
        if self._last == "SUB" and self._match(rf"{_INDEX}[-+]\d"):
            self._add("BEGIN")
            self.tokens.append(Token("NAME", word, self._span(1)))
            self.at += 1
            self._add("MINUS" if self._match("-") else "SUM", "−" if self._match("-") else "+")
            self._add("NUMBER", self._match(r"\d+"))
            self._add("FINISH")
        else:
            self._add("NAME", word if self._match(r"[a-z]{3}") else word[0])

    def _flat_name(self, word: str) -> None:
        """A name whose scripts may have been pasted flat, or that is joined to the next sign."""
        if re.fullmatch(rf"{_INDEX}[A-Z]\d*|[A-Z][oUQ][A-Z]\d*c?", word):  # kB and AoB
            self._add("NAME", word[0])
        elif flat := _FLAT_NAME.fullmatch(word):
            self._add("NAME", flat[1])
            if flat[2]:
                self._add("SUB")
                if flat[2].isdigit():
                    self._add("NUMBER", flat[2])
                else:
                    self._script(flat[2])
            while script := self._match(rf"({_INDEX}|c)(?![a-bd-z])"):
                self._add("SUP")
                self._add("NAME", script)
        elif word.endswith("c") and word[:-1] in self.known:
            self._add("NAME", word[:-1])
            self._add("SUP")
        else:
            self._add("NAME", word)

    def _sign(self) -> None:
        command = self._match(r"\\[A-Za-z]+")
        if command in TEX_NAMES:
            return self._add("NAME", TEX_NAMES[command], len(command))
        if self._match(HAT):
            return self._add("ACCENT", HAT)
        if self._match(r"\^\s*(\\prime|\{\s*\\prime\s*\})"):
            return self._add("PRIME", "'", len(self._match(r"\^\s*(\\prime|\{\s*\\prime\s*\})")))
        if command not in SIGNS and re.fullmatch(r"\\[a-z]{2}.*", command):
            commands = [one for one in SIGNS if re.match(r"\\[a-z]", one)]
            raise FormulaError(
                self._span(len(command)),
                Message(
                    "The TeX command {name} is not known here. {advice}",
                    name=quoted(command),
                    advice=suggestion(command, commands),
                ),
            )
        if not (spelling := command if command in SIGNS else self._match(_SIGN)):
            raise FormulaError(
                self._span(1),
                Message(
                    "The character {character} has no meaning here. Delete it, or use one of {signs}.",
                    character=quoted(self.text[self.at].encode(errors="replace").decode()),
                    signs="⊖ ⊕ ∘ • ⊛ ∩ ∪ −",
                ),
            )
        sign = SIGNS[spelling]
        if sign == "|":
            return self._bar(len(spelling))
        type = _TYPES[sign]
        if sign in "∪∩" and self._match(rf"{re.escape(spelling)}\s*(_|\\limits)"):
            type = "BIG"
        elif sign == "," and not self.brackets:
            type = "END"
        elif sign in "({":
            self.brackets.append("call" if sign == "(" and self._last == "NAME" else sign)
        elif sign in ")}" and self.brackets:
            self.brackets.pop()
        if type == "END" and self._last == "END":
            self.at += len(spelling)
            return None
        return self._add(type, sign, len(spelling))

    def _bar(self, length: int) -> None:
        """| opens or closes an absolute value. Between two sets it is the union."""
        if not self._after_operand:
            self.brackets.append("|")
            self._add("BAR_OPEN", "|", length)
        elif self.brackets[-1:] == ["|"]:
            self.brackets.pop()
            self._add("BAR_CLOSE", "|", length)
        else:
            self._add("SUM", "∪", length)
