"""The sending cards: their input, backup ports, light sensor and auto brightness."""

import asyncio
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace

from ...base.errors import InputError
from . import auto_brightness, registers
from .auto_brightness import AutoBrightness, Curve
from .cabinets import Cabinets
from .client import AbsentError, Client, RefusedError, SilenceError
from .codec import Kind, Target
from .edid import build_edid
from .registers import Register
from .scan import read_chain, renumber
from .topology import Sender, Topology

RESET_TIMEOUT = 75.0
"""A controller takes up to 60 s to answer a factory reset."""


@dataclass(frozen=True, slots=True)
class Status:
    """What a sending card reports. None where it lacks or refuses the register."""

    illuminance: int | None = None
    input_signal: bool | None = None
    redundant_ports: tuple[int, ...] | None = None
    redundant_cabinets: int | None = None
    auto_brightness: AutoBrightness | None = None


class Senders:
    """The cascade of sending cards on one link."""

    def __init__(self, client: Client, topology: Topology, cabinets: Cabinets) -> None:
        self.status: dict[Target, Status] = {}
        """The newest status of each that answers."""
        self.on_auto_brightness_set: Callable[[], None] = lambda: None
        """Called when a user's command has set the switch, or is about to erase it."""
        self._client = client
        self._topology = topology
        self._cabinets = cabinets
        self._backup_lengths: dict[Target, int] = {}

    @property
    def automatic(self) -> bool:
        """Return whether any of them sets the brightness by itself."""
        settings = (status.auto_brightness for status in self.status.values())
        return any(setting and setting.enabled for setting in settings)

    async def poll(self) -> None:
        """Read each card. Only silence from the first card counts as a link failure."""
        reachable = True
        for index, sender in enumerate(self._topology.senders):
            if index and not (reachable := reachable and await self._answers(sender)):
                self._cabinets.lose_sender(index)
                self.status.pop(sender.target, None)
                continue
            self._cabinets.silent_senders.discard(index)
            self.status[sender.target] = await self._read_status(sender)

    async def resume_auto_brightness(self) -> bool:
        """Switch it on wherever a valid curve was last read. Return whether any went on."""
        resumed = False
        async with self._client.link.turn(urgent=True):
            for sender in self._topology.senders:
                found = self.status.get(sender.target, Status()).auto_brightness
                if found and found.curve and not found.enabled:
                    resumed |= (await self._switch_auto_brightness(sender, on=True)).enabled
        return resumed

    async def _answers(self, sender: Sender) -> bool:
        if sender.target.sender not in self._cabinets.silent_senders:
            with suppress(SilenceError, AbsentError):
                await self._client.read(registers.MODEL, sender.target, attempts=1)
                return True
        # After a power cut, a cascaded card has lost its number, and its cabinets their level.
        self._cabinets.lose_sender(sender.target.sender)
        await renumber(self._client)
        with suppress(SilenceError, AbsentError):
            await self._client.read(registers.MODEL, sender.target, attempts=1)
            return True
        return False

    async def _read_status(self, sender: Sender) -> Status:
        async def read[T](register: Register[T]) -> T | None:
            with suppress(RefusedError):
                return await self._client.read(register, sender.target)
            return None

        lux = await read(registers.LIGHT_SENSOR) if sender.light_sensor else None
        if not sender.classic:
            # Just a sign of life.
            await read(registers.MODEL)
            return Status(lux)
        signal, ports = await read(registers.INPUT_SIGNAL), await read(registers.REDUNDANT_PORTS)
        count = None if ports is None else await self._count_on(sender, ports)
        return Status(lux, signal, ports, count, await read(registers.AUTO_BRIGHTNESS))

    async def _count_on(self, sender: Sender, ports: tuple[int, ...]) -> int | None:
        count = 0
        for port in ports:
            first = Target(Kind.RECEIVER, sender.target.sender, port)
            known = self._backup_lengths.get(first)
            try:
                chain = await read_chain(
                    self._client, registers.CABINET_IDENTITY, first, known_length=known
                )
            except SilenceError, RefusedError:
                return None
            self._backup_lengths[first] = len(chain)
            count += len(chain)
        return count

    async def set_auto_brightness(self, sender: Sender, *, on: bool) -> None:
        """Have a controller follow its light sensor, or stop."""
        # Without a curve it would read its settings' FF as "full brightness, always".
        if on and not (await self._client.read(registers.AUTO_BRIGHTNESS, sender.target)).curve:
            raise InputError("curve_missing")
        await self._switch_auto_brightness(sender, on=on)
        self.on_auto_brightness_set()

    async def _switch_auto_brightness(self, sender: Sender, *, on: bool) -> AutoBrightness:
        value = auto_brightness.ENABLE if on else auto_brightness.DISABLE
        async with self._client.link.turn(urgent=True):
            await self._client.write(
                registers.AUTO_BRIGHTNESS_SWITCH, sender.target, bytes([value])
            )
            return await self._read_auto_brightness(sender)

    async def set_curve(self, sender: Sender, curve: Curve) -> None:
        """Set the curve, for the controller's own light sensor or else a function card's."""
        if not sender.classic:
            raise InputError("model_unsupported", model=sender.model_name)
        if not curve.is_valid:
            raise InputError("curve_falling")
        sensors = [(sender.target, 0)] if sender.light_sensor else []
        sensors += (
            (card.target, port)
            for card in self._topology.function_cards
            for port in card.ns048c
            if card.target.sender == sender.target.sender
        )
        if not sensors:
            raise InputError("no_light_sensor")
        async with self._client.link.turn(urgent=True):
            block = (await self._read_auto_brightness(sender)).with_curve(curve, sensors)
            # The controller may keep its curve in flash.
            await self._client.write_to_flash(registers.AUTO_BRIGHTNESS_CURVE, sender.target, block)
            await self._read_auto_brightness(sender)

    async def _read_auto_brightness(self, sender: Sender) -> AutoBrightness:
        found = await self._client.read(registers.AUTO_BRIGHTNESS, sender.target)
        self._note_auto_brightness(sender, found)
        return found

    def _note_auto_brightness(self, sender: Sender, found: AutoBrightness | None) -> None:
        status = self.status.get(sender.target, Status())
        self.status[sender.target] = replace(status, auto_brightness=found)

    async def set_input_resolution(self, sender: Sender, width: int, height: int, hz: int) -> None:
        """Replace the EDID that the video source reads. No read-back: some cards garble it."""
        edid = build_edid(width, height, hz)
        async with self._client.link.turn(urgent=True):
            await self._client.check_classic(sender)
            await self._client.write_to_flash(registers.EDID, sender.target, edid)

    async def factory_reset(self, sender: Sender) -> None:
        """Erase a controller's configuration. Nothing else is sent until it has answered."""
        # The reset keeps the link even if its caller is cancelled, so that a reload waits for it.
        await asyncio.shield(self._factory_reset(sender))

    async def _factory_reset(self, sender: Sender) -> None:
        async with self._client.link.turn(urgent=True):
            await self._client.check_classic(sender)
            self._note_auto_brightness(sender, None)
            self.on_auto_brightness_set()
            await self._client.write_to_flash(
                registers.FACTORY_RESET, sender.target, b"\x01", patience=RESET_TIMEOUT
            )
