"""The vector primitives of pysrc/morpholab/kernels, assembled as a shared library that `ctypes` can load."""

import wasmtime

from tools.environment import ROOT

_KERNELS = ROOT / "pysrc" / "morpholab" / "kernels"
_HEADER = r'(@custom "dylink.0" (before first) "\01\04\00\00\00\00") (import "env" "memory" (memory 0))'


def _of_floats(lanes: str) -> str:
    """The plain min and max are slow on x86. These are not, and both orders together keep NaN."""
    either = f"{lanes}.p{{0}}"
    return f"local.set $y local.tee $x local.get $y {either} local.get $y local.get $x {either} v128.or"


# dtype: the instructions for an extreme ({} is min or max), and log2 of the item size
_LANE_TYPES = {
    "uint8": ("i8x16.{}_u", 0),
    "uint16": ("i16x8.{}_u", 1),
    "int32": ("i32x4.{}_s", 2),
    "float32": (_of_floats("f32x4"), 2),
    "float64": (_of_floats("f64x2"), 3),
}
_WEIGHINGS = {
    "add": ("f64x2.mul", "f64x2.add", "0"),
    "minimum": ("f64x2.add", _of_floats("f64x2").format("min"), "inf"),
    "maximum": ("f64x2.add", _of_floats("f64x2").format("max"), "-inf"),
}


def simd_module() -> bytes:
    fold, weigh, gradient = (
        (_KERNELS / name).read_text("utf-8") for name in ("fold.wat", "weigh.wat", "gradient.wat")
    )
    functions = [
        fold.format(name=f"fold_{dtype}", minimum=code.format("min"), maximum=code.format("max"), shift=shift)
        for dtype, (code, shift) in _LANE_TYPES.items()
    ] + [
        weigh.format(name=f"weigh_{name}", apply=apply, gather=gather, start=start)
        for name, (apply, gather, start) in _WEIGHINGS.items()
    ]
    return bytes(wasmtime.wat2wasm("\n".join(["(module", _HEADER, *functions, gradient, ")"])))
