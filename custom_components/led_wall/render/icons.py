"""Material Design icons."""

import gzip
import json
from functools import cache, lru_cache
from pathlib import Path

from PIL import Image, ImageDraw, ImageFont, ImageOps

from ..base.errors import InputError
from .small_fonts import FEW_ROWS

_FOLDER = Path(__file__).with_name("typefaces")
_MASTER = 192
_STEEPER = [min(max(2 * level - 128, 0), 255) for level in range(256)]
"""Turns faint pixels off and nearly full ones on. Cutting at half would break thin lines."""


@cache
def _icons() -> dict[str, int]:
    names: dict[str, int] = json.loads(gzip.decompress((_FOLDER / "icons.json.gz").read_bytes()))
    return names


@lru_cache(maxsize=8)
def _font(side: int) -> ImageFont.FreeTypeFont:
    return ImageFont.FreeTypeFont(
        _FOLDER / "icons.woff", side, layout_engine=ImageFont.Layout.BASIC
    )


def icon_mask(name: str, side: int) -> Image.Image:
    """Return a Material Design icon, given by its name or an alias, as a square mask."""
    if (code := _icons().get(name.strip().lower().removeprefix("mdi:"))) is None:
        raise InputError("icon_unknown", icon=name)
    mask = Image.new("L", (side, side))
    # The font's square reaches seven eighths above its baseline.
    ImageDraw.Draw(mask).text((0, round(side * 7 / 8)), chr(code), 255, _font(side), "ls")
    return mask


def filling_icon_mask(name: str, side: int) -> Image.Image:
    """Return an icon's mask. A small one loses its margin and gains contrast, to stay legible."""
    if side > FEW_ROWS:
        return icon_mask(name, side)
    master = icon_mask(name, _MASTER)
    ink = master.crop(master.getbbox())
    # An icon that is meant to be small, such as a dot, grows no more than the others.
    scale = side / max(*ink.size, _MASTER * 3 // 4)
    width, height = (max(1, round(length * scale)) for length in ink.size)
    small = ink.resize((width, height), Image.Resampling.BOX)
    mask = Image.new("L", (side, side))
    mask.paste(
        ImageOps.autocontrast(small).point(_STEEPER), ((side - width) // 2, (side - height) // 2)
    )
    return mask
