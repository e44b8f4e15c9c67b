"""Tell what a file holds by its first bytes."""

import re

from ..base.errors import InputError

HEAD_SIZE = 512
_TS_PACKET = 188
_HEIC_BRANDS = {b"heic", b"heix", b"heim", b"heis"}
_STILL_BRANDS = {*_HEIC_BRANDS, b"avif", b"avis", b"mif1", b"mif2", b"msf1", b"crx "}
_VIDEO = re.compile(
    rb"""
    ....(ftyp|styp|moov|moof|mdat|free|wide)  # MP4, QuickTime
    | \x1a\x45\xdf\xa3                        # Matroska, WebM
    | RIFF....AVI
    | FLV\x01 | OggS
    | \x30\x26\xb2\x75                        # ASF, WMV
    | \0\0\x01[\xba\xb3]                      # MPEG program stream
    | \0\0\0\x01[\x06\x09\x27\x40\x46\x67]    # bare H.264 and H.265
    | \s*--[^\n]*\n(?i:content-)              # Motion JPEG, as cameras serve it
    """,
    re.VERBOSE | re.DOTALL,
)
_PLAYLIST = re.compile(rb"(\xef\xbb\xbf)?\s*(#EXTM3U|ffconcat)")
_SVG = re.compile(rb"(\xef\xbb\xbf)?\s*(<[?!].*)?<(!DOCTYPE )?svg\b", re.DOTALL)


def is_heic(head: bytes) -> bool:
    """Return whether these bytes start a HEIC photo. Any of the brands that it lists may say so."""
    end = min(int.from_bytes(head[:4]), len(head))
    return head[4:8] == b"ftyp" and any(
        head[at : at + 4] in _HEIC_BRANDS for at in range(8, end, 4)
    )


def is_svg(head: bytes) -> bool:
    """Return whether these bytes start an SVG drawing, and not a web page that holds one."""
    return bool(_SVG.match(head)) and b"<html" not in head.lower()


def is_video(head: bytes, *, local: bool) -> bool:
    """Return whether these bytes start a video. Refuse a local playlist: it could name any file."""
    if _PLAYLIST.match(head):
        if local:
            raise InputError("local_playlist")
        return True
    if head[4:8] == b"ftyp" and head[8:12] in _STILL_BRANDS:
        return False
    # Transport streams have a sync byte in each packet; a camcorder's have a time stamp before it.
    transport = b"GGG" in (head[::_TS_PACKET][:3], head[4 :: _TS_PACKET + 4][:3])
    return bool(_VIDEO.match(head)) or (transport and not head.startswith(b"GIF8"))
