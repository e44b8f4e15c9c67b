"""A loaded pixel wall."""

import asyncio
from collections.abc import Awaitable, Callable, Mapping
from functools import partial
from typing import Any, override

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import RESTART_EXIT_CODE, Platform
from homeassistant.core import Context, HomeAssistant, callback
from homeassistant.exceptions import ConfigEntryNotReady, Unauthorized
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.device_registry import DeviceInfo
from homeassistant.helpers.dispatcher import async_dispatcher_send
from homeassistant.helpers.entity import Entity

from ..base.errors import DeviceError, InputError, LedWallError
from ..base.tasks import Tasks
from ..common.alerts import FAULT_DELAY, Alert, Alerts, listed, wall_name
from ..common.const import DOMAIN, LOGGER, Stored
from ..common.control import status_signal
from ..common.plan_entities import PLAN_PLATFORMS, plan_entities
from ..common.storage import Memory
from ..common.translate import describe, translated
from ..common.wall import Wall
from ..playback.layer import Layer
from ..playback.player import Player, Prepare
from ..protocols.display import Display
from .access import Access
from .alarm import PartMissing
from .camera import PreviewCamera
from .control import PixelControl
from .drawing import FaultLog
from .entity import PixelEntity
from .light import PixelLight
from .media_player import MediaPlayer
from .notify import Notifier
from .pages import Pages
from .preview import Preview
from .requests import ContentBuilder, ContentType

_RESTORE_WAIT = 1.0
_RESTORE_RETRIES = (1, 2, 4, 8, 15)
_LATER_RETRIES = 30
_ALARMS = "alarms"

type Memo = Mapping[str, Any]
"""A request as it is stored: `kind` (a ContentType), `data` and `user_id`."""
type DisplayFactory = Callable[[Stored, Stored], Display]
"""Builds a client from an entry's data and options, or raises InputError."""


_ENTITIES: dict[Platform, tuple[type[PixelEntity], str]] = {
    Platform.BINARY_SENSOR: (PartMissing, "part_missing"),
    Platform.CAMERA: (PreviewCamera, "preview"),
    Platform.LIGHT: (PixelLight, "light"),
    Platform.MEDIA_PLAYER: (MediaPlayer, "player"),
    Platform.NOTIFY: (Notifier, "message"),
}
"""Each platform's one entity, and the key in its unique id."""


