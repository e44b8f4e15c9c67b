"""One LED module, and the config that gives it a place on the wall."""

import struct
from dataclasses import dataclass
from enum import IntEnum
from typing import Literal, Self

import numpy as np
from PIL import Image, ImageDraw

from .frame import Picture, black, paste

UNIT = 16


class Mode(IntEnum):
    """What message 140 selects."""

    OFF = 0
    ON = 1
    NUMBERS = 2


@dataclass(frozen=True)
class Placement:
    """A config entry, in pixels. It has the low 24 bits of the module's id."""

    id: int
    width: int
    height: int
    x: int
    y: int


@dataclass(frozen=True)
class Config:
    """A config message, in pixels."""

    color_type: int
    line_num: int
    width: int
    height: int
    placements: tuple[Placement, ...]

    @classmethod
    def decode(cls, body: bytes) -> Self:
        """Decode the bytes after the message type."""
        color_type, line_num, width, height, count = body[:5]
        if len(body) != 5 + 7 * count or not width or not height:
            raise ValueError("config with a wrong length or no area")
        placements = tuple(
            Placement(id2 << 16 | id1 << 8 | id0, w * UNIT, h * UNIT, x * UNIT, y * UNIT)
            for id1, id0, id2, w, h, x, y in struct.iter_unpack("7B", body[5:])
        )
        return cls(color_type, line_num, width * UNIT, height * UNIT, placements)


class Module:
    """One module. While offline it neither receives nor sends, but keeps its picture."""

    def __init__(
        self,
        module_id: int,
        width: int = 128,
        height: int = 128,
        *,
        hardware: str = "P4S ",
        registration_length: Literal[8, 13, 15] = 15,
    ) -> None:
        self.id = module_id
        self.width = width
        self.height = height
        self.hardware = hardware
        self.registration_length = registration_length
        self.online = True
        self.mute = False
        """Whether it only listens, and never sends a message."""
        self.reset()

    def reset(self) -> None:
        """Return to the state at power-up."""
        self.registering = True
        self.placement: Placement | None = None
        self.number = 0
        self.mode = Mode.ON
        self.dim = 100
        self.picture = black(self.width, self.height)

    def registration(self) -> bytes:
        """Return the body of its registration."""
        identity = self.id.to_bytes(4)
        if self.registration_length == 8:
            return identity + bytes([125 if self.hardware.startswith("P2") else 104])
        text = self.hardware.encode("ascii")[:4].ljust(4)
        body = identity + text + bytes([self.width // UNIT, self.height // UNIT, 8, 8])
        return body[: self.registration_length - 3]

    def configure(self, config: Config) -> None:
        """Take its place from the config, if it is listed."""
        self.placement = None
        for number, placement in enumerate(config.placements, 1):
            if placement.id == self.id & 0xFFFFFF:
                self.placement, self.number, self.registering = placement, number, False

    def latch(self, wall: Picture) -> None:
        """Cut its own part out of the wall's picture."""
        if at := self.placement:
            self.picture = black(self.width, self.height)
            paste(self.picture, wall[at.y : at.y + at.height, at.x : at.x + at.width])

    @property
    def visible(self) -> Picture:
        """What its LEDs show, after mode and dim value."""
        if self.mode is Mode.OFF:
            return black(self.width, self.height)
        picture = self.picture
        if self.mode is Mode.NUMBERS:
            image = Image.new("RGB", (self.width, self.height))
            centre = (self.width / 2, self.height / 2)
            ImageDraw.Draw(image).text(centre, str(self.number), anchor="mm", font_size=centre[1])
            picture = np.asarray(image)
        return (picture.astype(np.uint16) * self.dim // 100).astype(np.uint8)
