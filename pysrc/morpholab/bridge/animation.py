"""An iteration as an animated GIF, drawn as the player draws it."""

import io
from collections.abc import Callable, Iterable, Iterator

import numpy as np
import PIL.Image
import PIL.ImageDraw

from morpholab.bridge import votes
from morpholab.core.accumulator import Accumulator
from morpholab.core.curves import Curve, Curves
from morpholab.core.messages import Message, MorpholabError, progress
from morpholab.io.display import Drawing
from morpholab.teaching.iterations.painting import Colour, circled_points
from morpholab.teaching.iterations.state import State
from morpholab.teaching.iterations.timeline import Frame, Timeline

MAX_FRAMES = 200
_MAX_PIXELS = 100_000_000
"""In all frames together, since the encoder holds them all."""
_MAX_SIDE = 32_000
"""Half of what the format allows, which leaves room for an accumulator."""
_SIDE = 480
"""A picture is enlarged by the whole factor that brings it nearest to this."""
_LAST_MILLISECONDS = 2000
_GUIDE, _CURVE, _MARK = (128, 160, 176), (255, 95, 162), (255, 210, 63)


def animate(
    timeline: Timeline, draw: Callable[[Frame], Drawing], shape: tuple[int, ...], speed: float
) -> tuple[bytes, Message | None]:
    """The file, at `speed` states a second as far as GIF allows; and a note if states were left out."""
    if max(shape[:2]) > _MAX_SIDE:
        raise MorpholabError("A GIF's side is limited to {limit} pixels. Crop the picture.", limit=_MAX_SIDE)
    while timeline.total is None:
        progress("Counting the states: {count}", count=timeline.known)
        timeline.seek(timeline.known + 10)
    zoom, total = max(1, round(_SIDE / max(shape[:2]))), timeline.total
    count = min(total, MAX_FRAMES, max(2, _MAX_PIXELS // (shape[0] * shape[1] * zoom**2)))

    def pictures() -> Iterator[PIL.Image.Image]:
        for index in range(count):
            progress("Frame {number} of {count}", number=index + 1, count=count)
            frame = timeline.seek(index * (total - 1) // max(count - 1, 1))
            yield _picture(frame.state, draw(frame), zoom)

    note = None
    if count < total:
        note = Message("The GIF has {count} of the {total} states, evenly spaced.", count=count, total=total)
    delay = 10 * round(min(max(100 * total / count / speed, 4), 100))
    stream, frames = io.BytesIO(), pictures()
    next(frames).save(
        stream,
        "GIF",
        save_all=True,
        append_images=frames,
        duration=[delay] * (count - 1) + [_LAST_MILLISECONDS],
        loop=0,
        optimize=False,
        comment=note or "",
    )
    return stream.getvalue(), note


def _picture(state: State, drawing: Drawing, zoom: int) -> PIL.Image.Image:
    curves = state.value if isinstance(state.value, Curves) else ()
    points = circled_points(state)
    has_marks = bool(curves or state.guide or state.focus or points)
    picture = _indexed(drawing, colours=253 if has_marks else 256)
    picture = picture.resize((picture.width * zoom, picture.height * zoom), PIL.Image.Resampling.NEAREST)
    pen = _Pen(picture, zoom, zoom)
    for lines, colour in ((state.guide, _GUIDE), (curves, _CURVE), (state.focus, _MARK)):
        pen.lines(lines, colour)
    pen.rings(points, _MARK)
    return _with_accumulator(picture, state.accumulator, state.trail) if state.accumulator else picture


def _indexed(drawing: Drawing, colours: int) -> PIL.Image.Image:
    """Too many colours are replaced by the nearest, and never dithered."""
    if drawing.palette is None or len(drawing.palette) > colours:
        picture = PIL.Image.fromarray(drawing.rgb())
        return picture.quantize(colours, dither=PIL.Image.Dither.NONE)
    picture = PIL.Image.fromarray(drawing.pixels)
    picture.putpalette(drawing.palette.tobytes())
    return picture


def _with_accumulator(
    picture: PIL.Image.Image, accumulator: Accumulator, trail: Iterable[Curve]
) -> PIL.Image.Image:
    """Add the accumulator on the right. It keeps every second colour, so that both palettes fit in one."""
    drawing = votes.draw(accumulator)
    own = np.array(picture.getpalette(), dtype=np.uint8).reshape(-1, 3)
    palette = np.vstack([own, np.asarray(drawing.palette)[::2]])
    panel = _indexed(Drawing(drawing.pixels // 2 + np.uint8(len(own)), palette), 256)
    panel = panel.resize(picture.size, PIL.Image.Resampling.NEAREST)
    rows, columns = accumulator.votes.shape
    pen = _Pen(panel, panel.height / rows, panel.width / columns)
    pen.lines(trail, _MARK)
    pen.rings(accumulator.peaks, _CURVE)
    whole = panel.crop((-picture.width, 0, *picture.size))
    whole.paste(picture)
    return whole


class _Pen:
    """Draws at (row, column) on a picture that has been enlarged by `down` and `across`."""

    def __init__(self, picture: PIL.Image.Image, down: float, across: float) -> None:
        self._draw, self._zoom = PIL.ImageDraw.Draw(picture), np.array([across, down])
        self._radius = max(6, 0.4 * min(down, across))

    def lines(self, curves: Iterable[Curve], colour: Colour) -> None:
        for curve in curves:
            points = np.vstack([curve.points, curve.points[:1] if curve.closed else curve.points[-1:]])
            self._draw.line(((points[:, ::-1] + 0.5) * self._zoom).ravel().tolist(), colour, width=2)

    def rings(self, points: Iterable[tuple[float, float]], colour: Colour) -> None:
        for row, column in points:
            centre = (np.array([column, row]) + 0.5) * self._zoom
            self._draw.circle(centre.tolist(), self._radius, outline=colour, width=2)
