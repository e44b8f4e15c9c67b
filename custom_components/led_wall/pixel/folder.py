"""The pictures and videos of a folder, one after another."""

import mimetypes
import os
import random
import re
from collections.abc import Awaitable, Callable
from functools import partial

from homeassistant.components import media_source
from homeassistant.exceptions import HomeAssistantError

from ..base.errors import InputError
from .access import Access, LocalFile

MOST_FILES = 10_000

type Listing = dict[str, str]
"""Each file's name, by the `media` that shows it."""


def _can_show(content_type: str | None) -> bool:
    sort, _, subtype = (content_type or "").partition("/")
    return sort in ("image", "video") and "svg" not in subtype


def _natural(name: str) -> list[int | str]:
    """Return a key that sorts 2.png before 10.png, whatever the case."""
    parts = re.split(r"(\d+)", name.casefold())
    return [int(part) if index % 2 else part for index, part in enumerate(parts)]


def _list_path(folder: LocalFile) -> Listing | None:
    """Return None unless it is a folder that the user may read. Blocks."""
    if (real := folder.allowed_path()) is None:
        return None
    try:
        with os.scandir(real) as entries:
            names = [each.name for each in entries if each.is_file()]
    except OSError:
        return None
    return {
        str(folder.path / name): name
        for name in names
        if not name.startswith(".") and _can_show(mimetypes.guess_file_type(name)[0])
    }


async def _list_source(access: Access, media: str) -> Listing | None:
    """Return None unless it is a folder of a media source."""
    try:
        found = await media_source.async_browse_media(access.hass, media)
    except HomeAssistantError, ValueError:
        return None
    if not found.can_expand:
        return None
    return {
        child.media_content_id: child.title
        for child in found.children or ()
        if child.can_play and _can_show(child.media_content_type)
    }


class Folder:
    """Goes round a folder, and lists it anew for each round."""

    def __init__(
        self, list_files: Callable[[], Awaitable[Listing | None]], *, shuffle: bool
    ) -> None:
        self._list_files = list_files
        self._shuffle = shuffle
        self._round: list[str] = []
        """The files still to come, the next one last."""
        self._last = ""

    async def async_next(self) -> str:
        """Return the next file, as `media`."""
        if not self._round:
            self._round = await self._async_new_round()
        self._last = self._round.pop()
        return self._last

    async def _async_new_round(self) -> list[str]:
        if not (listing := await self._list_files()):
            raise InputError("folder_empty")
        if len(listing) > MOST_FILES:
            raise InputError("folder_too_large", limit=MOST_FILES)
        if not self._shuffle:
            return sorted(listing, key=lambda media: _natural(listing[media]), reverse=True)
        files = random.sample(list(listing), len(listing))
        # Don't begin a round with the file that ended the last.
        return files[::-1] if files[-1] == self._last else files


async def async_open_folder(access: Access, media: str, *, shuffle: bool) -> Folder | None:
    """Return the folder that `media` names, or None if it names something else."""
    list_files: Callable[[], Awaitable[Listing | None]]
    if media.strip().startswith(media_source.URI_SCHEME):
        list_files = partial(_list_source, access, media.strip())
    elif isinstance(location := await access.async_locate(media), LocalFile):
        list_files = partial(access.hass.async_add_executor_job, _list_path, location)
    else:
        return None
    return None if await list_files() is None else Folder(list_files, shuffle=shuffle)
