"""One picture, in the form that the viewer draws."""

from base64 import b64encode
from typing import TypedDict

from morpholab.bridge.types import PictureShape, PixelValues, Size, Uint8Array
from morpholab.core.images import Kind, Polarity, kind_of
from morpholab.io import display
from morpholab.recipes.cache import Cache
from morpholab.recipes.run import Output


class DrawingJson(TypedDict):
    """8-bit pixels: palette indices, or RGB if there is no palette."""

    size: Size
    pixels: Uint8Array
    palette: Uint8Array | None


class PictureSummary(TypedDict):
    shape: PictureShape
    dtype: str
    kind: Kind
    scale: display.Scale
    thumbnail: str
    """A data: URL."""


class Layer(PictureSummary):
    """A picture with its values and its drawing."""

    key: str
    """Changes whenever the content does."""
    objects: Polarity
    """Whether objects are drawn light or dark."""
    values: PixelValues
    drawing: DrawingJson
    histogram: display.Histogram | None


_summaries = Cache[PictureSummary](capacity=8_000_000)


def drawing_json(drawing: display.Drawing) -> DrawingJson:
    rows, columns = drawing.pixels.shape[:2]
    return {"size": (rows, columns), "pixels": drawing.pixels, "palette": drawing.palette}


def summarise(output: Output, objects: Polarity) -> PictureSummary:
    key, image = f"{output.key}:{objects}", output.image
    if (summary := _summaries.get(key)) is None:
        scale = display.scale_of(image, is_map=output.is_map)
        thumbnail = b64encode(display.thumbnail(image, scale, objects)).decode()
        summary = {
            "shape": image.shape,
            "dtype": image.dtype.name,
            "kind": kind_of(image),
            "scale": scale,
            "thumbnail": f"data:image/png;base64,{thumbnail}",
        }
        _summaries.put(key, summary, len(summary["thumbnail"]))
    return summary


def layer_of(output: Output, objects: Polarity, *, stretch: bool = False) -> Layer:
    image, summary = output.image, summarise(output, objects)
    scale = display.scale_of(image, stretch=True, is_map=output.is_map) if stretch else summary["scale"]
    return {
        **summary,
        "key": output.key,
        "scale": scale,
        "objects": "dark" if objects == "dark" and scale.type == "binary" else "light",
        "values": image,
        "drawing": drawing_json(display.draw(image, scale, objects)),
        "histogram": None,
    }
