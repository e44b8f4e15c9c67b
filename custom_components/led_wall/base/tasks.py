"""Background tasks that end with their owner."""

import asyncio
from collections.abc import Coroutine
from typing import Any

_LOOK_AGAIN = 0.05


class Tasks:
    """Keeps an owner's tasks, so that none is garbage-collected early or outlives the owner."""

    def __init__(self) -> None:
        self._running: set[asyncio.Task[Any]] = set()

    def start[T](self, work: Coroutine[Any, Any, T]) -> asyncio.Task[T]:
        """Run work in the background."""
        task = asyncio.create_task(work)
        self._running.add(task)
        task.add_done_callback(self._running.discard)
        return task

    async def stop(self) -> None:
        """Cancel everything, and wait until it has cleaned up."""
        while running := [task for task in self._running if not task.done()]:
            for task in running:
                # A second cancellation would cut the clean-up short.
                if not task.cancelling():
                    task.cancel()
            # Look again soon: a task's own timeout also cancels it, and then lets it go on.
            await asyncio.wait(running, timeout=_LOOK_AGAIN)
