"""Callers that wait for their frame to be sent."""

import asyncio

from custom_components.led_wall.base.waiters import Waiters


async def waiting(waiters):
    task = asyncio.create_task(waiters.wait())
    await asyncio.sleep(0)
    return task


async def test_a_caller_that_arrives_during_a_send_waits_for_the_next():
    waiters = Waiters()
    early = await waiting(waiters)
    batch = waiters.batch()
    late = await waiting(waiters)
    waiters.release(batch)
    await early
    assert not late.done()
    waiters.release_all()
    await late
    assert not waiters.batch()


async def test_a_failed_send_or_a_cancelled_caller_strands_nobody():
    waiters = Waiters()
    cancelled, other = await waiting(waiters), await waiting(waiters)
    waiters.batch()
    cancelled.cancel()
    waiters.release(waiters.batch())
    await asyncio.sleep(0)
    assert other.done()
