"""Tone-map HDR video (ITU-R BT.2100) to sRGB.

Diffuse white, which is 203 cd/m² in HDR (ITU-R BT.2408), comes out almost at the wall's white, so
that HDR looks as bright as other content. Brighter highlights share the few levels above it.
"""

from functools import cache

import numpy as np
from av import VideoFrame
from numpy.typing import NDArray

from ..protocols.display import Frame

type _Light = NDArray[np.float32]

PIXEL_FORMAT = "gbrp12le"
"""The format that `tone_map` takes."""

# Transfer functions and primaries have the numbers of ITU-T H.273.
_PQ, _HLG = 16, 18
_BT709, _DISPLAY_P3 = 1, 12
_TO_BT709 = {
    _BT709: np.eye(3, dtype=np.float32),
    _DISPLAY_P3: np.array(
        [[1.2249, -0.2249, 0], [-0.0421, 1.0421, 0], [-0.0196, -0.0786, 1.0982]], np.float32
    ),
}
_BT2020_TO_BT709 = np.array(
    [[1.6605, -0.5876, -0.0729], [-0.1246, 1.1329, -0.0083], [-0.0182, -0.1006, 1.1188]], np.float32
)
_BT2020_LUMINANCE = np.array([0.2627, 0.6780, 0.0593], np.float32)

_WHITE_NITS, _HLG_PEAK_NITS, _PQ_PEAK_NITS = 203, 1000, 10_000
_HLG_SYSTEM_GAMMA = 1.2
_KNEE = 0.85
"""Light up to this share of diffuse white is kept as it is. Brighter light is compressed."""
_LEVELS = 4096


def is_hdr(frame: VideoFrame) -> bool:
    """Return whether a frame is in HLG or PQ."""
    return frame.color_trc in (_PQ, _HLG)


def tone_map(frame: VideoFrame) -> Frame:
    """Return an HDR frame as sRGB. The cost is for each pixel, so shrink the frame first."""
    light = np.empty((3, frame.height, frame.width), np.float32)
    for channel, plane in zip((1, 2, 0), frame.planes, strict=True):
        signal = np.frombuffer(plane, "<u2").reshape(frame.height, -1)[:, : frame.width]
        _to_light(frame.color_trc).take(signal, out=light[channel], mode="clip")
    if frame.color_trc == _HLG:
        # HLG stores the scene's light, which a display shows with more contrast.
        gain = np.einsum("c,cyx->yx", _BT2020_LUMINANCE, light)
        gain += 1e-9  # The power of zero is slow to compute.
        gain **= _HLG_SYSTEM_GAMMA - 1
        gain *= _HLG_PEAK_NITS / _WHITE_NITS
        light *= gain
    # Unlike a matrix product, einsum starts no BLAS threads.
    light = np.einsum("rc,cyx->ryx", _TO_BT709.get(frame.color_primaries, _BT2020_TO_BT709), light)
    # One gain for all three channels keeps a highlight's hue.
    brightest = np.maximum(light.max(axis=0), _KNEE)
    compressed = 1 - (1 - _KNEE) ** 2 / (brightest + (1 - 2 * _KNEE))
    light *= compressed * _LEVELS / brightest
    pixels = np.empty((frame.height, frame.width, 3), np.uint8)
    for channel in range(3):
        # Colours outside sRGB have a negative channel, which is clipped here.
        pixels[..., channel] = _to_srgb().take(light[channel].astype(np.intp), mode="clip")
    return pixels


@cache
def _to_light(transfer: int) -> _Light:
    """Return each signal level's light: for PQ, 1 is diffuse white; for HLG, the scene's peak."""
    signal = np.linspace(0, 1, _LEVELS)
    if transfer == _HLG:
        upper = (np.exp((signal - 0.55991073) / 0.17883277) + 0.28466892) / 12
        return np.where(signal <= 1 / 2, signal**2 / 3, upper).astype(np.float32)
    root = signal ** (1 / 78.84375)
    light = (np.maximum(root - 0.8359375, 0) / (18.8515625 - 18.6875 * root)) ** (16384 / 2610)
    return np.array(light * _PQ_PEAK_NITS / _WHITE_NITS, np.float32)


@cache
def _to_srgb() -> NDArray[np.uint8]:
    light = np.linspace(0, 1, _LEVELS)
    signal = np.minimum(12.92 * light, 1.055 * np.maximum(light, 0.0031308) ** (1 / 2.4) - 0.055)
    return np.array(np.rint(signal * 255), np.uint8)
