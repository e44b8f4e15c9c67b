"""What one user may put on a wall: allowed files, the network, and entities that they can read."""

import asyncio
import mimetypes
import os
import re
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO
from urllib.parse import unquote

from homeassistant.auth.permissions.const import POLICY_READ
from homeassistant.components import camera, image, media_player, media_source
from homeassistant.components.media_player.browse_media import async_process_play_media_url
from homeassistant.const import ATTR_ENTITY_PICTURE
from homeassistant.core import HomeAssistant, split_entity_id, valid_entity_id
from homeassistant.exceptions import HomeAssistantError, Unauthorized
from homeassistant.helpers.network import is_hass_url
from yarl import URL

from ..base.errors import InputError
from ..render.picture import check_bytes
from ..render.remote import STREAM_SCHEMES

WEB_SCHEMES = ("http", "https")
_SOURCE_DOMAINS = (camera.DOMAIN, image.DOMAIN, media_player.DOMAIN)
_PROXY = re.compile(r"/api/\w+_proxy(?:_stream)?/((?:camera|image|media_player)\.\w+)(?:\?.*)?")
"""Where Home Assistant serves an entity's picture."""
_UPLOAD = re.compile(r"/api/image/serve/(\w+)(?:/.*)?")
"""Where it serves an uploaded picture, such as a person's."""
_LONGEST_PATH = 4096
_BROKEN_URL = re.compile(r"\0|\?.*=|:[^/]*@")
"""Text that is no path. It may hold a URL's token or password, so errors must not quote it."""


@dataclass(frozen=True, slots=True)
class LocalFile:
    """A file whose path is checked each time it is opened, since a symlink can change."""

    path: Path
    folders: tuple[str, ...]

    def allowed_path(self) -> Path | None:
        """Return the path without symlinks, or None if that is outside the folders. Blocks."""
        real = Path(os.path.realpath(self.path))
        allowed = any(real.is_relative_to(os.path.realpath(folder)) for folder in self.folders)
        return real if allowed else None

    def open(self) -> BinaryIO:
        """Open it, if it is a plain file in one of the folders. Blocks."""
        if (real := self.allowed_path()) is None:
            raise InputError("path_not_allowed", path=self.path)
        try:
            # Opening a pipe or a device could block forever.
            if real.exists() and not real.is_file():
                raise InputError("not_a_file", path=self.path)
            # Opened by descriptor, so that FFmpeg can't guess the format from the file's name.
            return os.fdopen(os.open(real, os.O_RDONLY | os.O_NOFOLLOW), "rb")
        except OSError as err:
            raise InputError("file_unreadable", path=self.path, reason=err.strerror) from err


def _first_that_exists(files: list[LocalFile]) -> LocalFile:
    """If none exists, prefer one that is allowed: "not found" is then the error. Blocks."""
    allowed = [file for file in files if file.allowed_path()]
    return next((file for file in allowed if os.path.exists(file.path)), (allowed or files)[0])  # noqa: PTH110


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


@dataclass(frozen=True, slots=True)
class Inline:
    """A `data:` URI."""

    uri: str


type Location = LocalFile | Address | Source | Inline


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
        """Return what an entity id, a media source id, a URL or a path stands for."""
        media = media.strip()
        if not self._is_entity(media):
            return await self._async_locate_address(media)
        if split_entity_id(media)[0] in _SOURCE_DOMAINS:
            return await self.async_source(media)
        await self.async_check_entity(media)
        state = self.hass.states.get(media)
        if not (state and (picture := state.attributes.get(ATTR_ENTITY_PICTURE))):
            raise InputError("no_picture", entity_id=media)
        return await self._async_locate_address(str(picture).strip())

    def _is_entity(self, media: str) -> bool:
        """Tell an entity's id from a file's name. `image.png` has the form of both."""
        if not valid_entity_id(media):
            return False
        domain, ending = split_entity_id(media)
        is_file_type = f".{ending}" in mimetypes.types_map
        may_be_missing = domain in (*_SOURCE_DOMAINS, "person") and not is_file_type
        return may_be_missing or self.hass.states.get(media) is not None

    async def _async_locate_address(self, media: str) -> Location:
        if media[:5].lower() == "data:":
            return Inline(media)
        if upload := _UPLOAD.fullmatch(media):
            media = f"{media_source.URI_SCHEME}image_upload/{upload[1]}"
        if media.startswith(media_source.URI_SCHEME):
            return await self._async_resolve(media)
        if entity := _PROXY.fullmatch(media):
            return await self.async_source(entity[1])
        if "://" in media:
            address = Address.parse(media)
            if path := self._own_protected_path(address):
                return await self._async_locate_address(path)
            return address
        files = [LocalFile(Path(path), self._folders) for path in self._paths(media)]
        if not files:
            raise InputError("url_invalid")
        return await self.hass.async_add_executor_job(_first_that_exists, files)

    def _own_protected_path(self, address: Address) -> str | None:
        """Return the path of a URL that Home Assistant itself would refuse for lack of a token.

        Requesting it would count as a failed login, and could get the host's own address banned.
        """
        url = URL(address.url)
        served = tuple(f"/media/{name}/" for name in self.hass.config.media_dirs)
        protected = url.raw_path.startswith(served) or _PROXY.fullmatch(url.raw_path)
        if protected and not url.query_string and is_hass_url(self.hass, address.url):
            return url.raw_path
        return None

    def _paths(self, media: str) -> list[str]:
        """Return the paths that a text may mean, the likeliest first."""
        config, served = self.hass.config, unquote(media.partition("?")[0])
        paths = [config.path(media)] if media else []
        if served.startswith("/local/"):
            paths = [config.path("www", served.removeprefix("/local/"))]
        elif media and not media.startswith("/"):
            paths += [
                f"{each}/{media}" for each in (*config.media_dirs.values(), config.path("www"))
            ]
        for name, folder in config.media_dirs.items():
            if served.startswith(prefix := f"/media/{name}/"):
                paths.append(f"{folder}/{served.removeprefix(prefix)}")
        return [
            path for path in paths if len(path) <= _LONGEST_PATH and not _BROKEN_URL.search(path)
        ]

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
