"""The monitor page. It goes on listing unplugged cabinets as healthy, so it can't show presence."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from ..controller import CabinetReading
from .codec import Page
from .fields import Json, at, number, rows, text, whole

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
    """Whether the mainboard or a fan reports an alarm or a fault."""
    links: Mapping[int, bool] = field(default_factory=dict)
    """For each Ethernet output, whether its cable is connected."""
    backup: str | None = None


def _condense_card(row: Json) -> Json:
    if "rvCards" in row:
        # The ID and readings beside the cards can be 0.
        return {"rvCards": row["rvCards"]}
    if "cabinetID" not in row:
        return row
    readings = {key: at(row, key, "value") for key in ("temperature", "voltage", "humidity")}
    return readings | {"cabinetID": row["cabinetID"], "backup": at(row, "backupStatus", "mode")}


def _reading(card: Json) -> CabinetReading:
    temperature = number(card.get("temperature"), -60, 150)
    # A card without a sensor gives 0 for it, and one that wasn't read gives 0 for all.
    voltage = number(card.get("voltage"), 0, 60) or None
    humidity = number(card.get("humidity"), 0, 100) or None
    return CabinetReading(temperature if temperature or voltage else None, voltage, humidity)


def _monitor(data: object) -> Monitor:
    cards = {
        cabinet_id: card
        for cabinet in rows(at(data, "cabinets"))
        for card in rows(cabinet.get("rvCards"))
        if (cabinet_id := whole(card.get("cabinetID"))) is not None
    }
    fans = rows(at(data, "fanInfos"))
    board = at(data, "mainBoardTemperature"), at(data, "mainBoardVoltage")
    states = {whole(at(each, "status")) for each in (*board, *fans)} - {None}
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
        fans={
            name: number(fan.get("fanSpeed"), 0, 100_000)
            for fan in fans
            if (name := text(fan.get("fanName")))
        },
        faulty=any(states) if states else None,
        links={
            output: row["linkStatus"]
            for row in rows(at(data, "outputStatus"))
            if row.get("type") == _ETHERNET
            and (output := whole(row.get("outputID"))) is not None
            and isinstance(row.get("linkStatus"), bool)
        },
        backup=BACKUP_STATES.get(backup or 0),
    )


MONITOR = Page("device/monitor/info", _monitor, _condense_card)
