"""Run a simulator from the command line."""

import asyncio
import signal
import sys
from collections.abc import Callable
from contextlib import AbstractAsyncContextManager


def uint16(text: str) -> int:
    """Parse a decimal or 0x number of 16 bits."""
    if not 0 <= (value := int(text, 0)) <= 0xFFFF:
        raise ValueError(text)
    return value


def run_until_signal[T](
    simulator: AbstractAsyncContextManager[T], ready_line: Callable[[T], str]
) -> None:
    """Start the simulator, print where it listens, and stop it on SIGINT or SIGTERM."""

    async def run() -> None:
        stop = asyncio.Event()
        for number in (signal.SIGINT, signal.SIGTERM):
            asyncio.get_running_loop().add_signal_handler(number, stop.set)
        async with simulator as running:
            print(ready_line(running), flush=True)
            await stop.wait()

    try:
        asyncio.run(run())
    except OSError as err:
        sys.exit(f"Cannot run the simulator: {err}")
