"""Stopping an owner's tasks."""

import asyncio
from contextlib import suppress

from custom_components.led_wall.base.tasks import Tasks


async def test_a_task_whose_own_timeout_has_just_fired_is_stopped():
    timeouts = []

    async def watch():
        while True:
            with suppress(TimeoutError):
                async with asyncio.timeout(None) as timeout:
                    timeouts.append(timeout)
                    await asyncio.Event().wait()

    tasks = Tasks()
    task = tasks.start(watch())
    await asyncio.sleep(0)
    timeouts[0].reschedule(0)
    await asyncio.sleep(0)
    assert task.cancelling()
    async with asyncio.timeout(10):
        await tasks.stop()
    assert task.cancelled()
