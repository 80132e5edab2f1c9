"""The ways in which courses, TeX and pasted slides write each sign."""

import re
import unicodedata
from itertools import groupby

_SPELLINGS = {
    "⊖": r"Θ Ө ө ϴ Ɵ ⊝ (-) \ominus \Theta \circleddash",
    "⊕": r"Å ⨁ (+) \oplus",
    "∘": r"○ ◦ ° ⚬ \circ",
    "•": r"● ∙ · ⋅ \bullet \cdot",
    "⊛": r"∗ (*) \circledast",
    "⊗": r"Ä ⨂ \otimes",
    "⊙": r"⨀ (.) \odot",
    "\\": r"∖ \backslash \setminus \smallsetminus",
    "*": r"\ast",
    "×": r"\times",
    "/": r"÷ \div",
    "∩": r"Ç ⋂ & ∧ \cap \bigcap \wedge",
    "∪": r"È ⋃ ∨ \cup \bigcup \vee",
    "−": "-",
    "+": "",
    "=": r"≡ ≜ := == \equiv \triangleq",
    "∈": r"Î \in",
    "~": r"¬ ! \neg",
    "√": r"\sqrt",
    "{": r"\{ \lbrace",
    "}": r"\} \rbrace",
    "|": r"\vert \lvert \rvert",
    "(": "[",
    ")": "]",
    ";": r"\\",
    "hat": r"\hat \widehat \check",
    "frac": r"\frac \dfrac \tfrac",
    **dict.fromkeys(",_^'", ""),
}
SIGNS = {spelling: sign for sign, others in _SPELLINGS.items() for spelling in others.split()} | {
    sign: sign for sign in _SPELLINGS if not sign.isalpha()
}
LETTER_SIGNS = {"o": "∘", "U": "∪", "Q": "⊖", "θ": "⊖"}
"""These letters are operators where an operator must stand, and names elsewhere."""
TEX_NAMES = {r"\beta": "β", r"\theta": "θ", r"\infty": "∞", r"\alpha": "α", r"\delta": "δ", r"\gamma": "γ"}
TEX_STYLES = re.compile(r"\\(math[a-z]+|text[a-z]*|operatorname|boldsymbol|bm|bar|overline)(?![A-Za-z])\s*")
TEX_LAYOUT = re.compile(
    r"\\(left|right|[bB]igg?[lr]?|q?quad|displaystyle|limits|nonumber)(?![A-Za-z])|\\[,;:!()\[\]]|\$|&(?=\s*=)"
    r"|\\(begin|end)\{(equation|align|aligned|gather)\*?\}"
)
HAT, BAR = "\u0302", "\u0304"

_SAME = {
    **dict.fromkeys("−–—‐‑‒", "-"),
    **dict.fromkeys("’‘′´`ʹ", "'"),
    **dict.fromkeys("“”", '"'),
    **dict.fromkeys("\r\v\u2028\u2029", "\n"),
    **dict.fromkeys("ˆ\u030c", HAT),
    **{"″": "''", "،": ",", "؛": ";", "٫": ".", "\u0305": BAR, "∁": "c", "\u200c": ""},
    **{"\uf051": "⊖", "\uf06f": "∘", "\uf062": "β", "\uf071": "θ", "\uf0a2": "'", "\uf0b4": "×"},
    **dict(zip("АВСХАс", "ABCXAc", strict=True)),  # Cyrillic letters that look the same
}


def normalised(text: str) -> tuple[str, list[int]]:
    """The text in ordinary characters, and for each of them its position in the text as typed."""
    pieces: list[tuple[str, int]] = []
    for script, group in groupby(enumerate(text), lambda pair: _script_of(pair[1])):
        run = [(_ordinary(character), position) for position, character in group]
        pieces += [(script + "{", run[0][1]), *run, ("}", run[-1][1])] if script else run
    return "".join(piece for piece, _ in pieces), [position for piece, position in pieces for _ in piece]


def _script_of(character: str) -> str:
    return {"<sub>": "_", "<super>": "^"}.get(unicodedata.decomposition(character).partition(" ")[0], "")


def _ordinary(character: str) -> str:
    if character in _SAME:
        return _SAME[character]
    if "\uf020" <= character <= "\uf0ff":  # the Symbol font's code, moved to the private area
        character = chr(ord(character) - 0xF000)
    if unicodedata.category(character) == "Cf":  # direction marks and other invisible characters
        return ""
    if character.isdecimal():
        return str(int(character))
    if character in SIGNS:
        return character
    parts = unicodedata.normalize("NFKD", character)
    return parts if parts[1:] in (HAT, BAR) else unicodedata.normalize("NFKC", character).replace("−", "-")


def plain_name(name: str) -> str:
    """One spelling for B_1, B₁, B^{1} and B1, which is the last."""
    text = normalised(name)[0]
    if re.fullmatch(r"[^\W\d_]{2}\w*|[^\W\d_]_[^\W\d_]{3}\w*", text):
        return text
    if "_" in text and "^" in text:
        text = text.replace("^", "\0")
    return re.sub(r"[\s_^{}']", "", text).replace("\0", "^") + "'" * text.count("'")
