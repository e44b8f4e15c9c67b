"""Run a simulated NovaStar wall."""

import argparse
from pathlib import Path

from simulators.running import run_until_signal, uint16

from . import FunctionCard, MonitorCard, Mth300, NovaStarSimulator, Ns048c, SendingCard
from .processor import FAMILIES, Processor
from .sending_card import MCTRL300
from .simulator import ABSENT_DELAY, SAVE_TIME


def counts(text: str) -> list[int]:
    """Parse the cabinets on each port."""
    values = [int(part) for part in text.split(",")]
    if len(values) > 255 or not all(0 <= value < 0xFFFF for value in values):
        raise ValueError(text)
    return values


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m simulators.novastar", description=__doc__)
    add = parser.add_argument
    add("--port", type=uint16, help="TCP port on 127.0.0.1; 0 picks one (default: 5200)")
    add("--serial", type=Path, metavar="PATH", help="serve a pty here; add --port for TCP too")
    add("--baud", type=int, default=115200, help="the only rate that the pty understands")
    add("--hold-rate", action="store_true", help="run no faster than --baud, on TCP too")
    add("--model", type=uint16, default=MCTRL300, help="sending card's model ID, such as 0x1101")
    add(
        "--cabinets",
        type=counts,
        action="append",
        metavar="N,N,...",
        help="cabinets on each port (default: 3,3); repeat it to cascade sending cards",
    )
    add("--lux", type=uint16, help="attach a light sensor with this reading")
    add("--monitor-cards", action="store_true", help="give every cabinet a monitor card")
    add("--function-card", choices=["behind", "alone"], help="an MFN300, on port 0 or by itself")
    add("--absent-delay", type=float, default=ABSENT_DELAY, help="seconds to miss an absent card")
    add("--save-time", type=float, default=SAVE_TIME, help="seconds that a save to flash takes")
    return parser.parse_args()


def _build(args: argparse.Namespace) -> NovaStarSimulator:
    card = Processor if args.model in FAMILIES else SendingCard
    senders = [card(ports, model=args.model) for ports in args.cabinets or [[3, 3]]]
    senders[0].lux = args.lux
    function_card = FunctionCard({0: Mth300(), 1: Ns048c()})
    if args.function_card == "behind":
        senders[0].function_cards[0] = [function_card]
    simulator = NovaStarSimulator(
        *([function_card] if args.function_card == "alone" else senders),
        port=5200 if args.port is None and args.serial is None else args.port,
        serial_path=args.serial,
        baud=args.baud,
        line_rate=args.baud if args.hold_rate else None,
        absent_delay=args.absent_delay,
        save_time=args.save_time,
    )
    for index, cabinet in enumerate(simulator.cabinets):
        cabinet.temperature = 36 + index * 3 % 16 / 2
        cabinet.monitor = MonitorCard() if args.monitor_cards else None
    return simulator


def _ready_line(simulator: NovaStarSimulator) -> str:
    places = [f"{simulator.host}:{simulator.port}"] if simulator.tcp else []
    if simulator.serial:
        places.append(str(simulator.serial.path))
    return f"NovaStar simulator listening on {' and '.join(places)}"


if __name__ == "__main__":
    run_until_signal(_build(_arguments()), _ready_line)
