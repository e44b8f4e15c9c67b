"""Read pictures and fonts, within the limits on size and download time."""

import asyncio
import binascii
import os
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from urllib.parse import unquote_to_bytes

from aiohttp import ClientError, ClientResponse
from homeassistant.core import HomeAssistant

from ..base.errors import InputError
from ..render.picture import MOST_BYTES, check_bytes
from ..render.sniff import HEAD_SIZE, is_video
from .access import WEB_SCHEMES, Access, Address, Inline, LocalFile, Source
from .web import async_get

FETCH_SECONDS = 20


@asynccontextmanager
async def _get(hass: HomeAssistant, address: Address) -> AsyncIterator[ClientResponse]:
    try:
        async with (
            asyncio.timeout(FETCH_SECONDS),
            await async_get(hass, address) as response,
        ):
            if not response.ok:
                raise InputError("download_refused", host=address.host, status=response.status)
            yield response
    except TimeoutError:
        raise InputError("download_slow", host=address.host, limit=FETCH_SECONDS) from None
    except ClientError, ValueError:
        raise InputError("download_failed", host=address.host) from None


async def async_download(hass: HomeAssistant, address: Address) -> bytes | None:
    """Download a file. Return None as soon as it turns out to be a video."""
    if address.scheme not in WEB_SCHEMES:
        return None
    async with _get(hass, address) as response:
        data = bytearray()
        while len(data) < HEAD_SIZE and (chunk := await response.content.readany()):
            data += chunk
        streaming = response.content_type == "multipart/x-mixed-replace"
        if streaming or is_video(bytes(data[:HEAD_SIZE]), local=False):
            return None
        check_bytes(response.content_length or 0)
        async for chunk in response.content.iter_any():
            data += chunk
            check_bytes(len(data))
        return bytes(data)


def _read(location: LocalFile) -> bytes:
    with location.open() as file:
        check_bytes(os.fstat(file.fileno()).st_size)
        return file.read(MOST_BYTES)


def _decode_data_uri(uri: str) -> bytes:
    head, _, body = uri.partition(",")
    try:
        data = unquote_to_bytes(body)
        return binascii.a2b_base64(data + b"==") if head.endswith(";base64") else data
    except ValueError:
        raise InputError("damaged_picture") from None


async def async_read(access: Access, media: str) -> bytes:
    """Return the bytes of a file, a URL, a data URI, a media source or an entity's picture."""
    hass = access.hass
    match location := await access.async_locate(media):
        case Inline():
            return await hass.async_add_executor_job(_decode_data_uri, location.uri)
        case Source():
            return await location.async_picture(hass)
        case LocalFile():
            return await hass.async_add_executor_job(_read, location)
        case Address():
            if (data := await async_download(hass, location)) is None:
                raise InputError("unknown_format")
            return data


async def async_read_font(access: Access, name: str) -> bytes:
    """Return a user's font. A bare file name is looked for in the media and www folders."""
    if "/" in name:
        return await async_read(access, name)
    config = access.hass.config
    for folder in (*config.media_dirs.values(), config.path("www/fonts"), config.path("www")):
        try:
            return await async_read(access, f"{folder}/{name}")
        except InputError as err:
            if err.key not in ("file_unreadable", "path_not_allowed"):
                raise
    raise InputError("font_missing", font=name)
