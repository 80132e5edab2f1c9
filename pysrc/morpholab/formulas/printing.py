"""A part of a formula as text and as TeX, in one standard spelling."""

from collections.abc import Callable
from typing import NamedTuple

from morpholab.formulas.spellings import HAT, TEX_NAMES
from morpholab.formulas.syntax import Node

_TEX_SIGNS = {
    **{"⊖": r"\ominus", "⊕": r"\oplus", "∘": r"\circ", "•": r"\bullet", "⊛": r"\circledast"},
    **{"⊗": r"\otimes", "⊙": r"\odot", "\\": r"\setminus", "×": r"\times", "∩": r"\cap", "∪": r"\cup"},
    **{"−": "-", "∈": r"\in"},
    **{letter: f"{{{command}}}" for command, letter in TEX_NAMES.items()},
}
_FORMS = {
    "group": ("({})", "({})"),
    "tuple": ("({})", "({})"),
    "sequence": ("{{{}}}", r"\{{{}\}}"),
    "negative": ("−{}", "-{}"),
    "complement": ("{}^c", "{{{}}}^c"),
    "absolute": ("|{}|", "|{}|"),
    "root": ("√({})", r"\sqrt{{{}}}"),
}


class Printed(NamedTuple):
    text: str
    tex: str


def printed_word(word: str) -> Printed:
    letters = word.rstrip("'")
    if len(letters) == 1:
        return Printed(word, _TEX_SIGNS.get(letters, letters) + word[len(letters) :])
    return Printed(word, r"\mathrm{" + _escaped(letters) + "}" + word[len(letters) :])


def _escaped(text: str) -> str:
    return "".join("\\" + one if one in "_{}&%#$" else " " if one in "\\^~\n" else one for one in text)


def with_scripts(base: Printed, sub: Printed | None, sup: Printed | None) -> Printed:
    text, tex = base
    for mark, script in (("_", sub), ("^", sup)):
        if script is not None:
            text += mark + (script.text if script.text.isalnum() else f"{{{script.text}}}")
            tex += f"{mark}{{{script.tex}}}"
    return Printed(text, tex)


def joined(sign: str, parts: list[Printed]) -> Printed:
    return Printed(
        f" {sign} ".join(one.text for one in parts),
        f" {_TEX_SIGNS.get(sign, sign)} ".join(one.tex for one in parts),
    )


def printed(node: Node, substitute: Callable[[Node], Printed | None]) -> Printed:
    """`substitute` gives what to show in place of a node, such as the present value of k."""
    if (shown := substitute(node)) is not None:
        return shown
    parts = [printed(part, substitute) for part in node.parts]
    sub, sup = (None if script is None else printed(script, substitute) for script in (node.sub, node.sup))
    text, tex = (", ".join(one[side] for one in parts[node.kind == "call" :]) for side in (0, 1))
    match node.kind:
        case "name":
            return with_scripts(printed_word(node.label), sub, sup)
        case "number":
            return Printed(node.label, node.label)
        case "literal":
            return Printed(f'"{node.label}"', rf"\text{{{_escaped(node.label)}}}")
        case "sign" | "chain":
            return joined(node.label or "=", parts)
        case "times":
            return Printed(parts[0].text + parts[1].text, parts[0].tex + parts[1].tex)
        case "reflection":
            is_letter = node.parts[0].kind == "name" and len(node.parts[0].label.rstrip("'")) == 1
            marked = text[0] + HAT + text[1:] if is_letter else f"({text}){HAT}"
            return Printed(marked, rf"\{'hat' if is_letter else 'widehat'}{{{tex}}}")
        case "translation" | "power":
            base = Printed(parts[0].text, f"{{{parts[0].tex}}}")
            return with_scripts(base, *((parts[1], None) if node.kind == "translation" else (None, parts[1])))
        case "call":
            return Printed(f"{parts[0].text}({text})", f"{parts[0].tex}({tex})")
        case "keyword":
            return Printed(f"{node.label}={text}", f"{printed_word(node.label).tex}={tex}")
        case "big":
            sign = Printed("⋃", r"\bigcup") if node.label == "∪" else Printed("⋂", r"\bigcap")
            head = with_scripts(sign, sub, sup)
            return Printed(f"{head.text} {text}", f"{head.tex} {tex}")
    text_form, tex_form = _FORMS[node.kind]
    return Printed(text_form.format(text), tex_form.format(tex))
