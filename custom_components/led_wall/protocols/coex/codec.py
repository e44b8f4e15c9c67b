"""The pages that a controller serves, and their typed forms. What isn't named here is dropped."""

import json
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from enum import IntEnum
from typing import Any

from .fields import Json, ShapeError, at, number, required, rows, rows_under, text, whole

COLOR_TEMPERATURES = (1700, 15000)
GAMMAS = (1, 4)
FULL = 255

type Box = tuple[int, int, int, int]


class Mode(IntEnum):
    """What a canvas shows. The reference swaps the last two; this follows the hardware."""

    NORMAL = 0
    BLACK = 1
    FROZEN = 2


@dataclass(frozen=True, slots=True)
class Page[T]:
    """A path to GET, and how to read the reply's `data`."""

    path: str
    parse: Callable[[object], T]
    condense: Callable[[Json], Json] = lambda row: row
    """Is given each object as soon as it is decoded, to drop what `parse` doesn't need.

    Kept whole, the objects of 1,440 cabinets set off a full garbage collection every third poll,
    which stops every thread.
    """

    def decode(self, body: bytes) -> Any:
        """Return a reply's JSON, condensed and without the password that one page has."""

        # A hook in Python also lets the event loop run while a thread decodes.
        def hook(row: Json) -> Json:
            row.pop("randomPassword", None)
            return self.condense(row)

        return json.loads(body.decode(errors="replace"), object_hook=hook)


def to_ratio(brightness: int) -> float:
    """Return a brightness as the controller takes it, from 0 to 1."""
    return round(min(max(brightness, 0), FULL) / FULL, 4)


def _brightness(value: object) -> int | None:
    # 0.5 may come back as 0.4998779, and both must give the same level.
    return None if (ratio := number(value, 0, 1)) is None else round(round(ratio, 3) * FULL)


def by_name(names: Mapping[int, str]) -> dict[str, int]:
    """Return numbers by name. Names that occur twice get their number added."""
    counts = Counter(names.values())
    return {(name if counts[name] == 1 else f"{name} ({n})"): n for n, name in names.items()}


@dataclass(frozen=True, slots=True)
class Hardware:
    """The controller itself."""

    identity: str | None = None
    """Its MAC address in lower case, or else its serial number."""
    model: str | None = None
    name: str | None = None
    firmware: str | None = None
    uptime: int | None = None


def _hardware(data: object) -> Hardware:
    mac = text(at(data, "mac"))
    return Hardware(
        mac.lower() if mac else text(at(data, "sn")),
        text(at(data, "name")),
        text(at(data, "customName")),
        text(at(data, "hwVersion")),
        whole(at(data, "uptime")),
    )


@dataclass(frozen=True, slots=True)
class Place:
    """Where a screen is configured to have a cabinet."""

    id: int
    output: int
    index: int
    canvas: int
    box: Box | None

    @property
    def label(self) -> str:
        """Return its card, port and place on the cable."""
        return f"{port_label(self.output)}-{self.index + 1}"


def port_label(output: int) -> str:
    """Return an output's card and port."""
    return f"{output >> 8}-{(output & 0xFF) + 1}"


@dataclass(frozen=True, slots=True)
class Setup:
    """A screen as VMP has configured it."""

    name: str | None
    places: Mapping[str, Place]
    """By label, in wiring order."""
    layer: int | None
    """The main layer."""
    source: int | None
    """The group of the main layer's input."""


def _box(canvas: Json, cabinet: Json) -> Box | None:
    x, y = (whole(at(cabinet, "position", axis)) for axis in "xy")
    width, height = (whole(at(cabinet, "size", side)) or 0 for side in ("width", "height"))
    if x is None or y is None or min(width, height) <= 0:
        return None
    left, top = (whole(at(canvas, "position", axis)) or 0 for axis in "xy")
    return left + x, top + y, width, height


def _places(screen: Json) -> Iterator[Place]:
    for canvas in rows_under(screen, "canvases"):
        for cabinet in rows(canvas.get("cabinets")) if canvas.get("backupType") != 1 else ():
            yield Place(
                required(whole(cabinet.get("cabinetID"))),
                required(whole(cabinet.get("outputID"))),
                required(whole(cabinet.get("connectID"))),
                required(whole(canvas.get("canvasID"))),
                _box(canvas, cabinet),
            )


def _setup(screen: Json) -> Setup:
    layers = {
        layer_id: whole(layer.get("source"))
        for mode in rows(screen.get("layersInWorkingMode"))
        if mode.get("workingMode") == screen.get("workingMode")
        for layer in rows(mode.get("layers"))
        if (layer_id := whole(layer.get("id"))) is not None
    }
    main = min(layers, default=None)
    places = sorted(_places(screen), key=lambda place: (place.output, place.index))
    return Setup(
        text(screen.get("screenName")),
        {place.label: place for place in places},
        main,
        None if main is None else layers[main],
    )


