"""The pages that a controller serves, and their typed forms. What isn't named here is dropped."""

import json
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from enum import IntEnum
from typing import Any

from ...base.level import FULL
from ..discovery import is_mac
from .fields import Json, ShapeError, at, number, required, rows, text, under, usable_rows, whole

COLOR_TEMPERATURES = (1700, 15000)
COLOR_TEMPERATURE_TOLERANCE = 1000
"""The controller snaps to a white point. NovaStar's own client allows this much."""
GAMMAS = (1, 4)
GAMMA_TOLERANCE = 0.06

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

    mac: str | None = None
    """In lower case."""
    serial_number: str | None = None
    model: str | None = None
    name: str | None = None
    firmware: str | None = None
    uptime: int | None = None

    @property
    def identity(self) -> str | None:
        """Return what tells it from other controllers."""
        return self.mac or self.serial_number

    def differs_from(self, identity: str) -> bool:
        """Return whether it is known to be another controller. A missing key proves nothing."""
        if identity in (self.mac, self.serial_number):
            return False
        if is_mac(identity):
            return is_mac(self.mac or "")
        return self.serial_number is not None


def _hardware(data: object) -> Hardware:
    mac = text(at(data, "mac"))
    return Hardware(
        mac and mac.lower(),
        text(at(data, "sn")),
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
class Layer:
    """The layer that carries a screen's show."""

    id: int
    source: int | None
    """The group of its input."""


@dataclass(frozen=True, slots=True)
class Setup:
    """A screen as VMP has configured it."""

    name: str | None
    places: Mapping[str, Place]
    """By label, in wiring order."""
    layer: Layer | None


def _box(canvas: Json, cabinet: Json) -> Box | None:
    x, y = (whole(at(cabinet, "position", axis)) for axis in "xy")
    width, height = (whole(at(cabinet, "size", side)) or 0 for side in ("width", "height"))
    if x is None or y is None or min(width, height) <= 0:
        return None
    left, top = (whole(at(canvas, "position", axis)) or 0 for axis in "xy")
    return left + x, top + y, width, height


def _places(screen: Json) -> Iterator[Place]:
    for canvas in rows(under(screen, "canvases")):
        for cabinet in rows(canvas.get("cabinets")) if canvas.get("backupType") != 1 else ():
            yield Place(
                required(whole(cabinet.get("cabinetID"))),
                required(whole(cabinet.get("outputID"))),
                required(whole(cabinet.get("connectID"))),
                required(whole(canvas.get("canvasID"))),
                _box(canvas, cabinet),
            )


def _main_layer(screen: Json) -> Layer | None:
    layers = {
        layer_id: layer
        for mode in usable_rows(screen.get("layersInWorkingMode"))
        if mode.get("workingMode") == screen.get("workingMode")
        for layer in usable_rows(mode.get("layers"))
        if (layer_id := whole(layer.get("id"))) is not None
    }
    if not layers:
        return None
    # A CX40 Pro has 0 here on a hidden layer. An MX30 has it on every layer.
    on_canvas = [n for n, layer in layers.items() if whole(layer.get("layerInCanvasId"))]
    main = min(on_canvas or layers)
    return Layer(main, whole(layers[main].get("source")))


def _setup(screen: Json) -> Setup:
    places = sorted(_places(screen), key=lambda place: (place.output, place.index))
    return Setup(
        text(screen.get("screenName")),
        {place.label: place for place in places},
        _main_layer(screen),
    )


def _by_screen(screens: object) -> dict[str, Json]:
    """Return the rows that say which screen they are about."""
    return {screen_id: row for row in usable_rows(screens) if (screen_id := _screen_id(row))}


def _screen_id(row: Json) -> str | None:
    return text(row.get("screenID") or row.get("screenId"))


def _screens(data: object) -> dict[str, Setup]:
    # No row is skipped here or among the cabinets: it would look removed, or lost.
    return {required(_screen_id(row)): _setup(row) for row in rows(under(data, "screens"))}


def _layers(data: object) -> dict[str, Layer | None]:
    screens = _by_screen(under(data, "screens"))
    return {screen_id: _main_layer(row) for screen_id, row in screens.items()}


@dataclass(frozen=True, slots=True)
class Picture:
    """A screen's or a cabinet's settings. A screen reports none while its cabinets are off."""

    brightness: int | None = None
    color_temperature: int | None = None
    gamma: float | None = None


def _near(value: object, limits: tuple[int, int], tolerance: float, digits: int) -> float | None:
    """Return a setting, which may come back a little beyond the limits for writing it."""
    found = number(value, limits[0] - tolerance, limits[1] + tolerance)
    if found is None:
        return None
    return round(found, digits)


def _picture(row: Json) -> Picture:
    kelvin = _near(row.get("colorTemperature"), COLOR_TEMPERATURES, COLOR_TEMPERATURE_TOLERANCE, 0)
    return Picture(
        _brightness(row.get("brightness")),
        int(kelvin) if kelvin else None,
        _near(row.get("gamma"), GAMMAS, GAMMA_TOLERANCE, 2),
    )


def _pictures(data: object) -> dict[str, Picture]:
    # One published reply is a screen's row alone.
    screens = _by_screen(at(data, "list") or data)
    return {screen_id: _picture(row) for screen_id, row in screens.items()}


@dataclass(frozen=True, slots=True)
class Cabinet:
    """A cabinet that is connected."""

    picture: Picture
    model: str | None
    firmware: str | None
    place: Place | None
    """Stands in for the screen's own list of places. It has no box."""


_CABINET_KEYS = (
    "id",
    "outputID",
    "index",
    "canvasID",
    "brightness",
    "colorTemperature",
    "rvCardName",
)


def _condense_cabinet(row: Json) -> Json:
    if "id" not in row:
        return row
    kept = {key: row.get(key) for key in _CABINET_KEYS}
    return kept | {"firmware": at(row, "rvCardInfo", "firmware"), "gamma": at(row, "gamma", "r")}


def _own_place(cabinet: Json) -> Place | None:
    output = whole(cabinet.get("outputID"))
    index = whole(cabinet.get("index"))
    canvas = whole(cabinet.get("canvasID"))
    if output is None or index is None or canvas is None:
        return None
    return Place(cabinet["id"], output, index, canvas, None)


def _cabinets(data: object) -> dict[int, Cabinet]:
    return {
        required(whole(row.get("id"))): Cabinet(
            _picture(row),
            text(row.get("rvCardName")),
            text(row.get("firmware")),
            _own_place(row),
        )
        for row in rows(data)
    }


@dataclass(frozen=True, slots=True)
class Canvases:
    """What the canvases show, by their ID."""

    modes: Mapping[int, Mode]
    numbered: Mapping[int, bool]


def _canvases(data: object) -> Canvases:
    return Canvases(
        {
            canvas: Mode(mode)
            for row in usable_rows(at(data, "displayState"))
            if (canvas := whole(row.get("canvasID"))) is not None
            and (mode := whole(row.get("displayMode"))) is not None
            and mode in Mode
        },
        {
            canvas: row["enable"]
            for row in usable_rows(at(data, "mappingState"))
            if (canvas := whole(row.get("canvasID"))) is not None
            and isinstance(row.get("enable"), bool)
        },
    )


@dataclass(frozen=True, slots=True)
class Source:
    """A video input."""

    name: str
    group: int | None
    signal: bool | None
    internal: bool


def _sources(data: object) -> dict[int, Source]:
    return {
        source_id: Source(
            text(row.get("name")) or f"Input {source_id}",
            whole(row.get("groupId")),
            row["sourceStatus"] == 1 if row.get("sourceStatus") in (0, 1) else None,
            row.get("type") in (13, 224),
        )
        for row in usable_rows(data)
        if (source_id := whole(row.get("id"))) is not None
    }


@dataclass(frozen=True, slots=True)
class Presets:
    """A screen's presets."""

    numbers: Mapping[str, int]
    active: int | None = None
    tells_active: bool = True
    """Whether the reply says which is active, or that none is."""


def _presets_of(screen: Json) -> Presets:
    found = {
        preset: row
        for row in usable_rows(screen.get("presets") or screen.get("presetList"))
        if (preset := whole(row.get("sequenceNumber"))) is not None
    }
    return Presets(
        by_name({n: text(found[n].get("name")) or f"Preset {n}" for n in sorted(found)}),
        next((n for n, row in found.items() if row.get("state") is True), None),
        any(isinstance(row.get("state"), bool) for row in found.values()),
    )


def _presets(data: object) -> dict[str, Presets]:
    screens = _by_screen(under(data, "screenPresets", "screenPresetList"))
    return {screen_id: _presets_of(row) for screen_id, row in screens.items()}


def _lock_holder(data: object) -> str:
    if not (holder := text(at(data, "ip"))):
        raise ShapeError
    return holder


HARDWARE = Page("device/hw", _hardware)
LOCK_HOLDER = Page("device/hw/lock", _lock_holder)
SCREENS = Page("screen", _screens)
LAYERS = Page("screen?isNeedCabinetInfo=1", _layers)
"""The screens without their cabinets, despite the parameter's name."""
CABINETS = Page("device/cabinet", _cabinets, _condense_cabinet)
PICTURES = Page("screen/displayparams", _pictures)
CANVASES = Page("screen/output/display/state", _canvases)
SOURCES = Page("device/input/sources", _sources)
PRESETS = Page("preset", _presets)
