"""Streams a picture to DDP receivers."""

import asyncio
import threading
from collections.abc import Sequence

from ...base.tasks import Tasks
from ..display import Frame
from ..exchanges import Aliases, ExchangeLog
from .output import Output

FRAME_RATE = 30
REPEAT_INTERVAL = 0.5
"""Falcon Player clears its picture after 1 s without data, and WLED after 2.5 s."""
_SHORTEST_GAP = 0.8
"""The share of a frame's time that must pass even after a late frame, so that none tears."""


def _frame(_aliases: Aliases, receiver: int, headers: str, error: str | None) -> str:
    line = f"> frame to receiver {receiver}: {headers}"
    if error:
        return f"{line} ! {error}"
    return line


class Sender:
    """Paces frames and repeats a still. It sends from the first `show` until `stop`."""

    def __init__(
        self, outputs: Sequence[Output], exchanges: ExchangeLog, frame_rate: float = FRAME_RATE
    ) -> None:
        self.frame_interval = 1 / frame_rate
        self.repeat_interval = REPEAT_INTERVAL
        self._outputs = outputs
        self._exchanges = exchanges
        self._tasks = Tasks()
        self._wanted: tuple[Frame, int] | None = None
        self._packed: tuple[Frame, int] | None = None
        self._next_frame = self._next_repeat = 0.0
        # A thread runs on when its caller is cancelled, so only a thread's lock keeps the order.
        self._lock = threading.Lock()

    @property
    def sending(self) -> bool:
        """Return whether a picture is being sent."""
        return self._wanted is not None

    async def show(self, frame: Frame, level: int) -> None:
        """Send a frame at a level from 0 to 255, and return when the next one may follow."""
        now = asyncio.get_running_loop().time
        if not self.sending:
            self._tasks.start(self._repeat())
        self._wanted = frame, level
        self._next_repeat = now() + self.repeat_interval
        self._next_frame = max(
            self._next_frame + self.frame_interval, now() + self.frame_interval * _SHORTEST_GAP
        )
        await asyncio.to_thread(self._send)
        await asyncio.sleep(self._next_frame - now())

    async def stop(self) -> None:
        """Stop sending and close the sockets. No packet follows, until the next `show`."""
        self._wanted = None
        tasks, self._tasks = self._tasks, Tasks()
        await tasks.stop()
        await asyncio.to_thread(self._close)

    async def _repeat(self) -> None:
        now = asyncio.get_running_loop().time
        while True:
            due = self._next_repeat
            await asyncio.sleep(due - now())
            if self._next_repeat == due:
                self._next_repeat = now() + self.repeat_interval
                await asyncio.to_thread(self._send)

    def _send(self) -> None:
        with self._lock:
            if (wanted := self._wanted) is None:
                return
            # Pack all before sending any, so that the tiles of a picture change together.
            if wanted is not self._packed:
                for output in self._outputs:
                    output.pack(*wanted)
                self._packed = wanted
            for number, output in enumerate(self._outputs, 1):
                if address := output.address:
                    output.send(address)
                    error = output.error
                    self._exchanges.note((number, error), _frame, number, output.headers, error)

    def _close(self) -> None:
        with self._lock:
            for output in self._outputs:
                output.close()
