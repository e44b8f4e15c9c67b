"""Run a simulated NovaStar COEX controller."""

import argparse
import re

from simulators.running import run_until_signal, uint16

from . import CoexSimulator, Screen
from .simulator import ANNOUNCE_PORT, LAG, loopback
from .wall import Wall


def ports(text: str) -> list[int]:
    """Parse the cabinets on each port. 20x72 is twenty ports with 72 each."""
    counts = []
    for part in text.split(","):
        times, _, count = part.rpartition("x")
        if not (0 < int(times or 1) <= 200 and 0 <= int(count) <= 512):
            raise ValueError(text)
        counts += [int(count)] * int(times or 1)
    return counts


def destination(text: str) -> tuple[str, int]:
    """Parse a loopback address, with or without a port."""
    address, _, port = text.partition(":")
    return loopback(address), uint16(port) if port else ANNOUNCE_PORT


def mac_address(text: str) -> str:
    """Check a MAC address with colons."""
    if not re.fullmatch(r"([0-9a-f]{2}:){5}[0-9a-f]{2}", text.lower()):
        raise ValueError(text)
    return text.lower()


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m simulators.coex", description=__doc__)
    add = parser.add_argument
    add("--port", type=uint16, default=8001, help="TCP port on 127.0.0.1; 0 picks one")
    add(
        "--cabinets",
        type=ports,
        action="append",
        metavar="N,N,...",
        help="cabinets on each port, such as 3,3 (the default) or 20x72; repeat for more screens",
    )
    add("--name", default="Foyer", help="the owner's name for the controller")
    add("--mac", type=mac_address, default=Wall.mac, help="tells two controllers apart")
    add("--lag", type=float, default=LAG, help="seconds until a write takes effect")
    add("--announce", type=destination, metavar="ADDRESS[:PORT]", help="a loopback address")
    add("--locked-by", default="", metavar="ADDRESS", help="VMP holds the lock from there")
    add("--missing", choices=["404", "empty", "code"], default="empty", help="for unknown paths")
    add("--old-firmware", action="store_true", help="lack the paths that came with 1.4")
    add("--login", action="store_true", help="ask for a login")
    return parser.parse_args()


def _build(args: argparse.Namespace) -> CoexSimulator:
    screens = [
        Screen(counts, f"Screen {number}")
        for number, counts in enumerate(args.cabinets or [[3, 3]], 1)
    ]
    simulator = CoexSimulator(
        *screens, port=args.port, lag=args.lag, announce_to=args.announce, mac=args.mac
    )
    simulator.wall.name, simulator.wall.locked_by = args.name, args.locked_by
    simulator.missing, simulator.needs_login = args.missing, args.login
    simulator.old_firmware = args.old_firmware
    for index, cabinet in enumerate(simulator.cabinets):
        cabinet.temperature = 36 + index * 3 % 8
    return simulator


if __name__ == "__main__":
    run_until_signal(
        _build(_arguments()), lambda sim: f"COEX simulator listening on {sim.host}:{sim.port}"
    )
