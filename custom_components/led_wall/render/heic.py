"""HEIC photos, as phones save them. PyAV decodes the tiles, and we put them together."""

import math
import struct
from typing import Any, override

import av
from av.video.reformatter import ColorRange, VideoReformatter
from PIL import Image

from ..base.errors import InputError
from ..protocols.display import Size
from . import hdr
from .heif import Item, main_item
from .picture import MOST_PIXELS, check_pixels

_ALPHA = (b"urn:mpeg:hevc:2015:auxid:1", b"urn:mpeg:mpegB:cicp:systems:auxiliary:alpha")
_MIRRORS = (Image.Transpose.FLIP_TOP_BOTTOM, Image.Transpose.FLIP_LEFT_RIGHT)


class HeicImage(Image.Image):
    """A HEIC photo. Like Pillow's own formats, it is decoded only when it is loaded."""

    format = "HEIC"

    def __init__(self, data: bytes) -> None:
        super().__init__()
        self._item = item = main_item(data)
        if any(tile.kind != b"hvc1" for tile in _tiles(item)):
            raise InputError("unknown_format")
        self._alpha = next(
            (aux for aux in item.auxiliaries if aux.find(b"auxC")[4:].startswith(_ALPHA)), None
        )
        self._size, self._mode = item.size, "RGBA" if self._alpha else "RGB"
        self._most_shrink = 1
        self.info["icc_profile"] = _color(item, b"prof") or _color(item, b"rICC")

    @override
    def draft(self, mode: str | None, size: Size | None) -> None:
        """Allow the photo to be decoded smaller, but not below `size`."""
        if size:
            self._most_shrink = max(1, min(self.width // size[0], self.height // size[1]))

    @override
    def load(self) -> Any:
        if self._im is None:
            image, shrink = _assemble(self._item, self._most_shrink)
            if self._alpha:
                alpha, _ = _assemble(self._alpha, self._most_shrink)
                image.putalpha(alpha.convert("L").resize(image.size))
            image = _transform(image, self._item, shrink)
            self.im, self._size = image.im, image.size
        return super().load()


def _tiles(item: Item) -> list[Item]:
    return item.tiles if item.kind == b"grid" else [item]


def _color(item: Item, kind: bytes) -> bytes:
    """Return a description of the colours. Some writers give it to the tiles alone."""
    return item.find(b"colr", kind) or _tiles(item)[0].find(b"colr", kind)


def _assemble(item: Item, most_shrink: int) -> tuple[Image.Image, int]:
    """Return a picture and how many times it was shrunk. Only one tile is ever at full size."""
    tiles = _tiles(item)
    (width, height), (tile_width, tile_height) = item.size, tiles[0].size
    columns = math.ceil(width / tile_width)
    check_pixels(width * height)
    if len(tiles) != columns * math.ceil(height / tile_height):
        raise InputError("damaged_picture")
    # Shrunk tiles meet without a seam only if the factor divides their sides.
    sides = math.gcd(tile_width, tile_height) if len(tiles) > 1 else most_shrink
    shrink = next(factor for factor in range(most_shrink, 0, -1) if sides % factor == 0)
    image = Image.new("RGB", (math.ceil(width / shrink), math.ceil(height / shrink)))
    reformatter, nclx = VideoReformatter(), _color(item, b"nclx")
    for index, tile in enumerate(tiles):
        left, top = index % columns * tile_width, index // columns * tile_height
        frame = _decode(tile, tiles[0].size, nclx)
        if hdr.is_hdr(frame):
            small = math.ceil(frame.width / shrink), math.ceil(frame.height / shrink)
            frame = reformatter.reformat(frame, *small, hdr.PIXEL_FORMAT, interpolation="AREA")
            pixels = Image.fromarray(hdr.tone_map(frame))
        else:
            # The last tiles reach past the picture's edge, and hold padding there.
            inside = (0, 0, min(tile_width, width - left), min(tile_height, height - top))
            rgb = reformatter.reformat(frame, format="rgb24").to_ndarray()
            pixels = Image.fromarray(rgb).reduce(shrink, inside)
        image.paste(pixels, (left // shrink, top // shrink))
    return image, shrink


def _decode(tile: Item, size: Size, nclx: bytes) -> av.VideoFrame:
    """Decode a tile. `nclx` is the file's description of the colours, if it has one."""
    codec = av.CodecContext.create("hevc", "r")
    codec.extradata, codec.thread_count = tile.find(b"hvcC"), 1
    # A tile may not be much larger than the index says. The encoder pads it to whole blocks.
    limit = min((size[0] + 128) * (size[1] + 128), MOST_PIXELS)
    codec.options = {"max_pixels": str(limit)}
    frame = (codec.decode(av.Packet(b"".join(tile.extents))) or codec.decode(None))[0]
    if nclx:
        primaries, transfer, matrix, full_range = struct.unpack_from(">3HB", nclx)
        frame.color_primaries, frame.color_trc, frame.colorspace = primaries, transfer, matrix
        frame.color_range = ColorRange.JPEG if full_range & 0x80 else ColorRange.MPEG
    return frame


def _transform(image: Image.Image, item: Item, shrink: int) -> Image.Image:
    """Crop, turn and mirror. A HEIC's Exif orientation only repeats this, and is not read."""
    for name, value in item.properties:
        if name == b"irot":
            image = image.rotate(90 * (value[0] & 3), expand=True)
        elif name == b"imir":
            image = image.transpose(_MIRRORS[value[0] & 1])
        elif name == b"clap":
            # Four fractions: the size, and how far its centre is from the picture's.
            width, height, right, down = (
                above / below / shrink for above, below in struct.iter_unpack(">iI", value)
            )
            left = max(0, int((image.width - width) / 2 + right))
            top = max(0, int((image.height - height) / 2 + down))
            ends = min(left + width, image.width), min(top + height, image.height)
            image = image.crop((left, top, *map(math.ceil, ends)))  # type: ignore[arg-type]
    return image
