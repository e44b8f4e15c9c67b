"""Run a simulated TeleCortex controller."""

import argparse
from pathlib import Path

from simulators.png import with_png
from simulators.running import run_until_signal, uint16

from . import Firmware, TeleCortexSimulator
from .firmware import STOCK_PANELS


def lengths(text: str) -> list[int]:
    """Parse the LEDs on each panel."""
    return [uint16(part) for part in text.split(",")]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="python -m simulators.telecortex", description=__doc__)
    add = parser.add_argument
    add("--serial", type=Path, required=True, metavar="PATH", help="serve a pty here")
    add("--panels", type=lengths, default=STOCK_PANELS, metavar="N,N,...", help="LEDs on each")
    add("--july", action="store_true", help="the firmware of July 2018")
    add("--id", type=uint16, default=0, help="the controller's ID")
    add("--baud", type=int, help="understand only this rate, and run no faster")
    add("--columns", type=int, help="LEDs in each row of the picture (default: all in one)")
    add("--png", type=Path, metavar="FILE", help="keep this file showing what the LEDs show")
    args = parser.parse_args()
    firmware = Firmware(args.panels, july=args.july, saved_id=args.id)
    simulator = TeleCortexSimulator(
        args.serial, firmware, baud=args.baud, line_rate=args.baud, columns=args.columns
    )
    run_until_signal(
        with_png(simulator, args.png), lambda _: f"TeleCortex simulator listening on {args.serial}"
    )
