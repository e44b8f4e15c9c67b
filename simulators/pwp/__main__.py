"""Run a simulated wall of PRON panels. It needs the right to open a packet socket."""

import argparse
from pathlib import Path

from simulators.png import with_png
from simulators.running import run_until_signal

from . import Panel, PwpSimulator

if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="python -m simulators.pwp", description=__doc__)
    add = parser.add_argument
    add("--interface", default="lo", help="the only adapter that it uses (default: lo)")
    add("--panels", type=int, choices=range(1, 256), default=2, metavar="N", help="default: 2")
    add("--grey", action="store_true", help="monochrome panels")
    add("--drop-rate", type=float, default=0.0, help="share of frames lost, 0 to 1")
    add("--png", type=Path, metavar="FILE", help="keep this file showing what the wall shows")
    args = parser.parse_args()
    panels = [
        Panel(n + 1, [(32, 32)] * 4, per_row=2, rgb=not args.grey) for n in range(args.panels)
    ]
    simulator = PwpSimulator(*panels, interface=args.interface)
    simulator.drop_rate = args.drop_rate
    run_until_signal(
        with_png(simulator, args.png),
        lambda _: f"PRON-Wall simulator listening on {args.interface}",
    )