def _screen_id(row: Json) -> str:
    return required(text(row.get("screenID") or row.get("screenId")))


def _screens(data: object) -> dict[str, Setup]:
    return {_screen_id(screen): _setup(screen) for screen in rows_under(data, "screens")}


@dataclass(frozen=True, slots=True)
class Cabinet:
    """A cabinet that is connected."""

    brightness: int | None
    model: str | None
    firmware: str | None


def _condense_cabinet(row: Json) -> Json:
    if "rvCardInfo" not in row:
        return row
    kept = {key: row.get(key) for key in ("id", "brightness", "rvCardName")}
    return kept | {"firmware": at(row, "rvCardInfo", "firmware")}


def _cabinets(data: object) -> dict[int, Cabinet]:
    return {
        required(whole(row.get("id"))): Cabinet(
            _brightness(row.get("brightness")),
            text(row.get("rvCardName")),
            text(row.get("firmware")),
        )
        for row in rows(data)
    }


@dataclass(frozen=True, slots=True)
class Picture:
    """A screen's own settings. It reports none while its cabinets are off."""

    brightness: int | None = None
    color_temperature: int | None = None
    gamma: float | None = None


def _picture(row: Json) -> Picture:
    kelvin = number(row.get("colorTemperature"), *COLOR_TEMPERATURES)
    gamma = number(row.get("gamma"), GAMMAS[0] - 0.001, GAMMAS[1] + 0.001)
    return Picture(
        _brightness(row.get("brightness")),
        None if kelvin is None else round(kelvin),
        None if gamma is None else round(gamma, 2),
    )


def _pictures(data: object) -> dict[str, Picture]:
    return {_screen_id(row): _picture(row) for row in rows_under(data, "list")}


@dataclass(frozen=True, slots=True)
class Canvases:
    """What the canvases show, by their ID."""

    modes: Mapping[int, Mode]
    numbered: Mapping[int, bool]


def _canvases(data: object) -> Canvases:
    return Canvases(
        {
            required(whole(row.get("canvasID"))): Mode(mode)
            for row in rows_under(data, "displayState")
            if (mode := whole(row.get("displayMode"))) is not None and mode in Mode
        },
        {
            canvas: row["enable"]
            for row in rows(at(data, "mappingState"))
            if (canvas := whole(row.get("canvasID"))) is not None
            and isinstance(row.get("enable"), bool)
        },
    )


@dataclass(frozen=True, slots=True)
class Source:
    """A video input."""

    name: str
    group: int
    signal: bool | None
    internal: bool


def _sources(data: object) -> dict[int, Source]:
    return {
        required(whole(row.get("id"))): Source(
            text(row.get("name")) or f"Input {row['id']}",
            required(whole(row.get("groupId"))),
            row["sourceStatus"] == 1 if row.get("sourceStatus") in (0, 1) else None,
            row.get("type") in (13, 224),
        )
        for row in rows(data)
    }


@dataclass(frozen=True, slots=True)
class Presets:
    """A screen's presets."""

    numbers: Mapping[str, int]
    active: int | None = None


def _presets_of(screen: Json) -> Presets:
    found = {
        required(whole(row.get("sequenceNumber"))): row
        for row in rows_under(screen, "presets", "presetList")
    }
    return Presets(
        by_name({n: text(found[n].get("name")) or f"Preset {n}" for n in sorted(found)}),
        next((n for n, row in found.items() if row.get("state") is True), None),
    )


def _presets(data: object) -> dict[str, Presets]:
    screens = rows_under(data, "screenPresets", "screenPresetList")
    return {_screen_id(screen): _presets_of(screen) for screen in screens}


def _lock_holder(data: object) -> str:
    if not (holder := text(at(data, "ip"))):
        raise ShapeError
    return holder


HARDWARE = Page("device/hw", _hardware)
LOCK_HOLDER = Page("device/hw/lock", _lock_holder)
SCREENS = Page("screen", _screens)
LAYERS = Page("screen?isNeedCabinetInfo=1", _screens)
"""The screens without their cabinets, despite the parameter's name."""
CABINETS = Page("device/cabinet", _cabinets, _condense_cabinet)
PICTURES = Page("screen/displayparams", _pictures)
CANVASES = Page("screen/output/display/state", _canvases)
SOURCES = Page("device/input/sources", _sources)
PRESETS = Page("preset", _presets)
