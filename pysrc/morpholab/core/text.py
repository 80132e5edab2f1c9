"""Text as editors and spreadsheets save it, and text that has to stay text."""

import codecs
import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence

_MARKED = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1f]")


def decoded(data: bytes) -> str | None:
    """The text in a file; None if it holds something else.

    Windows code pages agree on all that a number is made of, the dash for a minus included. They differ in
    letters, so a title in Vietnamese or Persian may come out wrong where the numbers cannot.
    """
    # Unmarked UTF-16 shows by where the zero halves of its digits and spaces lie.
    even, odd = data[:400:2].count(0), data[1:400:2].count(0)
    guess = "utf-16-le" if odd > even else "utf-16-be" if even else "utf-8-sig"
    encoding = next((name for mark, name in _MARKED if data.startswith(mark)), guess)
    try:
        text = data.decode(encoding)
    except UnicodeError:
        text = data.decode("cp1252", "replace")
    text = text.rstrip("\x1a")  # the end-of-file mark of DOS
    return None if _CONTROL.search(text) else text


_LOOKALIKES = (
    dict.fromkeys("−–—‐‑‒﹣", "-")
    | dict.fromkeys("\ufeff\u200b\u200c\u200e\u200f\u061c\u202a\u202b\u202c\u2066\u2067\u2069٬", "")
    | dict.fromkeys("\r\x0b\x0c\x85\u2028\u2029", "\n")
    | dict.fromkeys("“”„", '"')
    | {chr(code + 0xFEE0): chr(code) for code in range(0x21, 0x7F)}  # full-width forms
    | {"٫": ".", "،": ",", "؛": ";", "…": "...", "∞": "inf"}
)


def plain(text: str) -> str:
    """The text with ASCII's digits, signs, spaces and line ends in place of any others."""
    table = dict(_LOOKALIKES)
    for letter in set(text):
        if (category := unicodedata.category(letter)) in ("Nd", "Zs"):
            table[letter] = " " if category == "Zs" else str(unicodedata.digit(letter))
    return text.replace("\r\n", "\n").translate(str.maketrans(table))


def csv_text(names: Sequence[str], rows: Iterable[Mapping[str, object]]) -> str:
    """A table in which text stays text, whether a spreadsheet splits it at commas, semicolons or tabs."""
    lines = (names, *([row.get(name) for name in names] for row in rows))
    return "".join((",".join(map(_csv_cell, line)) or '""') + "\r\n" for line in lines)


# Quotation marks count only at the start of a field. To a spreadsheet that splits at semicolons or tabs, ours
# are in the middle of one, so for it a new cell may begin after any such mark or line end inside our text.
_FORMULA_START = re.compile(r"""^(?=[\t\r])|(?<![^;\t\r\n])(?=[\s"]*+[=+\-@＝＋－＠])""")


def _csv_cell(value: object) -> str:
    if not isinstance(value, str):
        return "" if value is None else str(value)
    text = _FORMULA_START.sub("'", value)
    return '"' + text.replace('"', '""') + '"' if re.search(r'[,;"\t\r\n]', text) else text
