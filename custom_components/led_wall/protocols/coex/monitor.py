"""The monitor page. It goes on listing unplugged cabinets as healthy, so it can't show presence."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from ..controller import FULL_COUNTER, CabinetReading
from .codec import Page, port_label
from .fields import Json, at, number, text, usable_rows, whole

BACKUP_STATES = {
    108: "no_backup",
    109: "backup_ready",
    110: "both_running",
    111: "backup_failed",
    112: "primary_failed",
    113: "on_backup",
    114: "both_failed",
}
_ETHERNET = 0
_FAULT = 2


@dataclass(frozen=True, slots=True)
class Link:
    """An output's connection."""

    up: bool
    faulty: bool
    """Spare outputs of a working wall report a fault too."""


@dataclass(frozen=True, slots=True)
class Monitor:
    """What the controller and its cabinets measure."""

    readings: Mapping[int, CabinetReading] = field(default_factory=dict)
    """By cabinet ID."""
    on_backup: Mapping[int, bool] = field(default_factory=dict)
    """By cabinet ID: whether the backup cable feeds it."""
    temperature: float | None = None
    voltage: float | None = None
    fans: Mapping[str, float | None] = field(default_factory=dict)
    faulty: bool | None = None
    """Whether the mainboard, a fan, a card or a power supply reports an alarm or a fault."""
    links: Mapping[str, Link] = field(default_factory=dict)
    """By the output's label. That of an Ethernet port begins the labels of its cabinets."""
    backup: str | None = None


def _bit_errors(counters: object) -> int | None:
    """Return the sum of a card's counters, in which growth of any of them shows.

    A working wall can have one that is stuck at full, so that counts only while the others are 0.
    A sum of counters that aren't full wraps round, so that it isn't taken for a full one.
    """
    values = (whole(row.get("value")) for row in usable_rows(counters))
    counts = [value for value in values if value is not None and value >= 0]
    if not counts:
        return None
    total = sum(count for count in counts if count < FULL_COUNTER)
    if not total and any(counts):
        return FULL_COUNTER
    return total % FULL_COUNTER


def _condense_card(row: Json) -> Json:
    if "rvCards" in row:
        # The ID and readings beside the cards can be 0.
        return {"rvCards": row["rvCards"]}
    if "cabinetID" not in row:
        return row
    readings = {key: at(row, key, "value") for key in ("temperature", "voltage", "humidity")}
    return readings | {
        "cabinetID": row["cabinetID"],
        "backup": at(row, "backupStatus", "mode"),
        "bit_errors": _bit_errors(row.get("errorBit")),
    }


def _reading(card: Json) -> CabinetReading:
    temperature = number(card.get("temperature"), -60, 150)
    # A card without a sensor gives 0 for it, and one that wasn't read gives 0 for all.
    voltage = number(card.get("voltage"), 0, 60) or None
    humidity = number(card.get("humidity"), 0, 100) or None
    if not (temperature or voltage):
        temperature = None
    return CabinetReading(temperature, voltage, humidity, bit_errors=whole(card.get("bit_errors")))


def _fan_speeds(fans: list[Json]) -> dict[str, float | None]:
    """Return the speeds by name. A fan without a name of its own goes by its place in the list."""
    speeds: dict[str, float | None] = {}
    for place, fan in enumerate(fans, 1):
        name = text(fan.get("fanName")) or text(fan.get("fanNameEn")) or f"Fan {place}"
        if name in speeds:
            name = f"{name} ({place})"
        speeds[name] = number(fan.get("fanSpeed"), 0, 100_000)
    return speeds


def _links(outputs: object) -> dict[str, Link]:
    links = {}
    for row in usable_rows(outputs):
        output = whole(row.get("outputID"))
        kind = whole(row.get("type"))
        up = row.get("linkStatus")
        if output is None or kind is None or not isinstance(up, bool):
            continue
        label = port_label(output)
        if kind != _ETHERNET:
            label += f" (type {kind})"
        links[label] = Link(up, faulty=row.get("status") == _FAULT)
    return links


def _monitor(data: object) -> Monitor:
    cards = {
        cabinet_id: card
        for cabinet in usable_rows(at(data, "cabinets"))
        for card in usable_rows(cabinet.get("rvCards"))
        if (cabinet_id := whole(card.get("cabinetID"))) is not None
    }
    fans = usable_rows(at(data, "fanInfos"))
    board = at(data, "mainBoardTemperature"), at(data, "mainBoardVoltage")
    own_cards = usable_rows(at(data, "cardMonitorInfo"))
    supplies = usable_rows(at(data, "powerMonitorInfos"))
    parts = (*board, *fans, *own_cards, *supplies)
    states = {whole(at(each, "status")) for each in parts} - {None}
    backup = whole(at(data, "backupStatus", "errCode")) or whole(at(data, "backupStatus"))
    return Monitor(
        readings={cabinet_id: _reading(card) for cabinet_id, card in cards.items()},
        on_backup={
            cabinet_id: mode == 1
            for cabinet_id, card in cards.items()
            if (mode := whole(card.get("backup"))) is not None
        },
        temperature=number(at(board[0], "value"), -60, 150),
        voltage=number(at(board[1], "value"), 0, 60) or None,
        fans=_fan_speeds(fans),
        faulty=any(states) if states else None,
        links=_links(at(data, "outputStatus")),
        backup=BACKUP_STATES.get(backup or 0),
    )


MONITOR = Page("device/monitor/info", _monitor, _condense_card)
