"""The sending cards: their input, backup ports, light sensor and auto brightness."""

from contextlib import suppress
from dataclasses import dataclass, replace

from ...errors import InputError
from . import auto_brightness, registers
from .auto_brightness import AutoBrightness, Curve
from .cabinets import Cabinets
from .client import AbsentError, Client, RefusedError, SilenceError
from .codec import Kind, Target
from .edid import build_edid
from .registers import Register
from .scan import read_chain, renumber
from .topology import Sender, Topology


@dataclass(frozen=True, slots=True)
class Status:
    """What a sending card reports. None where it lacks or refuses the register."""

    illuminance: int | None = None
    input_signal: bool | None = None
    redundant_ports: tuple[int, ...] | None = None
    redundant_cabinets: int | None = None
    auto_brightness: AutoBrightness | None = None


class Controllers:
    """The cascade of sending cards on one link."""

    def __init__(self, client: Client, topology: Topology, cabinets: Cabinets) -> None:
        self.status: dict[Target, Status] = {}
        """The newest status of each that answers."""
        self._client = client
        self._topology = topology
        self._cabinets = cabinets
        self._auto_brightness: dict[Target, AutoBrightness] = {}

    @property
    def automatic(self) -> bool:
        """Return whether any of them sets the brightness by itself."""
        settings = (status.auto_brightness for status in self.status.values())
        return any(setting and setting.enabled for setting in settings)

    async def poll(self, *, was_lost: bool) -> None:
        """Read each one. Only the first one's silence is the link's fault."""
        reachable = True
        for index, sender in enumerate(self._topology.senders):
            if index and not (reachable := reachable and await self._answers(sender)):
                self._cabinets.lose_sender(index)
                self.status.pop(sender.target, None)
                continue
            returned = was_lost or index in self._cabinets.silent_senders
            self._cabinets.silent_senders.discard(index)
            self.status[sender.target] = status = await self._read_status(sender)
            if found := status.auto_brightness:
                await self._keep_automatic(sender, found, returned=returned)

    async def _keep_automatic(
        self, sender: Sender, found: AutoBrightness, *, returned: bool
    ) -> None:
        """After a power cut it may be off, and the wall would stay at its last level for good."""
        known = self._auto_brightness.get(sender.target, found)
        if not (returned and known.enabled and known.curve and not found.enabled):
            self._auto_brightness[sender.target] = found
            return
        if known.settings != found.settings:
            settings = bytes.fromhex(known.settings)
            await self._client.write(registers.AUTO_BRIGHTNESS_CURVE, sender.target, settings)
        enable = bytes([auto_brightness.ENABLE])
        await self._write_auto_brightness(sender, registers.AUTO_BRIGHTNESS_SWITCH, enable)

    async def _answers(self, sender: Sender) -> bool:
        if sender.target.sender not in self._cabinets.silent_senders:
            with suppress(SilenceError, AbsentError):
                await self._client.read(registers.MODEL, sender.target, attempts=1)
                return True
        # After a power cut, a cascaded card doesn't know its number, nor its cabinets the level.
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
            try:
                count += len(await read_chain(self._client, registers.CABINET_IDENTITY, first))
            except SilenceError, RefusedError:
                return None
        return count

    async def set_auto_brightness(self, sender: Sender, *, on: bool) -> None:
        """Have a controller follow its light sensor, or stop."""
        # Without a curve it would read its settings' FF as "full brightness, always".
        if on and not (await self._client.read(registers.AUTO_BRIGHTNESS, sender.target)).curve:
            raise InputError("curve_missing")
        value = auto_brightness.ENABLE if on else auto_brightness.DISABLE
        await self._write_auto_brightness(sender, registers.AUTO_BRIGHTNESS_SWITCH, bytes([value]))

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
        block = curve.encode(*sensors[0])
        await self._write_auto_brightness(sender, registers.AUTO_BRIGHTNESS_CURVE, block)

    async def _write_auto_brightness(
        self, sender: Sender, register: Register[bytes], data: bytes
    ) -> None:
        async with self._client.link.turn(urgent=True):
            await self._client.write(register, sender.target, data)
            found = await self._client.read(registers.AUTO_BRIGHTNESS, sender.target)
        status = self.status.get(sender.target, Status())
        self.status[sender.target] = replace(status, auto_brightness=found)
        self._auto_brightness[sender.target] = found

    async def set_input_resolution(self, sender: Sender, width: int, height: int, hz: int) -> None:
        """Replace the EDID that the video source reads. No read-back: some cards garble it."""
        await self._client.write_to_flash(registers.EDID, sender, build_edid(width, height, hz))

    async def factory_reset(self, sender: Sender) -> None:
        """Erase a controller's configuration."""
        await self._client.write_to_flash(registers.FACTORY_RESET, sender, b"\x01")
