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
    data, degrees = canvas.supplies.images[element.text("url")], element.number("rotate", 0)
    try:
        image = decode_still(open_picture(data), None if fit is Fit.CENTER else (width, height))
    except InputError:
        raise InputError("draw_picture", **element.place("url")) from None
    if degrees:
        image = image.convert("RGBA").rotate(-degrees, Image.Resampling.BILINEAR, expand=True)
    image = Framing((width, height), fit).resize(image)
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
    for key, default, modules in (("color", BLACK, dark), ("bgcolor", WHITE, ~dark)):
        if color := element.color(key, default):
            mask = Image.fromarray(modules).resize(
                (len(dark) * scale,) * 2, Image.Resampling.NEAREST
            )
            canvas.image.paste(color, canvas.point(element), mask)
