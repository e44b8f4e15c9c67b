"""What one user may put on a wall: allowed files, the network, and entities that they can read."""

import asyncio
import os
import re
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO
from urllib.parse import unquote

from homeassistant.auth.permissions.const import POLICY_READ
from homeassistant.components import camera, image, media_player, media_source
from homeassistant.components.media_player.browse_media import async_process_play_media_url
from homeassistant.core import HomeAssistant, split_entity_id, valid_entity_id
from homeassistant.exceptions import HomeAssistantError, Unauthorized
from yarl import URL

from ..base.errors import InputError
from ..render.picture import check_bytes
from ..render.remote import STREAM_SCHEMES

WEB_SCHEMES = ("http", "https")
_ENTITY = re.compile(r"(?:/api/\w+_proxy/)?((?:camera|image|media_player)\.\w+)(?:\?.*)?")
"""An entity's id, or its `entity_picture`."""
_LONGEST_PATH = 4096
_BROKEN_URL = re.compile(r"\0|\?.*=|:[^/]*@")
"""Text that is no path. It may hold a URL's token or password, so errors must not quote it."""


@dataclass(frozen=True, slots=True)
class LocalFile:
    """A file whose path is checked each time it is opened, since a symlink can change."""

    path: Path
    folders: tuple[str, ...]

    def open(self) -> BinaryIO:
        """Open it, if it is a plain file in one of the folders. Blocks."""
        real = Path(os.path.realpath(self.path))
        if not any(real.is_relative_to(os.path.realpath(folder)) for folder in self.folders):
            raise InputError("path_not_allowed", path=self.path)
        try:
            # Opening a pipe or a device could block forever.
            if real.exists() and not real.is_file():
                raise InputError("not_a_file", path=self.path)
            # Opened by descriptor, so that FFmpeg can't guess the format from the file's name.
            return os.fdopen(os.open(real, os.O_RDONLY | os.O_NOFOLLOW), "rb")
        except OSError as err:
            raise InputError("file_unreadable", path=self.path, reason=err.strerror) from err


@dataclass(frozen=True, slots=True)
class Address:
    """A network URL. Show users only its host: the rest may hold a password."""

    url: str
    scheme: str
    host: str

    @classmethod
    def parse(cls, text: str) -> Address:
        """Return a URL, or refuse one that would reach anything but the network."""
        scheme, _, rest = text.partition("://")
        scheme = scheme.lower()
        if scheme not in (*WEB_SCHEMES, *STREAM_SCHEMES):
            raise InputError("url_scheme", schemes=", ".join((*WEB_SCHEMES, *STREAM_SCHEMES)))
        try:
            host = URL(text).host
        except ValueError:
            host = None
        if not host:
            raise InputError("url_invalid")
        return cls(f"{scheme}://{rest}", scheme, host)


@dataclass(frozen=True, slots=True)
class Source:
    """A camera, image or media player that the user may read."""

    entity_id: str
    name: str

    @property
    def domain(self) -> str:
        """Return the entity's domain."""
        return split_entity_id(self.entity_id)[0]

    async def async_picture(self, hass: HomeAssistant) -> bytes:
        """Return its current picture or cover art."""
        picture = None
        try:
            if self.domain != media_player.DOMAIN:
                component = camera if self.domain == camera.DOMAIN else image
                picture = (await component.async_get_image(hass, self.entity_id)).content
            elif player := hass.data[media_player.DATA_COMPONENT].get_entity(self.entity_id):
                picture, _ = await player.async_get_media_image()
        except Exception:  # noqa: BLE001 - another integration's error may hold its password
            picture = None
        # Core's helpers turn a cancellation into their own error.
        if (task := asyncio.current_task()) and task.cancelling():
            raise asyncio.CancelledError
        if not picture:
            raise InputError("no_picture", entity_id=self.entity_id)
        check_bytes(len(picture))
        return bytes(picture)


type Location = LocalFile | Address | Source


@dataclass(frozen=True, slots=True)
class Access:
    """The rights of the user behind a request. Automations have no user."""

    hass: HomeAssistant
    user_id: str | None

    async def async_check_entity(self, entity_id: str) -> None:
        """Raise unless the entity exists and the user may read it."""
        if self.user_id:
            user = await self.hass.auth.async_get_user(self.user_id)
            if user is None or not user.permissions.check_entity(entity_id, POLICY_READ):
                raise Unauthorized(
                    user_id=self.user_id, entity_id=entity_id, permission=POLICY_READ
                )
        if self.hass.states.get(entity_id) is None:
            raise InputError("entity_missing", entity_id=entity_id)

    async def async_source(self, entity_id: str) -> Source:
        """Return an entity to take pictures from."""
        await self.async_check_entity(entity_id)
        state = self.hass.states.get(entity_id)
        return Source(entity_id, state.name if state else entity_id)

    async def async_locate(self, media: str) -> Location:
        """Return what a media source id, a URL, a path or an entity id stands for."""
        media = media.strip()
        if media.startswith(media_source.URI_SCHEME):
            return await self._async_resolve(media)
        if "://" in media:
            return Address.parse(media)
        if entity := _ENTITY.fullmatch(media):
            return await self.async_source(entity[1])
        if media.startswith("/local/"):
            media = f"www/{unquote(media.removeprefix('/local/').partition('?')[0])}"
        if not 0 < len(media) <= _LONGEST_PATH or _BROKEN_URL.search(media):
            raise InputError("url_invalid")
        return LocalFile(Path(self.hass.config.path(media)), self._folders)

    @property
    def _folders(self) -> tuple[str, ...]:
        config = self.hass.config
        return (*config.allowlist_external_dirs, *config.media_dirs.values())

    async def _async_resolve(self, media: str) -> Location:
        domain, _, identifier = media.removeprefix(media_source.URI_SCHEME).partition("/")
        # Check the user's rights here: these media sources give a signed URL to anyone.
        if domain in (camera.DOMAIN, image.DOMAIN):
            if not (valid_entity_id(identifier) and identifier.startswith(f"{domain}.")):
                raise InputError("media_unresolvable")
            return await self.async_source(identifier)
        try:
            resolved = await media_source.async_resolve_media(self.hass, media, None)
            if resolved.path is None:
                return Address.parse(async_process_play_media_url(self.hass, resolved.url))
        # The local media source raises AssertionError for an unknown file extension.
        except (HomeAssistantError, AssertionError) as err:
            raise InputError("media_unresolvable") from err
        # Other sources, such as uploaded images, keep their files in folders of their own.
        own = () if domain == media_source.DOMAIN else (str(resolved.path.parent),)
        return LocalFile(resolved.path, self._folders + own)
