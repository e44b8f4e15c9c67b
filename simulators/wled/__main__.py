"""Run a simulated WLED board on loopback. It doesn't announce itself."""

import argparse
from pathlib import Path

from simulators.png import with_png
from simulators.running import run_until_signal, uint16

from . import VERSIONS, Board, WledSimulator

if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="python -m simulators.wled", description=__doc__)
    add = parser.add_argument
    add("--port", type=uint16, default=8080, help="for HTTP; 0 picks a free one (default: 8080)")
    add("--ddp-port", type=uint16, default=4048, help="0 picks a free one (default: 4048)")
    add("--width", type=int, choices=range(1, 256), default=64, metavar="N", help="default: 64")
    add("--height", type=int, choices=range(1, 256), default=32, metavar="N", help="default: 32")
    add("--strip", action="store_true", help="not set up as a matrix")
    add("--version", choices=VERSIONS, default="16", help="default: 16")
    add("--png", type=Path, metavar="FILE", help="keep this file showing what the wall shows")
    args = parser.parse_args()
    board = Board(
        (args.width, args.height),
        args.version,
        is_matrix=not args.strip,
        name="WLED strip" if args.strip else Board.name,
        # Simulators on different ports must count as different boards.
        mac=f"{Board.mac[:8]}{args.port:04x}",
    )
    run_until_signal(
        with_png(WledSimulator(board, port=args.port, ddp_port=args.ddp_port), args.png),
        lambda sim: f"WLED simulator listening on {sim.host}:{sim.port}, DDP port {sim.ddp_port}",
    )
