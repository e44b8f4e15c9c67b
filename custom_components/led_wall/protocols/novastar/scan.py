"""Find every card behind a link."""

import itertools
from collections.abc import Callable
from contextlib import suppress

from ...base.errors import DeviceError
from . import registers, rs485
from .client import AbsentError, Client, RefusedError, SilenceError
from .codec import ALL_SENDERS, Kind, Target
from .models import FUNCTION_CARD, MOST_PORTS, model
from .placement import place
from .registers import Register
from .topology import Cabinet, FunctionCard, Sender, Topology

_MOST_SENDERS = 20
_LONGEST_CHAIN = 4096


async def renumber(client: Client) -> None:
    """Make cascaded sending cards number themselves. Until then, only the first one answers."""
    with suppress(SilenceError, AbsentError, RefusedError):
        await client.write(registers.RENUMBER, Target(Kind.DIRECT, ALL_SENDERS), b"\0", attempts=1)


async def read_chain[T](
    client: Client, register: Register[T], first: Target, *, known_length: int | None = None
) -> list[T]:
    """Read a register on each card along one cable, up to the first that is absent.

    If the chain ends at `known_length`, don't ask a second time. That saves a timeout.
    """
    values = []
    with suppress(AbsentError):
        for board in range(_LONGEST_CHAIN):
            card = Target(first.kind, first.sender, first.port, board)
            attempts = 1 if board == known_length else 2
            values.append(await client.read(register, card, attempts=attempts))
    return values


async def scan(client: Client, progress: Callable[[float], None] | None = None) -> Topology:
    """Return what is connected, reporting the share of ports done along the way."""
    first = Target(Kind.DIRECT)
    if await client.read(registers.MODEL, first) == FUNCTION_CARD:
        return Topology((), (), (await _function_card(client, first),))

    senders = await _senders(client)
    cabinets: list[Cabinet] = []
    function_cards: list[FunctionCard] = []
    for index, sender in enumerate(senders):
        known_ports = model(sender.model).ports
        ports = known_ports or MOST_PORTS
        for port in range(ports):
            try:
                cabinets += await _cabinets(client, Target(Kind.RECEIVER, index, port))
            except SilenceError, RefusedError:
                if known_ports or not port:
                    raise
                # Past the last port of a model that we don't know, if it still answers at all.
                await client.read(registers.MODEL, sender.target)
                break
            function_cards += await _function_cards(client, Target(Kind.FUNCTION, index, port))
            if progress:
                progress((index + (port + 1) / ports) / len(senders))
    if not cabinets and not function_cards:
        raise DeviceError("no_cabinets")
    return Topology(tuple(senders), await place(client, senders, cabinets), tuple(function_cards))


async def _senders(client: Client) -> list[Sender]:
    await renumber(client)
    senders = [await _sender(client, Target(Kind.DIRECT))]
    with suppress(SilenceError, AbsentError, RefusedError):
        while len(senders) < _MOST_SENDERS:
            senders.append(await _sender(client, Target(Kind.DIRECT, len(senders))))
    return senders


async def _sender(client: Client, target: Target) -> Sender:
    model_id = await client.read(registers.MODEL, target)
    firmware, light_sensor = None, False
    with suppress(RefusedError):
        lux = await client.read(registers.LIGHT_SENSOR, target)
        # A model without the register repeats its previous reply, which was the model ID.
        echo = registers.LIGHT_SENSOR.decode(model_id.to_bytes(2, "little"))
        light_sensor = lux is not None and lux != echo
    if model(model_id).classic:
        firmware = await client.read(registers.FIRMWARE, target)
    return Sender(target, model_id, firmware, light_sensor)


async def _cabinets(client: Client, first: Target) -> list[Cabinet]:
    cabinets = []
    identities = await read_chain(client, registers.CABINET_IDENTITY, first)
    for board, (model_id, firmware) in enumerate(identities):
        target = Target(Kind.RECEIVER, first.sender, first.port, board)
        health = await client.read(registers.HEALTH_WITH_MONITOR, target)
        humidity, monitor = health.humidity is not None, health.monitor is not None
        cabinets.append(Cabinet(target, model_id, firmware, humidity, monitor))
    return cabinets


async def _function_cards(client: Client, first: Target) -> list[FunctionCard]:
    try:
        models = await read_chain(client, registers.FUNCTION_MODEL, first)
    except SilenceError, RefusedError:
        # Not every controller knows function cards.
        return []
    return [
        await _function_card(client, Target(Kind.FUNCTION, first.sender, first.port, board))
        for board, model_id in enumerate(models)
        if model_id == FUNCTION_CARD
    ]


async def _function_card(client: Client, target: Target) -> FunctionCard:
    found: dict[rs485.Probe, list[int]] = {rs485.MTH300: [], rs485.NS048C: []}
    # The types alternate, so an answer left in the buffer is never taken for the next port's.
    for port, probe in itertools.product(rs485.PORTS, found):
        if await probe.measure(client, target, port):
            found[probe].append(port)
    return FunctionCard(target, found[rs485.MTH300], found[rs485.NS048C])
