"""Run a simulated NuvoLED wall."""

import argparse
from pathlib import Path

from simulators.png import with_png
from simulators.running import run_until_signal, uint16

from . import Module, NuvoLedSimulator
from .module import UNIT
from .simulator import FIRST_ID, LOOPBACK_BROADCAST, PORT


def size(text: str) -> tuple[int, int]:
    """Parse WIDTHxHEIGHT."""
    width, height = map(int, text.lower().split("x"))
    if not all(side % UNIT == 0 and 0 < side // UNIT < 256 for side in (width, height)):
        raise argparse.ArgumentTypeError("each side is a multiple of 16, up to 4080")
    return width, height


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m simulators.nuvoled", description=__doc__)
    add = parser.add_argument
    add("--interface", default="lo", help="the only adapter that it uses (default: lo)")
    add("--broadcast", default=LOOPBACK_BROADCAST, help="that adapter's broadcast address")
    add("--port", type=uint16, default=PORT, help="UDP port; 0 picks one (default: 2000)")
    add("--modules", type=int, choices=range(1, 256), default=2, metavar="N", help="default: 2")
    add("--size", type=size, default=(128, 128), metavar="WxH", help="of a module (128x128)")
    add("--registration", type=int, choices=[8, 13, 15], default=15, help="its length in bytes")
    add("--ignore-state", action="store_true", help="firmware that ignores message 140")
    add("--drop-rate", type=float, default=0.0, help="share of picture packets lost, 0 to 1")
    add("--png", type=Path, metavar="FILE", help="keep this file showing what the wall shows")
    return parser.parse_args()


def _wall(args: argparse.Namespace) -> NuvoLedSimulator:
    modules = [
        Module(FIRST_ID + index, *args.size, registration_length=args.registration)
        for index in range(args.modules)
    ]
    simulator = NuvoLedSimulator(
        *modules, interface=args.interface, port=args.port, broadcast=args.broadcast
    )
    simulator.ignores_state = args.ignore_state
    simulator.drop_rate = args.drop_rate
    return simulator


if __name__ == "__main__":
    arguments = _arguments()
    run_until_signal(
        with_png(_wall(arguments), arguments.png),
        lambda wall: f"NuvoLED simulator listening on {wall.interface}, UDP port {wall.port}",
    )
