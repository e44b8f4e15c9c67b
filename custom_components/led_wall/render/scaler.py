"""Fit decoded video frames to a wall."""

import numpy as np
from av import VideoFrame
from av.filter import Graph
from av.video.reformatter import Interpolation, VideoReformatter
from PIL import Image

from ..protocols.display import Frame, Size
from . import hdr
from .fit import Framing
from .orientation import Orientation

_SCALE_AS_YUV_FROM = 160
_MOST_OVERHANG = 64
"""A frame that would be enlarged to over this many times the wall's area is cropped first."""
_BT709, _UNTAGGED, _BT2020 = 1, 2, 9
"""Colour matrices, by their numbers in ITU-T H.273."""
_MOST_SD_PIXELS = 1024 * 576


class Scaler:
    """Makes wall frames. It scales first where it can, so that other steps have few pixels."""

    def __init__(self, framing: Framing, pixel_aspect: float) -> None:
        self._framing = framing
        self._pixel_aspect = pixel_aspect
        self._shrinker, self._reformatter = VideoReformatter(), VideoReformatter()
        self._deinterlacer = _Deinterlacer()

    def fit(self, frame: VideoFrame) -> Frame:
        """Return the frame as the wall shows it."""
        framing, orientation = self._framing, Orientation.of(frame)
        shape = (max(1, round(frame.width * self._pixel_aspect)), frame.height)
        width, height = framing.scaled(orientation.size(shape))
        if width * height > max(
            _MOST_OVERHANG * framing.size[0] * framing.size[1], shape[0] * shape[1]
        ):
            return framing.frame(Image.fromarray(orientation.apply(self._to_rgb(frame, shape))))
        pixels = self._to_rgb(frame, orientation.size((width, height)))
        return framing.center(orientation.apply(pixels))

    def _to_rgb(self, frame: VideoFrame, size: Size) -> Frame:
        if frame.colorspace == _UNTAGGED:
            frame.colorspace = _usual_matrix(frame)
        if frame.interlaced_frame and frame.height > 1:
            frame = self._deinterlacer.top_field(frame)
        if hdr.is_hdr(frame):
            return hdr.tone_map(_scale(self._reformatter, frame, size, hdr.PIXEL_FORMAT))
        if any(component.is_alpha for component in frame.format.components):
            return self._over_background(frame, size)
        if (
            min(size) >= _SCALE_AS_YUV_FROM
            and frame.format.name == "yuv420p"
            and not (size[0] | size[1]) % 2
        ):
            # Scaling in YUV first halves the cost. Colour has half resolution, as in any video.
            frame = _scale(self._shrinker, frame, size, "yuv420p")
        return _scale(self._reformatter, frame, size, "rgb24").to_ndarray()  # type: ignore[return-value]

    def _over_background(self, frame: VideoFrame, size: Size) -> Frame:
        # Pillow weighs colours by their alpha when it scales. FFmpeg doesn't, so the hidden colour
        # of clear pixels would show at every edge.
        whole = (frame.width, frame.height)
        plane = _scale(self._reformatter, frame, whole, "rgba").planes[0]
        image = Image.frombuffer("RGBA", whole, plane, "raw", "RGBA", plane.line_size, 1)  # type: ignore[arg-type]
        image = image.convert("RGBa").resize(size, Image.Resampling.BILINEAR, reducing_gap=1)
        shown = Image.new("RGB", size, self._framing.background)
        shown.paste(image, mask=image)
        return np.asarray(shown)


class _Deinterlacer:
    """Keeps one of a frame's two fields, without copying it. A wall has too few rows for both."""

    def __init__(self) -> None:
        self._graph = Graph()
        self._made_for: tuple[int, int, str] | None = None

    def top_field(self, frame: VideoFrame) -> VideoFrame:
        if (layout := (frame.width, frame.height, frame.format.name)) != self._made_for:
            self._made_for, self._graph = layout, Graph()
            graph = self._graph
            graph.threads = 1
            source = graph.add(
                "buffer",
                video_size=f"{frame.width}x{frame.height}",
                pix_fmt=frame.format.name,
                time_base="1/1",
            )
            graph.link_nodes(source, graph.add("field", "top"), graph.add("buffersink")).configure()
        self._graph.vpush(frame)
        return self._graph.vpull()


def _usual_matrix(frame: VideoFrame) -> int:
    """Return the colour matrix that players assume. FFmpeg takes an untagged frame as BT.601."""
    if hdr.is_hdr(frame):
        return _BT2020
    return _BT709 if frame.width * frame.height > _MOST_SD_PIXELS else _UNTAGGED


def _scale(
    reformatter: VideoReformatter, frame: VideoFrame, size: Size, pixel_format: str
) -> VideoFrame:
    return reformatter.reformat(
        frame, *size, pixel_format, interpolation=Interpolation.AREA, threads=1
    )
