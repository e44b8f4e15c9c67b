"""Content that follows another entity."""

import asyncio
from contextlib import suppress
from typing import override

from homeassistant.components import camera, media_player
from homeassistant.components.camera.helper import get_camera_from_entity_id
from homeassistant.const import ATTR_ENTITY_PICTURE
from homeassistant.core import Event, EventStateChangedData, State, callback
from homeassistant.helpers.event import async_track_state_change_event
from yarl import URL

from ..base.errors import InputError
from ..base.tasks import Tasks
from ..playback.clock import Clock
from ..playback.content import Content, Emit, Still
from ..protocols.display import Frame
from ..render.fit import solid
from .access import Address, Source
from .pictures import Loader

SNAPSHOT_INTERVAL = 0.5
RETRY_INTERVAL = 30.0
_STREAM_WAIT = 1.0
"""How long a stream may take to open before snapshots are shown in the meantime."""


class LiveCamera(Content):
    """A camera's stream, or its snapshots while it has no stream that works."""

    live = True

    def __init__(self, source: Source, loader: Loader) -> None:
        self._source = source
        self._loader = loader
        self._streamed = False

    @override
    async def play(self, clock: Clock, emit: Emit) -> None:
        if (stream := await self._async_stream()) is None:
            await self._poll(clock, emit)
            return
        try:
            await self._play_stream(stream, clock, emit)
        except InputError as stream_error:
            if self._streamed:
                raise
            try:
                await self._poll(clock, emit)
            except InputError:
                raise stream_error from None

    async def _play_stream(self, stream: Content, clock: Clock, emit: Emit) -> None:
        async def show_snapshots() -> None:
            await asyncio.sleep(_STREAM_WAIT)
            with suppress(InputError):
                await self._poll(clock, emit)

        def on_stream_frame(frame: Frame) -> None:
            if not self._streamed:
                self._streamed = True
                snapshots.cancel()
            emit(frame)

        self._streamed, tasks = False, Tasks()
        snapshots = tasks.start(show_snapshots())
        try:
            await stream.play(clock, on_stream_frame)
        finally:
            await tasks.stop()

    async def _async_stream(self) -> Content | None:
        # Ask for the URL each time, because some cameras' URLs expire. Ignore any error from the
        # camera's integration: snapshots may still work.
        with suppress(Exception):
            entity = get_camera_from_entity_id(self._loader.hass, self._source.entity_id)
            async with asyncio.timeout(camera.CAMERA_STREAM_SOURCE_TIMEOUT):
                address = Address.parse(await entity.stream_source() or "")
            return self._loader.stream(address, entity)
        return None

    async def _poll(self, clock: Clock, emit: Emit) -> None:
        """Show snapshots for a while. Then the camera is asked for its stream again."""
        loader = self._loader
        now = loader.hass.loop.time
        interval = max(SNAPSHOT_INTERVAL, loader.frame_interval)
        end, shown = now() + RETRY_INTERVAL, b""
        asked, data = await self._async_snapshot(now())
        while now() < end:
            if data != shown:
                shown, content = data, await loader.async_from_bytes(data)
                if isinstance(content, Still):
                    emit(content.frame)
            upcoming = asyncio.create_task(self._async_snapshot(asked + interval))
            try:
                # An animation plays to its end, or one that is made anew each time never would.
                while not (isinstance(content, Still) or upcoming.done()):
                    await content.play(clock, emit)
                asked, data = await upcoming
            finally:
                upcoming.cancel()
                await asyncio.gather(upcoming, return_exceptions=True)

    async def _async_snapshot(self, not_before: float) -> tuple[float, bytes]:
        """Return when a snapshot was asked for, and the snapshot."""
        hass = self._loader.hass
        await asyncio.sleep(not_before - hass.loop.time())
        return hass.loop.time(), await self._source.async_picture(hass)


class Following(Content):
    """The picture of an image entity, or a media player's cover art, as it changes."""

    live = True

    def __init__(self, source: Source, loader: Loader) -> None:
        self._source = source
        self._loader = loader
        self._has_shown = False

    @override
    async def play(self, clock: Clock, emit: Emit) -> None:
        changed = asyncio.Event()

        @callback
        def on_state(event: Event[EventStateChangedData]) -> None:
            if _picture_version(event.data["old_state"]) != _picture_version(
                event.data["new_state"]
            ):
                changed.set()

        hass = self._loader.hass
        unsubscribe = async_track_state_change_event(hass, self._source.entity_id, on_state)
        try:
            while True:
                changed.clear()
                await self._show_until(changed, clock, emit)
        finally:
            unsubscribe()

    async def _show_until(self, changed: asyncio.Event, clock: Clock, emit: Emit) -> None:
        loader = self._loader
        try:
            content = await loader.async_from_bytes(await self._source.async_picture(loader.hass))
        except InputError:
            # A media player without cover art shows the background. An image keeps its picture.
            if self._source.domain == media_player.DOMAIN:
                emit(solid(loader.framing.size, loader.framing.background))
            elif not self._has_shown:
                raise
            with suppress(TimeoutError):
                await asyncio.wait_for(changed.wait(), RETRY_INTERVAL)
            return
        self._has_shown = True

        async def loop() -> None:
            while True:
                await content.play(clock, emit)

        tasks = [asyncio.create_task(loop()), asyncio.create_task(changed.wait())]
        try:
            done, _ = await asyncio.wait(tasks, return_when=asyncio.FIRST_COMPLETED)
            done.pop().result()
        finally:
            for task in tasks:
                task.cancel()
            await asyncio.gather(*tasks, return_exceptions=True)


def _picture_version(state: State | None) -> object:
    """Return a value that changes with the picture. Leave out the URL's token, which rotates."""
    if state is None:
        return None
    if state.domain != media_player.DOMAIN:
        return state.state
    return URL(state.attributes.get(ATTR_ENTITY_PICTURE) or "").without_query_params("token")
