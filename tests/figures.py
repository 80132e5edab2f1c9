"""Seeded figures in the styles of textbooks and slides, each with the picture that it draws."""

import io

import numpy as np
from PIL import Image, ImageDraw, ImageFilter, ImageFont

FILLS = ("grey", "black", "pale", "colour", "hatch", "dot", "cross", "square", "digits")
LINES = ("black", "grey", "thick", "white", "dashed")
_FINE = 2  # drawn at twice the size, for smooth edges


def _cells(random, rows, columns):
    cells = random.random((rows, columns)) < random.uniform(0.25, 0.65)
    if min(rows, columns) > 5 and random.random() < 0.5:  # blobs, as in most exercises
        cells[:] = False
        for _ in range(3):
            y, x = random.integers(1, rows - 2), random.integers(1, columns - 2)
            cells[y : y + random.integers(2, rows - y), x : x + random.integers(2, columns - x)] = True
    cells.flat[random.choice(cells.size, 2, replace=False)] = True, False
    return cells


def _draw_grid(draw, cells, left, top, style):
    height, width, fill, ink = style["height"], style["width"], style["fill"], style["ink"]
    for (row, column), is_object in np.ndenumerate(cells):
        x, y = left + column * width, top + row * height
        cx, cy, r = x + width / 2, y + height / 2, style["radius"] * min(height, width)
        draw.rectangle((x, y, x + width, y + height), style["shade" if is_object else "empty"])
        if fill == "digits":
            font = ImageFont.load_default(0.65 * min(height, width))
            draw.text((cx, cy), str(int(is_object)), ink, font, "mm")
        elif (row, column) == style["origin"]:
            draw.ellipse(
                (cx - r / 2, cy - r / 2, cx + r / 2, cy + r / 2), "white" if fill == "black" else ink
            )
        elif is_object and fill in ("dot", "square"):
            (draw.ellipse if fill == "dot" else draw.rectangle)((cx - r, cy - r, cx + r, cy + r), ink)
        elif is_object and fill == "cross":
            draw.line((cx - r, cy - r, cx + r, cy + r), ink, 3)
            draw.line((cx - r, cy + r, cx + r, cy - r), ink, 3)
        elif is_object and fill == "hatch":
            for t in np.arange(0.125, 1, 0.25):
                draw.line((x + t * width, y, x, y + t * height), ink, 2)
                draw.line((x + t * width, y + height, x + width, y + t * height), ink, 2)
    right, bottom = left + cells.shape[1] * width, top + cells.shape[0] * height
    on, period = (8, 14) if style["lines"] == "dashed" else (10**4, 10**4)
    for y in top + height * np.arange(cells.shape[0] + 1):
        for x in np.arange(left, right, period):
            draw.line((x, y, min(x + on, right), y), style["line"], style["weight"])
    for x in left + width * np.arange(cells.shape[1] + 1):
        for y in np.arange(top, bottom, period):
            draw.line((x, y, x, min(y + on, bottom)), style["line"], style["weight"])


def _style(random, size, fill, lines, is_dark):
    paper, ink = ((25, 30, 50), (240, 240, 240)) if is_dark else ((255, 255, 255), (0, 0, 0))
    colour = [(70, 130, 200), (230, 90, 80), (255, 220, 90), (130, 200, 130)][random.integers(4)]
    empty = (225, 225, 230) if lines == "white" else paper
    shade = {"grey": (150,) * 3, "black": ink, "pale": (70,) * 3 if is_dark else (220,) * 3, "colour": colour}
    line = {"grey": (110,) * 3 if is_dark else (int(random.integers(130, 210)),) * 3, "white": paper}
    return {
        "height": size * _FINE,
        "width": size * _FINE * (random.uniform(1, 1.8) if random.random() < 0.2 else 1),
        "fill": fill,
        "lines": lines,
        "paper": paper,
        "ink": ink,
        "empty": empty,
        "shade": shade.get(fill, empty),
        "line": line.get(lines, ink),
        "weight": _FINE * (max(2, int(size / 16)) if lines in ("thick", "white") else 1),
        "radius": random.uniform(0.17, 0.33),
        "origin": None,
    }


