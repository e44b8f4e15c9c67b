"""Requests that could harm a real wall."""

from collections.abc import Iterator, Sequence

from .cabinet import CLEAR_BIT_ERRORS, MONITORING, MONITORING_SIZE, SAVE, Cabinet
from .card import Card
from .frames import Request
from .processor import DELETE_PRESET, OVERWRITE_PRESET, RESTART
from .sending_card import FACTORY_RESET, SendingCard

# Where a function card has relays and RS485, a sending card has its screen setup and program.
SENDING_CARD_STORAGE = (0x05000000, 0x02000000)
SENDING_CARD_HARM = {
    OVERWRITE_PRESET: "preset overwritten",
    DELETE_PRESET: "preset deleted",
    RESTART: "processor restarted",
}


def find_hazards(request: Request, cards: Sequence[Card]) -> Iterator[str]:
    """Name what is wrong with sending the request to these cards."""
    cabinets = [card for card in cards if isinstance(card, Cabinet)]
    if not request.is_write:
        end = MONITORING + MONITORING_SIZE
        if cabinets and request.touches(MONITORING, 0x10000) and request.touches(end, 0x10000):
            yield "read past the 256 bytes of the monitoring block"
        return
    if request.touches(SAVE) and not all(cabinet.shows_video for cabinet in cabinets):
        yield "blackout, freeze or pattern saved to flash"
    if cabinets and request.touches(CLEAR_BIT_ERRORS):
        yield "bit errors cleared"
    if any(isinstance(card, SendingCard) for card in cards):
        yield from (harm for at, harm in SENDING_CARD_HARM.items() if request.touches(at))
        if request.touches(*SENDING_CARD_STORAGE):
            yield "relay or RS485 write reached a sending card"
        if request.length > 1 and request.touches(FACTORY_RESET):
            yield "multi-byte write reached factory reset"
