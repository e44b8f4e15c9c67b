"""Get the bytes of a picture from a file, a URL or an entity, within the limits."""

import asyncio
from pathlib import Path

from aiohttp import ClientError
from homeassistant.components import camera, image, media_source
from homeassistant.components.media_player.browse_media import async_process_play_media_url
from homeassistant.core import HomeAssistant, split_entity_id
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers.aiohttp_client import async_get_clientsession

from ..errors import InputError
from ..render.picture import MOST_BYTES, check_bytes


async def async_fetch(hass: HomeAssistant, media: str) -> bytes:
    """Return the content of a media source id, a URL or an allowed path."""
    if media_source.is_media_source_id(media):
        try:
            resolved = await media_source.async_resolve_media(hass, media, None)
        except HomeAssistantError as err:
            raise InputError("media_unresolvable") from err
        media = str(resolved.path or async_process_play_media_url(hass, resolved.url))
    if "://" not in media:
        return await hass.async_add_executor_job(_read, hass, media)
    data = bytearray()
    try:
        async with asyncio.timeout(20), async_get_clientsession(hass).get(media) as response:
            response.raise_for_status()
            async for chunk in response.content.iter_any():
                data += chunk
                check_bytes(len(data))
    except (ClientError, TimeoutError) as err:
        raise InputError("download_failed") from err
    return bytes(data)


def _read(hass: HomeAssistant, path: str) -> bytes:
    if not hass.config.is_allowed_path(path):
        raise InputError("path_not_allowed", path=path)
    try:
        with Path(path).open("rb") as file:
            return file.read(MOST_BYTES + 1)
    except OSError as err:
        raise InputError("file_unreadable", path=path, reason=err.strerror) from err


async def async_snapshot(hass: HomeAssistant, entity_id: str) -> bytes:
    """Return the current picture of a camera or image entity."""
    component = camera if split_entity_id(entity_id)[0] == camera.DOMAIN else image
    try:
        picture: bytes = (await component.async_get_image(hass, entity_id)).content
    except HomeAssistantError as err:
        raise InputError("no_picture", entity_id=entity_id) from err
    return picture
