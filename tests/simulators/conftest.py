import asyncio
from pathlib import Path

import aiohttp
import pytest

from tests.helpers import until


@pytest.fixture(autouse=True)
async def leaves_nothing_behind(socket_enabled, monkeypatch):
    # aiohttp's usual resolver opens descriptors, and closes them at some later time in a thread.
    monkeypatch.setattr(aiohttp.connector, "DefaultResolver", aiohttp.ThreadedResolver)

    def descriptors():
        return len(list(Path("/proc/self/fd").iterdir()))

    before = descriptors()
    yield
    # asyncio closes a socket in a later turn of the loop.
    await until(lambda: descriptors() <= before)
    assert asyncio.all_tasks() == {asyncio.current_task()}
