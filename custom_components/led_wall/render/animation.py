"""Animated GIF, PNG, WebP and AVIF, decoded frame by frame."""

from typing import BinaryIO, override

from PIL import Image

from ..base.errors import InputError
from ..protocols.display import Frame
from .fit import Framing
from .picture import decoding, normalize, open_picture
from .timeline import Now, Reader, Thinner

_FORMATS = ("GIF", "PNG", "WEBP", "AVIF")
"""In other formats, extra frames are pages or a camera's depth map, not an animation."""
_SHORTEST_GIF_DELAY = 0.02
_DEFAULT_DELAY = 0.1
"""For a frame without a delay, or a GIF's that is too short. GIFs rely on browsers doing this."""


def is_animation(image: Image.Image) -> bool:
    """Return whether an opened picture moves."""
    with decoding():
        return image.format in _FORMATS and bool(getattr(image, "is_animated", False))


class AnimationReader(Reader):
    """One pass through an animation. It owns the file."""

    def __init__(self, file: BinaryIO, framing: Framing, frame_interval: float) -> None:
        self._file = file
        self._framing = framing
        self._thinner = Thinner(frame_interval)
        try:
            self._image = open_picture(file)
        except InputError:
            file.close()
            raise
        # An APNG may start with a picture for viewers that can't animate.
        self._next = int(bool(self._image.info.get("default_image")))

    @override
    def read(self, now: Now) -> tuple[float, Frame] | None:
        while self._advance():
            start = self.end
            self.end += self._delay()
            if (due := self._thinner.take(start, self.end, now())) is not None:
                with decoding():
                    return due, self._framing.frame(normalize(self._image))
        return None

    def _delay(self) -> float:
        delay: float = self._image.info.get("duration", 0) / 1000
        too_short = self._image.format == "GIF" and delay < _SHORTEST_GIF_DELAY
        return _DEFAULT_DELAY if too_short or delay <= 0 else delay

    def _advance(self) -> bool:
        try:
            with decoding():
                self._image.seek(self._next)
                self._image.load()
        except InputError:
            # The animation is over. As in a browser, a truncated file plays as far as it goes.
            if not self.end:
                raise
            return False
        self._next += 1
        return True

    @override
    def close(self) -> None:
        self._image.close()
        self._file.close()
