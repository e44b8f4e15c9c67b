"""What a screen's canvases show: the picture, black or a frozen frame, and cabinet numbers."""

import asyncio

from ...base.errors import DeviceError, InputError
from . import codec
from .api import Api, MissingError, Write, optional, shows
from .codec import Mode
from .wiring import Wiring


class DisplayState:
    """Only one page tells the mode. While it doesn't, we go by what was last read or sent."""

    def __init__(self, api: Api, wiring: Wiring) -> None:
        self._api = api
        self._wiring = wiring
        self._canvases = codec.Canvases({}, {})
        self._last_modes: dict[int, Mode] = {}
        """By canvas, what was last read or sent."""
        self._numbers_sent: bool | None = None
        """The last command for cabinet numbers, until the controller reports them itself."""
        self.changing_mode = asyncio.Lock()
        """Black and freeze are one value, so a freeze must not come in the midst of a blackout."""

    async def _read(self) -> None:
        try:
            self._canvases = await self._api.get(codec.CANVASES)
        except DeviceError:
            self._canvases = codec.Canvases({}, {})
            raise
        self._last_modes |= self._canvases.modes
        if self._reports_numbers:
            self._numbers_sent = None

    async def read(self) -> None:
        """Read the page, if the controller serves it."""
        with optional():
            await self._read()

    # The mode

    @property
    def modes(self) -> set[Mode]:
        """Return the modes that its canvases were read to be in."""
        modes = self._canvases.modes
        return {modes[n] for n in self._wiring.canvas_ids & modes.keys()}

    @property
    def _unread(self) -> set[int]:
        """Return the canvases whose mode the last reading didn't tell."""
        return self._wiring.canvas_ids - self._canvases.modes.keys()

    def is_black(self, canvas: int) -> bool:
        """Return whether a canvas is black, as far as is known."""
        return self._last_modes.get(canvas) is Mode.BLACK

    @property
    def may_be_black(self) -> bool:
        """Return whether switching on has a blackout to end. It must not end a freeze."""
        if Mode.BLACK in self.modes:
            return True
        return any(self._last_modes.get(n) is not Mode.FROZEN for n in self._unread)

    @property
    def unseen_black(self) -> bool:
        """Return whether we take the screen for black, and can't check it."""
        return bool(self._unread) and all(map(self.is_black, self._wiring.canvas_ids))

    @property
    def frozen(self) -> bool | None:
        """Return whether the picture stands still."""
        return Mode.FROZEN in modes if (modes := self.modes) else None

    async def _set_mode(self, mode: Mode) -> None:
        async def none_differs() -> bool:
            await self.read()
            return self.modes <= {mode}

        if await none_differs() and self.modes and not self._unread:
            return
        await self._send_mode(mode)
        self._last_modes |= dict.fromkeys(self._wiring.canvas_ids, mode)
        if not await shows(none_differs):
            raise DeviceError("not_obeyed")

    async def _send_mode(self, mode: Mode) -> None:
        body = {"value": int(mode)}
        try:
            await self._api.send(Write.MODE, body | {"screenIdList": [self._wiring.screen_id]})
        except MissingError:
            if not (canvases := sorted(self._wiring.canvas_ids)):
                raise
            await self._api.send(Write.CANVAS_MODE, body | {"canvasIDs": canvases})

    async def black_out(self) -> None:
        """Make the screen black, which ends a freeze. Without cabinets it may not be obeyed."""
        try:
            await self._set_mode(Mode.BLACK)
        except DeviceError as err:
            if err.key != "not_obeyed" or self._wiring.connected:
                raise

    async def end_blackout(self) -> None:
        """Show the picture."""
        await self._set_mode(Mode.NORMAL)

    async def set_frozen(self, *, on: bool) -> None:
        """Hold the picture, or let it run. Either would light a black screen."""
        async with self.changing_mode:
            await self._read()
            if self._unread or not self.modes:
                raise DeviceError("coex_bad_reply", path=codec.CANVASES.path)
            if Mode.BLACK not in self.modes:
                await self._set_mode(Mode.FROZEN if on else Mode.NORMAL)
            elif on:
                raise InputError("coex_freeze_while_off")

    # Cabinet numbers

    @property
    def _reports_numbers(self) -> bool | None:
        """Return what the page says. It may tell only of the numbers that VMP puts on a canvas."""
        numbered = self._canvases.numbered
        known = self._wiring.canvas_ids & numbered.keys()
        return any(numbered[n] for n in known) if known else None

    @property
    def numbered(self) -> bool | None:
        """Return whether the cabinets show their numbers."""
        if self._numbers_sent is None:
            return self._reports_numbers
        return self._numbers_sent

    async def set_numbered(self, *, on: bool) -> None:
        """Have each cabinet show its place in the wiring, or stop that. It is always sent."""

        async def gone() -> bool:
            await self.read()
            return not self._reports_numbers

        await self._api.send(Write.NUMBERS, {"idList": self._wiring.id_list(), "enable": on})
        if not on and not await shows(gone):
            raise DeviceError("not_obeyed")
        self._numbers_sent = on
