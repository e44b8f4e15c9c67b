"""A video processor's inputs, presets, signals, and its own black and freeze."""

import asyncio
import math
from collections.abc import Awaitable, Callable
from contextlib import suppress
from typing import Any, override

from ...base.errors import DeviceError, InputError
from ..screen import PRESET_TIME, Choice
from . import registers
from .cabinets import Cabinets
from .client import AbsentError, Client, RefusedError, SilenceError
from .codec import ALL_SENDERS, Kind, Target
from .families import OWN_PATTERN, Controls, Menu, Mode, controls
from .models import model
from .registers import Register
from .topology import Sender, Topology


class _Choice(Choice):
    def __init__(
        self, menu: Menu[str], choose: Callable[[str], Awaitable[None]], *, experimental: bool
    ) -> None:
        self.assumed = not menu.readable
        self.experimental = experimental
        self.selected: str | None = None
        self._menu = menu
        self._choose = choose

    @property
    @override
    def options(self) -> list[str]:
        return list(self._menu.values)

    @property
    @override
    def current(self) -> str | None:
        return self.selected

    @override
    async def select(self, option: str) -> None:
        await self._choose(option)


class Processor:
    """The first controller on the link. Its commands also go to cascaded ones of the same model."""

    def __init__(self, client: Client, topology: Topology, cabinets: Cabinets) -> None:
        self._client = client
        self._cabinets = cabinets
        self._senders = senders = topology.senders
        self._units = [sender for sender in senders if sender.model == senders[0].model]
        self.controls = controls(senders[0].model) if senders else Controls()
        self.inputs = self._choice(self.controls.inputs, self._select_input)
        self.presets = self._choice(self.controls.presets, self._load_preset)
        self.signals: dict[str, bool] = {}
        """By input. Empty while the processor doesn't tell."""
        self._modes: dict[Sender, Mode | None] = {}
        self._preset_loaded = -math.inf
        self._unanswered: set[Register[bytes]] = set()

    def _choice(
        self, menu: Menu[str] | None, choose: Callable[[str], Awaitable[None]]
    ) -> _Choice | None:
        return _Choice(menu, choose, experimental=self.controls.experimental) if menu else None

    @property
    def black(self) -> bool:
        """Return whether the whole wall is known to be black at the processor."""
        return bool(self._modes) and all(self._modes.get(s) is Mode.BLACK for s in self._senders)

    @property
    def frozen(self) -> bool:
        """Return whether a processor is known to hold its picture."""
        return Mode.FREEZE in self._modes.values()

    @property
    def loading_preset(self) -> bool:
        """Return whether a preset was loaded so recently that it may still change the level."""
        return asyncio.get_running_loop().time() < self._preset_loaded + PRESET_TIME

    def diagnostics(self) -> dict[str, Any]:
        """Return the newest readings."""
        modes = {unit.target.label: mode and mode.name for unit, mode in self._modes.items()}
        return {"display": modes, "signals": self.signals}

    # Reading

    @property
    def _answering(self) -> list[Sender]:
        silent = self._cabinets.silent_senders
        return [unit for unit in self._units if unit.target.sender not in silent]

    async def poll_inputs(self) -> None:
        """Read the selected input and the signals, where the model tells."""
        await self._read_input()
        if signals := self.controls.signals:
            data = await self._read(signals.register, self._units[0])
            places = signals.places.items()
            self.signals = {name: signals.has_signal(data, at) for name, at in places if data}

    async def poll_display(self) -> None:
        """Read the display mode, where the model tells."""
        if (menu := self.controls.display) and menu.readable:
            async with self._client.link.turn(urgent=False):
                self._modes = {unit: await self._read_mode(menu, unit) for unit in self._answering}

    async def _read_mode(self, menu: Menu[Mode], unit: Sender) -> Mode | None:
        data = await self._read(menu.register, unit)
        if not (data and any(data)):
            # Zero is normal on a VX4S, but it is also what memory that nothing uses holds.
            return None
        return Mode.PATTERN if data[0] == OWN_PATTERN else menu.find(data)

    async def _read_input(self) -> None:
        if self.inputs and (menu := self.controls.inputs) and menu.readable:
            self.inputs.selected = menu.find(await self._read(menu.register, self._units[0]))

    async def _read(self, register: Register[bytes], unit: Sender) -> bytes | None:
        """Return a register's bytes, or None if the firmware seems to lack it.

        A missing register repeats the previous reply, so make sure what the previous reply was.
        """
        if register in self._unanswered:
            return None
        async with self._client.link.turn(urgent=False):
            if await self._client.read(registers.MODEL, unit.target) != unit.model:
                return None
            data = await self._ask(register, unit)
            if data is None or not unit.model.to_bytes(2, "little").startswith(data[:2]):
                return data
            # A true value can look like the model too. It stays the same after another reply.
            if await self._cabinets.read_one(registers.HEALTH) is None:
                return None
            again = await self._ask(register, unit)
            return again if again and again[:2] == data[:2] else None

    async def _ask(self, register: Register[bytes], unit: Sender) -> bytes | None:
        with suppress(RefusedError):
            try:
                return await self._client.read(register, unit.target)
            except SilenceError, AbsentError:
                # If the processor itself is gone, this raises. If not, spare each poll the wait.
                await self._client.read(registers.MODEL, unit.target, attempts=1)
                self._unanswered.add(register)
        return None

    def ask_again(self) -> None:
        """On a new link, try again the registers that the processor didn't answer."""
        self._unanswered.clear()

    # Commands

    async def _write[K](self, menu: Menu[K], key: K, units: list[Sender]) -> None:
        async with self._client.link.turn(urgent=True):
            for unit in units:
                # Ask every time: the processor at this address may have been swapped.
                if (found := await self._client.read(registers.MODEL, unit.target)) != unit.model:
                    raise InputError("model_unsupported", model=model(found).name)
                alone = menu.to_all and len(self._senders) == 1
                target = Target(Kind.DIRECT, ALL_SENDERS) if alone else unit.target
                try:
                    await self._client.write(
                        menu.register, target, menu.values[key], attempts=1 if alone else 2
                    )
                except SilenceError:
                    if not alone:
                        raise
                    # Not every firmware answers a request to all.
                    await self._client.read(registers.MODEL, unit.target)

    def _in_mode(self, *modes: Mode | None) -> list[Sender]:
        return [unit for unit in self._answering if self._modes.get(unit) in modes]

    async def _select_input(self, option: str) -> None:
        assert self.inputs  # noqa: S101
        assert self.controls.inputs  # noqa: S101
        await self._write(self.controls.inputs, option, self._answering)
        self.inputs.selected = option
        await self._read_input()
        if self.inputs.current not in (option, None):
            raise DeviceError("not_obeyed")

    async def _load_preset(self, option: str) -> None:
        assert self.presets  # noqa: S101
        assert self.controls.presets  # noqa: S101
        async with self._client.link.turn(urgent=True):
            await self.poll_display()
            try:
                await self._write(self.controls.presets, option, self._answering)
            finally:
                # Even without an answer, the preset may have been loaded.
                self._preset_loaded = asyncio.get_running_loop().time()
            if display := self.controls.display:
                await self._write(display, Mode.BLACK, self._in_mode(Mode.BLACK))
        self.presets.selected = option
        if self.inputs:
            self.inputs.selected = None

    async def end_black(self) -> None:
        """Show the video, unless the processor is known to show a frozen picture or a pattern."""
        if not (menu := self.controls.display):
            return
        async with self._client.link.turn(urgent=True):
            await self.poll_display()
            # Another model may have taken its place. The cabinets can still be switched on.
            with suppress(InputError, RefusedError):
                await self._write(menu, Mode.NORMAL, self._in_mode(Mode.BLACK, Mode.NORMAL, None))
            if self._in_mode(Mode.BLACK):
                await self.poll_display()
        if self._in_mode(Mode.BLACK):
            raise DeviceError("not_obeyed")

    async def freeze(self) -> bool:
        """Hold the picture, and return whether that worked.

        Freeze and black are one register. So freeze only what is known to show its video.
        """
        if not (menu := self.controls.display):
            return False
        async with self._client.link.turn(urgent=True):
            await self.poll_display()
            if len(units := self._in_mode(Mode.NORMAL)) < len(self._senders):
                return False
            await self._write(menu, Mode.FREEZE, units)
            await self.poll_display()
            if self._in_mode(Mode.FREEZE) == units:
                return True
            # A freeze that can't be seen could never be ended.
            await self._write(menu, Mode.NORMAL, units)
            return False

    async def end_freeze(self) -> None:
        """Show the video again, if the processor is known to be frozen."""
        if not (menu := self.controls.display):
            return
        async with self._client.link.turn(urgent=True):
            await self.poll_display()
            await self._write(menu, Mode.NORMAL, self._in_mode(Mode.FREEZE))
            await self.poll_display()
        if self.frozen:
            raise DeviceError("not_obeyed")
