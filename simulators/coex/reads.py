"""The `data` of the reply to each GET, with the spellings that were captured from hardware."""

import random
from collections.abc import Callable
from typing import Any

from .wall import CARD, FULL_COUNTER, PORTS, SIDE, Cabinet, Screen, Wall

type Json = dict[str, Any]

_SIZE = {"width": SIDE, "height": SIDE}
_BULK = {f"otherSetting{number}": {"value": number} for number in range(20)}
"""Stands for the keys that nobody reads, which bring a cabinet to about 1 kB."""
_CHANCE = random.Random(0)


def _slightly_off(ratio: float) -> float:
    return round(int(ratio * 4095) / 4095, 7)


def _measured(value: float) -> Json:
    return {"value": value, "status": 0}


def _hardware(wall: Wall) -> Json:
    return {
        "name": wall.model,
        "customName": wall.name,
        "modelID": 5138 if wall.model == "MX30" else 5141,
        "sn": wall.serial_number,
        "mac": wall.mac,
        "hwVersion": wall.firmware,
        "swVersion": "1.0.0",
        "mode": 3,
        "uptime": wall.uptime,
        "randomPassword": wall.password,
    }


def _layers(screen: Screen, sources: dict[int, int]) -> list[Json]:
    rows = []
    for layer, source in sources.items():
        # An MX30 has 0 on its visible layers. A CX40 Pro has it only on a hidden one.
        in_canvas = 0
        if screen.hidden_layers and layer not in screen.hidden_layers:
            in_canvas = 256
        rows.append({"id": layer, "source": source, "layerInCanvasId": in_canvas})
    return rows


def _screen(screen: Screen) -> Json:
    cabinets = [
        {
            "cabinetID": cabinet.id,
            "outputID": cabinet.output,
            "connectID": cabinet.place,
            "position": {"x": cabinet.x, "y": cabinet.y},
            "size": _SIZE,
            "angle": 0,
        }
        for cabinet in screen.cabinets
    ]
    canvas = {
        "canvasID": screen.canvas,
        "position": dict(zip("xy", screen.origin, strict=True)),
        "rectSize": {
            "width": max((each.x + SIDE for each in screen.cabinets), default=0),
            "height": max((each.y + SIDE for each in screen.cabinets), default=0),
        },
        "cabinets": cabinets or None,
    }
    spare = {"cabinetID": 1, "outputID": 4096, "connectID": 0, "position": {"x": 0, "y": 0}}
    backup = canvas | {"canvasID": 4096, "backupType": 1, "cabinets": [spare | {"size": _SIZE}]}
    return {
        "screenID": screen.id,
        "screenName": screen.name,
        "workingMode": screen.working_mode,
        "canvases": [canvas, backup],
        "layersInWorkingMode": [
            {"workingMode": mode, "layers": _layers(screen, layers)}
            for mode, layers in screen.layers.items()
        ],
    }


def _connected(wall: Wall) -> list[Json]:
    return [
        {
            "id": cabinet.id,
            "outputID": cabinet.output,
            "outputCardID": cabinet.output >> 8,
            "canvasID": screen.canvas,
            "index": cabinet.place,
            "brightness": _slightly_off(cabinet.brightness),
            "colorTemperature": screen.color_temperature,
            "gamma": dict.fromkeys("rgb", screen.gamma),
            "resolution": _SIZE,
            "size": {"width": 500, "height": 500},
            "rvCardName": "A5sPlus",
            "rvCardInfo": {"firmware": cabinet.firmware},
            "voltage": 235,
            **_BULK,
        }
        for screen in wall.screens
        for cabinet in screen.connected
    ]


def _counts(wall: Wall) -> Json:
    return {
        "list": [
            {"ScreenID": each.id, "CabinetCount": len(each.connected), "CabinetCountInBlackList": 0}
            for each in wall.screens
        ]
    }


def _picture(screen: Screen) -> Json:
    return {
        "brightness": _slightly_off(screen.brightness),
        "colorTemperature": screen.color_temperature,
        "gamma": screen.gamma - 4.8e-8,
    }


def _display_parameters(wall: Wall) -> Json:
    if wall.flat_display_parameters:
        return _picture(wall.screens[0])
    return {"list": [{"screenId": s.id} | _picture(s) for s in wall.screens if s.connected]}


def _display_state(wall: Wall) -> Json:
    def numbered(screen: Screen) -> bool:
        return wall.reports_numbers and any(each.shows_number for each in screen.cabinets)

    return {
        "displayState": [{"canvasID": s.canvas, "displayMode": s.mode} for s in wall.screens],
        "mappingState": [{"canvasID": s.canvas, "enable": numbered(s)} for s in wall.screens],
    }


def _sources(wall: Wall) -> list[Json]:
    return [
        {
            "id": source.id,
            "groupId": source.group,
            "name": source.name,
            "type": source.type,
            "sourceStatus": int(source.signal),
            "usable": True,
            "actualResolution": {"width": 1920, "height": 1080},
            "actualRefreshRate": 50,
        }
        for source in wall.sources
    ]


