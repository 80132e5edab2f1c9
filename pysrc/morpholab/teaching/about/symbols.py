"""The meanings of the symbols that are used in several formulas."""

import re
from typing import NamedTuple

from morpholab.core.messages import Message


class Symbol(NamedTuple):
    tex: str
    pattern: str
    """A regular expression that finds the symbol in a formula's TeX."""
    meaning: Message


SYMBOLS = (
    Symbol("A", r"(?<![A-Za-z])A(?![A-Za-z])", Message("the object pixels of a binary picture")),
    Symbol("f", r"(?<![A-Za-z])f(?![A-Za-z]|\(g\))", Message("the picture's values")),
    Symbol(r"\mathrm{out}", r"\{out\}", Message("the result")),
    Symbol("p", r"\(p[ ),]|\{p[ :]", Message("a position: (row, column)")),
    Symbol(
        "B",
        r"(plus|minus|circ|bullet) (N |k|\\hat\{)?B",
        Message("the structuring element, as offsets from its origin"),
    ),
    Symbol(r"\hat{B}", r"\\hat\{B", Message("the structuring element, reflected through its origin")),
    Symbol("s(b)", r" s\(b\)", Message("the height of the structuring element at b; 0 if it is flat")),
    Symbol(r"L_\alpha", r"L_\{\\alpha", Message("a line at that angle")),
    Symbol(r"\ominus", r"\\ominus", Message("erosion")),
    Symbol(r"\oplus", r"\\oplus", Message("dilation")),
    Symbol(r"\circ", r"\\circ\b", Message("opening")),
    Symbol(r"\bullet", r"\\bullet", Message("closing")),
    Symbol(r"\circledast", r"\\circledast", Message("hit-or-miss: where a template matches")),
    Symbol(r"\otimes", r"\\otimes", Message("thinning by a template")),
    Symbol("X^c", r"\^c", Message("the complement, or the negative")),
    Symbol(r"\#X", r"\\#", Message("the number of members of X")),
    Symbol(r"X_\infty", r"[Xi]_\\infty", Message("the final state, when nothing changes any more")),
    Symbol(r"\leftarrow", r"\\leftarrow", Message("is replaced by")),
    Symbol("R_Y(X)", r"R_", Message("reconstruction: the parts of Y that are connected to X")),
    Symbol("D", r"\bD[( ]", Message("the distance to the background")),
    Symbol(r"\|v\|_\infty", r"\\\|_\\infty", Message("chessboard length")),
    Symbol(r"\gamma", r"\\gamma[ (]", Message("a path")),
    Symbol("W(p)", r"W\(p\)", Message("the window around p")),
    Symbol("v_{(i)}", r"v_\{\(", Message("the window's i-th smallest value")),
    Symbol(r"n \diamond v", r"\\diamond", Message("v, counted n times")),
    Symbol(r"\mathcal{N}(p)", r"\\mathcal\{N", Message("the eight neighbours")),
    Symbol(
        r"n_0, \dots, n_7", r"\bn_", Message("the neighbours, anticlockwise from the east; 1 means object")
    ),
    Symbol(
        "N, E, S, W", r"NES", Message("the neighbours to the north, east, south and west; 1 means object")
    ),
    Symbol(r"\nu(p)", r"\\nu\(", Message("the number of neighbours that are object pixels")),
    Symbol(
        r"\chi(p)",
        r"\\chi",
        Message("crossing number: the number of changes from 0 to 1 in one circuit around p"),
    ),
    Symbol("C(p)", r"C\(p\)", Message("Yokoi's connectivity number: the number of parts that p connects")),
    Symbol("P_i", r"P_i", Message("the condition of pass i")),
    Symbol(
        r"K \star f",
        r"\\star",
        Message("correlation: place the mask on each pixel as written, multiply and add"),
    ),
    Symbol(r"G_\sigma", r"G_\{?\\sigma", Message("the Gaussian mask")),
    Symbol("h(g)", r"\bh\([gi]\)", Message("the number of pixels at level g")),
    Symbol("t(g)", r"\bt(\([gu]\)|_\\mathrm)", Message("the number of pixels up to level g")),
    Symbol("N", r"N - t|\{N\} -|cdot N", Message("the total number of pixels")),
    Symbol(
        "m(g), M", r"m\(g\) - M", Message("the mean of the pixels up to level g, and the mean of all pixels")
    ),
    Symbol("x, y", r"\(x, y\)|x_i|x\^p", Message("the column and the row")),
    Symbol(r"d(p, \overline{ab})", r"\\overline", Message("the distance from p to the segment")),
    Symbol(r"\mu_{ij}", r"\\mu_", Message("a moment about the centroid")),
    Symbol("H", r"\bH\(", Message("the accumulator, which counts the votes")),
)


def symbols_in(tex: str) -> list[Symbol]:
    return [symbol for symbol in SYMBOLS if re.search(symbol.pattern, tex)]
