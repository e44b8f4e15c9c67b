"""Decode picture files. Their bytes decide the format, not their names."""

import io
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import BinaryIO

import numpy as np
from PIL import ExifTags, Image, ImageCms, UnidentifiedImageError

from ..base.errors import InputError, LedWallError
from ..protocols.display import Frame, Size
from .fit import Fit, Framing
from .jpeg import END_MARKER, with_end_marker
from .on_demand import open_heic
from .sniff import HEAD_SIZE, is_heic, is_svg

MOST_BYTES = 64 * 1024 * 1024
MOST_PIXELS = 130_000_000

# EPS runs Ghostscript, IPTC can wrap an EPS, and the others are stubs that decode nothing.
_REFUSED_FORMATS = {"EPS", "IPTC", "BUFR", "GRIB", "HDF5", "MPEG", "WMF"}
_STREAMED = re.compile(rb"GIF8|\x89PNG.*acTL", re.DOTALL)
_UPRIGHT = {
    2: Image.Transpose.FLIP_LEFT_RIGHT,
    3: Image.Transpose.ROTATE_180,
    4: Image.Transpose.FLIP_TOP_BOTTOM,
    5: Image.Transpose.TRANSPOSE,
    6: Image.Transpose.ROTATE_270,
    7: Image.Transpose.TRANSVERSE,
    8: Image.Transpose.ROTATE_90,
}


@contextmanager
def decoding() -> Iterator[None]:
    """Turn whatever a decoder raises into an error for the user."""
    try:
        yield
    except LedWallError:
        raise
    except Image.DecompressionBombError as err:
        raise InputError("too_many_pixels", limit=MOST_PIXELS // 10**6) from err
    except UnidentifiedImageError as err:
        raise InputError("unknown_format") from err
    except Exception as err:
        # Pillow's plugins raise nearly every built-in exception for damaged files.
        raise InputError("damaged_picture") from err


def check_bytes(count: int) -> None:
    """Refuse a picture file of this size if it is past the limit."""
    if count > MOST_BYTES:
        raise InputError("too_many_bytes", limit=MOST_BYTES // 2**20)


def check_pixels(count: int) -> None:
    """Refuse a picture with this many pixels if it is past the limit."""
    if count > MOST_PIXELS:
        raise InputError("too_many_pixels", limit=MOST_PIXELS // 10**6)


def open_picture(data: bytes | BinaryIO) -> Image.Image:
    """Read a picture's header and check it against the limits."""
    file = io.BytesIO(data) if isinstance(data, bytes) else data
    file.seek(0)
    if is_svg(head := file.read(HEAD_SIZE)):
        raise InputError("svg_picture")
    # Pillow reads GIF and APNG frame by frame, so such a file on disk may be of any size.
    streamed = not isinstance(file, io.BytesIO) and _STREAMED.match(head)
    size = file.seek(0, io.SEEK_END)
    if not streamed:
        check_bytes(size)
    file.seek(0)
    with decoding():
        image = open_heic(file.read()) if is_heic(head) else _open_with_pillow(file)
        if streamed and not getattr(image, "is_animated", False):
            check_bytes(size)
        check_pixels(image.width * image.height)
        # Pillow has read a JPEG's headers, and with them any thumbnail and its end marker.
        if image.format == "JPEG" and END_MARKER not in file.read():
            file.seek(0)
            return _open_with_pillow(io.BytesIO(with_end_marker(file.read())))
    return image


def _open_with_pillow(file: BinaryIO) -> Image.Image:
    Image.init()
    return Image.open(file, formats=[name for name in Image.ID if name not in _REFUSED_FORMATS])


def still_frame(image: Image.Image, framing: Framing) -> Frame:
    """Decode an opened picture, and fit it to a wall."""
    return framing.frame(decode_still(image, None if framing.fit is Fit.CENTER else framing.size))


def decode_still(image: Image.Image, needed: Size | None) -> Image.Image:
    """Return an upright RGB or RGBA image. It may come out smaller, but not below `needed`."""
    with decoding():
        if needed:
            # At a fraction of their size, JPEG decodes faster and HEIC takes less memory.
            side = 2 * max(needed)
            image.draft(None, (side, side))
        return normalize(image)


def normalize(image: Image.Image) -> Image.Image:
    """Return the image's current frame upright, as sRGB with or without alpha."""
    image.load()
    orientation = None
    # A camera's broken metadata is no reason to refuse its photo.
    with suppress(Exception):
        orientation = _UPRIGHT.get(image.getexif().get(ExifTags.Base.Orientation, 1))
    image = _to_srgb(_to_8_bit(image), image.info.get("icc_profile"))
    return image if orientation is None else image.transpose(orientation)


def _to_8_bit(image: Image.Image) -> Image.Image:
    """Scale 16- and 32-bit greyscale to 8 bits. Pillow's own conversion would clip it to white."""
    if image.mode != "F" and not image.mode.startswith("I"):
        return image
    values = np.nan_to_num(np.asarray(image, np.float32), posinf=0, neginf=0)
    peak = float(values.max())
    # 32-bit files don't say what white is. Take the first usual depth that holds their values.
    whites = {"F": (1, 255, 65535), "I": (255, 65535)}.get(image.mode, (65535,))
    white = next((white for white in whites if peak <= white), peak)
    grey = Image.fromarray((values.clip(0) * (255 / white)).round().astype(np.uint8))
    if isinstance(key := image.info.get("transparency"), int):
        grey.putalpha(Image.fromarray(values != key).convert("L"))
    return grey


def _to_srgb(image: Image.Image, profile: bytes | None) -> Image.Image:
    plain = image.convert("RGBA" if image.has_transparency_data else "RGB")
    if not profile:
        return plain
    # A broken profile, or one for other channels than the picture has, is ignored.
    with suppress(ImageCms.PyCMSError, OSError):
        # A profile's header names its channels. A palette's colours are RGB.
        if profile[16:20] == b"GRAY" and Image.getmodebase(image.mode) == "L":
            source = plain.convert("L")
        else:
            source = image if image.mode == "CMYK" else plain
        srgb = ImageCms.createProfile("sRGB")
        if done := ImageCms.profileToProfile(source, io.BytesIO(profile), srgb, outputMode="RGB"):
            if plain.mode == "RGBA":
                done.putalpha(plain.getchannel("A"))
            return done
    return plain


def encode_png(frame: Frame, scale: int = 1) -> bytes:
    """Return a frame as a PNG file, with each pixel enlarged to a square of `scale`."""
    image = Image.fromarray(frame)
    file = io.BytesIO()
    size = (image.width * scale, image.height * scale)
    image.resize(size, Image.Resampling.NEAREST).save(file, "PNG", compress_level=1)
    return file.getvalue()
