"""An integration that tells a benchmark what its Home Assistant holds, and how it stalls."""

import asyncio
import ctypes
import gc
import sys
import threading
import time
from pathlib import Path
from typing import Any

from homeassistant.components import websocket_api
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.typing import ConfigType


async def async_setup(hass: HomeAssistant, _config: ConfigType) -> bool:
    """Register the command."""
    websocket_api.async_register_command(hass, _probe)
    websocket_api.async_register_command(hass, _watch)
    return True


def _allocated() -> int:
    """Return the bytes that malloc has handed out, from its heaps and as mappings."""

    class Usage(ctypes.Structure):
        _fields_ = (("fields", ctypes.c_size_t * 10),)

    (mallinfo := ctypes.CDLL(None).mallinfo2).restype = Usage
    fields = mallinfo().fields
    return int(fields[4] + fields[7])


def _count() -> dict[str, float]:
    gc.collect()
    ctypes.CDLL(None).malloc_trim(0)
    status = Path("/proc/self/status").read_text()
    # Home Assistant's own pools grow and shrink by themselves.
    pools = ("SyncWorker", "ImportExecutor", "DbWorker")
    pooled = sum(thread.name.startswith(pools) for thread in threading.enumerate())
    return {
        "MB in use": _allocated() / 2**20,
        "thousand Python objects": sys.getallocatedblocks() / 1000,
        "MB resident": int(status.partition("VmRSS:")[2].split()[0]) / 1024,
        "threads": int(status.partition("Threads:")[2].split()[0]) - pooled,
        "descriptors": len(list(Path("/proc/self/fd").iterdir())),
    }


@websocket_api.websocket_command({"type": "probe"})
@websocket_api.async_response
async def _probe(
    _hass: HomeAssistant, connection: websocket_api.ActiveConnection, message: dict[str, Any]
) -> None:
    counts = await asyncio.to_thread(_count)
    connection.send_result(message["id"], counts | {"tasks": len(asyncio.all_tasks())})


@websocket_api.websocket_command({"type": "probe/stall"})
@callback
def _watch(
    hass: HomeAssistant, connection: websocket_api.ActiveConnection, message: dict[str, Any]
) -> None:
    """Answer with the event loop's longest stall since the last call, in ms, and go on watching."""
    longest = {"elapsed": 0.0, "cpu": 0.0}

    async def watch() -> None:
        while hass.data["probe"] is longest:
            start, cpu = time.perf_counter(), time.thread_time()
            await asyncio.sleep(0.001)
            longest["elapsed"] = max(longest["elapsed"], (time.perf_counter() - start) * 1000)
            longest["cpu"] = max(longest["cpu"], (time.thread_time() - cpu) * 1000)

    connection.send_result(message["id"], hass.data.get("probe"))
    hass.data["probe"] = longest
    hass.async_create_background_task(watch(), "probe")
