"""Run a simulated DDP receiver that behaves like Falcon Player."""

import argparse
from pathlib import Path

from simulators.png import with_png
from simulators.running import run_until_signal, uint16

from . import DdpSimulator


def positive(text: str) -> int:
    """Parse a whole number from 1 up."""
    if (value := int(text)) < 1:
        raise ValueError(text)
    return value


if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="python -m simulators.ddp", description=__doc__)
    add = parser.add_argument
    add("--host", default="127.0.0.1", help="the address to listen on (default: 127.0.0.1)")
    add("--port", type=uint16, default=4048, help="0 picks a free one (default: 4048)")
    add("--width", type=positive, default=64, help="default: 64")
    add("--height", type=positive, default=32, help="default: 32")
    add("--start-channel", type=positive, default=1, help="the matrix's first channel (default: 1)")
    add("--rgbw", action="store_true", help="four channels for each LED")
    add("--id", type=positive, default=1, help="the DDP id that it takes (default: 1)")
    add("--png", type=Path, metavar="FILE", help="keep this file showing what the wall shows")
    args = parser.parse_args()
    simulator = DdpSimulator(
        (args.width, args.height),
        host=args.host,
        port=args.port,
        start_channel=args.start_channel,
        rgbw=args.rgbw,
    )
    simulator.ddp_id = args.id
    run_until_signal(
        with_png(simulator, args.png),
        lambda running: f"DDP simulator listening on {running.host}:{running.port}",
    )