def _photographed(random, picture, paper):
    width, height = picture.size
    quad = (
        np.array([0, 0, 0, height, width, height, width, 0])
        + random.uniform(-1, 1, 8) * min(width, height) / 80
    )
    picture = picture.transform(picture.size, Image.QUAD, quad.tolist(), Image.BILINEAR, fillcolor=paper)
    y, x = np.indices((height, width)) / max(height, width)
    light = 0.95 - 0.3 * ((y - random.random()) ** 2 + (x - random.random()) ** 2)
    pixels = np.asarray(picture.filter(ImageFilter.GaussianBlur(0.7))) * light[..., None] * (1, 0.97, 0.9)
    return Image.fromarray((pixels + random.normal(0, 3, (height, width, 1))).clip(0, 255).astype(np.uint8))


def figure(seed, longest=900):
    """(pixels, cells, what is special about it). The grid is at most `longest` pixels high."""
    random = np.random.default_rng(seed)
    most = random.choice([4, 9, 14, 33])
    rows, columns = (
        int(random.integers(max(1, most // 3), most)),
        int(random.integers(max(3, most // 2), most)),
    )
    fill, lines = FILLS[seed % len(FILLS)], LINES[random.integers(len(LINES))]
    smallest = 18 if fill in ("hatch", "cross", "digits") or lines == "dashed" else 10
    size = np.exp(random.uniform(np.log(smallest), np.log(np.clip(longest / max(rows, columns), 19, 150))))
    fill = "grey" if (fill, lines) == ("pale", "white") else fill
    is_dark = lines != "white" and random.random() < 0.15
    style, cells = _style(random, size, fill, lines, is_dark), _cells(random, rows, columns)
    traits = [fill, f"{lines} lines", f"{size:.0f} px", *["dark"] * is_dark]
    if fill in FILLS[:4] and cells.size < 30 and random.random() < 0.2:
        cells[:] = True
    if fill in FILLS[:4] and size > 20 and random.random() < 0.3:
        style["origin"] = tuple(np.argwhere(cells)[0])
        traits.append("origin")

    margin, width, height = 70 * _FINE, columns * style["width"], rows * style["height"]
    has_element = min(rows, columns) > 4 and random.random() < 0.3
    page = Image.new(
        "RGB",
        (int(width + 2 * margin + has_element * 5 * style["width"]), int(height + 2 * margin)),
        style["paper"],
    )
    draw, font = ImageDraw.Draw(page), ImageFont.load_default(_FINE * random.integers(11, 18))
    _draw_grid(draw, cells, margin, margin, style)
    if has_element:
        _draw_grid(draw, _cells(random, 3, 3), margin + width + 1.6 * style["width"], margin, style)
        traits.append("element")
    draw.text(
        (margin / 2, margin + height + 14 * _FINE),
        "FIGURE 9.4 (a) Set A. (b) Erosion of A by B.",
        style["ink"],
        font,
    )
    draw.text((margin / 3, 10 * _FINE), "Exercise 3: find the opening", style["ink"], font)
    if random.random() < 0.5:
        small = ImageFont.load_default(min(font.size, 0.7 * style["height"]))
        for k in range(rows):
            draw.text(
                (margin - 6 * _FINE, margin + (k + 0.5) * style["height"]), str(k), style["ink"], small, "rm"
            )
        for k in range(columns):
            draw.text(
                (margin + (k + 0.5) * style["width"], margin - 6 * _FINE), str(k), style["ink"], small, "ms"
            )
    if random.random() < 0.2:  # axes
        draw.line(
            (margin, margin + height + 12 * _FINE, margin, margin, margin + width + 12 * _FINE, margin),
            style["ink"],
            _FINE,
        )

    treatment = random.choice(["plain", "tilted", "tilted", "photograph", "cropped"])
    if treatment == "cropped":
        page = page.crop((margin, margin, int(margin + width), int(margin + height)))
    elif treatment != "plain":
        page = page.rotate(random.uniform(-2.5, 2.5), Image.BILINEAR, expand=True, fillcolor=style["paper"])
    page = page.reduce(_FINE)
    if treatment == "photograph":
        page = _photographed(random, page, style["paper"])
    if random.random() < 0.7:
        page.save(file := io.BytesIO(), "JPEG", quality=(quality := int(random.integers(45, 90))))
        page = Image.open(file)
        traits.append(f"JPEG {quality}")
    return np.asarray(page), cells, [*traits, str(treatment)]


def plain_figure(cells, side=30):
    """Shaded cells between black lines, on white paper."""
    pixels = np.kron(np.where(cells, 150, 255), np.ones((side, side))).astype(np.uint8)
    pixels[::side] = pixels[:, ::side] = pixels[-1] = pixels[:, -1] = 0
    return np.pad(pixels, side, constant_values=255)
