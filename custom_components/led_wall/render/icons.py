"""Material Design icons."""

import gzip
import json
from functools import cache, lru_cache
from pathlib import Path

from PIL import Image, ImageDraw, ImageFont

from ..base.errors import InputError

_FOLDER = Path(__file__).with_name("typefaces")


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
