"""Build content from a request. A request is plain data, so it can be stored and replayed."""

import asyncio
import base64
from collections.abc import Awaitable, Callable, Mapping
from dataclasses import dataclass
from enum import StrEnum
from functools import partial
from typing import Any

import numpy as np
from homeassistant.components import camera
from homeassistant.util import dt as dt_util

from ..playback.content import Content, Still, Text, TimeOfDay
from ..playback.showing import Item
from ..protocols.display import Display, Frame
from ..render.caption import Caption
from ..render.colors import parse_color
from ..render.fit import Fit, Framing, Rgb, solid
from ..render.fonts import DEFAULT_FONT, is_built_in
from ..render.patterns import PATTERNS, clock_face
from ..render.picture import encode_png
from ..render.text import TextStyle, lay_out
from .access import Access, Address, Inline, LocalFile, Location, Source
from .drawing import FaultLog, async_draw
from .fetch import async_read, async_read_font
from .folder import async_open_folder
from .following import Following, LiveCamera
from .pictures import Loader
from .slideshow import DEFAULT_INTERVAL, Slideshow

CLOCK = "clock"
EFFECTS = (CLOCK, *PATTERNS)
_LONGEST_TITLE = 80


class ContentType(StrEnum):
    """What a request asks for. Don't change these values or their fields: they are stored."""

    IMAGE = "image"
    """`media` or `source`. A camera as `source` gives one snapshot, and a folder a slideshow."""
    CAMERA = "camera"
    TEXT = "text"
    DRAWING = "drawing"
    COLOR = "color"
    EFFECT = "effect"


@dataclass(frozen=True, slots=True)
class _Request:
    access: Access
    display: Display
    data: Mapping[str, Any]
    faults: FaultLog

    @property
    def loader(self) -> Loader:
        width, height = self.display.size
        framing = Framing(
            (width * self.display.views, height),
            Fit(self.data.get("fit", Fit.CONTAIN)),
            parse_color(self.data.get("background", "black")),
        )
        return Loader(self.access.hass, framing, self.display.frame_interval)


type _Built = tuple[Content, str | None]


async def _image(request: _Request) -> _Built:
    access, data = request.access, request.data
    if "source" in data:
        return await _picture(request, await access.async_source(data["source"]))
    media = data["media"]
    if folder := await async_open_folder(access, media, shuffle=data.get("shuffle", False)):
        interval = data.get("interval", DEFAULT_INTERVAL)
        name = media.strip().rstrip("/.").rpartition("/")[2]
        return Slideshow(folder, partial(_slide, request), interval), name
    return await _picture(request, await access.async_locate(media))


async def _slide(request: _Request, media: str) -> Content:
    content, _ = await _picture(request, await request.access.async_locate(media))
    return content


async def _picture(request: _Request, location: Location) -> _Built:
    access, data, loader = request.access, request.data, request.loader
    match location:
        case Inline():
            return await loader.async_from_bytes(await async_read(access, location.uri)), None
        case LocalFile():
            return await loader.async_load(location), location.path.name
        case Address():
            return await loader.async_load(location), location.host
        case Source() if location.domain != camera.DOMAIN:
            return Following(location, loader), location.name
        case Source() if "media" in data:
            return LiveCamera(location, loader), location.name
        case _:
            snapshot = await location.async_picture(access.hass)
            return await loader.async_from_bytes(snapshot), location.name


async def _camera(request: _Request) -> _Built:
    source = await request.access.async_source(request.data["source"])
    return LiveCamera(source, request.loader), source.name


def _text_color(value: object) -> Rgb:
    """Actions refuse a colour such as 333, but release 1.0 stored it and read it as a hex code."""
    return parse_color(str(value) if isinstance(value, int) and value else value)


async def _text(request: _Request) -> _Built:
    data, display = request.data, request.display
    font = data.get("font") or DEFAULT_FONT
    style = TextStyle(
        color=_text_color(data.get("color", "white")),
        background=_text_color(data.get("background", "black")),
        font=font if is_built_in(font) else await async_read_font(request.access, font),
        **{key: data.get(key) for key in ("icon", "size", "scroll", "speed")},
    )
    message = data["message"]
    scene = await asyncio.to_thread(lay_out, message, display.size, style, display.frame_interval)
    return Text(scene), " ".join(message.split())


async def _drawing(request: _Request) -> _Built:
    frame = await async_draw(request.access, request.display.size, request.data, request.faults)
    return Still(frame), None


async def _color(request: _Request) -> _Built:
    color = parse_color(request.data["color"])
    return Still(await asyncio.to_thread(solid, request.display.size, color)), None


async def _effect(request: _Request) -> _Built:
    effect, size = request.data["effect"], request.display.size
    if effect != CLOCK:
        return Still(await asyncio.to_thread(PATTERNS[effect], size)), None
    color = parse_color(request.data.get("color") or "white")
    return TimeOfDay(dt_util.now, lambda now: clock_face(size, now, color)), None


_BUILDERS: dict[str, Callable[[_Request], Awaitable[_Built]]] = {
    ContentType.IMAGE: _image,
    ContentType.CAMERA: _camera,
    ContentType.TEXT: _text,
    ContentType.DRAWING: _drawing,
    ContentType.COLOR: _color,
    ContentType.EFFECT: _effect,
}


@dataclass(frozen=True, slots=True)
class ContentBuilder:
    """Builds the content of one wall."""

    display: Display
    faults: FaultLog

    async def async_build(
        self, access: Access, kind: str, data: Mapping[str, Any], *, standing: bool
    ) -> Item:
        """Build a request's content. If `standing`, it stays until replaced."""
        display, caption = self.display, None
        if text := (data.get("caption") or "").strip():
            caption = await asyncio.to_thread(Caption, text, display.size, display.frame_interval)
        content, title = await _BUILDERS[kind](_Request(access, display, data, self.faults))
        title = data.get("title") or (title[:_LONGEST_TITLE] if title else None)
        is_picture = kind in (ContentType.IMAGE, ContentType.DRAWING)
        if standing and is_picture and isinstance(content, Still):
            # Store the picture itself: its file or URL may be gone by the next start.
            media = await asyncio.to_thread(_data_uri, content.frame, display)
            kind, data = (
                ContentType.IMAGE,
                {"media": media, "title": title, "caption": data.get("caption")},
            )
        memo = {"kind": str(kind), "data": dict(data), "user_id": access.user_id}
        scroll_key = data.get("message") or data.get("caption")
        return Item(content, title, caption, data.get("repeat", True), memo, scroll_key)


def _data_uri(frame: Frame, display: Display) -> str:
    frame = np.tile(frame, (1, display.views * display.size[0] // frame.shape[1], 1))
    return f"data:image/png;base64,{base64.b64encode(encode_png(frame)).decode()}"
