"""The walls: how each is added, what can go wrong with it, and what it shows."""

import asyncio
import random
from collections.abc import Awaitable, Callable
from contextlib import AsyncExitStack
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from simulators.coex import CoexSimulator
from simulators.novastar import NovaStarSimulator, Preset, Processor, SendingCard
from simulators.nuvoled import Module, NuvoLedSimulator
from simulators.png import PixelSimulator
from simulators.pwp import Panel, PwpSimulator
from simulators.telecortex import Firmware, TeleCortexSimulator
from simulators.wled import WledSimulator

from .rival import Rival

type Fault = Callable[[float], Awaitable[None]]
"""Lasts for the given seconds, unless it is over at once."""


@dataclass(frozen=True)
class Wall:
    """A running simulator."""

    name: str
    answers: tuple[dict[str, Any], ...]
    faults: dict[str, Fault]
    shows: Callable[[int, tuple[int, int, int]], bool]
    """Whether it shows a colour at a level. A NovaStar wall has only the level."""
    hazards: list[str]
    takes_content: bool = True
    has_plan: bool = False
    """Whether it is set up to dim by the sun."""
    rival: Rival | None = None
    blacks_out: Fault | None = None
    """Someone presses black on a processor's front panel."""


def _during(target: object, name: str, value: object) -> Fault:
    normal = getattr(target, name)

    async def fault(seconds: float) -> None:
        setattr(target, name, value)
        await asyncio.sleep(seconds)
        setattr(target, name, normal)

    return fault


def _between(begin: Callable[[], None], end: Callable[[], None] = lambda: None) -> Fault:
    async def fault(seconds: float) -> None:
        begin()
        await asyncio.sleep(seconds)
        end()

    return fault


def _fills(sim: PixelSimulator, level: int, color: tuple[int, int, int]) -> bool:
    return bool(np.abs(sim.visible - np.array(color) * level / 255).max() <= 1)


def _novastar(sim: NovaStarSimulator) -> Wall:
    cabinet, chance = sim.cabinets[4], random.Random(0)

    async def cabinet_cut(seconds: float) -> None:
        # Long enough for a poll to miss the cabinet.
        await _during(cabinet, "online", False)(seconds + 15)  # noqa: FBT003
        cabinet.power_cycle()

    def shows(level: int, _color: object) -> bool:
        black = getattr(sim.senders[0], "display", None) == "black"
        return {0 if black or cab.blackout else cab.brightness for cab in sim.cabinets} == {level}

    faults = {
        "dropped link": _between(sim.unplug, sim.plug),
        "power cycle": _between(sim.power_cycle),
        "cabinet's power cycle": cabinet_cut,
        "cabinet's restart": _between(lambda: chance.choice(sim.cabinets).power_cycle()),
        "noise": _during(sim, "noise", b"\xaa\x55\x00\xff"),
        "delay": _during(sim, "reply_delay", 2.5),
        "lost packets": _during(sim, "lose_replies", 3),
    }
    answers: tuple[dict[str, Any], ...]
    if sim.serial:
        name, rival = "novastar_serial", None
        answers = ({"next_step_id": name}, {"device": str(sim.serial.path)})
    else:
        name, rival = "novastar_network", Rival(sim)
        answers = ({"next_step_id": name}, {"host": sim.host, "port": sim.port})
        faults["rival client"] = rival.take_link
    return Wall(name, answers, faults, shows, sim.hazards, takes_content=False, rival=rival)


def _vx1000() -> NovaStarSimulator:
    """Return a processor whose presets light the wall fully, at once or late."""
    card = Processor([3, 3, *[0] * 8])
    card.presets = {n + 1: Preset(255, delay=n / 2, lights_wall=True) for n in range(3)}
    return NovaStarSimulator(card, absent_delay=0.1)


def _processor(sim: NovaStarSimulator) -> Wall:
    card = sim.senders[0]
    wall = _novastar(sim)
    faults = wall.faults | {
        "front panel's freeze": _between(
            partial(setattr, card, "display", "freeze"), partial(setattr, card, "display", "normal")
        )
    }
    before = _between(partial(setattr, card, "display", "black"))
    return replace(wall, name="novastar_vx1000", faults=faults, blacks_out=before)


