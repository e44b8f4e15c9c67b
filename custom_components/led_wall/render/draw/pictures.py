"""Pictures and QR codes."""

import numpy as np
import segno
from PIL import Image

from ...base.errors import InputError
from ..fit import BLACK, WHITE, Fit, Framing
from ..picture import decode_still, open_picture
from .canvas import Canvas
from .element import Element

_METHODS = {"stretch": Fit.STRETCH, "crop": Fit.CENTER, "cover": Fit.COVER, "contain": Fit.CONTAIN}
_LONGEST_SIDE = 4096


def dlimg(canvas: Canvas, element: Element) -> None:
    """Draw a picture. Where it is transparent, or doesn't reach, what is beneath shows."""
    (x, y), fit = (
        canvas.point(element),
        _METHODS[element.choice("resize_method", _METHODS, "stretch")],
    )
    width = min(element.pixels("xsize", canvas.width, low=1), _LONGEST_SIDE)
    height = min(element.pixels("ysize", canvas.height, low=1), _LONGEST_SIDE)
    url, degrees = element.text("url"), element.number("rotate", 0)
    if url not in canvas.supplies.images:
        return
    # Decode for the wall's size at least, so that one decoded picture serves boxes of any size.
    needed = None if fit is Fit.CENTER else (max(width, height, *canvas.image.size),) * 2

    def fitted() -> Image.Image:
        data = canvas.supplies.images[url]
        image = canvas.once((url, needed), lambda: decode_still(open_picture(data), needed))
        if degrees:
            image = image.convert("RGBA").rotate(-degrees, Image.Resampling.BILINEAR, expand=True)
        return Framing((width, height), fit).resize(image)

    try:
        image = canvas.once((url, width, height, fit, degrees), fitted)
    except InputError:
        raise InputError("draw_picture", **element.place("url")) from None
    canvas.below = y + height
    corner = (x + (width - image.width) // 2, y + (height - image.height) // 2)
    canvas.image.paste(image, corner, image if image.mode == "RGBA" else None)


def qrcode(canvas: Canvas, element: Element) -> None:
    """Draw a QR code. It is dark on light, which every phone reads."""
    scale, border = round(element.number("boxsize", 2, 1, 32)), element.number("border", 1, 0, 16)
    try:
        code = segno.make_qr(element.text("data"), encoding="utf-8")
    except ValueError:
        raise element.error("draw_too_long", "data", limit=2953) from None
    dark = np.array(list(code.matrix_iter(border=round(border))), bool)
    corner, side = canvas.point(element), len(dark) * scale
    colors = element.color("color", BLACK), element.color("bgcolor", WHITE)
    for color, modules in zip(colors, (dark, ~dark), strict=True):
        if color:
            mask = Image.fromarray(modules).resize((side, side), Image.Resampling.NEAREST)
            canvas.image.paste(color, corner, mask)
    canvas.below = corner[1] + side
