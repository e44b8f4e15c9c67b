"""Read and write registers, with retries and the guards against harmful writes."""

from typing import Any

from ...base.errors import DeviceError, InputError, LinkError
from . import registers
from .codec import Ack, Kind, Request, Target
from .link import Link
from .models import FUNCTION_CARD, model
from .registers import Register
from .topology import Sender


class SilenceError(LinkError):
    """No reply came. That says nothing about whether the card is there."""


class AbsentError(DeviceError):
    """The controller says that it can't reach the card."""


class RefusedError(DeviceError):
    """The controller does not accept the request."""


def _is_direct_function(register: Register[Any], target: Target) -> bool:
    """Return whether this is meant for a function card on the serial port itself."""
    return register.kind is Kind.FUNCTION and target.kind is Kind.DIRECT


class Client:
    """Register access on one link.

    A card that is there sometimes stays silent, or is reported absent. `attempts` is how often
    either must happen before it is believed. Pass 1 for a card that is already known to be lost.
    """

    def __init__(self, link: Link) -> None:
        self.link = link

    async def read[T](self, register: Register[T], target: Target, *, attempts: int = 2) -> T:
        """Return a register's decoded value."""
        return register.decode(await self._request(register, target, None, attempts))

    async def write(
        self, register: Register[Any], target: Target, data: bytes, *, attempts: int = 2
    ) -> None:
        """Write a whole register, ahead of any polling."""
        async with self.link.turn(urgent=True):
            # On a sending card these addresses hold the screen's configuration and program.
            # Ask every time: what was on this port yesterday may have been swapped.
            if _is_direct_function(register, target):
                await self.check_function_card(target)
            await self._request(register, target, data, attempts)

    async def check_function_card(self, target: Target) -> None:
        """Raise unless the device on the link itself is a function card."""
        if await self.read(registers.MODEL, target) != FUNCTION_CARD:
            raise DeviceError("not_a_function_card")

    async def check_classic(self, sender: Sender) -> None:
        """Raise unless the sending card that answers now has the classic registers."""
        found = model(await self.read(registers.MODEL, sender.target))
        if not found.classic:
            raise InputError("model_unsupported", model=found.name)

    async def write_to_flash(
        self, register: Register[Any], target: Target, data: bytes, *, patience: float | None = None
    ) -> None:
        """Write exactly once. Without an answer, the write may or may not have been carried out."""
        async with self.link.turn(urgent=True):
            if not self.link.is_open:
                raise LinkError("link_closed")
            try:
                await self._request(register, target, data, 1, patience)
            except (AbsentError, LinkError) as err:
                raise DeviceError("flash_unconfirmed") from err

    async def _request(
        self,
        register: Register[Any],
        target: Target,
        data: bytes | None,
        attempts: int,
        patience: float | None = None,
    ) -> bytes:
        if target.kind is not register.kind and not _is_direct_function(register, target):
            raise ValueError(f"{register} means something else on {target}")
        request = Request(target, register.address, register.length, data)
        silences_left = absences_left = attempts
        if data is None and target.kind is Kind.DIRECT:
            # A missing sending card is silent, so always ask again if one is reported absent.
            absences_left = max(attempts, 2)
        while silences_left and absences_left:
            reply = await self.link.exchange(request, patience=patience)
            if reply is None or reply.ack in (Ack.REQUEST_CORRUPT, Ack.REPLY_CORRUPT):
                silences_left -= 1
            elif reply.ack == Ack.ABSENT:
                absences_left -= 1
            elif reply.ack != Ack.OK or (data is None and len(reply.data) != register.length):
                raise RefusedError("request_refused")
            else:
                return reply.data
        raise AbsentError("card_absent") if silences_left else SilenceError("no_answer")
