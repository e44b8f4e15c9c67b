"""Read and write registers, with retries and the guards against harmful writes."""

from typing import Any

from ...errors import DeviceError, InputError, LinkError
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
    """Register access on one link."""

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

    async def write_to_flash(self, register: Register[Any], sender: Sender, data: bytes) -> None:
        """Write once, and only to a sending card that is known to have the register."""
        async with self.link.turn(urgent=True):
            await self.check_classic(sender)
            await self.write(register, sender.target, data, attempts=1)

    async def _request(
        self, register: Register[Any], target: Target, data: bytes | None, attempts: int
    ) -> bytes:
        if target.kind is not register.kind and not _is_direct_function(register, target):
            raise ValueError(f"{register} means something else on {target}")
        request = Request(target, register.address, register.length, data)
        for _ in range(attempts):
            reply = await self.link.exchange(request)
            if reply is None or reply.ack in (Ack.REQUEST_CORRUPT, Ack.REPLY_CORRUPT):
                continue
            if reply.ack == Ack.ABSENT:
                raise AbsentError("card_absent")
            if reply.ack != Ack.OK or (data is None and len(reply.data) != register.length):
                raise RefusedError("request_refused")
            return reply.data
        raise SilenceError("no_answer")