def _presets(wall: Wall) -> Json:
    def rows(screen: Screen) -> list[Json]:
        return [
            {
                "sequenceNumber": number,
                "name": preset.name,
                "state": number == screen.active_preset,
                "sourceData": preset.source is not None,
                "screenData": preset.positions is not None,
                "processingData": False,
                "outputData": preset.brightness is not None,
            }
            for number, preset in enumerate(screen.presets, 1)
        ]

    return {
        "screenPresets": [{"screenID": s.id, "presets": rows(s)} for s in wall.screens if s.presets]
    }


def _monitored(cabinet: Cabinet, *, last: bool) -> Json:
    card = {
        "cabinetID": cabinet.id,
        "temperature": _measured(cabinet.temperature),
        "voltage": _measured(cabinet.voltage),
        "humidity": _measured(cabinet.humidity),
        "backupStatus": {"mode": int(cabinet.on_backup), "status": 0},
        "nextCabinetLinkStatus": {"linkStatus": not last, "status": 0},
        "errorBit": [
            {"type": kind, "value": min(count, FULL_COUNTER), "status": int(count > 0)}
            for kind, count in enumerate((cabinet.bit_errors, cabinet.other_bit_errors))
        ],
        **_BULK,
    }
    outer = {"cabinetID": 0, "temperature": _measured(0), "voltage": _measured(0)}
    return outer | {"outPutID": cabinet.output, "index": cabinet.place, "rvCards": [card]}


def _output(output: int, kind: int, *, linked: bool, faulty: bool) -> Json:
    return {
        "outputID": output,
        "outputCardID": output >> 8,
        "type": kind,
        "linkStatus": linked,
        "status": 2 * faulty,
    }


def _outputs(wall: Wall) -> list[Json]:
    first = CARD * 256
    chains = [chain for screen in wall.screens for chain in screen.chains if chain]
    powered = any(each.online for each in wall.cabinets)
    fed = {chain[0].output: chain[0].online for chain in chains}
    rows = []
    for output in sorted({*fed, *range(first, first + PORTS)}):
        if wall.fibres:
            rows.append(_output(output, 0, linked=False, faulty=False))
        elif output in fed:
            rows.append(_output(output, 0, linked=fed[output], faulty=not fed[output]))
        else:
            linked = powered and wall.backup_cables.get(output, False)
            # Working walls show a fault on a spare port here and there.
            rows.append(_output(output, 0, linked=linked, faulty=output == first + PORTS - 1))
    rows += [_output(first, kind, linked=up, faulty=False) for kind, up in wall.fibres.items()]
    control_port = {"outputID": first, "type": 3, "linkStatus": False, "status": 2}
    return [*rows, control_port]


def _fan(wall: Wall, name: str, speed: int) -> Json:
    fan: Json = {"fanType": 1, "fanSpeed": speed, "status": 0 if speed else 2}
    if wall.fan_name_key:
        fan[wall.fan_name_key] = name
    return fan


def _monitor(wall: Wall) -> Json:
    chains = [chain for screen in wall.screens for chain in screen.chains if chain]
    # Cabinets that are unplugged stay in this list, and look healthy.
    cabinets = [_monitored(each, last=each is chain[-1]) for chain in chains for each in chain]
    _CHANCE.shuffle(cabinets)
    return {
        "name": wall.name,
        "runtime": wall.uptime // 60 * 60,
        "totalRuntime": 2052000,
        "backupStatus": {"status": 0, "errCode": wall.backup_code},
        "mainBoardTemperature": _measured(wall.board_temperature),
        "mainBoardVoltage": _measured(wall.board_voltage),
        "fanInfos": [_fan(wall, name, speed) for name, speed in wall.fans.items()],
        "cardMonitorInfo": [{"status": wall.card_status}],
        "powerMonitorInfos": [{"status": wall.supply_status}],
        "temperatureInfos": None,
        "voltageInfos": None,
        "outputStatus": _outputs(wall),
        "screenSourceStatus": [
            {"portID": each.id, "groupID": each.group, "linkStatus": each.signal, "status": 0}
            for each in wall.sources
        ],
        "cabinets": cabinets,
    }


READS: dict[str, Callable[[Wall], Any]] = {
    "device/hw": _hardware,
    "device/hw/lock": lambda wall: {"locked": int(bool(wall.locked_by)), "ip": wall.locked_by},
    "screen": lambda wall: {"screens": list(map(_screen, wall.screens)), "screenGroups": []},
    "device/cabinet": _connected,
    "screen/cabinet/count": _counts,
    "screen/displayparams": _display_parameters,
    "screen/output/display/state": _display_state,
    "device/input/sources": _sources,
    "preset": _presets,
    "device/monitor/info": _monitor,
}
