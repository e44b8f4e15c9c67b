"""Store the cabinets' settings in their flash."""

import asyncio

from ...base.errors import DeviceError, InputError
from . import registers
from .cabinets import Cabinets
from .client import Client, SilenceError
from .codec import ALL_BOARDS, ALL_PORTS, ALL_SENDERS, Kind, Target
from .settings import PATTERNS

SAVE_TIME = 12.0
"""The cards need about 11 s, in which nothing else may be sent."""


async def save_to_flash(client: Client, cabinets: Cabinets, senders: int) -> int:
    """Save with the video showing, and then bring back any blackout, pattern or freeze.

    Return the brightness that was saved.
    """
    async with client.link.turn(urgent=True):
        display = await cabinets.read_one(registers.DISPLAY)
        if display is None:
            raise DeviceError("no_cabinets")
        if not (brightness := await cabinets.read_one(registers.BRIGHTNESS)):
            raise InputError("save_dark")
        _check_all_answer(cabinets)
        try:
            await cabinets.write_all(registers.DISPLAY, bytes(3))
            for cabinet in cabinets.online:
                found = await cabinets.read(registers.DISPLAY, cabinet)
                if found and (found[0] or found[2] or PATTERNS.get(found[1]) != "off"):
                    raise DeviceError("save_not_cleared", cabinet=cabinet.target.label)
            _check_all_answer(cabinets)
            await _save(client, senders)
        finally:
            await cabinets.write_all(registers.DISPLAY, display)
        return brightness


def _check_all_answer(cabinets: Cabinets) -> None:
    # The save is a broadcast, and may reach a cabinet whose display we couldn't clear.
    if cabinets.offline:
        raise DeviceError("save_cabinet_lost", cabinet=min(cabinets.offline).label)


async def _save(client: Client, senders: int) -> None:
    # One request for a whole cascade: a second would be traffic during the first one's save.
    target = Target(Kind.RECEIVER, ALL_SENDERS if senders > 1 else 0, ALL_PORTS, ALL_BOARDS)
    try:
        await client.write(registers.SAVE, target, b"\x11", attempts=1)
    except SilenceError:
        # Not every cascade answers a request to all.
        if senders == 1:
            raise
    finally:
        await asyncio.sleep(SAVE_TIME)
