"""Rewrite the cabinets' gamma tables."""

import struct

from ...base.errors import DeviceError
from . import registers
from .cabinets import Cabinets
from .client import Client
from .codec import Target
from .registers import Register
from .topology import Cabinet

type Peaks = tuple[int, ...]
"""The last entry of the red, green and blue table."""

_LOWEST_PEAK = 255


async def write_gamma_tables(client: Client, cabinets: Cabinets, gamma: float) -> None:
    """Write new curves that keep each table's last entry, and so its bit depth and white point."""
    # Reading every cabinet's tables would take minutes, so read one for each model on each cable.
    groups: dict[tuple[int, int, int], list[Cabinet]] = {}
    for cabinet in cabinets.online:
        target = cabinet.target
        groups.setdefault((target.sender, target.port, cabinet.model), []).append(cabinet)
    peaks = [await _read_peaks(client, group[0].target) for group in groups.values()]
    if len(set(peaks)) == 1 and not cabinets.offline:
        for register, data in _tables(peaks[0], gamma):
            await cabinets.write_all(register, data)
        return
    for group, peak in zip(groups.values(), peaks, strict=True):
        tables = _tables(peak, gamma)
        for cabinet in group:
            for register, data in tables:
                await client.write(register, cabinet.target, data)


async def _read_peaks(client: Client, cabinet: Target) -> Peaks:
    peaks = []
    for halves in registers.GAMMA_TABLES:
        low, high = [await client.read(half, cabinet) for half in halves]
        # A card that keeps its tables elsewhere answers with stale bytes.
        if low == high or list(high) != sorted(high) or high[-1] < max(*low, _LOWEST_PEAK):
            raise DeviceError("gamma_table_unknown", cabinet=cabinet.label)
        peaks.append(high[-1])
    return tuple(peaks)


def _tables(peaks: Peaks, gamma: float) -> list[tuple[Register[tuple[int, ...]], bytes]]:
    writes = []
    for (low, high), peak in zip(registers.GAMMA_TABLES, peaks, strict=True):
        table = struct.pack("<256H", *(round(peak * (x / 255) ** gamma) for x in range(256)))
        writes += [(low, table[: low.length]), (high, table[low.length :])]
    return writes
