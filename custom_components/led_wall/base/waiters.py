"""Callers that wait until a background loop has sent their frame."""

import asyncio

type Batch = tuple[asyncio.Event, ...]


class Waiters:
    """The loop takes a `batch` before it sends, and releases that batch afterwards.

    A caller that arrives during the send has a newer frame, so it waits for the next send.
    """

    def __init__(self) -> None:
        self._waiting: list[asyncio.Event] = []

    async def wait(self) -> None:
        """Wait until the loop releases this caller."""
        self._waiting.append(released := asyncio.Event())
        await released.wait()

    def batch(self) -> Batch:
        """Return the callers that are waiting. They stay in later batches until released."""
        return tuple(self._waiting)

    def release(self, batch: Batch) -> None:
        """Let the callers in a batch go on."""
        self._waiting = [event for event in self._waiting if event not in batch]
        for released in batch:
            released.set()

    def release_all(self) -> None:
        """Let every caller go on, because no send will follow."""
        self.release(self.batch())