def _coex(sim: CoexSimulator) -> Wall:
    cabinet, chance = sim.cabinets[4], random.Random(0)

    async def power_cut(seconds: float) -> None:
        sim.power_cycle()
        # A controller takes longer to start than a poll takes to come.
        await _between(sim.unplug, sim.plug)(seconds and seconds + 11)

    async def cabinet_cut(seconds: float) -> None:
        await _during(cabinet, "online", False)(seconds + 11)  # noqa: FBT003
        cabinet.power_cycle()

    garbage = {"screen/displayparams": b"<html>", "device/cabinet": b"", "preset": b'{"code":0'}
    faults = {
        "dropped link": _between(sim.unplug, sim.plug),
        "power cycle": power_cut,
        "cabinet's power cycle": cabinet_cut,
        "cabinet's restart": _between(lambda: chance.choice(sim.cabinets).power_cycle()),
        "noise": _during(sim, "replies", garbage),
        "delay": _during(sim, "reply_delay", 2.5),
        "ignored writes": _during(sim, "ignores_writes", True),  # noqa: FBT003
        "VMP's lock": _during(sim.wall, "locked_by", "192.0.2.7"),
    }

    def shows(level: int, _color: object) -> bool:
        return sim.screens[0].levels == {level}

    answers = ({"next_step_id": "novastar_coex"}, {"host": sim.host, "port": sim.port})
    return Wall("novastar_coex", answers, faults, shows, sim.hazards, takes_content=False)


def _nuvoled(sim: NuvoLedSimulator) -> Wall:
    faults = {
        "dropped link": _during(sim, "silent", True),  # noqa: FBT003
        "power cycle": _between(sim.power_cycle),
        "lost module": _during(sim.modules[1], "online", False),  # noqa: FBT003
        "lost packets": _during(sim, "drop_rate", 0.2),
    }
    answers = ({"next_step_id": "nuvoled"}, {"interface": "lo", "advanced": {"port": sim.port}})
    return Wall("nuvoled_wall", answers, faults, partial(_fills, sim), sim.hazards)


def _telecortex(sim: TeleCortexSimulator) -> Wall:
    faults = {
        "dropped link": _between(sim.serial.unplug, sim.serial.plug),
        "power cycle": _between(sim.power_cycle),
        "noise": _during(sim, "noise", b"\xffRS ;"),
        "delay": _during(sim, "reply_delay", 3),
        "lost packets": _during(sim, "lose", slice(100, 260)),
    }
    answers: tuple[dict[str, Any], ...] = (
        {"next_step_id": "telecortex"},
        {"device": str(sim.serial.path)},
        {"shape": "grid"},
        {"length": 32},
    )
    return Wall("telecortex_wall", answers, faults, partial(_fills, sim), sim.firmware.hazards)


def _pwp(sim: PwpSimulator) -> Wall:
    faults = {
        "dropped link": _during(sim, "silent", True),  # noqa: FBT003
        "power cycle": _between(sim.power_cycle),
        "noise": _between(lambda: sim.reply(sim.panels[0], 0, b"\xff" * 40)),
        "lost packets": _during(sim, "drop_rate", 0.3),
    }
    answers = ({"next_step_id": "pwp"}, {"interface": "lo"})
    return Wall("pron_wall", answers, faults, partial(_fills, sim), sim.panels[0].errors)


def _wled(sim: WledSimulator) -> Wall:
    def shows(level: int, color: tuple[int, int, int]) -> bool:
        light = level * (np.array(color) / 255) ** 2.2
        return bool(np.abs(sim.board.light - light).max() <= 1)

    faults = {
        "dropped link": _between(sim.unplug, sim.plug),
        "power cycle": _between(sim.power_cycle),
        "busy": _during(sim, "busy", 10),
        "delay": _during(sim, "reply_delay", 5),
        "live override": _during(sim.board, "override", 2),
    }
    answers: tuple[dict[str, Any], ...] = (
        {"next_step_id": "wled"},
        {"host": f"{sim.host}:{sim.port}", "advanced": {"ddp_port": sim.ddp_port}},
    )
    return Wall("wled_matrix_wall", answers, faults, shows, sim.hazards)


async def start_walls(stack: AsyncExitStack, folder: Path) -> list[Wall]:
    """Start the simulators, on ptys and loopback."""
    enter = stack.enter_async_context
    networked = SendingCard([3, 3])
    networked.serial_number = bytes(range(1, 9))
    with_plan = [
        _novastar(await enter(NovaStarSimulator(networked))),
        _coex(await enter(CoexSimulator())),
        _nuvoled(await enter(NuvoLedSimulator(Module(1, 64, 64), Module(2, 64, 64), port=0))),
        _wled(await enter(WledSimulator())),
    ]
    by_hand = [
        _novastar(await enter(NovaStarSimulator(SendingCard([3, 3]), serial_path=folder / "a"))),
        _processor(await enter(_vx1000())),
        _telecortex(await enter(TeleCortexSimulator(folder / "b", Firmware([256] * 4)))),
        _pwp(await enter(PwpSimulator(Panel(1), Panel(2)))),
    ]
    return [replace(wall, has_plan=True) for wall in with_plan] + by_hand
