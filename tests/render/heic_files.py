"""Write HEIC files."""

import struct
from fractions import Fraction

import av


def box(name, *parts):
    body = b"".join(parts)
    return struct.pack(">I4s", len(body) + 8, name) + body


def ispe(size):
    return box(b"ispe", struct.pack(">3I", 0, *size))


def _encode(image, pixel_format):
    """Return an image's properties and its coded data."""
    codec = av.CodecContext.create("libx265", "w")
    codec.width, codec.height = image.size
    codec.pix_fmt, codec.time_base = pixel_format, Fraction(1)
    codec.options = {"preset": "ultrafast", "x265-params": "log-level=none:pools=none:info=0:qp=4"}
    (packet,) = codec.encode(av.VideoFrame.from_image(image)) + codec.encode(None)
    units = [unit.rstrip(b"\0") for unit in bytes(packet).split(b"\0\0\1")[1:]]
    # The parameter sets stay with the picture, so the configuration only gives the length's size.
    configuration = box(b"hvcC", b"\1\1", bytes(19), b"\3\0")
    return [configuration, ispe(image.size)], b"".join(len(u).to_bytes(4) + u for u in units)


def heic(image, *properties, tile=None, alpha=None, pixel_format="yuv420p", size=None):
    """Return a HEIC file with these further property boxes, in square tiles if `tile` is set."""
    references = []
    if tile:
        items = [(b"grid", [ispe(size or image.size), *properties], bytes(8))]
        items += [
            (b"hvc1", *_encode(image.crop((x, y, x + tile, y + tile)), pixel_format))
            for y in range(0, image.height, tile)
            for x in range(0, image.width, tile)
        ]
        ids = (1, len(items) - 1, *range(2, len(items) + 1))
        references.append(box(b"dimg", struct.pack(f">{len(ids)}H", *ids)))
    else:
        own, data = _encode(image, pixel_format)
        items = [(b"hvc1", [*own, *properties], data)]
    if alpha:
        own, data = _encode(alpha, "gray")
        items.append(
            (b"hvc1", [*own, box(b"auxC", bytes(4), b"urn:mpeg:hevc:2015:auxid:1\0")], data)
        )
        references.append(box(b"auxl", struct.pack(">3H", len(items), 1, 1)))

    iinf = iloc = ipma = idat = b""
    ipco = []
    for number, (kind, own, data) in enumerate(items, 1):
        iinf += box(b"infe", struct.pack(">B3x2H4sx", 2, number, 0, kind))
        iloc += struct.pack(">4H2I", number, 1, 0, 1, len(idat), len(data))
        ipma += struct.pack(">HB", number, len(own)) + bytes(range(1, 128))[len(ipco) :][: len(own)]
        ipco += own
        idat += data
    count = len(items).to_bytes(2)
    return box(b"ftyp", b"mif1", bytes(4), b"mif1heic") + box(
        b"meta",
        bytes(4),
        box(b"pitm", bytes(5), b"\1"),
        box(b"iinf", bytes(4), count, iinf),
        box(b"iloc", b"\1\0\0\0\x44\0", count, iloc),
        box(b"iprp", box(b"ipco", *ipco), box(b"ipma", bytes(6), count, ipma)),
        box(b"iref", bytes(4), *references),
        box(b"idat", idat),
    )
