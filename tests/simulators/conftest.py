import asyncio
from pathlib import Path

import pytest


@pytest.fixture(autouse=True)
async def leaves_nothing_behind(socket_enabled):
    def descriptors():
        return len(list(Path("/proc/self/fd").iterdir()))

    before = descriptors()
    yield
    assert descriptors() <= before
    assert asyncio.all_tasks() == {asyncio.current_task()}
