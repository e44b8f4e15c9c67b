"""What each PUT and POST does. A missing key raises KeyError, and the write is then ignored."""

from collections.abc import Callable
from typing import Any

from .wall import WHITE_POINTS, Cabinet, Screen, Wall

type Body = dict[str, Any]


def _screens(wall: Wall, ids: list[str]) -> list[Screen]:
    return [screen for screen in wall.screens if screen.id in ids]


def _cabinets(wall: Wall, body: Body) -> list[Cabinet]:
    ids = set(body["idList"])
    return [each for screen in wall.screens for each in screen.connected if each.id in ids]


def _brightness(wall: Wall, body: Body) -> None:
    for screen in _screens(wall, body["screenIdList"]):
        screen.set_brightness(float(body["brightness"]))


def _color_temperature(wall: Wall, body: Body) -> None:
    nearest = min(WHITE_POINTS, key=lambda point: abs(point - body["colorTemperature"]))
    for screen in _screens(wall, body["screenIdList"]):
        screen.color_temperature = nearest


def _gamma(wall: Wall, body: Body) -> None:
    for screen in _screens(wall, body["screenIdList"]):
        screen.gamma = body["gamma"]


def _cabinet_setting(name: str, key: str) -> Callable[[Wall, Body], None]:
    def write(wall: Wall, body: Body) -> None:
        for cabinet in _cabinets(wall, body):
            setattr(cabinet, name, body[key])

    return write


def _screen_mode(wall: Wall, body: Body) -> None:
    for screen in _screens(wall, ids) if (ids := body["screenIdList"]) else wall.screens:
        screen.mode = body["value"]


def _canvas_mode(wall: Wall, body: Body) -> None:
    for screen in wall.screens:
        if screen.canvas in body["canvasIDs"]:
            screen.mode = body["value"]


def _input(wall: Wall, body: Body) -> None:
    groups = {source.group for source in wall.sources}
    for screen in _screens(wall, [body["screenID"]]):
        layers = screen.layers[screen.working_mode]
        for layer in body["layers"]:
            if layer["id"] in layers and layer["source"] in groups:
                layers[layer["id"]], screen.active_preset = layer["source"], None


def _preset(wall: Wall, body: Body) -> None:
    for screen in _screens(wall, [body["screenID"]]):
        if 1 <= body["sequenceNumber"] <= len(screen.presets):
            screen.load(body["sequenceNumber"])


WRITES: dict[tuple[str, str], Callable[[Wall, Body], None]] = {
    ("PUT", "screen/brightness"): _brightness,
    ("PUT", "screen/colortemperature"): _color_temperature,
    ("PUT", "screen/gamma"): _gamma,
    ("PUT", "screen/output/displaymode"): _screen_mode,
    ("PUT", "screen/layer/input"): _input,
    ("PUT", "device/displaymode"): _canvas_mode,
    ("PUT", "device/cabinet/brightness"): _cabinet_setting("brightness", "ratio"),
    ("PUT", "device/cabinet/testpattern"): _cabinet_setting("pattern", "testmode"),
    ("PUT", "device/cabinet/mapping"): _cabinet_setting("shows_number", "enable"),
    ("POST", "preset/current/update"): _preset,
}
_RANGES = {
    "brightness": (0, 1),
    "ratio": (0, 1),
    "colorTemperature": (1700, 15000),
    "gamma": (1, 4),
    "value": (0, 2),
}
_FORBIDDEN = {
    "device/hw/lock": "took VMP's lock",
    "preset/update": "changed a preset",
    "device/cabinet/errorbit": "cleared the bit errors",
}


def hazard(path: str, body: Body) -> str | None:
    """Return how a write could harm a real wall, if it could."""
    for key, (low, high) in _RANGES.items():
        if not (isinstance(value := body.get(key, low), int | float) and low <= value <= high):
            return f"{path}: {key} is {value!r}"
    return _FORBIDDEN.get(path)