class PixelWall(Wall):
    """Joins a client to a player, remembers its state, and updates the entities."""

    platforms = (*_ENTITIES, *PLAN_PLATFORMS)
    control: PixelControl

    def __init__(
        self, create_display: DisplayFactory, hass: HomeAssistant, entry: ConfigEntry
    ) -> None:
        self.hass = hass
        self.entry = entry
        self.signal = f"{DOMAIN}_{entry.entry_id}"
        self.display = create_display(entry.data, entry.options)
        self.exchanges = self.display.exchanges
        self.player = Player(self.display, self._changed)
        self.preview = Preview(self.player.feed)
        self._builder = ContentBuilder(self.display, FaultLog(entry))
        self._memory = Memory(hass, entry)
        self.alerts = Alerts(hass, entry, self._memory)
        self._pages = Pages(hass, entry, self._builder, self.player.rotation, self.alerts)
        self.controls = []
        self._tasks = Tasks()
        self._running = False
        self._restoring: dict[Layer, Memo] = {}
        self._toggling: set[str | None] = set()
        self._was_available = True

    @property
    @override
    def address(self) -> str:
        return self.display.address

    @property
    @override
    def outage(self) -> DeviceError | None:
        return self.display.fault

    @property
    def device_info(self) -> DeviceInfo:
        """Return the device of the wall's entities."""
        return DeviceInfo(
            identifiers={(DOMAIN, self.entry.entry_id)},
            manufacturer=self.display.manufacturer,
            model=self.display.model,
            name=self.entry.title,
            sw_version=self.display.firmware,
        )

    @override
    async def async_start(self) -> None:
        """Open the link, and bring back what the wall was showing."""
        await self._memory.async_load()
        stored = self._memory.data
        player = self.player
        self.display.kept = stored.get("client", {})
        try:
            await self.display.start()
        except DeviceError as err:
            raise translated(ConfigEntryNotReady, err) from err
        # Home Assistant's own retries come minutes apart, so only a new wall is left to them.
        if self.outage and not stored:
            raise translated(ConfigEntryNotReady, self.outage)
        self.alerts.async_start()
        self.control = PixelControl(self.hass, self.entry, self._memory, player)
        self.controls = [self.control]
        await self.control.async_start()
        player.rotation.hold(stored.get("held_page"))
        await self._pages.async_start()
        memos = filter(None, (stored.get("covered"), stored.get("standing")))
        self._restoring = {self._layer(memo["kind"]): memo for memo in memos}
        first_tries = []
        for layer, memo in list(self._restoring.items()):
            tried = asyncio.Event()
            self._tasks.start(self._restore(layer, memo, tried))
            first_tries.append(self._tasks.start(tried.wait()))
        if first_tries:
            # Wait briefly for the content, so that the wall doesn't flash black on a reload.
            await asyncio.wait(first_tries, timeout=_RESTORE_WAIT)
        elif player.is_on:
            await player.rotation.open_first(_RESTORE_WAIT)
        self._running = True
        self.display.on_change = self._display_changed
        self.display.on_switch = self.control.async_adopt_switch
        player.start()
        self._display_changed()

    @callback
    def _display_changed(self) -> None:
        self._keep_for_client()
        self.control.async_set_available(available=self.display.available)
        self._log_outage()
        self._show_alerts()
        self.player.refresh()
        if self.display.resized:
            # Content is built for one size. A reload builds it again from the stored requests.
            self.display.on_change = None
            self.hass.config_entries.async_schedule_reload(self.entry.entry_id)

    def _log_outage(self) -> None:
        if self._was_available == self.display.available:
            return
        self._was_available = self.display.available
        name = wall_name(self.hass, self.entry)
        if self.outage:
            LOGGER.error("%s (%s) is unavailable: %s", name, self.address, describe(self.outage))
        else:
            LOGGER.info("%s answers again", name)

    def _show_alerts(self) -> None:
        self.alerts.async_show_outage(self.outage, self.address)
        async_dispatcher_send(self.hass, status_signal(self.entry))
        if not self.display.available:
            self.alerts.async_suspend(_ALARMS)
            return
        alerts = [Alert(key, details) for key, details in self.display.problems.items()]
        if missing := self.display.missing:
            # The client has logged each part as it went.
            alerts.append(Alert("part_missing", listed(missing), FAULT_DELAY, logged=False))
        self.alerts.async_show(_ALARMS, alerts)

    def _keep_for_client(self) -> None:
        if self.display.kept:
            self._memory.async_update_now(client=dict(self.display.kept))

    async def _restore(self, layer: Layer, memo: Memo, tried: asyncio.Event) -> None:
        """Show stored content again, with retries: cameras and network shares may start later."""
        prepare = self._prepare(memo["user_id"], memo["kind"], memo["data"], standing=True)
        delays, warned = iter(_RESTORE_RETRIES), False
        while not layer.was_asked:
            try:
                await self.player.show(prepare, layer, ticket=0)
                break
            except Unauthorized:
                break
            except LedWallError as err:
                delay = next(delays, _LATER_RETRIES)
                if delay == _LATER_RETRIES and not warned:
                    warned = True
                    LOGGER.warning(
                        "%s can't show its content yet: %s", self.entry.title, describe(err)
                    )
            finally:
                tried.set()
            await asyncio.sleep(delay)
        del self._restoring[layer]

    @override
    async def async_shutdown(self) -> None:
        """Stop playing and close the link."""
        self._running = False
        self.display.on_change = None
        self.display.on_switch = None
        await self.alerts.async_stop()
        await self._tasks.stop()
        for control in self.controls:
            control.async_stop()
            # Only after a restart is it sure that we will be back to go on with a fade.
            if self.hass.exit_code != RESTART_EXIT_CODE:
                await control.dimmer.park()
        await self.player.stop()
        await self._pages.async_stop()
        await self.display.stop()
        self._keep_for_client()
        await self._memory.async_flush()

    def _layer(self, kind: str) -> Layer:
        return (
            self.player.fill
            if kind in (ContentType.COLOR, ContentType.EFFECT)
            else self.player.content
        )

    def _prepare(
        self, user_id: str | None, kind: str, data: Mapping[str, Any], *, standing: bool
    ) -> Prepare:
        access = Access(self.hass, user_id)
        return partial(self._builder.async_build, access, kind, data, standing=standing)

    async def async_check(
        self, context: Context, kind: ContentType, data: Mapping[str, Any]
    ) -> None:
        """Build content to find its faults, without showing it."""
        await self._prepare(context.user_id, kind, data, standing=False)()

    async def async_show(
        self, context: Context | None, kind: ContentType, data: Mapping[str, Any], ticket: int = 0
    ) -> None:
        """Show content until it is replaced."""
        if data.get("wake"):
            raise InputError("wake_needs_duration")
        prepare = self._prepare(_user(context), kind, data, standing=True)
        await self.player.show(prepare, self._layer(kind), ticket or self.player.ticket())

    async def async_notify(
        self, context: Context | None, kind: ContentType, data: Mapping[str, Any]
    ) -> None:
        """Show content as a notification, as `duration`, `interrupt` and `wake` say."""
        await self.player.notify(
            self._prepare(_user(context), kind, data, standing=False),
            data.get("duration"),
            interrupt=data.get("interrupt", False),
            wake=data.get("wake", False),
        )

    async def async_toggle(
        self, context: Context | None, toggle: Callable[[], Awaitable[None]]
    ) -> None:
        """Toggle only once when a call to a device or area reaches both light and media player."""
        if (call := context.id if context else None) in self._toggling:
            return
        self._toggling.add(call)
        try:
            await toggle()
        finally:
            self._toggling.remove(call)

    @property
    def standing(self) -> tuple[str | None, Mapping[str, Any]]:
        """Return the content type and the fields of what shows when no notification does."""
        memo = showing.item.memo if (showing := self.player.standing) else {}
        return memo.get("kind"), memo.get("data", {})

    @property
    def repeat(self) -> bool:
        """Return whether the media player repeats a video."""
        return bool(self._memory.data.get("repeat"))

    @callback
    def async_set_repeat(self, *, repeat: bool) -> None:
        """Set whether the current video repeats, and later ones from the media player."""
        self._memory.async_update(repeat=repeat)
        if (showing := self.player.standing) and showing.item.content.finite:
            item = showing.item
            item.repeat = repeat
            item.memo = {**item.memo, "data": {**item.memo["data"], "repeat": repeat}}
        self._changed()

    @override
    def entities(self, platform: Platform) -> list[Entity]:
        if platform in PLAN_PLATFORMS:
            return plan_entities(platform, self.control, self.entry.entry_id, self.device_info)
        entity_type, key = _ENTITIES[platform]
        return [entity_type(self, key)]

    @override
    def card_data(self) -> dict[str, Any]:
        registry, unique_id = er.async_get(self.hass), f"{self.entry.entry_id}_preview"
        return {"camera": registry.async_get_entity_id(Platform.CAMERA, DOMAIN, unique_id)}

    @override
    def diagnostics(self) -> dict[str, Any]:
        """Return the state of the player and the client, without any content."""
        player, display = self.player, self.display
        return {
            "size": display.size,
            "available": display.available,
            "missing": len(display.missing),
            "problems": list(display.problems),
            "on": player.is_on,
            "level": player.level,
            "dimming": self.control.intent.record().as_dict(),
            "standing": self.standing[0],
            "notifications": len(player.notices.all),
            "pages": len(player.rotation.pages),
            "client": display.diagnostics(),
        }

    @callback
    def _changed(self) -> None:
        if not self._running:
            return
        player = self.player
        fill, content = self._memo(player.fill), self._memo(player.content)
        self._memory.async_update(standing=fill or content, covered=content if fill else None)
        self._memory.async_update(held_page=player.rotation.held)
        async_dispatcher_send(self.hass, self.signal)

    def _memo(self, layer: Layer) -> Memo | None:
        """Return what to store for a layer: what it shows, or what is waiting to be restored."""
        if layer.showing:
            return layer.showing.item.memo
        return None if layer.was_asked else self._restoring.get(layer)


def _user(context: Context | None) -> str | None:
    return context.user_id if context else None
