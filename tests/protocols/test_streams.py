import asyncio
import os

import pytest

from custom_components.led_wall.protocols.streams import SerialPort
from tests.helpers import resources


@pytest.mark.parametrize("exists", [False, True])
async def test_cancelling_an_open_leaves_no_port_and_no_traceback(tmp_path, caplog, exists):
    ends = os.openpty()
    before = len(os.listdir("/proc/self/fd"))  # noqa: PTH208
    port = SerialPort(os.ttyname(ends[1]) if exists else str(tmp_path / "gone"), 9600)
    opening = asyncio.create_task(port.open(asyncio.Protocol()))
    await asyncio.sleep(0)
    opening.cancel()
    await asyncio.wait([opening])
    await asyncio.sleep(0.05)
    assert opening.cancelled()
    assert not resources()["tasks"]
    assert len(os.listdir("/proc/self/fd")) == before  # noqa: PTH208
    assert "Traceback" not in caplog.text
    for end in ends:
        os.close(end)
