import asyncio
import signal
import subprocess
import sys
from contextlib import AsyncExitStack
from pathlib import Path

import aiohttp
import pytest

from scripts.hass.process import free_port


@pytest.mark.parametrize(
    ("name", "option", "stop", "file_stays"),
    [
        ("ddp", "--port 0 --rgbw --png", signal.SIGTERM, True),
        ("wled", "--port 0 --ddp-port 0 --strip --png", signal.SIGINT, True),
        ("novastar", "--port 0 --serial", signal.SIGTERM, False),
        ("nuvoled", "--port 0 --png", signal.SIGINT, True),
        ("telecortex", "--serial", signal.SIGINT, False),
    ],
)
def test_runs_until_a_signal(tmp_path, name, option, stop, file_stays):
    path = tmp_path / "wall"
    with subprocess.Popen(
        [sys.executable, "-m", f"simulators.{name}", *option.split(), path],
        cwd=Path(__file__).parents[2],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
    ) as process:
        try:
            assert "listening on" in process.stdout.readline()
            assert path.exists()
        finally:
            process.send_signal(stop)
        assert process.communicate() == ("", "")
    assert process.returncode == 0
    assert path.exists(follow_symlinks=False) == file_stays


async def test_wled_simulators_on_two_ports_are_two_boards():
    macs = set()
    async with AsyncExitStack() as stack:
        session = await stack.enter_async_context(aiohttp.ClientSession())
        for _ in range(2):
            port = free_port()
            process = await asyncio.create_subprocess_exec(
                *(sys.executable, "-m", "simulators.wled", f"--port={port}", "--ddp-port=0"),
                cwd=Path(__file__).parents[2],
                stdout=subprocess.PIPE,
            )
            stack.push_async_callback(process.communicate)
            stack.callback(process.terminate)
            await process.stdout.readline()
            async with session.get(f"http://127.0.0.1:{port}/json/info") as response:
                macs.add((await response.json())["mac"])
    assert len(macs) == 2
